//! The options that an effect is loaded with.

use std::fmt;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::assets::Model;
use crate::source::{Source, Stage};

/// The options for making an [`Effect`](crate::Effect): where includes are, macros, further stages and a mesh.
///
/// ```
/// use glowline::effect::Loader;
/// use glowline::{Context, Model};
///
/// let gl = Context::headless()?;
/// let globe = Loader::new().mesh(Model::sphere(32)).builtin(&gl, "spiral")?;
/// let gray = Loader::new().define("LEVEL", 0.5).source(&gl, "#version 410
///     out vec4 color;
///     void main() { color = vec4(vec3(LEVEL), 1.0); }")?;
/// # Ok::<(), glowline::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Loader {
    pub(crate) search_paths: Vec<PathBuf>,
    pub(crate) defines: Vec<(String, String)>,
    pub(crate) stages: Vec<(Stage, Source)>,
    pub(crate) mesh: Option<Arc<Model>>,
    pub(crate) has_test_cards: bool,
}

impl Loader {
    /// A loader with no options set.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a folder to look for includes in, like a C compiler's `-I`.
    ///
    /// A shader or a scene may name only shader text, and what lies under its own folder or under one of these.
    pub fn search_path(mut self, folder: impl AsRef<Path>) -> Self {
        self.search_paths.push(folder.as_ref().to_owned());
        self
    }

    /// Defines a macro in every stage, like a C compiler's `-D`.
    pub fn define(mut self, name: impl Into<String>, value: impl fmt::Display) -> Self {
        self.defines.push((name.into(), value.to_string()));
        self
    }

    /// Links another stage with the effect's own.
    pub fn stage(mut self, stage: Stage, source: impl Into<Source>) -> Self {
        self.stages.push((stage, source.into()));
        self
    }

    /// Draws the effect on a mesh, fitted to the view of an [orbit camera](crate::effect::Moment::orbit).
    pub fn mesh(mut self, model: Model) -> Self {
        self.mesh = Some(Arc::new(model.fitted()));
        self
    }

    /// Shows the test card, with a warning, for each further picture that is not set. Without this,
    /// [`Effect::render`](crate::Effect::render) fails for such a picture if it is read.
    pub fn test_cards(mut self) -> Self {
        self.has_test_cards = true;
        self
    }

    /// Gives a source the search paths and the macros.
    pub(crate) fn prepare(&self, source: Source) -> Source {
        let source = self.search_paths.iter().fold(source, Source::search_path);
        let defines = self.defines.iter();
        defines.fold(source, |source, (name, value)| source.define(name, value))
    }
}

//! From a name, a path or a text to an effect.

use std::fmt;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::model::Request;
use super::{Effect, builtin, dialect, scene_file};
use crate::Result;
use crate::assets::Model;
use crate::error::bail;
use crate::gl::Context;
use crate::source::{Source, Stage, UNNAMED};

/// The options for making an [`Effect`]: where includes are, macros, further stages and a mesh.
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
    search_paths: Vec<PathBuf>,
    defines: Vec<(String, String)>,
    stages: Vec<(Stage, Source)>,
    mesh: Option<Arc<Model>>,
}

/// What an effect can be built from again.
#[derive(Clone)]
pub(super) struct Origin {
    loader: Loader,
    subject: Subject,
}

#[derive(Clone)]
enum Subject {
    Builtin((&'static str, &'static str)),
    Shader(Source),
    Scene(PathBuf),
}

impl Loader {
    /// No options.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a folder to look for includes in, like a C compiler's `-I`.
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

    /// Draws the effect on a mesh, fitted to the view of an [orbit camera](super::Moment::orbit).
    pub fn mesh(mut self, model: Model) -> Self {
        self.mesh = Some(Arc::new(model.fitted()));
        self
    }

    /// As [`Effect::builtin`].
    pub fn builtin(&self, gl: &Context, name: &str) -> Result<Effect> {
        match builtin::find(name) {
            Some(found) => self.build(gl, Subject::Builtin(found)),
            None => bail!(
                UnknownName,
                "there is no built-in effect `{name}`; {}",
                builtin::suggestion(name)
            ),
        }
    }

    /// As [`Effect::open`].
    pub fn open(&self, gl: &Context, path: impl AsRef<Path>) -> Result<Effect> {
        let path = path.as_ref();
        match is_scene(path) {
            true => self.build(gl, Subject::Scene(path.to_owned())),
            false => self.source(gl, Source::file(path)?),
        }
    }

    /// As [`Effect::new`].
    pub fn source(&self, gl: &Context, source: impl Into<Source>) -> Result<Effect> {
        self.build(gl, Subject::Shader(source.into()))
    }

    /// The built-in effect of that name, or else the file at that path.
    pub fn find(&self, gl: &Context, name_or_path: impl AsRef<Path>) -> Result<Effect> {
        self.find_in(gl, Path::new(""), name_or_path.as_ref())
    }

    /// As [`Self::find`], with paths relative to `folder`.
    pub(super) fn find_in(&self, gl: &Context, folder: &Path, wanted: &Path) -> Result<Effect> {
        let (name, path) = (wanted.to_string_lossy(), folder.join(wanted));
        if let Some(found) = builtin::find(&name) {
            return self.build(gl, Subject::Builtin(found));
        }
        if !path.exists() && !name.contains(['.', '/', '\\']) {
            bail!(
                UnknownName,
                "`{name}` is neither a built-in effect nor a file; {}",
                builtin::suggestion(&name)
            );
        }
        self.open(gl, path)
    }

    pub(super) fn request(&self, source: Source) -> Request {
        let mut request = Request {
            name: stem(Path::new(source.name())),
            path: source.path().map(Path::to_owned),
            source,
            stages: Vec::new(),
            search_paths: self.search_paths.clone(),
            defines: self.defines.clone(),
            has_mesh: self.mesh.is_some(),
        };
        request.source = request.prepare(request.source.clone());
        request.stages = self
            .stages
            .iter()
            .map(|(stage, source)| (*stage, request.prepare(source.clone())))
            .collect();
        request
    }

    fn build(&self, gl: &Context, subject: Subject) -> Result<Effect> {
        let mesh = self.mesh.as_deref();
        let mut effect = match &subject {
            Subject::Builtin(found) => {
                Effect::link(gl, found.0.into(), builtin::lower(self, *found)?, mesh)?
            }
            Subject::Shader(source) => {
                let request = self.request(source.clone());
                let mut definition = dialect::lower(&request, gl.version())?;
                definition.files.splice(0..0, request.path);
                Effect::link(gl, request.name, definition, mesh)?
            }
            Subject::Scene(path) if mesh.is_some() || !self.stages.is_empty() => {
                bail!(
                    Invalid,
                    "{} is a scene, which takes neither a mesh nor further stages",
                    path.display()
                )
            }
            Subject::Scene(path) => scene_file::open(self, gl, path)?,
        };
        effect.origin = Some(Origin {
            loader: self.clone(),
            subject,
        });
        Ok(effect)
    }
}

impl Origin {
    /// Builds the effect from what its files hold now.
    pub fn build(&self, gl: &Context) -> Result<Effect> {
        let Self {
            mut loader,
            mut subject,
        } = self.clone();
        for (_, source) in &mut loader.stages {
            *source = source.reread()?;
        }
        if let Subject::Shader(source) = &mut subject {
            *source = source.reread()?;
        }
        loader.build(gl, subject)
    }
}

pub(super) fn is_scene(path: &Path) -> bool {
    path.extension()
        .is_some_and(|extension| extension.eq_ignore_ascii_case("toml"))
}

pub(super) fn stem(path: &Path) -> String {
    match path.file_stem().map(|stem| stem.to_string_lossy()) {
        Some(stem) if stem != UNNAMED => stem.into_owned(),
        _ => "shader".into(),
    }
}

//! From a name, a path or a text to an effect.

use std::path::Path;

use super::describe::builtin;
use super::describe::origin::{Loader, Origin, Subject};
use super::dialect;
use super::handle::Effect;
use super::scene_file::{self, is_scene};
use crate::Result;
use crate::error::bail;
use crate::gl::Context;
use crate::source::Source;

impl Effect {
    /// One of the [`builtins`](super::builtins).
    pub fn builtin(gl: &Context, name: &str) -> Result<Self> {
        Loader::new().builtin(gl, name)
    }

    /// A shader file in any dialect, or a scene's `.toml` file. A [`Loader`] has the options.
    pub fn open(gl: &Context, path: impl AsRef<Path>) -> Result<Self> {
        Loader::new().open(gl, path)
    }

    /// A shader in any dialect, from its text.
    pub fn new(gl: &Context, source: impl Into<Source>) -> Result<Self> {
        Loader::new().source(gl, source)
    }
}

impl Loader {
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

    /// The built-in effect of that name, or else the file at that path. Only `text` and `shape` give
    /// way to a shader file of their name.
    pub fn find(&self, gl: &Context, name_or_path: impl AsRef<Path>) -> Result<Effect> {
        self.find_in(gl, Path::new(""), name_or_path.as_ref())
    }

    /// As [`Self::find`], with paths relative to `folder`.
    fn find_in(&self, gl: &Context, folder: &Path, wanted: &Path) -> Result<Effect> {
        let (name, path) = (wanted.to_string_lossy(), folder.join(wanted));
        if let Some(found) = builtin::find(&name) {
            // Scenes of version 1 may mean a shader file by these two names.
            if matches!(found.0, "text" | "shape")
                && path.is_file()
                && let Ok(effect) = self.open(gl, &path)
            {
                return Ok(effect);
            }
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
            Subject::Scene(path) => {
                scene_file::open(gl, path, &|folder, wanted| self.find_in(gl, folder, wanted))?
            }
        };
        effect.graph.origin = Some(Origin {
            loader: self.clone(),
            subject,
        });
        Ok(effect)
    }
}

impl Origin {
    /// Builds the effect from what its files hold now.
    pub(super) fn build(&self, gl: &Context) -> Result<Effect> {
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

//! Loads an effect from a built-in's name, a path or a text.

use std::path::Path;

use super::builtin;
use super::dialect;
use super::link::link;
use super::options::Loader;
use super::scene_file::{self, is_scene};
use crate::Result;
use crate::effect::handle::Effect;
use crate::effect::model::origin::{Origin, Subject};
use crate::error::bail;
use crate::files::{self, Allowed, BUILT_IN};
use crate::gl::Context;
use crate::source::Source;

impl Effect {
    /// One of the [`builtins`](crate::effect::builtins).
    pub fn builtin(gl: &Context, name: &str) -> Result<Self> {
        Loader::new().builtin(gl, name)
    }

    /// A shader file in any dialect, or a scene's `.toml` file. A [`Loader`] has the options.
    pub fn open(gl: &Context, path: impl AsRef<Path>) -> Result<Self> {
        Loader::new().open(gl, path)
    }

    /// A shader in any dialect, from its text, or a scene if the source's name ends in `.toml`. The files that
    /// it names may be [built in](crate::source_in) with it.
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
            true => self.build(gl, Subject::SceneFile(path.to_owned())),
            false => self.source(gl, Source::file(path)?),
        }
    }

    /// As [`Effect::new`].
    pub fn source(&self, gl: &Context, source: impl Into<Source>) -> Result<Effect> {
        self.build(gl, Subject::Text(source.into()))
    }

    /// The built-in effect of that name, or else the file at that path. Write `./blur` for a file that
    /// has a built-in's name.
    pub fn find(&self, gl: &Context, name_or_path: impl AsRef<Path>) -> Result<Effect> {
        self.find_for(gl, name_or_path.as_ref(), None)
    }

    /// As [`Self::find`], for a name that may stand in a scene file.
    pub(super) fn find_for(
        &self,
        gl: &Context,
        wanted: &Path,
        scene: Option<Allowed>,
    ) -> Result<Effect> {
        let name = wanted.to_string_lossy();
        if let Some(found) = builtin::find(&name) {
            return self.build(gl, Subject::Builtin(found));
        }
        let path = scene.map_or(wanted.to_owned(), |scene| scene.beside(&name));
        if !name.contains(['.', '/', '\\']) && !files::is_file(&path) && !path.exists() {
            bail!(
                UnknownName,
                "`{name}` is neither a built-in effect nor a file; {}",
                builtin::suggestion(&name)
            );
        }
        scene.map_or(Ok(()), |scene| scene.require(&path))?;
        self.open(gl, path)
    }

    fn build(&self, gl: &Context, subject: Subject) -> Result<Effect> {
        let (effect, looks) = files::record(|| self.lower_and_link(gl, &subject));
        let mut effect = effect?;
        // A scene already lists its panels' files. The new record holds those too, so it replaces the list.
        (effect.graph.looks, effect.graph.files) = Default::default();
        effect.graph.add_looks(looks);
        effect.graph.origin = Some(Origin {
            options: self.0.clone(),
            subject,
        });
        Ok(effect)
    }

    fn lower_and_link(&self, gl: &Context, subject: &Subject) -> Result<Effect> {
        match subject {
            Subject::Builtin(found) => link(
                gl,
                found.0.into(),
                builtin::lower(self, *found)?,
                self.0.mesh.as_deref(),
            ),
            Subject::Text(source) => match source.as_built_in() {
                Some((source, folder)) => files::with_built_in(folder, || self.text(gl, &source)),
                None => self.text(gl, source),
            },
            Subject::SceneFile(path) => self.scene(gl, path),
        }
    }

    fn text(&self, gl: &Context, source: &Source) -> Result<Effect> {
        if let Some(path) = source.path().filter(|path| is_scene(path)) {
            let mut loader = self.clone();
            loader
                .0
                .search_paths
                .extend_from_slice(source.search_paths());
            loader
                .0
                .defines
                .splice(0..0, source.defines().iter().cloned());
            // As for a shader, an include is also looked for from the top of what is built in.
            loader
                .0
                .search_paths
                .extend(path.starts_with(BUILT_IN).then(|| BUILT_IN.into()));
            return loader.scene(gl, path);
        }
        source.path().into_iter().for_each(files::note_read);
        let request = self.request(source.clone());
        let mut definition = dialect::lower(&request, gl.version())?;
        // A shader's only picture is no further one, even if it is of a kind that no input is.
        definition.has_test_cards = self.0.has_test_cards || definition.slots.len() == 1;
        link(gl, request.name, definition, self.0.mesh.as_deref())
    }

    fn scene(&self, gl: &Context, path: &Path) -> Result<Effect> {
        if self.0.mesh.is_some() || !self.0.stages.is_empty() {
            bail!(
                Invalid,
                "{} is a scene, which takes neither a mesh nor further stages",
                path.display()
            )
        }
        scene_file::open(gl, path, self)
    }
}

impl Origin {
    /// Builds the effect from what its files hold now.
    pub(super) fn build(&self, gl: &Context) -> Result<Effect> {
        let Self {
            mut options,
            mut subject,
        } = self.clone();
        for (_, source) in &mut options.stages {
            *source = source.reread()?;
        }
        if let Subject::Text(source) = &mut subject {
            *source = source.reread()?;
        }
        Loader(options).build(gl, subject)
    }
}

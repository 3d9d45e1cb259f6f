//! Loads an effect from a built-in's name, a path or a text.

use std::path::Path;

use super::builtin;
use super::dialect::{self, job::Job};
use super::link::link;
use super::scene_file::{self, is_scene};
use crate::Result;
use crate::effect::handle::Effect;
use crate::effect::model::options::Loader;
use crate::effect::model::origin::{Origin, Subject};
use crate::error::bail;
use crate::files::{self, Allowed, BUILT_IN};
use crate::gl::Context;
use crate::source::Source;

impl Effect {
    /// Makes one of the [`builtins`](crate::effect::builtins).
    ///
    /// # Errors
    ///
    /// [`UnknownName`](crate::ErrorKind::UnknownName) if there is no such built-in. The message suggests the
    /// nearest.
    pub fn builtin(gl: &Context, name: &str) -> Result<Self> {
        Loader::new().builtin(gl, name)
    }

    /// Loads a shader file in any dialect, or a scene's `.toml` file. A [`Loader`] has the options.
    ///
    /// # Errors
    ///
    /// [`Io`](crate::ErrorKind::Io) if the file cannot be read, and those of [`new`](Self::new).
    pub fn open(gl: &Context, path: impl AsRef<Path>) -> Result<Self> {
        Loader::new().open(gl, path)
    }

    /// Makes an effect from a shader's text in any dialect, or from a scene's if the source's name ends in
    /// `.toml`. The files that it names may be [built in](crate::source_in) with it.
    ///
    /// # Errors
    ///
    /// [`Compile`](crate::ErrorKind::Compile) and [`Link`](crate::ErrorKind::Link) give the shader's mistakes at
    /// their lines, [`Parse`](crate::ErrorKind::Parse) those of a header or a scene, and
    /// [`Source`](crate::ErrorKind::Source) an include that cannot be found.
    /// [`Unsupported`](crate::ErrorKind::Unsupported) is for what no effect can do, such as compute or read a
    /// block. A file that a scene names gives [`Io`](crate::ErrorKind::Io) if it is not there, and
    /// [`Invalid`](crate::ErrorKind::Invalid) if it lies outside the allowed folders.
    pub fn new(gl: &Context, source: impl Into<Source>) -> Result<Self> {
        Loader::new().source(gl, source)
    }
}

impl Loader {
    /// Does what [`Effect::builtin`] does, with these options.
    ///
    /// # Errors
    ///
    /// Those of [`Effect::builtin`], and those of [`Effect::new`] if a further stage or a macro does not fit.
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

    /// Does what [`Effect::open`] does, with these options.
    ///
    /// # Errors
    ///
    /// Those of [`Effect::open`], and [`Invalid`](crate::ErrorKind::Invalid) for a scene if a mesh or a further
    /// stage was given.
    pub fn open(&self, gl: &Context, path: impl AsRef<Path>) -> Result<Effect> {
        let path = path.as_ref();
        match is_scene(path) {
            true => self.build(gl, Subject::SceneFile(path.to_owned())),
            false => self.source(gl, Source::file(path)?),
        }
    }

    /// Does what [`Effect::new`] does, with these options.
    ///
    /// # Errors
    ///
    /// Those of [`Effect::new`], and [`Invalid`](crate::ErrorKind::Invalid) for a scene if a mesh or a further
    /// stage was given.
    pub fn source(&self, gl: &Context, source: impl Into<Source>) -> Result<Effect> {
        self.build(gl, Subject::Text(source.into()))
    }

    /// Loads the built-in effect of that name, or else the file at that path. Write `./blur` for a file that
    /// has a built-in's name.
    ///
    /// # Errors
    ///
    /// [`UnknownName`](crate::ErrorKind::UnknownName) for a bare word that is neither a built-in nor a file, and
    /// those of [`open`](Self::open).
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
            loader: self.clone(),
            subject,
        });
        Ok(effect)
    }

    fn lower_and_link(&self, gl: &Context, subject: &Subject) -> Result<Effect> {
        match subject {
            Subject::Builtin(found) => link(gl, found.0, builtin::lower(self, *found)?, self),
            Subject::Text(source) => match source.as_built_in() {
                Some((source, folder)) => files::with_built_in(folder, || self.text(gl, &source)),
                None => self.text(gl, source),
            },
            Subject::SceneFile(path) => scene_file::open(gl, path, self),
        }
    }

    fn text(&self, gl: &Context, source: &Source) -> Result<Effect> {
        if let Some(path) = source.path().filter(|path| is_scene(path)) {
            let mut loader = self.clone();
            loader.defines = [source.defines(), &self.defines].concat();
            let folders = &mut loader.search_paths;
            folders.extend_from_slice(source.search_paths());
            // As for a shader, an include is also looked for from the top of what is built in.
            folders.extend(path.starts_with(BUILT_IN).then(|| BUILT_IN.into()));
            return scene_file::open(gl, path, &loader);
        }
        source.path().into_iter().for_each(files::note_read);
        let job = Job::new(self, source, gl.version());
        let mut definition = dialect::lower(&job)?;
        // A shader's only picture shows the test card as an input does, even if it is a cube map or a volume.
        definition.has_test_cards = self.has_test_cards || definition.slots.len() == 1;
        link(gl, &job.name, definition, self)
    }
}

impl Origin {
    /// Builds the effect from what its files hold now.
    pub(super) fn build(&self, gl: &Context) -> Result<Effect> {
        let (mut loader, mut subject) = (self.loader.clone(), self.subject.clone());
        for (_, source) in &mut loader.stages {
            *source = source.reread()?;
        }
        if let Subject::Text(source) = &mut subject {
            *source = source.reread()?;
        }
        loader.build(gl, subject)
    }
}

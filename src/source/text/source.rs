//! A shader's text before its includes are resolved.

use std::fmt;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use include_dir::Dir;

use super::include;
use super::location::File;
use crate::Result;
use crate::files::{edited, normalise, read_text, reads_checkout, record};
use crate::source::{Expanded, MAX_TEXT_MIB, Stage, Varyings};

/// The name of a source that was given as a bare string.
pub(crate) const UNNAMED: &str = "<source>";

/// GLSL text with a name for messages, and with the search paths, macros and embedded files that its includes need.
///
/// ```
/// use glowline::Source;
///
/// let shader = Source::new("fog.frag", "#version 410\n#include \"fog.glsl\"\n")
///     .embed("fog.glsl", "float fog(float d) { return exp(-DENSITY * d); }")
///     .define("DENSITY", 0.25)
///     .expand()?;
/// assert!(shader.text().starts_with("#version 410\n#define DENSITY 0.25\nfloat fog"));
/// # Ok::<(), glowline::Error>(())
/// ```
#[derive(Clone)]
pub struct Source {
    /// There is always at least one.
    pub(in crate::source) parts: Vec<Part>,
    pub(in crate::source) search_paths: Vec<PathBuf>,
    pub(in crate::source) defines: Vec<(String, String)>,
    pub(in crate::source) embedded: Vec<Part>,
    /// The folder that `source_in!` built in, which may also hold pictures and fonts.
    pub(in crate::source) folder: Option<&'static Dir<'static>>,
    pub(in crate::source) varyings: Option<(Stage, Varyings)>,
    /// Whether every file is taken as if it had `#pragma once`.
    pub(in crate::source) includes_once: bool,
}

/// One string of a source.
#[derive(Clone)]
pub(in crate::source) struct Part {
    pub file: Arc<File>,
    /// The file on disk that holds it.
    pub path: Option<PathBuf>,
}

impl Part {
    pub fn in_memory(name: impl Into<String>, text: impl Into<String>) -> Self {
        let file = File::new(name, normalise(text.into()));
        Self { file, path: None }
    }

    pub fn read(path: &Path) -> Result<Self> {
        Ok(Self {
            file: File::new(path.display().to_string(), read_text(path, MAX_TEXT_MIB)?),
            path: Some(path.to_owned()),
        })
    }

    /// The same string or, if it is built in and glowline's checkout is read, what its file holds now.
    pub fn edited(&self) -> Self {
        let File { name, text, .. } = &*self.file;
        match self.path.is_none() && reads_checkout() {
            true => Self::in_memory(name, edited(name, text)),
            false => self.clone(),
        }
    }

    /// The file on disk, if this is all of it and not a [piece](Source::piece).
    pub fn whole_file(&self) -> Option<&Path> {
        self.path
            .as_deref()
            .filter(|path| path.to_string_lossy() == self.file.name)
    }
}

impl Source {
    /// Text held in memory. Its includes come from [`Self::embed`] and [`Self::search_path`].
    pub fn new(name: impl Into<String>, text: impl Into<String>) -> Self {
        Self {
            parts: vec![Part::in_memory(name, text)],
            search_paths: Vec::new(),
            defines: Vec::new(),
            embedded: Vec::new(),
            folder: None,
            varyings: None,
            includes_once: false,
        }
    }

    /// Reads a file in UTF-8, or in UTF-16 with a byte-order mark. Its includes are also looked for beside it.
    ///
    /// # Errors
    ///
    /// The kind is [`Io`](crate::ErrorKind::Io) if the file cannot be read, [`Limit`](crate::ErrorKind::Limit) if it is
    /// over 32 MiB, and [`Source`](crate::ErrorKind::Source) if a NUL byte shows that it is not text.
    #[doc(alias = "open")]
    pub fn file(path: impl AsRef<Path>) -> Result<Self> {
        Ok(Self {
            parts: vec![Part::read(path.as_ref())?],
            ..Self::new("", "")
        })
    }

    /// Adds a folder to look for includes in, like a C compiler's `-I`. Earlier folders win.
    ///
    /// An include that is not shader text by its extension must lie under such a folder, or under
    /// that of the file that names it.
    #[must_use]
    pub fn search_path(mut self, folder: impl AsRef<Path>) -> Self {
        self.search_paths.push(folder.as_ref().to_owned());
        self
    }

    /// Defines a macro just below `#version`, like a C compiler's `-D`. The last value for a name wins.
    #[must_use]
    pub fn define(mut self, name: impl Into<String>, value: impl fmt::Display) -> Self {
        self.defines.push((name.into(), value.to_string()));
        self
    }

    /// Supplies the text that `#include "name"` stands for, in place of a file. An effect finds its other
    /// files there too, such as the vertex stage of an ISF shader.
    #[must_use]
    pub fn embed(mut self, name: impl Into<String>, text: impl Into<String>) -> Self {
        self.embedded.push(Part::in_memory(name, text));
        self
    }

    /// Declares a set of [`Varyings`] in this source, in the form that `stage` needs.
    #[must_use]
    pub fn varyings(mut self, stage: Stage, varyings: &Varyings) -> Self {
        self.varyings = Some((stage, varyings.clone()));
        self
    }

    /// Appends another source on a new line, as when `glShaderSource` is given several strings.
    ///
    /// Each keeps its own name and line numbers. Search paths, defines and embedded files are pooled.
    #[must_use]
    pub fn then(mut self, next: impl Into<Source>) -> Self {
        let next = next.into();
        self.parts.extend(next.parts);
        self.search_paths.extend(next.search_paths);
        self.defines.extend(next.defines);
        self.embedded.extend(next.embedded);
        self.folder = self.folder.or(next.folder);
        self.varyings = next.varyings.or(self.varyings);
        self
    }

    /// The name that messages use. If sources were joined with [`Self::then`], it is that of the first.
    pub fn name(&self) -> &str {
        &self.parts[0].file.name
    }

    /// Resolves the includes and adds the defines, giving the one text that the driver will see.
    ///
    /// The rest of preprocessing is left to the driver. Compiling a shader calls this for you.
    ///
    /// # Errors
    ///
    /// - [`Source`](crate::ErrorKind::Source): an include is missing, endless or outside the allowed folders, a define
    ///   is malformed, a comment is never closed, or the code has characters that GLSL does not.
    /// - [`Limit`](crate::ErrorKind::Limit): the text grows past 32 MiB, 200,000 includes or 128 levels of them.
    /// - [`Varying`](crate::ErrorKind::Varying): the shader declares one of its [`varyings`](Self::varyings) in another
    ///   way than the set does, or is given them as a compute shader.
    pub fn expand(&self) -> Result<Expanded> {
        let (expanded, looks) = record(|| include::expand(self));
        expanded.inspect(|one| {
            if !looks.is_empty() || !one.files().is_empty() {
                one.set_origin(self, looks);
            }
        })
    }

    /// The same source, with each string that is a file on disk read again.
    pub(crate) fn reread(&self) -> Result<Self> {
        let mut source = self.clone();
        for part in &mut source.parts {
            if let Some(path) = part.whole_file() {
                *part = Part::read(path)?;
            }
        }
        Ok(source)
    }

    /// The same source, with every file taken as if it had `#pragma once`.
    pub(crate) fn including_once(&self) -> Self {
        Self {
            includes_once: true,
            ..self.clone()
        }
    }

    /// The decoded text of the first string.
    pub(crate) fn text(&self) -> &str {
        &self.parts[0].file.text
    }

    /// The file on disk that holds the first string.
    pub(crate) fn path(&self) -> Option<&Path> {
        self.parts[0].path.as_deref()
    }

    /// Code held inside this file, named like `x.json (Buffer A)`, with lines counted from its own start.
    ///
    /// It has this source's folder, search paths, defines and embedded files.
    pub(crate) fn piece(&self, label: &str, text: impl Into<String>) -> Self {
        let mut part = Part::in_memory(format!("{} ({label})", self.name()), text);
        part.path.clone_from(&self.parts[0].path);
        Self {
            parts: vec![part],
            ..self.clone()
        }
    }
}

impl From<&str> for Source {
    fn from(text: &str) -> Self {
        text.to_owned().into()
    }
}

impl From<&String> for Source {
    fn from(text: &String) -> Self {
        text.clone().into()
    }
}

impl From<String> for Source {
    fn from(text: String) -> Self {
        Self::new(UNNAMED, text)
    }
}

impl fmt::Debug for Source {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Source")
            .field("name", &self.name())
            .finish_non_exhaustive()
    }
}

//! Which files another file may name. A download must not quote or draw the user's other files.

use std::path::{Component, Path, PathBuf, Prefix};

use super::{SAVE_AS_UTF8, UNREADABLE, built_in, is_file, real};
use crate::error::bail;
use crate::source::Stage;
use crate::{Error, ErrorKind, Result};

/// The extensions of shader text that is no whole stage.
const INCLUDES: [&str; 5] = ["glsl", "glsli", "glslh", "glslinc", "shader"];

/// Whether the extension says that a file is shader text.
pub(crate) fn is_shader(path: &Path) -> bool {
    let extension = path.extension().unwrap_or_default();
    INCLUDES
        .iter()
        .any(|own| extension.eq_ignore_ascii_case(own))
        || Stage::from_path(path).is_some()
}

/// What one file may name: all under its own folder or under one that the user gave, and shader
/// text anywhere. Links are resolved first.
#[derive(Clone, Copy)]
pub(crate) struct Allowed<'a> {
    /// The file that does the naming. A text in memory has none, and so no folder.
    pub file: Option<&'a Path>,
    pub search_paths: &'a [PathBuf],
}

impl<'a> Allowed<'a> {
    /// The file's own folder.
    pub fn folder(&self) -> Option<&'a Path> {
        self.file?.parent()
    }

    /// Where a name leads from the file's own folder. It may have been written on Windows.
    pub fn beside(&self, name: &str) -> PathBuf {
        let name = PathBuf::from(name.replace('\\', "/"));
        let path = self.folder().unwrap_or(Path::new("")).join(&name);
        // A text in memory may also name a file in one of the user's folders.
        let is_on_disk = built_in::within(&path).is_some()
            && !is_file(&path)
            && real(&name).is_some_and(|real| self.covers(&real));
        if is_on_disk { name } else { path }
    }

    /// The real path of a plain file, or `None` if there is none. Fails for one that is not allowed.
    pub fn find(&self, path: &Path) -> Result<Option<PathBuf>> {
        let mut folders = self.folder().into_iter().chain(self.search_paths());
        // Windows would call the server, and log in to it, just to look.
        if is_on_a_server(path) && !folders.any(|own| own.has_root() && path.starts_with(own)) {
            return Err(refusal(path, path));
        }
        match is_file(path).then(|| real(path)).flatten() {
            Some(real) if is_shader(&real) || self.covers(&real) => Ok(Some(real)),
            Some(real) => Err(refusal(path, &real)),
            None => Ok(None),
        }
    }

    /// As [`Self::find`], for a file that has to be there.
    pub fn require(&self, path: &Path) -> Result<()> {
        let name = path.display().to_string();
        match self.find(path)? {
            Some(_) => Ok(()),
            None if name.contains(UNREADABLE) => bail!(
                Parse,
                "cannot read {name}: its name is written in another encoding, so {SAVE_AS_UTF8}"
            ),
            None if path.exists() => bail!(Io, "cannot read {name}: it is not a plain file"),
            None => bail!(Io, "cannot read {name}: there is no such file"),
        }
    }

    /// Whether this real path lies under one of the folders.
    pub fn covers(&self, real: &Path) -> bool {
        let folders = self.folder().into_iter().chain(self.search_paths());
        let mut folders = folders.filter_map(|own| Path::new(".").join(own).canonicalize().ok());
        built_in::within(real).is_some() || folders.any(|folder| real.starts_with(folder))
    }

    pub fn search_paths(&self) -> impl Iterator<Item = &'a Path> + use<'a> {
        self.search_paths.iter().map(PathBuf::as_path)
    }
}

fn is_on_a_server(path: &Path) -> bool {
    matches!(path.components().next(), Some(Component::Prefix(prefix))
        if !matches!(prefix.kind(), Prefix::Disk(_) | Prefix::VerbatimDisk(_)))
}

fn refusal(path: &Path, real: &Path) -> Error {
    let message = format!(
        "{} lies outside the folder of the file that names it. If you trust that file, allow it \
         with `-I {}`, or in Rust with that folder as a search path",
        path.display(),
        quoted(real.parent().unwrap_or(real))
    );
    Error::new(ErrorKind::Invalid, message)
}

/// The folder as one word that a shell leaves as it is.
fn quoted(folder: &Path) -> String {
    let folder = folder.display().to_string();
    let is_plain = |c: char| c.is_alphanumeric() || "/._-:".contains(c);
    match folder.chars().all(is_plain) {
        true => folder,
        false if cfg!(windows) => format!("'{}'", folder.replace('\'', "''")),
        false => format!("'{}'", folder.replace('\'', r"'\''")),
    }
}

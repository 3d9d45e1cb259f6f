//! Shaders built into the binary.

use include_dir::{Dir, DirEntry};

use crate::error::bail;
use crate::files::decode;
use crate::source::nearest;
use crate::{Result, Source};

/// A [`Source`] built into the binary, named by its path. As for `include_str!`, the path is relative to the Rust file.
///
/// Files that it includes are not built in with it. For those there is [`source_in!`](crate::source_in).
#[macro_export]
macro_rules! source {
    ($path:expr $(,)?) => {
        $crate::Source::new($path, ::core::include_str!($path))
    };
}

/// A shader and all its includes, built into the binary. It gives a `Result<Source>`, which is an error if the
/// folder has no text file of that name.
///
/// `Effect::new` also takes a scene file that is built in this way, and finds stages, pictures and fonts in the folder.
///
/// The whole folder is built in, with those within it, so keep nothing else there. Cargo builds
/// again when one of them changes. An include is looked for beside its file, then from the folder's
/// top. Each use embeds the folder; the shader's name need not be a literal, so one use can serve all.
///
/// ```
/// let shader = |name| glowline::source_in!("$CARGO_MANIFEST_DIR/glsl", name);
/// let text = shader("terrain/terrain.vert")?.expand()?;
/// assert!(text.files().is_empty()); // Nothing was read from disk.
/// # Ok::<(), glowline::Error>(())
/// ```
#[macro_export]
macro_rules! source_in {
    ($folder:tt, $name:expr $(,)?) => {
        $crate::__private::source_in(
            {
                use $crate::__private::include_dir;
                static FOLDER: include_dir::Dir<'static> = include_dir::include_dir!($folder);
                &FOLDER
            },
            $name,
        )
    };
}

/// What [`source_in!`](crate::source_in) calls.
///
/// # Errors
///
/// The kind is [`Source`](crate::ErrorKind::Source) if the folder has no file of this name, or that file is not text.
pub fn source_in(folder: &'static Dir<'static>, name: &str) -> Result<Source> {
    let files = files_in(folder);
    let name = name.replace('\\', "/");
    let name = name.trim_start_matches("./");
    let Some((_, main)) = files.iter().find(|(path, _)| path == name) else {
        let hint = match nearest(name, files.iter().map(|(path, _)| path.as_str())) {
            Some(path) => format!("Did you mean `{path}`?"),
            None => "Give its path from the top of that folder".into(),
        };
        bail!(Source, "the embedded folder has no file `{name}`. {hint}");
    };
    let mut source = Source::new(name, decode(name, main)?.0);
    for (path, bytes) in files {
        // What is not text, such as a picture, cannot be included.
        if let Ok((text, _)) = decode(&path, bytes) {
            source = source.embed(path, text);
        }
    }
    source.folder = Some(folder);
    Ok(source)
}

/// Each file's path from the top, and its bytes.
fn files_in(folder: &'static Dir<'static>) -> Vec<(String, &'static [u8])> {
    let (mut files, mut folders) = (Vec::new(), vec![folder]);
    while let Some(folder) = folders.pop() {
        for entry in folder.entries() {
            match entry {
                DirEntry::Dir(inner) => folders.push(inner),
                DirEntry::File(file) => {
                    let path = file.path().to_string_lossy().replace('\\', "/");
                    files.push((path, file.contents()));
                }
            }
        }
    }
    files
}

#[cfg(feature = "effect")]
impl Source {
    pub(crate) fn search_paths(&self) -> &[std::path::PathBuf] {
        &self.search_paths
    }

    pub(crate) fn defines(&self) -> &[(String, String)] {
        &self.defines
    }

    /// Makes a text in memory a file of the built-in folder. That folder, which is returned too, also
    /// holds all that was embedded with the text. A file on disk gives `None`.
    pub(crate) fn as_built_in(&self) -> Option<(Self, crate::files::Folder)> {
        let clean = |name: &str| path_clean::clean(name.replace('\\', "/").trim_start_matches('/'));
        let texts = self
            .embedded
            .iter()
            .chain(&self.parts[..1])
            .map(|part| &part.file);
        let texts = texts.map(|file| (clean(&file.name), file.text.clone().into_bytes().into()));
        let others = self.folder.into_iter().flat_map(files_in);
        let files = others
            .map(|(name, bytes)| (clean(&name), bytes.into()))
            .chain(texts);
        self.path().is_none().then(|| {
            let mut source = self.clone();
            source.parts[0].path =
                Some(std::path::Path::new(crate::files::BUILT_IN).join(clean(self.name())));
            (source, files.collect())
        })
    }
}

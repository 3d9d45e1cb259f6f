//! Finds the file that an include names.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use path_clean::clean;

use super::library;
use super::location::File;
use super::source::Part;
use crate::files::{self, Allowed, SAVE_AS_UTF8, UNREADABLE, is_shader, normalise, read_text};
use crate::source::messages::pasted::lookalike;
use crate::source::{Diagnostic, MAX_TEXT_MIB, Source, nearest};

/// The folder in which the built-in files appear.
const LIBRARY: &str = "glowline/";
/// The file that the thesis's listings include from wherever they lie.
const TEXTURE_UV: &str = "TextureUV.shader";

/// What tells files apart, by whatever path they are reached.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(in crate::source) enum Identity {
    Disk(PathBuf),
    Embedded(usize),
    Library(usize),
}

pub(in crate::source) struct Resolver<'a> {
    source: &'a Source,
    embedded: HashMap<PathBuf, usize>,
    misses: usize,
}

impl<'a> Resolver<'a> {
    pub fn new(source: &'a Source) -> Self {
        let names = source
            .embedded
            .iter()
            .map(|file| clean(file.name.replace('\\', "/")));
        Self {
            source,
            embedded: names.zip(0..).collect(),
            misses: 0,
        }
    }

    /// Finds `written`, the text after `#include` in `from`. Also gives the path to show for a file on disk.
    pub fn find(
        &mut self,
        written: &str,
        from: &Part,
    ) -> Result<(Identity, PathBuf), Box<Diagnostic>> {
        let name = file_name(written)?;
        let in_memory = |path: &Path| {
            let path = clean(path);
            let built_in = || library_file(path.strip_prefix(LIBRARY).ok()?);
            let identity = self
                .embedded
                .get(&path)
                .copied()
                .map(Identity::Embedded)
                .or_else(built_in)?;
            Some((identity, path))
        };
        let beside = Path::new(&from.file.name)
            .parent()
            .unwrap_or(Path::new(""))
            .join(&name);
        let is_bracketed = written.starts_with('<');
        let searched = self
            .source
            .search_paths
            .iter()
            .map(|folder| folder.join(&name));
        let mut order: Vec<PathBuf> = [name.clone().into()].into_iter().chain(searched).collect();
        order.insert(if is_bracketed { order.len() } else { 0 }, beside);
        if let Some(found) = order.iter().find_map(|path| in_memory(path)) {
            return Ok(found);
        }

        let allowed = Allowed {
            file: from.path.as_deref(),
            search_paths: &self.source.search_paths,
        };
        let mut folders: Vec<&Path> = allowed.search_paths().collect();
        if let Some(own) = allowed.folder() {
            folders.insert(if is_bracketed { folders.len() } else { 0 }, own);
        }
        if Path::new(&name).is_absolute() {
            folders = vec![Path::new("")];
        }
        let paths: Vec<PathBuf> = folders.iter().map(|folder| folder.join(&name)).collect();
        let mut refusal = None;
        for path in &paths {
            match allowed.find(path) {
                Ok(Some(real)) => {
                    // `..` after a symbolic link leads elsewhere than it seems to.
                    let is_same = |short: &PathBuf| files::real(short).is_some_and(|to| to == real);
                    let shown = Some(clean(path)).filter(is_same).unwrap_or(real.clone());
                    return Ok((Identity::Disk(real), shown));
                }
                Ok(None) => {}
                Err(error) => refusal = refusal.or(Some(error)),
            }
        }
        if let Some(refusal) = refusal {
            return Err(Diagnostic::error(refusal.message()).into());
        }
        let is_texture_uv = name
            .rsplit('/')
            .next()
            .is_some_and(|last| last.eq_ignore_ascii_case(TEXTURE_UV));
        match library_file(Path::new(TEXTURE_UV)) {
            Some(identity) if is_texture_uv => Ok((identity, PathBuf::new())),
            _ => Err(self.not_found(&name, &paths, allowed).into()),
        }
    }

    /// Reads what [`Self::find`] found.
    pub fn load(&self, identity: &Identity, shown: PathBuf) -> crate::Result<Part> {
        Ok(match *identity {
            Identity::Embedded(index) if files::reads_checkout() => Part {
                file: self.source.embedded[index].edited(),
                path: None,
            },
            Identity::Embedded(index) => Part {
                file: self.source.embedded[index].clone(),
                path: None,
            },
            Identity::Library(index) => {
                let (name, text) = library::FILES[index];
                Part {
                    file: File::new(
                        format!("{LIBRARY}{name}"),
                        normalise(files::edited(&format!("lib/{name}"), text)),
                    ),
                    path: None,
                }
            }
            Identity::Disk(_) => Part {
                file: File::new(
                    shown.display().to_string(),
                    read_text(&shown, MAX_TEXT_MIB)?,
                ),
                path: Some(shown),
            },
        })
    }

    fn not_found(&mut self, name: &str, paths: &[PathBuf], allowed: Allowed) -> Diagnostic {
        /// Explaining lists folders, and undecided branches can miss any number of files.
        const EXPLAINED: usize = 50;

        let mut error = Diagnostic::error(format!("cannot find the include `{name}`"));
        if name.contains(UNREADABLE) {
            return error.with_help(format!("its name is in another encoding: {SAVE_AS_UTF8}"));
        }
        self.misses += 1;
        if self.misses > EXPLAINED {
            return error;
        }
        let (folder, last) = name.split_at(name.rfind('/').map_or(0, |slash| slash + 1));
        let mut known: Vec<String> = self
            .source
            .embedded
            .iter()
            .map(|file| file.name.clone())
            .collect();
        known.extend(
            library::FILES
                .iter()
                .map(|(file, _)| format!("{LIBRARY}{file}")),
        );
        known.retain(|other| other.starts_with(folder));
        for path in paths {
            let what = if path.exists() {
                "which is not a plain file"
            } else {
                "which does not exist"
            };
            error = error.with_note(format!("tried {}, {what}", clean(path).display()));
            // A suggestion must not tell of files that the shader may not name.
            let Ok(real) = Path::new(".").join(path).with_file_name("").canonicalize() else {
                continue;
            };
            let is_open = allowed.covers(&real);
            let entries = real.read_dir().into_iter().flatten().flatten().take(2000);
            known.extend(
                entries
                    .filter(|entry| is_open || is_shader(&entry.path()))
                    .map(|entry| format!("{folder}{}", entry.file_name().display())),
            );
        }
        let others = known
            .iter()
            .map(|other| &other[folder.len()..])
            .filter(|&other| other != last);
        // A shared extension would make any two short names look alike.
        let stem = |name: &str| {
            name.rsplit_once('.')
                .map_or(name, |(stem, _)| stem)
                .to_owned()
        };
        let similar = nearest(last, others)
            .filter(|other| nearest(&stem(last), [stem(other).as_str()]).is_some());
        error.with_help(match similar {
            Some(other) => format!("did you mean `{folder}{other}`?"),
            None if folder == LIBRARY => format!("the built-in files are {}", known.join(", ")),
            None => "add its folder with `-I DIR` or `Source::search_path`, or its text with `Source::embed`".into(),
        })
    }
}

fn library_file(name: &Path) -> Option<Identity> {
    library::FILES
        .iter()
        .position(|(file, _)| Path::new(file) == name)
        .map(Identity::Library)
}

/// Takes the quotes or brackets off, and turns Windows' backslashes round.
fn file_name(written: &str) -> Result<String, Box<Diagnostic>> {
    let malformed = |message: &str| {
        Diagnostic::error(message)
            .with_help("write `#include \"file.glsl\"`")
            .into()
    };
    let name = match written.chars().next().unwrap_or_default() {
        '"' => written[1..].strip_suffix('"'),
        '<' => written[1..].strip_suffix('>'),
        '\'' => written[1..].strip_suffix('\''),
        _ => Some(written.trim_end_matches(';')),
    };
    let ends = [
        name.unwrap_or(written).chars().next(),
        name.unwrap_or(written).chars().last(),
    ];
    if let Some((what, mend)) = ends.into_iter().flatten().find_map(lookalike) {
        return Err(
            Diagnostic::error(format!("{what} in an include, as when pasted from a PDF"))
                .with_help(mend)
                .into(),
        );
    }
    match name.map(str::trim) {
        None => Err(malformed("the include's file name is not closed")),
        Some("") => Err(malformed("the include names no file")),
        Some(name) if name.len() > 4096 => {
            Err(malformed("the include's file name is over 4096 bytes long"))
        }
        Some(name) => Ok(name.replace('\\', "/")),
    }
}

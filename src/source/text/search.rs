//! Finds the file that an include names.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use path_clean::clean;

use super::library;
use super::source::Part;
use crate::files::{self, Allowed, SAVE_AS_UTF8, UNREADABLE, is_shader};
use crate::source::messages::pasted::lookalike;
use crate::source::{Diagnostic, Source, nearest};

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
        let path = |part: &Part| clean(part.file.name.replace('\\', "/"));
        Self {
            source,
            embedded: source.embedded.iter().map(path).zip(0..).collect(),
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
            let identity = match self.embedded.get(&path) {
                Some(&index) => Identity::Embedded(index),
                None => library_file(path.strip_prefix(LIBRARY).ok()?)?,
            };
            Some((identity, path))
        };
        let allowed = Allowed {
            file: from.path.as_deref(),
            search_paths: &self.source.search_paths,
        };
        // The file's own folder comes first for a name in quotes, and last for one in brackets.
        let candidates = |own: Option<&Path>, top: Option<&Path>| {
            let mut folders = Vec::from_iter(top.into_iter().chain(allowed.search_paths()));
            let at = if written.starts_with('<') {
                folders.len()
            } else {
                0
            };
            folders.splice(at..at, own);
            Vec::from_iter(folders.iter().map(|folder| folder.join(&name)))
        };
        let paths = candidates(Path::new(&from.file.name).parent(), Some(Path::new("")));
        if let Some(found) = paths.iter().find_map(|path| in_memory(path)) {
            return Ok(found);
        }

        let paths = match Path::new(&name).is_absolute() {
            true => vec![PathBuf::from(&name)],
            false => candidates(allowed.folder(), None),
        };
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
        let (_, last) = name.rsplit_once('/').unwrap_or(("", &name));
        match library_file(Path::new(TEXTURE_UV)) {
            Some(identity) if last.eq_ignore_ascii_case(TEXTURE_UV) => {
                Ok((identity, PathBuf::new()))
            }
            _ => Err(self.not_found(&name, &paths, allowed).into()),
        }
    }

    /// Reads what [`Self::find`] found.
    pub fn load(&self, identity: &Identity, shown: PathBuf) -> crate::Result<Part> {
        Ok(match *identity {
            Identity::Embedded(index) => self.source.embedded[index].edited(),
            Identity::Library(index) => {
                let (name, text) = library::FILES[index];
                let text = files::edited(&format!("lib/{name}"), text);
                Part::in_memory(format!("{LIBRARY}{name}"), text)
            }
            Identity::Disk(_) => Part::read(&shown)?,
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
        let embedded = self.source.embedded.iter().map(|one| one.file.name.clone());
        let built_in = library::FILES
            .iter()
            .map(|one| format!("{LIBRARY}{}", one.0));
        let mut known = Vec::from_iter(embedded.chain(built_in));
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
        let stem = |name| Path::new(name).file_stem()?.to_str();
        let similar = nearest(last, others)
            .filter(|&other| stem(last).is_some_and(|own| nearest(own, stem(other)).is_some()));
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
    const FORM: &str = "write `#include \"file.glsl\"`";

    let fail = |message: &str, help| Err(Diagnostic::error(message).with_help(help).into());
    let name = match written.chars().next().unwrap_or_default() {
        '"' => written[1..].strip_suffix('"'),
        '<' => written[1..].strip_suffix('>'),
        '\'' => written[1..].strip_suffix('\''),
        _ => Some(written.trim_end_matches(';')),
    };
    let mut letters = name.unwrap_or(written).chars();
    let ends = [letters.next(), letters.last()];
    if let Some((what, mend)) = ends.into_iter().flatten().find_map(lookalike) {
        return fail(
            &format!("{what} in an include, as when pasted from a PDF"),
            mend,
        );
    }
    match name.map(str::trim) {
        None => fail("the include's file name is not closed", FORM),
        Some("") => fail("the include names no file", FORM),
        Some(name) if name.len() > 4096 => {
            fail("the include's file name is over 4096 bytes long", FORM)
        }
        Some(name) => Ok(name.replace('\\', "/")),
    }
}

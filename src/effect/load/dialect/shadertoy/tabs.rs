//! A shader whose tabs were saved as files side by side: `Image.glsl`, `Buffer A.glsl`, `Common.glsl`.

use std::path::{Path, PathBuf};

use crate::Result;
use crate::effect::load::dialect::job::{Job, expand};
use crate::effect::load::messages::warning;
use crate::files;
use crate::source::{Diagnostic, Expanded, Source, Stage};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Tab {
    Common,
    /// A buffer, with its letter counted from 0.
    Buffer(usize),
    Image,
    /// This and the next are never run, as only an export tells enough about them.
    Cube,
    Sound,
}

impl Tab {
    /// The tab that a file's name ends in, and what stands before that.
    fn of(path: &Path) -> Option<(Self, String)> {
        let stem = path
            .file_stem()?
            .to_str()?
            .to_lowercase()
            .replace([' ', '_', '-', '.'], "");
        let buffers = ('a'..='d').enumerate().flat_map(|(i, letter)| {
            ["buffer", "buf"].map(|word| (format!("{word}{letter}"), Self::Buffer(i)))
        });
        let others = [
            ("common", Self::Common),
            ("mainimage", Self::Image),
            ("image", Self::Image),
            ("cubea", Self::Cube),
            ("sound", Self::Sound),
        ];
        let mut all = buffers.chain(others.map(|(name, tab)| (name.to_owned(), tab)));
        all.find_map(|(name, tab)| Some((tab, stem.strip_suffix(&name)?.to_owned())))
    }
}

/// Whether a file may be a pass beside `reader`: it has that one's extension, or is a fragment shader's text.
pub(super) fn may_be_pass(path: &Path, reader: &Path) -> bool {
    path.extension() == reader.extension()
        || (files::is_shader(path)
            && Stage::from_path(path).is_none_or(|stage| stage == Stage::Fragment))
}

pub(super) fn is_buffer(path: &Path) -> bool {
    matches!(Tab::of(path), Some((Tab::Buffer(_), _)))
}

/// The tabs beside a file.
#[derive(Default)]
pub(super) struct Tabs {
    common: Option<Source>,
    /// The files that Common goes above.
    own: Vec<PathBuf>,
    /// The buffers that a channel may read, by their letters. The file itself may be one.
    pub buffers: Vec<PathBuf>,
    pub has_cube: bool,
    /// The tabs that are not run, unless a line names them.
    pub left_out: Vec<PathBuf>,
}

impl Tabs {
    pub fn beside(job: &Job) -> Result<Self> {
        let mut tabs = Self::default();
        let Some(path) = job.source.path() else {
            return Ok(tabs);
        };
        let (own, prefix) =
            Tab::of(path).map_or((None, String::new()), |(tab, prefix)| (Some(tab), prefix));
        let names = files::list(&path.with_file_name(""), |name| Tab::of(name).is_some());
        let mut found: Vec<(Tab, PathBuf)> = (names.iter())
            .map(|name| path.with_file_name(name))
            .filter(|other| may_be_pass(other, path) && files::is_file(other))
            .filter_map(|other| {
                let (tab, _) = Tab::of(&other).filter(|(_, start)| *start == prefix)?;
                Some((tab, other))
            })
            .collect();
        found.sort_by_key(|(tab, other)| {
            (*tab, other != path, other.extension() != path.extension())
        });
        found.dedup_by_key(|(tab, _)| *tab);

        let has_image = found.iter().any(|(tab, _)| *tab == Tab::Image);
        for (tab, other) in found {
            tabs.has_cube |= tab == Tab::Cube;
            match (own, tab) {
                (Some(own), Tab::Common) if own != tab => {
                    job.allowed(Some(path)).require(&other)?;
                    tabs.common = Some(job.loader.prepare(Source::file(&other)?));
                }
                (Some(_), Tab::Buffer(_)) if has_image => tabs.buffers.push(other.clone()),
                (Some(_), _) | (None, Tab::Buffer(_)) if other != path => {
                    tabs.left_out.push(other.clone())
                }
                _ => {}
            }
            tabs.own.push(other);
        }
        Ok(tabs)
    }

    /// Puts Common above a tab, as the site does. One that includes Common has it already, and one with a
    /// `#version`, above which nothing may stand, is not the site's.
    pub fn below_common(&mut self, tab: &Source, alone: Expanded) -> Result<Expanded> {
        let is_among = |paths: &[PathBuf], source: &Source| {
            let real = source.path().and_then(files::real);
            paths.iter().any(|path| files::real(path) == real)
        };
        match &self.common {
            Some(common) if is_among(alone.files(), common) || !is_among(&self.own, tab) => {
                Ok(alone)
            }
            Some(common) if alone.declared_version().is_some() => {
                self.left_out.extend(common.path().map(Path::to_owned));
                Ok(alone)
            }
            // The empty first string gives the whole its name.
            Some(common) => expand(
                &Source::new(tab.name(), "")
                    .then(common.clone())
                    .then(tab.clone()),
            ),
            None => Ok(alone),
        }
    }

    pub fn warning(mut self) -> Option<Diagnostic> {
        self.left_out.dedup();
        let names: Vec<_> = self
            .left_out
            .iter()
            .map(|path| path.to_string_lossy())
            .collect();
        let message = format!("these tabs beside it are not run: {}", names.join(", "));
        (!names.is_empty()).then(|| {
            warning(message).with_help(
                "the buffers run with the file named `Image`, and Common goes above a tab that has no \
                 `#version`. The site's export as JSON has all of a shader",
            )
        })
    }
}

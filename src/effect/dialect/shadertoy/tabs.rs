//! A shader whose tabs were saved as files side by side: `Image.glsl`, `Buffer A.glsl`, `Common.glsl`.

use std::fs;
use std::path::{Path, PathBuf};

use crate::Result;
use crate::effect::dialect::job::{Job, expand, warning};
use crate::source::upgrade::Outline;
use crate::source::{Diagnostic, Expanded, Source};

/// The most files of a folder that are looked at.
const MAX_ENTRIES: usize = 10_000;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Tab {
    Common,
    /// With its letter, from 0.
    Buffer(usize),
    Image,
    /// Cube A and Sound, which only an export can tell enough about.
    Other,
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
            ("cubea", Self::Other),
            ("sound", Self::Other),
        ];
        let mut all = buffers.chain(others.map(|(name, tab)| (name.to_owned(), tab)));
        all.find_map(|(name, tab)| Some((tab, stem.strip_suffix(&name)?.to_owned())))
    }
}

/// The tabs beside a file.
#[derive(Default)]
pub(super) struct Tabs {
    common: Option<Source>,
    /// Each with its letter, from 0. Only Image has them.
    pub buffers: Vec<(usize, Source)>,
    pub warnings: Vec<Diagnostic>,
}

impl Tabs {
    pub fn beside(job: &Job, shader: &Expanded) -> Result<Self> {
        let mut tabs = Self::default();
        let Some(path) = job.main.1.path() else {
            return Ok(tabs);
        };
        let (own, prefix) =
            Tab::of(path).map_or((None, String::new()), |(tab, prefix)| (Some(tab), prefix));
        let entries = fs::read_dir(Path::new(".").join(path).with_file_name(""));
        let files = entries.into_iter().flatten().flatten().take(MAX_ENTRIES);
        let mut found: Vec<(Tab, PathBuf)> = files
            .map(|entry| path.with_file_name(entry.file_name()))
            .filter(|other| {
                other.extension() == path.extension() && !shader.files().contains(other)
            })
            .filter_map(|other| {
                Some((
                    Tab::of(&other).filter(|(_, start)| *start == prefix)?.0,
                    other,
                ))
            })
            .filter(|(_, other)| other.is_file())
            .collect();
        found.sort();
        found.dedup_by_key(|(tab, _)| *tab);

        let reads_channels = shader.text().contains("iChannel");
        let mut left_out = Vec::new();
        for (tab, other) in found {
            let open = || Source::file(&other).map(|source| job.request.prepare(source));
            match (own, tab) {
                (Some(_), Tab::Common) if shader.version().is_none() => tabs.common = Some(open()?),
                (Some(Tab::Image), Tab::Buffer(letter)) if reads_channels => {
                    tabs.buffers.push((letter, open()?))
                }
                (Some(_), _) => left_out.push(other.display().to_string()),
                (None, Tab::Buffer(_)) if reads_channels => {
                    left_out.push(other.display().to_string())
                }
                (None, _) => {}
            }
        }
        if !left_out.is_empty() {
            let message = format!("these tabs beside it are not run: {}", left_out.join(", "));
            tabs.warnings.push(warning(message).with_help(
                "Common and the buffers run with the file named `Image`. The site's export as JSON has all of a shader",
            ));
        }
        if !tabs.buffers.is_empty() {
            let guess = warning("files do not say what each channel reads, so it is guessed");
            let note = |guess: Diagnostic, (letter, source): &(usize, Source)| {
                guess.with_note(format!(
                    "`iChannel{letter}` reads {} in every tab",
                    source.name()
                ))
            };
            let help = "if that is wrong, rename the channels in the code, or run the site's export as JSON";
            tabs.warnings
                .push(tabs.buffers.iter().fold(guess, note).with_help(help));
        }
        Ok(tabs)
    }

    /// A tab below Common, unless it stands alone.
    pub fn expand(&self, tab: &Source) -> Result<Expanded> {
        let alone = expand(tab)?;
        match &self.common {
            Some(common) if needs(&alone, &expand(common)?)? => {
                // The empty first string gives the whole its name.
                expand(
                    &Source::new(tab.name(), "")
                        .then(common.clone())
                        .then(tab.clone()),
                )
            }
            _ => Ok(alone),
        }
    }
}

/// Whether the tab names something that only Common defines.
fn needs(tab: &Expanded, common: &Expanded) -> Result<bool> {
    let [own, shared] = [Outline::of(tab)?, Outline::of(common)?].map(|one| one.definitions());
    let mut words = tab.tokens().map(|lexeme| lexeme.token.text);
    Ok(words.any(|word| shared.contains(word) && !own.contains(word)))
}

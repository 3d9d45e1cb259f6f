//! What `render`'s OUT asks for.

use std::ffi::{OsStr, OsString};
use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};

use crate::failure::{Outcome, misuse};
use crate::file_name::{extension, is_video};
use crate::values::FrameRange;

pub enum OutputKind {
    Still,
    /// One PNG on the standard output.
    Stdout,
    Numbered(Pattern),
    Gif,
    Video,
}

/// A file's name with a place for a number, as in `f%04d.png`.
pub struct Pattern {
    before: OsString,
    width: usize,
    after: OsString,
}

impl OutputKind {
    pub fn of(out: &Path) -> Outcome<Self> {
        let is_picture =
            image::ImageFormat::from_extension(extension(out)).is_some_and(|f| f.writing_enabled());
        Ok(match Pattern::within(out) {
            _ if out.as_os_str() == "-" && io::stdout().is_terminal() => {
                misuse!("-o - writes a PNG to stdout, which is a terminal. Put it in a pipe")
            }
            _ if out.as_os_str() == "-" => Self::Stdout,
            _ if is_video(out) => Self::Video,
            _ if out.is_dir() => misuse!(
                "{} is a folder: name a file in it, such as out.png",
                out.display()
            ),
            _ if !is_picture => misuse!(
                "cannot tell a format from the name {}: end it in .png, .jpg, .webp, .tiff, .exr, \
                 .gif, .mp4, .webm or .mkv",
                out.display()
            ),
            Some(pattern) => Self::Numbered(pattern),
            None => Self::unnumbered(out),
        })
    }

    fn unnumbered(out: &Path) -> Self {
        if extension(out) == "gif" {
            Self::Gif
        } else {
            Self::Still
        }
    }

    /// Decides again, once it is known that there is only one frame. A `%d` is then part of the name, unless
    /// `--frames` was `given` and no letter follows the `%d`. One with a width, such as `%04d`, is always a number.
    pub fn for_one_frame(self, out: &Path, given: Option<FrameRange>) -> Self {
        let Self::Numbered(pattern) = &self else {
            return self;
        };
        let starts_word = (pattern.after.to_string_lossy()).starts_with(char::is_alphabetic);
        if pattern.width == 0 && (given.is_none() || starts_word) {
            return Self::unnumbered(out);
        }
        self
    }

    pub fn holds_one_frame(&self) -> bool {
        matches!(self, Self::Still | Self::Stdout)
    }

    /// The extension that names the output's format.
    pub fn format(&self, out: &Path) -> String {
        match self {
            Self::Stdout => "png".into(),
            _ => extension(out),
        }
    }

    /// Lists the files that these frames would replace. A single output is listed even if it is not there.
    pub fn existing(&self, out: &Path, frames: Option<FrameRange>) -> Vec<PathBuf> {
        let pattern = match self {
            Self::Stdout => return Vec::new(),
            Self::Numbered(pattern) => pattern,
            _ => return vec![out.to_owned()],
        };
        let folder = Path::new(".").join(out.with_file_name(""));
        let entries = folder.read_dir().into_iter().flatten().flatten();
        let numbers = entries.filter_map(|entry| pattern.number_in(&entry.file_name()));
        let range = frames.map_or(0..u64::MAX, |frames| {
            frames.start..frames.end.unwrap_or(u64::MAX)
        });
        numbers
            .filter(|number| range.contains(number))
            .map(|number| self.path(out, number))
            .collect()
    }

    /// The path of the file that holds frame `number`.
    pub fn path(&self, out: &Path, number: u64) -> PathBuf {
        let Self::Numbered(pattern) = self else {
            return out.to_owned();
        };
        let (mut name, width) = (pattern.before.clone(), pattern.width);
        name.push(format!("{number:0width$}"));
        name.push(&pattern.after);
        out.with_file_name(name)
    }
}

impl Pattern {
    fn within(out: &Path) -> Option<Self> {
        let name = out.file_name()?.as_encoded_bytes();
        (0..name.len()).find_map(|at| {
            let rest = name[at..].strip_prefix(b"%")?;
            let (digits, rest) = rest.split_at(rest.iter().position(|c| !c.is_ascii_digit())?);
            let width = match digits {
                [] => 0,
                // `my%20dog.png` is a name, not a pattern.
                [_] | [b'0', ..] => str::from_utf8(digits).ok()?.parse().ok()?,
                _ => return None,
            };
            let after = rest.strip_prefix(b"d").filter(|_| width < 20)?;
            Some(Self {
                before: part_of_name(&name[..at])?,
                width,
                after: part_of_name(after)?,
            })
        })
    }

    fn number_in(&self, name: &OsStr) -> Option<u64> {
        let rest = (name.as_encoded_bytes()).strip_prefix(self.before.as_encoded_bytes())?;
        let digits = rest.strip_suffix(self.after.as_encoded_bytes())?;
        str::from_utf8(digits).ok()?.parse().ok()
    }
}

#[cfg(unix)]
fn part_of_name(bytes: &[u8]) -> Option<OsString> {
    Some(std::os::unix::ffi::OsStringExt::from_vec(bytes.to_vec()))
}

#[cfg(not(unix))]
fn part_of_name(bytes: &[u8]) -> Option<OsString> {
    str::from_utf8(bytes).ok().map(OsString::from)
}

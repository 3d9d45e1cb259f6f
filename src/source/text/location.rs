//! Places in files.

use std::fmt;
use std::ops::Range;
use std::sync::{Arc, OnceLock};

/// A named text.
#[derive(Default)]
pub(in crate::source) struct File {
    pub name: String,
    pub text: String,
    /// Whether it is code that glowline put round the user's.
    pub is_added: bool,
    line_starts: OnceLock<Vec<usize>>,
}

impl File {
    pub fn new(name: impl Into<String>, text: impl Into<String>) -> Arc<Self> {
        Arc::new(Self {
            name: name.into(),
            text: text.into(),
            ..Self::default()
        })
    }

    /// Code that glowline puts round the user's.
    pub fn added(name: &str, text: &str) -> Arc<Self> {
        Arc::new(Self {
            name: name.into(),
            text: text.into(),
            is_added: true,
            ..Self::default()
        })
    }

    /// The index of the line that holds `offset`, and its bytes without the line end.
    pub fn line_at(&self, offset: usize) -> (usize, Range<usize>) {
        let index = self.line_starts().partition_point(|&start| start <= offset) - 1;
        (index, self.line(index))
    }

    /// The bytes of a line, counted from 0. Past the last line, an empty range at the end.
    pub fn line(&self, index: usize) -> Range<usize> {
        let (starts, end) = (self.line_starts(), self.text.len());
        let next = starts.get(index.saturating_add(1));
        starts.get(index).copied().unwrap_or(end)..next.map_or(end, |next| next - 1)
    }

    fn line_starts(&self) -> &[usize] {
        self.line_starts.get_or_init(|| {
            let rest = self.text.match_indices('\n').map(|(at, _)| at + 1);
            std::iter::once(0).chain(rest).collect()
        })
    }
}

/// A stretch of text in one of your files. It prints as `path:line:column`.
#[derive(Clone)]
pub struct Location {
    pub(in crate::source) file: Arc<File>,
    pub(in crate::source) span: Range<usize>,
    pub(in crate::source) parent: Option<Arc<Location>>,
}

impl Location {
    /// All of `text`, shown under `name`. Narrow it with [`Self::part`].
    pub(crate) fn new(name: impl Into<String>, text: impl Into<String>) -> Self {
        Self::whole(File::new(name, text))
    }

    pub(in crate::source) fn whole(file: Arc<File>) -> Self {
        Self {
            span: 0..file.text.len(),
            file,
            parent: None,
        }
    }

    /// The bytes `span` of [`Self::text`], kept within it.
    pub(crate) fn part(&self, span: Range<usize>) -> Self {
        let text = self.text();
        let start = text.floor_char_boundary(span.start);
        let end = text.ceil_char_boundary(span.end.clamp(start, text.len()));
        Self {
            span: self.span.start + start..self.span.start + end,
            ..self.clone()
        }
    }

    /// The same place, stretched to the end of the code on its first line.
    pub(in crate::source) fn to_end_of_line(&self) -> Self {
        let (start, (_, line)) = (self.span.start, self.file.line_at(self.span.start));
        let rest = self.file.text[start..line.end].split("//").next();
        Self {
            span: start..(self.span.end).max(start + rest.unwrap_or_default().trim_end().len()),
            ..self.clone()
        }
    }

    /// Whether `seen`, which the driver reads for this place, was inserted beside a brace or a separator.
    pub(in crate::source) fn is_insertion(&self, seen: &str) -> bool {
        self.text() != seen && matches!(self.text(), ";" | "," | "{")
    }

    /// Whether `seen`, which the driver reads for this place, is the user's code and not glowline's.
    pub(in crate::source) fn is_users(&self, seen: &str) -> bool {
        !self.is_insertion(seen) && !self.file.is_added
    }

    /// The text at this place, as the user wrote it.
    pub(crate) fn text(&self) -> &str {
        &self.file.text[self.span.clone()]
    }

    /// The file's path, or the name given to a source that is not a file.
    pub fn file(&self) -> &str {
        &self.file.name
    }

    /// The line on which it starts, counted from 1.
    pub fn line(&self) -> u32 {
        self.file.line_at(self.span.start).0 as u32 + 1
    }

    /// The column at which it starts, in characters, counted from 1.
    pub fn column(&self) -> u32 {
        self.column_of(self.span.start)
    }

    /// The column just past its last character on [`Self::line`].
    pub fn end_column(&self) -> u32 {
        self.column_of(self.span.end)
    }

    /// The `#include` that brought the file in. Call this again on the result to follow the whole chain.
    pub fn included_from(&self) -> Option<&Location> {
        self.parent.as_deref()
    }

    fn column_of(&self, offset: usize) -> u32 {
        let (_, line) = self.file.line_at(self.span.start);
        self.file.text[line.start..offset.min(line.end)]
            .chars()
            .count() as u32
            + 1
    }
}

impl fmt::Display for Location {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}:{}", self.file(), self.line(), self.column())
    }
}

impl fmt::Debug for Location {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

//! The tokens that the compiler sees: no directives, no branches that are off, and macros expanded.

use std::collections::HashMap;
use std::iter::successors;
use std::ops::Range;
use std::sync::Arc;

use super::lexer::Kind;
use super::macros::Word;

/// The most words in one shader.
pub(super) const MAX_WORDS: usize = 4_000_000;

/// The words of a text, by their positions from 0. A position past the end has an empty word.
#[derive(Default)]
pub(crate) struct Words {
    list: Vec<Entry>,
    /// Each distinct text, and the position of the last word that has it.
    spellings: Vec<(Arc<str>, u32)>,
    by_text: HashMap<Arc<str>, u32>,
    /// The positions of the words that the compiler may see otherwise than we do.
    doubtful: Vec<usize>,
    /// Whether a macro that could not be expanded may stand for any code.
    pub has_hidden: bool,
    /// Whether there were more than [`MAX_WORDS`].
    pub(super) is_cut: bool,
}

struct Entry {
    spelling: u32,
    /// The position of the word before it that has the same text, or else its own.
    previous: u32,
    span: Range<u32>,
    kind: Kind,
    is_hidden: bool,
}

impl Words {
    pub(in crate::source) fn push(&mut self, word: Word) {
        let at = self.list.len();
        if at == MAX_WORDS {
            self.is_cut = true;
            return;
        }
        let spelling = self.by_text.get(&*word.text).copied().unwrap_or_else(|| {
            let (text, new) = (Arc::<str>::from(&*word.text), self.spellings.len() as u32);
            self.spellings.push((text.clone(), at as u32));
            self.by_text.insert(text, new);
            new
        });
        // The driver's own macros, such as `__LINE__`, stand for one number.
        let is_number = word.text.starts_with("__") || word.text.starts_with("GL_");
        self.has_hidden |= word.hidden && !is_number;
        self.doubtful
            .extend((word.hidden || word.doubtful).then_some(at));
        self.list.push(Entry {
            spelling,
            previous: std::mem::replace(&mut self.spellings[spelling as usize].1, at as u32),
            span: word.span.start as u32..word.span.end as u32,
            kind: word.kind,
            is_hidden: word.hidden,
        });
    }

    pub fn len(&self) -> usize {
        self.list.len()
    }

    pub fn text(&self, at: usize) -> &str {
        match self.list.get(at) {
            Some(word) => &self.spellings[word.spelling as usize].0,
            None => "",
        }
    }

    pub fn before(&self, at: usize) -> &str {
        self.text(at.wrapping_sub(1))
    }

    /// These words, with a space between each two.
    pub fn joined(&self, words: Range<usize>) -> String {
        Vec::from_iter(words.map(|at| self.text(at))).join(" ")
    }

    /// Where a word stands in the flat text. One from a macro's body stands where the macro is used.
    pub fn span(&self, at: usize) -> Range<usize> {
        let span = self
            .list
            .get(at)
            .or(self.list.last())
            .map(|word| &word.span);
        span.map_or(0..0, |span| span.start as usize..span.end as usize)
    }

    /// The position of the first word that starts at or after a byte of the flat text.
    pub fn position_at(&self, offset: usize) -> usize {
        (self.list).partition_point(|word| (word.span.start as usize) < offset)
    }

    pub fn is(&self, at: usize, kind: Kind) -> bool {
        self.list.get(at).is_some_and(|word| word.kind == kind)
    }

    pub fn is_name(&self, at: usize) -> bool {
        self.is(at, Kind::Identifier)
    }

    /// Whether it may be a macro that could not be expanded.
    pub fn is_hidden(&self, at: usize) -> bool {
        self.list.get(at).is_some_and(|word| word.is_hidden)
    }

    /// Whether the compiler is sure to see all these words as we do.
    pub fn are_certain(&self, words: Range<usize>) -> bool {
        let before = |end: usize| self.doubtful.partition_point(|&at| at < end);
        before(words.start) == before(words.end)
    }

    /// The whole part and the fraction of a number such as `1,5`, if the word at `comma` splits one.
    pub fn decimal_comma(&self, comma: usize) -> Option<(&str, &str)> {
        let (whole, fraction) = (self.before(comma), self.text(comma + 1));
        let meant = format!("0.{}", fraction.trim_end_matches('f'));
        let is_one = self.text(comma) == ","
            && whole.parse::<u64>().is_ok()
            && self.is(comma + 1, Kind::Number)
            && meant.parse::<f64>().is_ok()
            && self.span(comma - 1).end + 1 == self.span(comma + 1).start;
        is_one.then_some((whole, fraction))
    }

    /// The positions of the words that have this text, from the last to the first.
    pub fn find(&self, text: &str) -> impl Iterator<Item = usize> + use<'_> {
        let last = (self.by_text.get(text)).map(|&one| self.spellings[one as usize].1 as usize);
        successors(last, |&at| {
            Some(self.list[at].previous as usize).filter(|&previous| previous != at)
        })
    }

    /// Each distinct text, in the order of their first words.
    pub fn spellings(&self) -> impl ExactSizeIterator<Item = &str> {
        self.spellings.iter().map(|(text, _)| &**text)
    }

    /// A word's index among the [`spellings`](Self::spellings).
    pub(super) fn spelling(&self, at: usize) -> Option<usize> {
        self.list.get(at).map(|word| word.spelling as usize)
    }
}

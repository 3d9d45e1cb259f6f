//! Edits to the words that the compiler sees, even those that come out of a macro.
//!
//! A word that stands in the text is replaced there. For one that a macro makes, that one use of
//! the macro is written out in full, with the edit in it.

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::ops::Range;

use super::Outline;
use crate::Result;
use crate::source::lexer::Lexer;
use crate::source::{Expanded, Macro, Rewrite, Word};

pub(super) struct Edits<'a> {
    outline: &'a Outline<'a>,
    /// Where each macro is first defined, and whether it takes arguments.
    macros: HashMap<String, (usize, bool)>,
    calls: Vec<Call>,
    changed: BTreeMap<usize, String>,
}

/// One outermost use of a macro.
struct Call {
    span: Range<usize>,
    words: Range<usize>,
    /// Whether its words, written out, mean what it does.
    can_be_written: bool,
}

impl<'a> Edits<'a> {
    pub fn new(outline: &'a Outline<'a>) -> Self {
        let mut macros = HashMap::new();
        for (directive, _) in outline
            .shader
            .directives()
            .filter(|(one, _)| one.name == "define")
        {
            if let Some(found) = Macro::parse(directive.rest) {
                let known = macros
                    .entry(found.name)
                    .or_insert((directive.span.start, true));
                known.1 &= found.parameters.is_some();
            }
        }
        let mut edits = Self {
            outline,
            macros,
            calls: Vec::new(),
            changed: BTreeMap::new(),
        };
        edits.calls = edits.find_calls();
        edits
    }

    pub fn can_change(&self, at: usize) -> bool {
        self.call_of(at)
            .is_none_or(|call| self.calls[call].can_be_written)
    }

    /// Puts `text` in the place of a word, unless macros would change its meaning there.
    pub fn set(&mut self, at: usize, text: String) -> bool {
        let word = self.outline.words.get(at);
        let is_safe =
            self.can_change(at) && word.is_some_and(|word| self.is_inert(&text, word.span.start));
        if is_safe {
            self.changed.insert(at, text);
        }
        is_safe
    }

    /// Removes all these words, or none of them.
    pub fn remove(&mut self, words: Range<usize>) -> bool {
        let is_safe = words.clone().all(|at| self.can_change(at));
        if is_safe {
            self.changed.extend(words.map(|at| (at, String::new())));
        }
        is_safe
    }

    /// Whether no macro that is defined before `offset` would expand in `text`.
    pub fn is_inert(&self, text: &str, offset: usize) -> bool {
        let mut tokens = Lexer::new(text).significant().peekable();
        while let Some(token) = tokens.next() {
            let is_called = tokens.peek().is_some_and(|next| next.text == "(");
            let known = self.macros.get(token.text);
            if known.is_some_and(|&(start, takes)| start < offset && (is_called || !takes)) {
                return false;
            }
        }
        true
    }

    /// Hands the edits to `rewrite`, and says whether there were any.
    pub fn finish(self, rewrite: &mut Rewrite) -> bool {
        let mut calls = BTreeSet::new();
        for (&at, text) in &self.changed {
            match self.call_of(at) {
                Some(call) => drop(calls.insert(call)),
                None => rewrite.replace(self.outline.words[at].span.clone(), text),
            }
        }
        for call in calls.into_iter().map(|call| &self.calls[call]) {
            rewrite.replace(
                call.span.clone(),
                format!(" {} ", self.written(call.words.clone())),
            );
        }
        !self.changed.is_empty()
    }

    /// The shader with these edits and no others.
    pub fn into_shader(self) -> Result<Expanded> {
        let mut rewrite = self.outline.shader.rewrite();
        self.finish(&mut rewrite);
        rewrite.finish()
    }

    /// These words with the edits so far.
    pub fn written(&self, words: Range<usize>) -> String {
        let text = |at| {
            self.changed
                .get(&at)
                .map_or(self.outline.text(at), String::as_str)
        };
        words.map(text).collect::<Vec<_>>().join(" ")
    }

    fn call_of(&self, at: usize) -> Option<usize> {
        let index = self.calls.partition_point(|call| call.words.end <= at);
        self.calls
            .get(index)
            .filter(|call| call.words.contains(&at))
            .map(|_| index)
    }

    fn find_calls(&self) -> Vec<Call> {
        let (text, words) = (self.outline.shader.text(), &self.outline.words);
        let is_written = |word: &Word| text.get(word.span.clone()) == Some(&word.text);
        // A macro's own words have the span of its use, and its arguments lie inside that.
        let mut runs: Vec<(Range<usize>, Range<usize>, bool)> = Vec::new();
        for (at, word) in words.iter().enumerate() {
            let (mut span, mut first, mut is_call) = (word.span.clone(), at, !is_written(word));
            while let Some((before, run, _)) = runs.pop_if(|(before, ..)| before.end > span.start) {
                span = before.start.min(span.start)..before.end.max(span.end);
                (first, is_call) = (run.start, true);
            }
            runs.push((span, first..at + 1, is_call));
        }
        let calls = runs.into_iter().filter(|(.., is_call)| *is_call);
        calls
            .map(|(span, words, _)| Call {
                can_be_written: self.can_be_written(&span, &words),
                span,
                words,
            })
            .collect()
    }

    fn can_be_written(&self, span: &Range<usize>, run: &Range<usize>) -> bool {
        let (text, words) = (self.outline.shader.text(), &self.outline.words);
        let count = |symbol| {
            Lexer::within(text, span.clone())
                .filter(|one| one.text == symbol)
                .count()
        };
        // A macro that only passes its arguments on leaves no word of its own to show its extent.
        let before = text[..span.start].trim_end();
        let last_end = words
            .get(run.start.wrapping_sub(1))
            .map(|word| word.span.end);
        let is_argument = before.ends_with(['(', ',']) && last_end != Some(before.len());
        !is_argument
            && count("(") == count(")")
            && words[run.clone()]
                .iter()
                .all(|word| !word.hidden || word.text.starts_with("__"))
            && self.is_inert(&self.written(run.clone()), span.start)
    }
}

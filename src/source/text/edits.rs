//! Edits to the words that the compiler sees, even those that come out of a macro.
//!
//! A word that stands in the text is replaced there. For one that a macro makes, that one use of
//! the macro is written out in full, with the edit in it.

use std::cell::OnceCell;
use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::ops::Range;

use crate::Result;
use crate::source::lexer::Lexer;
use crate::source::{Branch, Expanded, Node, Rewrite, Syntax, Tree};

pub(crate) struct Edits<'a> {
    shader: &'a Expanded,
    pub tree: &'a Tree,
    /// Callers add code above and below the user's through this.
    pub rewrite: Rewrite<'a>,
    /// Where each macro is first defined, and whether it takes arguments.
    macros: OnceCell<HashMap<String, (usize, bool)>>,
    calls: OnceCell<Vec<Call>>,
    changed: BTreeMap<usize, String>,
    renamed: HashMap<String, String>,
}

/// One outermost use of a macro.
struct Call {
    span: Range<usize>,
    words: Range<usize>,
    /// Whether the words that it expands to can stand in its place with the same meaning.
    can_be_written: bool,
}

impl<'a> Edits<'a> {
    pub fn new(shader: &'a Expanded) -> Self {
        Self {
            shader,
            tree: shader.tree(),
            rewrite: shader.rewrite(),
            macros: OnceCell::new(),
            calls: OnceCell::new(),
            changed: BTreeMap::new(),
            renamed: HashMap::new(),
        }
    }

    /// Whether a word can be edited. It cannot if it comes from a macro that cannot be written out.
    pub fn can_change(&self, at: usize) -> bool {
        self.call_of(at)
            .is_none_or(|call| self.calls()[call].can_be_written)
    }

    /// Puts `text` in the place of a word, unless macros would change its meaning there.
    pub fn set(&mut self, at: usize, text: impl Into<String>) -> bool {
        let text = text.into();
        let is_safe = at < self.tree.words.len() && self.can_change(at) && self.is_inert(&text, at);
        if is_safe {
            self.changed.insert(at, text);
        }
        is_safe
    }

    /// Puts `text` before a word.
    pub fn prefix(&mut self, at: usize, text: &str) -> bool {
        self.set(at, format!("{text}{}", self.word(at)))
    }

    /// Puts `text` after a word.
    pub fn suffix(&mut self, at: usize, text: &str) -> bool {
        self.set(at, format!("{}{text}", self.word(at)))
    }

    /// Changes a word wherever it stands, in the bodies of macros too, except at the nodes that `keep` picks.
    pub fn rename(&mut self, old: &str, new: &str, keep: impl Fn(Node) -> bool) {
        self.renamed.insert(old.to_owned(), new.to_owned());
        for node in self.tree.named(old).filter(|&node| keep(node)) {
            if !self.changed.contains_key(&node.word()) {
                self.set(node.word(), old);
            }
        }
    }

    /// Renames `main` to `name`, and adds a `main` that calls it and then runs the statements `after`.
    /// Messages about the new one give `file` as their file.
    pub fn wrap_main(&mut self, file: &str, name: &str, after: &str) {
        let is_member = |node: Node| node.declaration().unwrap_or(node).member_of().is_some();
        self.rename("main", name, |node| {
            node.is(Syntax::Field) || is_member(node)
        });
        let main = format!("void main() {{ {name}(); {after}}}");
        self.rewrite.epilogue(file, &main);
    }

    /// Removes all these words, or none of them.
    pub fn remove(&mut self, words: Range<usize>) -> bool {
        let is_safe = words.clone().all(|at| self.can_change(at));
        if is_safe {
            self.changed.extend(words.map(|at| (at, String::new())));
        }
        is_safe
    }

    /// Whether no macro that is defined before the word `at` would expand in `text`.
    pub fn is_inert(&self, text: &str, at: usize) -> bool {
        let (macros, offset) = (self.macros(), self.tree.words.span(at).start);
        let mut tokens = Lexer::new(text).significant().peekable();
        while let Some(token) = tokens.next() {
            let is_called = tokens.peek().is_some_and(|next| next.text == "(");
            let known = macros.get(token.text);
            if known.is_some_and(|&(start, takes)| start < offset && (is_called || !takes)) {
                return false;
            }
        }
        true
    }

    /// The shader with the edits made.
    pub fn finish(mut self) -> Result<Expanded> {
        let (mut calls, mut replacements) = (BTreeSet::new(), Vec::new());
        for (&at, text) in &self.changed {
            match self.call_of(at) {
                Some(call) => drop(calls.insert(call)),
                None => replacements.push((self.tree.words.span(at), text.clone())),
            }
        }
        for call in calls.into_iter().map(|call| &self.calls()[call]) {
            let text = format!(" {} ", self.written(call.words.clone()));
            replacements.push((call.span.clone(), text));
        }
        // These come last, so that they give way to the edits above.
        let has_renames = !self.renamed.is_empty();
        for lexeme in self.shader.tokens().take_while(|_| has_renames) {
            let token = lexeme.token;
            let is_live = lexeme.branch != Branch::Off && lexeme.directive != Some(token.text);
            let new = self.renamed.get(token.text).filter(|_| is_live);
            replacements.extend(new.map(|new| (token.span(), new.clone())));
        }
        for (span, text) in replacements {
            self.rewrite.replace(span, text);
        }
        self.rewrite.finish()
    }

    /// The text of these words, with the edits that have been made so far.
    pub fn written(&self, words: Range<usize>) -> String {
        Vec::from_iter(words.map(|at| self.word(at))).join(" ")
    }

    fn word(&self, at: usize) -> &str {
        let text = self.tree.words.text(at);
        (self.changed.get(&at).or(self.renamed.get(text))).map_or(text, String::as_str)
    }

    fn macros(&self) -> &HashMap<String, (usize, bool)> {
        self.macros.get_or_init(|| {
            let mut macros = HashMap::new();
            for (found, line) in self.shader.definitions() {
                let known = macros.entry(found.name).or_insert((line.start, true));
                known.1 &= found.parameters.is_some();
            }
            macros
        })
    }

    fn calls(&self) -> &[Call] {
        self.calls.get_or_init(|| self.find_calls())
    }

    fn call_of(&self, at: usize) -> Option<usize> {
        let index = self.calls().partition_point(|call| call.words.end <= at);
        let call = self.calls().get(index)?;
        call.words.contains(&at).then_some(index)
    }

    fn find_calls(&self) -> Vec<Call> {
        let (text, words) = (self.shader.text(), &self.tree.words);
        // A macro's own words have the span of its use, and its arguments lie inside that.
        let mut runs: Vec<(Range<usize>, Range<usize>, bool)> = Vec::new();
        for at in 0..words.len() {
            let (mut span, mut first) = (words.span(at), at);
            let mut is_call = text.get(span.clone()) != Some(words.text(at));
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
        let (text, words) = (self.shader.text(), &self.tree.words);
        let count = |symbol| {
            Lexer::within(text, span.clone())
                .filter(|one| one.text == symbol)
                .count()
        };
        // A macro that only passes its arguments on leaves no word of its own to show its extent.
        let before = text[..span.start].trim_end();
        let last_end = run.start.checked_sub(1).map(|last| words.span(last).end);
        let is_argument = before.ends_with(['(', ',']) && last_end != Some(before.len());
        !is_argument
            && count("(") == count(")")
            && (run.clone()).all(|at| !words.is_hidden(at) || words.text(at).starts_with("__"))
            && self.is_inert(&words.joined(run.clone()), run.start)
    }
}

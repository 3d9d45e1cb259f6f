//! The place of a driver's error in the tree, and the help that a rule gives for it.

use std::ops::Range;

use super::driver_log::{Column, Entry};
use crate::source::syntax::words::Words;
use crate::source::{Diagnostic, Expanded, Location, Node, Syntax, Tree};

/// How many words from an error its cause is looked for.
pub(super) const REACH: usize = 400;

pub(super) struct Hint {
    help: String,
    /// A better place for the marks than the driver's.
    instead: Option<Range<usize>>,
    related: Option<(Range<usize>, &'static str)>,
}

impl Hint {
    pub fn new(help: impl Into<String>) -> Self {
        Self {
            help: help.into(),
            instead: None,
            related: None,
        }
    }

    pub fn at(self, span: Range<usize>) -> Self {
        let instead = Some(span);
        Self { instead, ..self }
    }

    pub fn showing(self, node: Node, label: &'static str) -> Self {
        let related = Some((node.span(), label));
        Self { related, ..self }
    }

    pub fn apply(self, mut diagnostic: Diagnostic, shader: &Expanded) -> Diagnostic {
        if let Some(span) = self.instead {
            diagnostic = diagnostic.at(shader.locate(span));
        }
        if let Some((span, label)) = self.related {
            diagnostic = diagnostic.with_related(shader.locate(span), label);
        }
        diagnostic.with_help(self.help)
    }
}

/// An error, and the word at or after its place.
pub(super) struct Site<'a> {
    pub shader: &'a Expanded,
    pub tree: &'a Tree,
    pub words: &'a Words,
    pub entry: &'a Entry<'a>,
    pub index: usize,
    /// The byte of the flat text that the driver points at.
    pub offset: usize,
}

impl<'a> Site<'a> {
    pub fn new(shader: &'a Expanded, entry: &'a Entry, offset: usize) -> Option<Self> {
        let tree = shader.tree();
        let words = &tree.words;
        Some(Self {
            shader,
            tree,
            words,
            entry,
            index: words.position_at(offset).min(words.len().checked_sub(1)?),
            offset,
        })
    }

    pub fn locate(&self, at: usize) -> Location {
        self.shader.locate(self.words.span(at))
    }

    /// Help with its marks under these words.
    pub fn hint(&self, help: impl Into<String>, first: usize, last: usize) -> Option<Hint> {
        let (first, last) = (self.words.span(first), self.words.span(last));
        Some(Hint::new(help).at(first.start..last.end.max(first.end)))
    }

    /// The words that a syntax error may be at: one, or all on the line where the driver gave no column.
    pub fn suspects(&self) -> Range<usize> {
        let (_, line) = self.shader.flat().line_at(self.offset);
        let position = |offset| self.words.position_at(offset);
        match (self.entry.column, self.entry.name()) {
            (Column::None, None) => {
                position(line.start)..position(line.end).min(self.index + REACH)
            }
            _ => self.index..self.index + 1,
        }
    }

    /// The first node at or after the error that passes a test.
    pub fn next(&self, test: impl Fn(&Node) -> bool) -> Option<Node<'a>> {
        let owners = (self.index..self.index + REACH).filter_map(|at| self.tree.owner(at));
        owners.into_iter().find(test)
    }

    /// The declaration that holds a word.
    pub fn declaration_around(&self, at: usize) -> Option<Node<'a>> {
        let node = self.tree.around(at);
        Some(node)
            .filter(|node| node.is(Syntax::Declaration))
            .or(node.within(Syntax::Declaration))
    }

    /// Whether a variable, a function or a struct is in reach at the error.
    pub fn can_see(&self, declared: Node) -> bool {
        let scope = declared
            .head()
            .parent()
            .filter(|_| declared.member_of().is_none());
        declared.word() < self.index
            && (declared.is_global() || scope.is_some_and(|one| one.words().contains(&self.index)))
    }
}

//! One flat text, and the table of where each part of it came from.

use std::collections::BTreeMap;
use std::fmt;
use std::ops::Range;
use std::path::PathBuf;
use std::sync::{Arc, OnceLock};

use super::location::File;
use crate::files::Look;
use crate::source::syntax::lexer::{Directive, Item, Kind, Lexer, Token, is_identifier, items};
use crate::source::syntax::preprocessor::{Branch, Preprocessor, Version};
use crate::source::syntax::words::Words;
use crate::source::{Diagnostic, Location, Macro, Node, Rewrite, Source, Tree};
use crate::{ErrorKind, Result};

/// Starts the `#error` that stands for a failed include in a branch that only the driver can decide.
pub(in crate::source) const DEFERRED: &str = "glowline_include_";

/// A stretch of the flat text, up to the next piece.
#[derive(Clone)]
struct Piece {
    start: usize,
    origin: Location,
    /// Whether it is a copy of the text at `origin`, and not a replacement for that text.
    verbatim: bool,
}

/// Builds an [`Expanded`], piece by piece.
#[derive(Default)]
pub(in crate::source) struct Flat {
    text: String,
    pieces: Vec<Piece>,
    deferred: Vec<Diagnostic>,
    /// The files on disk that went into it.
    pub files: Vec<PathBuf>,
}

impl Flat {
    /// Starts an empty text that keeps the files and the deferred errors of `expanded`.
    pub fn replacing(expanded: &Expanded) -> Self {
        Self {
            deferred: expanded.0.deferred.clone(),
            files: expanded.0.files.clone(),
            ..Self::default()
        }
    }

    pub fn len(&self) -> usize {
        self.text.len()
    }

    pub fn push(&mut self, text: &str, origin: Location) {
        self.push_piece(text, origin, true);
    }

    /// Adds text that takes the place of what the user wrote at `origin`.
    pub fn push_instead(&mut self, text: &str, origin: Location) {
        self.push_piece(text, origin, false);
    }

    fn push_piece(&mut self, text: &str, origin: Location, verbatim: bool) {
        if !text.is_empty() {
            self.pieces.push(Piece {
                start: self.text.len(),
                origin,
                verbatim,
            });
            self.text.push_str(text);
        }
    }

    /// Adds a part of another flat text, which keeps its origins.
    pub fn copy(&mut self, from: &Expanded, span: Range<usize>) {
        let mut at = span.start;
        while at < span.end {
            let index = from.piece_at(at);
            let (verbatim, next) = (from.0.pieces[index].verbatim, from.0.pieces.get(index + 1));
            let end = next.map_or(span.end, |next| next.start.min(span.end));
            self.push_piece(&from.text()[at..end], from.locate(at..end), verbatim);
            at = end;
        }
    }

    pub fn is_at_line_start(&self) -> bool {
        self.text.is_empty() || (self.text.ends_with('\n') && !self.text.ends_with("\\\n"))
    }

    pub fn end_line(&mut self) {
        while !self.is_at_line_start() {
            self.text.push('\n');
        }
    }

    /// Writes an `#error` that stands for `error`, which is then reported only if the driver takes this branch.
    pub fn defer(&mut self, error: Diagnostic, site: Location) {
        /// Of any further errors, only the place is kept.
        const KEPT: usize = 1000;

        self.push_instead(
            &format!("#error {DEFERRED}{} failed\n", self.deferred.len()),
            site.clone(),
        );
        if self.deferred.len() < KEPT {
            self.deferred.push(error.at(site));
        }
    }

    pub fn finish(self, name: &str) -> Expanded {
        let version = match items(&self.text).next() {
            Some(Item::Directive(first)) if first.name == "version" => {
                Some((Version::parse(first.rest), first.span))
            }
            _ => None,
        };
        Expanded(Arc::new(Inner {
            flat: File::new(name, self.text),
            pieces: self.pieces,
            deferred: self.deferred,
            files: self.files,
            version,
            tree: OnceLock::new(),
            origin: OnceLock::new(),
        }))
    }
}

/// A shader as the driver will see it, made by [`Source::expand`](crate::source::Source::expand). It is cheap to clone.
#[derive(Clone)]
pub struct Expanded(Arc<Inner>);

struct Inner {
    flat: Arc<File>,
    pieces: Vec<Piece>,
    deferred: Vec<Diagnostic>,
    files: Vec<PathBuf>,
    version: Option<(Option<Version>, Range<usize>)>,
    tree: OnceLock<Tree>,
    /// Its source and the record of the files that were looked at, if it depends on any file.
    origin: OnceLock<(Source, Vec<Look>)>,
}

/// A token as written, with what the preprocessor makes of its place.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Lexeme<'a> {
    pub token: Token<'a>,
    /// The name of the directive that it is part of. The `#` and the name are tokens of the directive too.
    pub directive: Option<&'a str>,
    /// Whether the compiler sees it. An `#if`, `#else` or `#endif` is on if the code on either side is.
    pub branch: Branch,
}

impl Expanded {
    /// The text for `glShaderSource`. It has no includes left, and no NUL.
    pub fn text(&self) -> &str {
        &self.0.flat.text
    }

    /// The name of the source that it was made from.
    pub fn name(&self) -> &str {
        &self.0.flat.name
    }

    /// The number after `#version`. It is `None` if the text has no such line, or is written for OpenGL ES.
    pub fn version(&self) -> Option<u32> {
        self.declared_version()
            .filter(|version| !version.es)
            .map(|version| version.number)
    }

    /// The files that were read from disk, each once. Watch them to reload the shader.
    pub fn files(&self) -> &[PathBuf] {
        &self.0.files
    }

    pub(super) fn set_origin(&self, source: &Source, looks: Vec<Look>) {
        self.0.origin.get_or_init(|| (source.clone(), looks));
    }

    pub(crate) fn looks(&self) -> &[Look] {
        self.0.origin.get().map_or(&[], |(_, looks)| looks)
    }

    /// The same shader, from what its files hold now.
    pub(crate) fn reread(&self) -> Result<Self> {
        match self.0.origin.get() {
            Some((source, _)) => source.reread()?.expand(),
            None => Ok(self.clone()),
        }
    }

    /// Whether it declares a `#version` of desktop GLSL that is below this one.
    pub(in crate::source) fn is_older_than(&self, number: u32) -> bool {
        self.version().is_some_and(|version| version < number)
    }

    /// The `#version`, whether of desktop GLSL or of OpenGL ES.
    pub(crate) fn declared_version(&self) -> Option<Version> {
        self.0.version.as_ref()?.0
    }

    /// The tokens of [`Self::text`] as written, without blanks. Those of directives and of off branches are among them.
    pub(crate) fn tokens(&self) -> impl Iterator<Item = Lexeme<'_>> {
        self.items().flat_map(|(item, branch)| {
            let (single, span, directive) = match item {
                Item::Code(token) => (Some(token), 0..0, None),
                Item::Directive(directive) => (None, directive.span, Some(directive.name)),
            };
            let tokens = single
                .into_iter()
                .chain(Lexer::within(self.text(), span).significant());
            tokens.map(move |token| Lexeme {
                token,
                directive,
                branch,
            })
        })
    }

    /// The directives that are not switched off.
    pub(crate) fn directives(&self) -> impl Iterator<Item = (Directive<'_>, Branch)> {
        self.items().filter_map(|(item, branch)| match item {
            Item::Directive(directive) if branch != Branch::Off => Some((directive, branch)),
            _ => None,
        })
    }

    /// The directives of one name, such as `define`, that are not switched off.
    pub(in crate::source) fn directives_named(
        &self,
        name: &str,
    ) -> impl Iterator<Item = (Directive<'_>, Branch)> {
        self.directives().filter(move |(line, _)| line.name == name)
    }

    /// Every `#define` that is not switched off, in order, with the bytes of its line.
    pub(in crate::source) fn definitions(&self) -> impl Iterator<Item = (Macro, Range<usize>)> {
        let lines = self.directives_named("define");
        lines.filter_map(|(line, _)| Some((Macro::parse(line.rest)?, line.span)))
    }

    /// The macros of its [`definitions`](Self::definitions).
    pub(crate) fn macros(&self) -> impl Iterator<Item = Macro> {
        self.definitions().map(|(defined, _)| defined)
    }

    /// The extensions that it may turn on.
    pub(crate) fn extensions(&self) -> impl Iterator<Item = &str> {
        self.directives_named("extension").filter_map(|(line, _)| {
            let mut words = Lexer::new(line.rest).significant().map(|token| token.text);
            words.next().filter(|_| words.last() != Some("disable"))
        })
    }

    /// The macros that the outermost file tests in an `#if` and expects its host to define, each with
    /// the place of its first test. `is_hosts` picks the names that a host may define. Those that the
    /// text itself defines or undefines are left out, and so are tests in a branch that is sure to be off.
    pub(crate) fn tested_macros(&self, is_hosts: fn(&str) -> bool) -> BTreeMap<String, Location> {
        let names = |line: &Directive| {
            let is_test = !matches!(line.name, "define" | "undef");
            let tokens = Lexer::within(self.text(), line.span.clone()).significant();
            let named = tokens.skip(2).take(if is_test { usize::MAX } else { 1 });
            named.filter(move |token| is_hosts(token.text))
        };
        let mut preprocessor = Preprocessor::for_version(self.declared_version());
        for item in items(self.text()) {
            if let Item::Directive(line) = item {
                names(&line).for_each(|name| preprocessor.doubt(name.text));
            }
        }
        let (mut tested, mut own) = (BTreeMap::new(), Vec::new());
        for (item, [_, after]) in preprocessor.items(self.text()) {
            let Item::Directive(line) = item else {
                continue;
            };
            for name in names(&line).filter(|_| after != Branch::Off) {
                let place = self.locate(name.span());
                match line.name {
                    "define" | "undef" => own.push(name.text),
                    "if" | "ifdef" | "ifndef" | "elif" if place.included_from().is_none() => {
                        tested.entry(name.text.to_owned()).or_insert(place);
                    }
                    _ => {}
                }
            }
        }
        own.into_iter().for_each(|name| _ = tested.remove(name));
        tested
    }

    /// The tree of its code, which is built when it is first asked for.
    pub(crate) fn tree(&self) -> &Tree {
        self.0.tree.get_or_init(|| {
            let mut words = Words::default();
            let preprocessor = Preprocessor::for_version(self.declared_version());
            preprocessor.run(self.text(), &mut |word| words.push(word));
            let mut tree = Tree::new(words);
            if tree.words.has_hidden {
                for one in self.macros() {
                    let names = Lexer::new(&one.body).filter(|name| name.kind == Kind::Identifier);
                    tree.hidden_names
                        .extend(names.map(|name| name.text.to_owned()));
                }
            }
            tree
        })
    }

    /// The tree, unless the code is longer or nested deeper than is safe to hand to a driver.
    pub(crate) fn checked_tree(&self) -> Result<&Tree> {
        let Some((error, at)) = self.tree().excess() else {
            return Ok(self.tree());
        };
        let error = error.at(self.locate(self.tree().words.span(at)));
        Err(error.into_error(ErrorKind::Limit, format!("cannot load {}", self.name())))
    }

    /// Where the user wrote a node's own word, or the macro that makes it.
    pub(crate) fn place_of(&self, node: Node) -> Location {
        self.locate(node.span())
    }

    /// Whether a rewrite put a node beside one of the user's braces or separators.
    pub(crate) fn is_inserted(&self, node: Node) -> bool {
        self.place_of(node).is_insertion(node.text())
    }

    /// Whether the user wrote a node, and glowline did not add it.
    pub(crate) fn is_users(&self, node: Node) -> bool {
        self.place_of(node).is_users(node.text())
    }

    /// A name as the user wrote it, before any rewrite changed it.
    pub(crate) fn name_of(&self, node: Node) -> String {
        let place = self.place_of(node);
        match node.text().starts_with("glowline_") && is_identifier(place.text()) {
            true => place.text().to_owned(),
            false => node.text().to_owned(),
        }
    }

    /// Starts a set of edits.
    pub(crate) fn rewrite(&self) -> Rewrite<'_> {
        Rewrite::new(self)
    }

    /// Where the bytes `span` of [`Self::text`] came from.
    pub(crate) fn locate(&self, span: Range<usize>) -> Location {
        let Some(first) = self.0.pieces.get(self.piece_at(span.start)) else {
            return Location::new(self.name(), "");
        };
        let within = |piece: &Piece| match piece.verbatim {
            true => piece
                .origin
                .part(span.start.saturating_sub(piece.start)..span.end.saturating_sub(piece.start)),
            false => piece.origin.clone(),
        };
        let mut location = within(first);
        let last =
            within(&self.0.pieces[self.piece_at(span.end.saturating_sub(1).max(span.start))]);
        if Arc::ptr_eq(&location.file, &last.file) {
            location.span.end = location.span.end.max(last.span.end);
        }
        location
    }

    /// Its directives and tokens, each with whether the compiler will see it.
    pub(in crate::source) fn items(&self) -> impl Iterator<Item = (Item<'_>, Branch)> {
        let items = Preprocessor::for_version(self.declared_version()).items(self.text());
        items.map(|(item, [before, after])| (item, before.max(after)))
    }

    fn piece_at(&self, offset: usize) -> usize {
        self.0
            .pieces
            .partition_point(|piece| piece.start <= offset)
            .saturating_sub(1)
    }

    /// The `#version` line, without its line end.
    pub(in crate::source) fn version_span(&self) -> Option<Range<usize>> {
        self.0.version.as_ref().map(|(_, span)| span.clone())
    }

    pub(in crate::source) fn flat(&self) -> &File {
        &self.0.flat
    }

    pub(in crate::source) fn deferred(&self, index: usize) -> Option<&Diagnostic> {
        self.0.deferred.get(index)
    }
}

impl fmt::Debug for Expanded {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Expanded")
            .field("name", &self.name())
            .finish_non_exhaustive()
    }
}

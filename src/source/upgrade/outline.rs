//! What a text declares, in every scope, read from its code with the macros expanded.

use std::borrow::Cow;
use std::collections::{HashMap, HashSet};
use std::ops::Range;

use crate::Result;
use crate::error::bail;
use crate::source::lexer::{Kind, Lexer};
use crate::source::{Branch, Expanded, Word};

/// The most tokens in a text, counting blanks and comments.
const MAX_TOKENS: usize = 4_000_000;

/// Refuses a text whose tokens would not fit in memory.
pub(super) fn check_size(shader: &Expanded) -> Result<()> {
    let text = shader.text();
    if text.len() > MAX_TOKENS && Lexer::new(text).nth(MAX_TOKENS).is_some() {
        bail!(
            Limit,
            "{} has more than the limit of {MAX_TOKENS} tokens",
            shader.name()
        );
    }
    Ok(())
}

/// The declarations of a text. Positions are indices into `words`.
pub(crate) struct Outline<'a> {
    pub(super) shader: &'a Expanded,
    pub(super) words: Vec<Word<'a>>,
    pub(super) variables: Vec<Variable>,
    pub(super) functions: Vec<Function>,
    /// Each struct's members, as indices into `variables`. `None` if the name is given to several.
    pub(super) structs: HashMap<String, Option<Vec<usize>>>,
    /// The `out` of each parameter that has one, and its function's name.
    pub(super) outs: Vec<(usize, usize)>,
    /// If not, as when each branch of an undecided `#if` opens a function, scopes may be mistaken.
    pub(super) is_balanced: bool,
    /// For each opening bracket, its partner, or else the end.
    partners: HashMap<usize, usize>,
    /// The words that the compiler may see otherwise than we do.
    uncertain: Vec<usize>,
    used: HashSet<Cow<'a, str>>,
    globals: HashSet<Cow<'a, str>>,
}

pub(super) struct Variable {
    pub name: usize,
    /// The type's name and its brackets.
    pub ty: Range<usize>,
    pub dimensions: usize,
    /// The word after the name and its brackets.
    pub after: usize,
    pub place: Place,
    /// Where its statement starts.
    pub start: usize,
    /// Whether it is `const`, `uniform`, `in` or the like.
    pub has_storage: bool,
}

pub(super) struct Function {
    pub name: usize,
    pub parameters: usize,
    /// The opening brace. A prototype has none.
    pub body: Option<usize>,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Place {
    Global,
    /// Between the braces of a function.
    Local,
    /// Between other brackets, as in the header of a loop.
    Nested,
    Parameter,
    /// In a struct, known by the word before its brace.
    Member(usize),
    /// In an interface block.
    Block,
}

/// The state of reading between two brackets.
struct Scope {
    place: Place,
    start: usize,
    has_storage: bool,
    /// The type and its dimensions, while a list of names may go on.
    list: Option<(Range<usize>, usize)>,
    members: Vec<usize>,
}

impl Scope {
    fn new(place: Place, start: usize) -> Self {
        Self {
            place,
            start,
            has_storage: false,
            list: None,
            members: Vec::new(),
        }
    }

    fn next_statement(&mut self, start: usize) {
        (self.start, self.has_storage, self.list) = (start, false, None);
    }
}

impl<'a> Outline<'a> {
    pub fn of(shader: &'a Expanded) -> Result<Self> {
        check_size(shader)?;
        let mut words = Vec::new();
        shader.code(|word| words.push(word));
        let names = words.iter().filter(|word| word.is_name());
        let mut used: HashSet<_> = names.map(|word| word.text.clone()).collect();
        if words
            .iter()
            .any(|word| word.hidden && !word.text.starts_with("__"))
        {
            let written = shader.tokens().filter(|lexeme| {
                lexeme.branch != Branch::Off && lexeme.token.kind == Kind::Identifier
            });
            used.extend(written.map(|lexeme| lexeme.token.text.into()));
        }
        let mut outline = Self {
            shader,
            partners: partners(words.iter().map(|word| &*word.text)),
            uncertain: (0..words.len())
                .filter(|&at| words[at].hidden || words[at].doubtful)
                .collect(),
            words,
            variables: Vec::new(),
            functions: Vec::new(),
            structs: HashMap::new(),
            outs: Vec::new(),
            is_balanced: true,
            used,
            globals: HashSet::new(),
        };
        outline.scan();
        let variables = outline
            .variables
            .iter()
            .filter(|one| one.place == Place::Global);
        let names = variables
            .map(|one| one.name)
            .chain(outline.functions.iter().map(|one| one.name));
        outline.globals = names.map(|at| outline.words[at].text.clone()).collect();
        Ok(outline)
    }

    /// Whether the compiler may meet this name.
    pub fn uses(&self, name: &str) -> bool {
        self.used.contains(name)
    }

    pub fn has_function(&self, name: &str) -> bool {
        self.functions
            .iter()
            .any(|function| self.text(function.name) == name)
    }

    /// Whether it is a function or a global variable of the text's own.
    pub fn declares(&self, name: &str) -> bool {
        self.globals.contains(name)
    }

    /// Whether the text uses a name that it does not [declare](Self::declares).
    pub fn needs(&self, name: &str) -> bool {
        self.uses(name) && !self.declares(name)
    }

    /// A word, or nothing past the end.
    pub(super) fn text(&self, at: usize) -> &str {
        self.words.get(at).map_or("", |word| &word.text)
    }

    pub(super) fn partner(&self, open: usize) -> usize {
        self.partners
            .get(&open)
            .copied()
            .unwrap_or(self.words.len())
    }

    /// The `;` that ends the statement in which `at` stands.
    pub(super) fn statement_end(&self, mut at: usize) -> Option<usize> {
        loop {
            match self.text(at) {
                ";" => return Some(at),
                "" | ")" | "]" | "}" => return None,
                "(" | "[" | "{" => at = self.partner(at) + 1,
                _ => at += 1,
            }
        }
    }

    /// Whether all these words are there, and the compiler is sure to see them as we do.
    pub(super) fn is_certain(&self, words: Range<usize>) -> bool {
        let before = |end: usize| self.uncertain.partition_point(|&at| at < end);
        before(words.start) == before(words.end) && self.words.get(words).is_some()
    }

    fn is_name(&self, at: usize) -> bool {
        self.words.get(at).is_some_and(Word::is_name)
    }

    /// Steps over `[…][…]`, and counts them.
    fn brackets(&self, mut at: usize) -> (usize, usize) {
        let mut count = 0;
        while self.text(at) == "[" {
            (at, count) = (self.partner(at) + 1, count + 1);
        }
        (at, count)
    }

    fn scan(&mut self) {
        let (mut scope, mut outer) = (Scope::new(Place::Global, 0), Vec::new());
        let mut at = 0;
        while at < self.words.len() {
            let mut next = at + 1;
            match self.text(at) {
                ";" => scope.next_statement(next),
                "," if scope.place == Place::Parameter => scope.next_statement(next),
                "," => next = self.variable(&mut scope, next).unwrap_or(next),
                "(" | "[" | "{" => {
                    let inner = Scope::new(self.place_within(at, scope.place), next);
                    outer.push(std::mem::replace(&mut scope, inner));
                }
                closer @ (")" | "]" | "}") if !outer.is_empty() => {
                    let is_brace = closer == "}";
                    let inner = std::mem::replace(&mut scope, outer.remove(outer.len() - 1));
                    if let Place::Member(name) = inner.place {
                        let known = self.structs.entry(self.text(name).to_owned());
                        known
                            .and_modify(|known| *known = None)
                            .or_insert(Some(inner.members));
                        scope.list = Some((name..name + 1, 0));
                        next = self.variable(&mut scope, next).unwrap_or(next);
                    } else if is_brace && scope.list.is_none() {
                        scope.next_statement(next);
                    }
                }
                "out" if scope.place == Place::Parameter => self
                    .outs
                    .extend(self.functions.last().map(|function| (at, function.name))),
                "const" | "uniform" | "in" | "out" | "attribute" | "varying" => {
                    scope.has_storage = true
                }
                "buffer" | "shared" if self.is_name(next) && !self.is_type(at) => {
                    scope.has_storage = true
                }
                _ => next = self.declaration(&mut scope, at).unwrap_or(next),
            }
            at = next;
        }
        self.is_balanced = outer.is_empty();
    }

    fn place_within(&self, open: usize, place: Place) -> Place {
        let before = |count| self.text(open.wrapping_sub(count));
        match self.text(open) {
            "{" if before(1) == "struct" || before(2) == "struct" => Place::Member(open - 1),
            "{" if place == Place::Global && before(1) != ")" => Place::Block,
            "{" => Place::Local,
            "(" if self
                .functions
                .last()
                .is_some_and(|last| last.name + 1 == open) =>
            {
                Place::Parameter
            }
            _ => Place::Nested,
        }
    }

    /// Whether a name after this word would be declared by it.
    fn is_type(&self, at: usize) -> bool {
        let text = self.text(at);
        let is_keyword = matches!(
            text,
            "return"
                | "else"
                | "do"
                | "case"
                | "struct"
                | "inout"
                | "precision"
                | "lowp"
                | "mediump"
                | "highp"
                | "invariant"
                | "precise"
                | "flat"
                | "smooth"
                | "centroid"
                | "noperspective"
                | "sample"
                | "patch"
                | "buffer"
                | "shared"
                | "coherent"
                | "volatile"
                | "restrict"
                | "readonly"
                | "writeonly"
                | "subroutine"
        );
        self.is_name(at)
            && !self.words[at].hidden
            && (!is_keyword || self.structs.contains_key(text))
    }

    /// Two names in a row, with nothing but `[…]` between them, are a type and what it declares.
    fn declaration(&mut self, scope: &mut Scope, at: usize) -> Option<usize> {
        if !self.is_type(at) {
            return None;
        }
        let (name, dimensions) = self.brackets(at + 1);
        if !self.is_name(name) {
            return None;
        }
        if self.text(name + 1) != "(" {
            scope.list = Some((at..name, dimensions));
            return self.variable(scope, name);
        }
        let close = self.partner(name + 1);
        self.functions.push(Function {
            name,
            parameters: arity(name + 1, |at| self.text(at), &self.partners),
            body: (self.text(close + 1) == "{").then_some(close + 1),
        });
        Some(name + 1)
    }

    /// Reads one name of the scope's list.
    fn variable(&mut self, scope: &mut Scope, name: usize) -> Option<usize> {
        let (ty, outer) = scope.list.clone().filter(|_| self.is_name(name))?;
        let (after, inner) = self.brackets(name + 1);
        if !matches!(self.text(after), "=" | "," | ";" | ")") {
            return None;
        }
        scope.members.push(self.variables.len());
        self.variables.push(Variable {
            name,
            ty,
            dimensions: outer + inner,
            after,
            place: scope.place,
            start: scope.start,
            has_storage: scope.has_storage,
        });
        Some(after)
    }
}

/// The position of each closing bracket, by that of the opening one.
pub(super) fn partners<'t>(texts: impl Iterator<Item = &'t str>) -> HashMap<usize, usize> {
    let (mut partners, mut open) = (HashMap::new(), Vec::new());
    for (at, text) in texts.enumerate() {
        match text {
            "(" | "[" | "{" => open.push(at),
            ")" | "]" | "}" => partners.extend(open.pop().map(|open| (open, at))),
            _ => {}
        }
    }
    partners
}

/// How many arguments or parameters stand in the parentheses that start at `open`.
pub(super) fn arity<'t>(
    open: usize,
    text: impl Fn(usize) -> &'t str,
    partners: &HashMap<usize, usize>,
) -> usize {
    let close = partners.get(&open).copied().unwrap_or(open);
    let (mut at, mut count) = (open + 1, 1);
    if at >= close || (at + 1 == close && text(at) == "void") {
        return 0;
    }
    while at < close {
        count += usize::from(text(at) == ",");
        at = partners.get(&at).unwrap_or(&at) + 1;
    }
    count
}

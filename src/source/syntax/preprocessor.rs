//! Follows `#if` and `#define` as far as they can be known without the driver.
//!
//! A condition is true, false or the driver's to decide. Each branch of the last kind is followed as if it were
//! taken; at `#endif`, a macro on which the branches disagree becomes unknown.

use std::collections::HashMap;
use std::rc::Rc;

use super::constants::{evaluate, integer};
use super::lexer::{Item, Kind, Lexer, Token, items};
use super::macros::{Macro, Macros, Meaning, Word};

pub(in crate::source) const DIRECTIVES: &str =
    "define undef if ifdef ifndef else elif endif error pragma extension version line";

/// How deep undecided conditions may nest before the macros defined in them count as unknown at once.
const MAX_DOUBTS: usize = 64;
/// After this many changes to macros, any that is defined under an undecided condition counts as unknown.
const MAX_CHANGES: u64 = 500_000;
/// A condition of more bytes is left to the driver.
const MAX_CONDITION: usize = 1 << 16;

/// Whether the compiler will see a piece of text.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Branch {
    Off,
    /// Only the driver knows.
    Maybe,
    On,
}

/// A `#version` line.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Version {
    pub number: u32,
    pub es: bool,
    pub compatibility: bool,
}

impl Version {
    /// Reads what follows `#version`.
    pub(in crate::source) fn parse(rest: &str) -> Option<Self> {
        let mut tokens = Lexer::new(rest).significant().map(|token| token.text);
        let number = integer(tokens.next()?)?.try_into().ok()?;
        let profile = tokens.next();
        Some(Self {
            number,
            es: number == 100 || profile == Some("es"),
            compatibility: profile == Some("compatibility"),
        })
    }
}

/// An open `#if`.
struct Condition {
    outer: Branch,
    /// Whether one of its branches so far was taken.
    taken: Branch,
    /// The name of an `#ifndef`, which is defined on every other path.
    guard: Option<String>,
    /// Whether the current branch has an entry in `Preprocessor::undo`.
    doubtful: bool,
    /// How many undecided branches have ended, and what they left in the macros that they changed.
    paths: usize,
    outcomes: HashMap<String, (usize, Meaning)>,
}

pub(crate) struct Preprocessor {
    macros: Macros,
    branch: Branch,
    conditions: Vec<Condition>,
    /// For each undecided branch that is open, the meanings from before it.
    undo: Vec<HashMap<String, Meaning>>,
    changes: u64,
}

impl Preprocessor {
    /// Starts with no version, as the text may yet be given another one.
    pub fn new() -> Self {
        Self {
            macros: Macros::new(),
            branch: Branch::On,
            conditions: Vec::new(),
            undo: Vec::new(),
            changes: 0,
        }
    }

    /// Starts with the macros of a version, for a text that goes to the driver as it is.
    pub fn for_version(version: Option<Version>) -> Self {
        let mut this = Self::new();
        this.macros.set("GL_ES", Meaning::Undefined);
        if let Some(version) = version {
            this.apply("define", &format!("__VERSION__ {}", version.number));
            if version.es {
                this.apply("define", "GL_ES 1");
            }
        }
        this
    }

    pub fn branch(&self) -> Branch {
        self.branch
    }

    /// A count that grows whenever a macro changes.
    pub fn changes(&self) -> u64 {
        self.changes
    }

    pub fn is_defined(&self, name: &str) -> Option<bool> {
        match self.macros.get(name) {
            Meaning::Undefined => Some(false),
            Meaning::Macro(_) | Meaning::Defined => Some(true),
            Meaning::Unknown => None,
        }
    }

    /// Takes a directive into account. Malformed ones are left for the driver to report.
    pub fn apply(&mut self, directive: &str, rest: &str) {
        let name = || {
            Lexer::new(rest)
                .significant()
                .next()
                .map_or("", |token| token.text)
        };
        match directive {
            "if" | "ifdef" | "ifndef" => {
                self.conditions.push(Condition {
                    outer: self.branch,
                    taken: Branch::Off,
                    guard: (directive == "ifndef").then(|| name().to_owned()),
                    doubtful: false,
                    paths: 0,
                    outcomes: HashMap::new(),
                });
                self.enter(|this| match directive {
                    "if" => this.test(rest),
                    _ => this
                        .is_defined(name())
                        .map(|defined| defined == (directive == "ifdef")),
                });
            }
            "elif" | "else" => {
                self.leave();
                self.enter(|this| {
                    if directive == "else" {
                        Some(true)
                    } else {
                        this.test(rest)
                    }
                });
            }
            "endif" => self.close(),
            _ if self.branch == Branch::Off => {}
            "undef" => self.set(name(), Meaning::Undefined),
            "define" => {
                if let Some(defined) = Macro::parse(rest).map(Rc::new) {
                    self.set(&defined.name, Meaning::Macro(defined.clone()));
                }
            }
            _ => {}
        }
    }

    /// Leaves it open whether `name` is a macro.
    pub fn doubt(&mut self, name: &str) {
        self.macros.set(name, Meaning::Unknown);
    }

    /// The items of `text`, each with the branches before and after it.
    pub fn items(mut self, text: &str) -> impl Iterator<Item = (Item<'_>, [Branch; 2])> {
        items(text).map(move |item| {
            let before = self.branch;
            if let Item::Directive(directive) = &item {
                self.apply(directive.name, directive.rest);
            }
            (item, [before, self.branch])
        })
    }

    /// Hands `output` the code of `text` that is not switched off, with macros expanded.
    pub(in crate::source) fn run<'a>(mut self, text: &'a str, output: &mut dyn FnMut(Word<'a>)) {
        let mut items = items(text);
        loop {
            let (mut ending, branch) = (None, self.branch);
            let code = items.by_ref().map_while(|item| match item {
                Item::Code(token) => Some(Word::new(token, branch == Branch::Maybe)),
                Item::Directive(directive) => {
                    ending = Some(directive);
                    None
                }
            });
            self.macros
                .expand(&mut code.fuse().filter(|_| branch != Branch::Off), output);
            let Some(directive) = ending else { return };
            self.apply(directive.name, directive.rest);
        }
    }

    fn set(&mut self, name: &str, mut meaning: Meaning) {
        let gives_up =
            self.undo.len() >= MAX_DOUBTS || (self.changes > MAX_CHANGES && !self.undo.is_empty());
        if gives_up {
            meaning = Meaning::Unknown;
        }
        let old = self.macros.get(name);
        if old != meaning {
            if let Some(undo) = self.undo.last_mut().filter(|_| !gives_up) {
                undo.entry(name.to_owned()).or_insert(old);
            }
            self.macros.set(name, meaning);
            self.changes += 1;
        }
    }

    /// Starts a branch of the innermost condition.
    fn enter(&mut self, test: impl FnOnce(&Self) -> Option<bool>) {
        let Some(mut condition) = self.conditions.pop() else {
            return;
        };
        let holds = match condition.outer == Branch::Off || condition.taken == Branch::On {
            true => Branch::Off,
            false => test(self).map_or(
                Branch::Maybe,
                |holds| if holds { Branch::On } else { Branch::Off },
            ),
        };
        let own = if condition.taken == Branch::Maybe {
            holds.min(Branch::Maybe)
        } else {
            holds
        };
        self.branch = own.min(condition.outer);
        condition.taken = condition.taken.max(holds);
        condition.doubtful = own == Branch::Maybe && self.undo.len() < MAX_DOUBTS;
        if condition.doubtful {
            self.undo.push(HashMap::new());
        }
        self.conditions.push(condition);
    }

    /// Ends a branch. If it was undecided, sets aside what it did to the macros.
    fn leave(&mut self) {
        let Some(condition) = self
            .conditions
            .last_mut()
            .filter(|condition| condition.doubtful)
        else {
            return;
        };
        condition.doubtful = false;
        condition.paths += 1;
        for (name, old) in self.undo.pop().unwrap_or_default() {
            let new = self.macros.get(&name);
            self.macros.set(&name, old);
            let (count, outcome) = condition.outcomes.entry(name).or_insert((0, new.clone()));
            *count += 1;
            *outcome = either(outcome, &new);
        }
    }

    fn close(&mut self) {
        self.leave();
        let Some(condition) = self.conditions.pop() else {
            return;
        };
        self.branch = condition.outer;
        for (name, (count, mut outcome)) in condition.outcomes {
            if count < condition.paths || condition.taken != Branch::On {
                let is_guard = condition.paths == 1 && condition.guard.as_ref() == Some(&name);
                outcome = either(
                    &outcome,
                    &if is_guard {
                        Meaning::Defined
                    } else {
                        self.macros.get(&name)
                    },
                );
            }
            self.set(&name, outcome);
        }
    }

    /// The truth of an `#if`.
    fn test(&self, rest: &str) -> Option<bool> {
        if rest.len() > MAX_CONDITION {
            return None;
        }
        let mut tokens = Lexer::new(rest).significant();
        let mut words = Vec::new();
        while let Some(mut token) = tokens.next() {
            if token.text == "defined" {
                let mut name = tokens.next()?;
                if name.text == "(" {
                    name = tokens.next()?;
                    tokens.next().filter(|close| close.text == ")")?;
                }
                // A number that does not parse is a value that is not known.
                let text = self
                    .is_defined(name.text)
                    .map_or("?", |defined| if defined { "1" } else { "0" });
                token = Token {
                    kind: Kind::Number,
                    text,
                    ..token
                };
            }
            words.push(Word::new(token, false));
        }
        let mut expanded = Vec::new();
        self.macros
            .expand(&mut words.into_iter(), &mut |word| expanded.push(word));
        evaluate(&expanded).map(|value| value != 0)
    }
}

/// What is known of a name that has one of two meanings.
fn either(a: &Meaning, b: &Meaning) -> Meaning {
    match (a, b) {
        _ if a == b => a.clone(),
        (Meaning::Macro(_) | Meaning::Defined, Meaning::Macro(_) | Meaning::Defined) => {
            Meaning::Defined
        }
        _ => Meaning::Unknown,
    }
}

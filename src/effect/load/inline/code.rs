//! A fragment shader's code, with its macros expanded, split into globals and functions.

use std::borrow::Cow;
use std::collections::{HashMap, HashSet};
use std::ops::Range;

use crate::source::Expanded;

/// A longer text is drawn as it is written.
const MAX_WORDS: usize = 200_000;
const UNCLEAR: &str = "has a declaration that is not plain";
const PRECISIONS: [&str; 3] = ["lowp", "mediump", "highp"];

/// Positions are indices into `words`.
pub(super) struct Code<'a> {
    pub words: Vec<Cow<'a, str>>,
    /// For each bracket, its partner.
    pub partners: Vec<usize>,
    /// For each word, the opening bracket that it is within.
    pub parents: Vec<Option<usize>>,
    pub globals: Vec<Global>,
    /// Those with a body.
    pub functions: Vec<Function>,
    /// The names of globals, functions and structs.
    pub declared: HashSet<String>,
    /// What does not belong in a longer text: inputs, outputs, layouts and precisions.
    pub dropped: Vec<Range<usize>>,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Storage {
    Variable,
    Uniform,
    Input,
    Output,
}

pub(super) struct Global {
    pub name: usize,
    pub type_name: usize,
    pub storage: Storage,
    pub initialiser: Option<Range<usize>>,
}

pub(super) struct Function {
    pub name: usize,
    pub parameters: Vec<Argument>,
    /// Between the braces.
    pub body: Range<usize>,
    /// Whether `main` or a global's initialiser may come to call it.
    pub is_reached: bool,
    /// Whether it is from glowline's own library.
    pub is_library: bool,
}

/// One of a function's parameters.
pub(super) struct Argument {
    pub name: usize,
    pub type_name: usize,
    pub is_out: bool,
}

pub(super) fn is_name(word: &str) -> bool {
    word.starts_with(|c: char| c.is_ascii_alphabetic() || c == '_')
}

impl<'a> Code<'a> {
    pub fn read(shader: &'a Expanded) -> Result<Self, &'static str> {
        let (mut words, mut offsets, mut is_certain) = (Vec::new(), Vec::new(), true);
        shader.code(|word| {
            is_certain &= !word.hidden && !word.doubtful;
            if words.len() <= MAX_WORDS {
                offsets.push(word.span.start);
                words.push(word.text);
            }
        });
        if words.len() > MAX_WORDS {
            return Err("is very long");
        }
        if !is_certain {
            return Err("has a macro or a condition that only the driver can work out");
        }
        let mut code = Self {
            words,
            partners: Vec::new(),
            parents: Vec::new(),
            globals: Vec::new(),
            functions: Vec::new(),
            declared: HashSet::new(),
            dropped: Vec::new(),
        };
        code.match_brackets().ok_or(UNCLEAR)?;
        let mut at = 0;
        while at < code.words.len() {
            at = code.statement(at).ok_or(UNCLEAR)?;
        }
        for function in &mut code.functions {
            let place = shader.locate(offsets[function.name]..offsets[function.name] + 1);
            let is_on_disk = shader
                .files()
                .iter()
                .any(|file| file.ends_with(place.file()));
            function.is_library = place.file().starts_with("glowline/") && !is_on_disk;
        }
        code.mark_reached();
        Ok(code)
    }

    /// A word, or nothing beyond either end.
    pub fn word(&self, at: usize) -> &str {
        self.words.get(at).map_or("", |word| word)
    }

    pub fn before(&self, at: usize) -> &str {
        self.word(at.wrapping_sub(1))
    }

    /// Where `name` stands within `range`, other than as a member.
    pub fn uses<'s>(
        &'s self,
        name: &'s str,
        range: Range<usize>,
    ) -> impl Iterator<Item = usize> + 's {
        range.filter(move |&at| self.word(at) == name && self.before(at) != ".")
    }

    /// All the code that may run, each part with its function.
    pub fn reached(&self) -> impl Iterator<Item = (Option<&Function>, Range<usize>)> {
        let functions = self.functions.iter().filter(|function| function.is_reached);
        (functions.map(|function| (Some(function), function.body.clone())))
            .chain(self.initialisers().map(|range| (None, range)))
    }

    /// The values that globals are declared with. They are worked out before `main` runs.
    pub fn initialisers(&self) -> impl Iterator<Item = Range<usize>> {
        self.globals
            .iter()
            .filter_map(|global| global.initialiser.clone())
    }

    pub fn reached_words(&self) -> impl Iterator<Item = &str> {
        let places = self.reached().flat_map(|(_, range)| range);
        places.map(|at| self.word(at))
    }

    pub fn functions_named<'s>(&'s self, name: &'s str) -> impl Iterator<Item = &'s Function> {
        self.functions
            .iter()
            .filter(move |function| self.word(function.name) == name)
    }

    pub fn global(&self, name: &str) -> Option<&Global> {
        self.globals
            .iter()
            .find(|global| self.word(global.name) == name)
    }

    /// Which of a function's parameters has this name.
    pub fn parameter(&self, function: &Function, name: &str) -> Option<usize> {
        let mut parameters = function.parameters.iter();
        parameters.position(|own| self.word(own.name) == name)
    }

    /// The parts of `range` between its own commas.
    pub fn split(&self, range: Range<usize>) -> Vec<Range<usize>> {
        let (mut parts, mut start) = (Vec::new(), range.start);
        while start < range.end {
            let end = self.find(start..range.end, &[","]).unwrap_or(range.end);
            parts.push(start..end);
            start = end + 1;
        }
        parts
    }

    /// The arguments of the call whose name is at `at`.
    pub fn arguments(&self, at: usize) -> Vec<Range<usize>> {
        self.split(at + 2..self.partners[at + 1])
    }

    /// The first of `wanted` in `range` that is within no further brackets.
    pub fn find(&self, range: Range<usize>, wanted: &[&str]) -> Option<usize> {
        let mut at = range.start;
        while at < range.end {
            if wanted.contains(&self.word(at)) {
                return Some(at);
            }
            at = self.partners[at].max(at) + 1;
        }
        None
    }

    /// Whether the name at `at` may be declared there. After a comma, that cannot be told from a use.
    pub fn may_declare(&self, at: usize) -> bool {
        match self.before(at) {
            "]" => true,
            "}" => self.opens_struct(self.partners[at - 1]),
            "," => self.parents[at]
                .is_some_and(|open| self.word(open) == "{" || self.before(open) == "for"),
            "return" | "else" | "do" | "case" => false,
            before => is_name(before),
        }
    }

    fn opens_struct(&self, open: usize) -> bool {
        self.word(open) == "{"
            && [self.before(open), self.word(open.wrapping_sub(2))].contains(&"struct")
    }

    /// Whether this word declares a member of a struct.
    pub fn declares_member(&self, at: usize) -> bool {
        self.parents[at].is_some_and(|open| self.opens_struct(open))
            && matches!(self.word(at + 1), ";" | "," | "[")
            && !matches!(self.before(at), ";" | "{")
    }

    fn match_brackets(&mut self) -> Option<()> {
        let mut open = Vec::new();
        self.partners = (0..self.words.len()).collect();
        for (at, word) in self.words.iter().enumerate() {
            self.parents.push(open.last().copied());
            match &**word {
                "(" | "[" | "{" => open.push(at),
                ")" | "]" | "}" => {
                    let partner = open.pop()?;
                    (self.partners[partner], self.partners[at]) = (at, partner);
                }
                _ => {}
            }
        }
        open.is_empty().then_some(())
    }

    /// Where the code goes on after any `[…]` that start at `at`.
    fn after_lengths(&self, mut at: usize) -> usize {
        while self.word(at) == "[" {
            at = self.partners[at] + 1;
        }
        at
    }

    /// Reads one statement at global scope, and returns where the next starts.
    fn statement(&mut self, start: usize) -> Option<usize> {
        let semicolon = |this: &Self| this.find(start..this.words.len(), &[";"]);
        if matches!(self.word(start), ";" | "precision") {
            let end = semicolon(self)? + 1;
            self.dropped.push(start..end);
            return Some(end);
        }
        let (mut at, mut storage, mut layout) = (start, Storage::Variable, start..start);
        loop {
            match self.word(at) {
                "layout" if self.word(at + 1) == "(" && layout.is_empty() => {
                    layout = at..self.partners[at + 1] + 1;
                    at = layout.end - 1;
                }
                "uniform" => storage = Storage::Uniform,
                "in" => storage = Storage::Input,
                "out" => storage = Storage::Output,
                "const" | "smooth" | "noperspective" => {}
                word if PRECISIONS.contains(&word) => {}
                _ => break,
            }
            at += 1;
        }
        let type_name = at;
        if self.word(at) == "struct" {
            if is_name(self.word(at + 1)) {
                self.declared.insert(self.word(at + 1).into());
            }
            at = self.partners[self.find(at..self.words.len(), &["{"])?];
        } else if !is_name(self.word(at)) {
            return None;
        }
        at = self.after_lengths(at + 1);
        if self.word(at + 1) == "(" && storage == Storage::Variable {
            return self.function(at);
        }

        let end = semicolon(self)?;
        let is_varying = matches!(storage, Storage::Input | Storage::Output);
        for part in self.split(at..end) {
            let equals = self.find(part.clone(), &["="]);
            let is_single = part.start + 1 == equals.unwrap_or(part.end);
            let is_array = self.word(part.start + 1) == "[" || at > type_name + 1;
            if !is_name(self.word(part.start))
                || !(is_single || is_array)
                || (is_varying && is_array)
            {
                return None;
            }
            self.declared.insert(self.word(part.start).into());
            self.globals.push(Global {
                name: part.start,
                type_name,
                storage,
                initialiser: equals.map(|equals| equals + 1..part.end),
            });
        }
        let is_first_output =
            layout.is_empty() || self.words[layout.clone()].concat() == "layout(location=0)";
        self.dropped
            .push(if is_varying { start..end + 1 } else { layout });
        (storage != Storage::Output || is_first_output).then_some(end + 1)
    }

    fn function(&mut self, name: usize) -> Option<usize> {
        self.declared.insert(self.word(name).into());
        let open = self.partners[name + 1] + 1;
        if self.word(open) != "{" {
            return (self.word(open) == ";").then_some(open + 1);
        }
        let is_qualifier = |word: &str| {
            matches!(word, "const" | "in" | "out" | "inout" | "precise")
                || PRECISIONS.contains(&word)
        };
        let mut parameters = Vec::new();
        for part in self.arguments(name) {
            let type_name = part.clone().find(|&at| !is_qualifier(self.word(at)))?;
            let name = self.after_lengths(type_name + 1);
            if self.word(type_name) != "void" {
                let is_out = self.find(part, &["out", "inout"]).is_some();
                parameters.push(Argument {
                    name,
                    type_name,
                    is_out,
                });
            }
        }
        self.functions.push(Function {
            name,
            parameters,
            body: open + 1..self.partners[open],
            is_reached: false,
            is_library: false,
        });
        Some(self.partners[open] + 1)
    }

    /// By name alone, so all of a function's overloads count.
    fn mark_reached(&mut self) {
        let mut unreached: HashMap<&str, Vec<usize>> = HashMap::new();
        for (i, function) in self.functions.iter().enumerate() {
            unreached
                .entry(&self.words[function.name])
                .or_default()
                .push(i);
        }
        let places = self.initialisers().flatten();
        let mut names: Vec<&str> = places.map(|at| &*self.words[at]).collect();
        names.push("main");
        while let Some(name) = names.pop() {
            for i in unreached.remove(name).unwrap_or_default() {
                self.functions[i].is_reached = true;
                names.extend(self.functions[i].body.clone().map(|at| &*self.words[at]));
            }
        }
    }
}

//! Parses one global declaration.

use std::collections::HashMap;
use std::ops::Range;

use super::constants::evaluate;
use super::types::{Shape, Type};
use crate::source::{Word, has};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::source) enum Storage {
    In,
    Out,
    /// Old GLSL's: an output of the vertex stage, an input of the fragment stage.
    Varying,
    Uniform,
    Buffer,
}

/// A number in `layout(…)`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(in crate::source) enum Setting {
    #[default]
    Absent,
    Unknown,
    Is(u32),
}

impl Setting {
    pub fn value(self) -> Option<u32> {
        match self {
            Self::Is(value) => Some(value),
            _ => None,
        }
    }
}

/// `qualifiers type a, b[2] = …;`, or a block with at most one variable, its instance.
#[derive(Debug, Default)]
pub(in crate::source) struct Declaration {
    pub storage: Option<Storage>,
    pub location: Setting,
    pub component: Setting,
    pub index: Setting,
    pub binding: Setting,
    pub flat: bool,
    pub patch: bool,
    /// Its other qualifiers, and the words of its `layout` that have no value.
    pub words: Vec<String>,
    constant: bool,
    pub block: Option<Box<Block>>,
    pub variables: Vec<Variable>,
    /// Part of it is in a branch, or a macro, that only the driver can decide.
    pub doubtful: bool,
    /// The text between the code before it and its first word.
    pub lead: Range<usize>,
}

impl Declaration {
    pub fn has(&self, qualifier: &str) -> bool {
        self.words.iter().any(|word| word == qualifier)
    }
}

#[derive(Debug)]
pub(in crate::source) struct Block {
    pub name: String,
    pub span: Range<usize>,
    pub members: Vec<Declaration>,
}

#[derive(Debug)]
pub(in crate::source) struct Variable {
    pub name: String,
    pub span: Range<usize>,
    /// Its name is empty where macros hide it.
    pub ty: Type,
    pub initialiser: Option<Range<usize>>,
    /// Where its last word ends.
    pub end: usize,
}

/// The constants and structs declared so far.
#[derive(Default)]
pub(in crate::source) struct Scope {
    constants: HashMap<String, i32>,
    structs: HashMap<String, Shape>,
    /// The members of each struct, unless they are in doubt.
    pub members: HashMap<String, Option<Vec<Variable>>>,
}

/// Qualifiers that have no bearing on names, types or locations.
const OTHER_QUALIFIERS: &str = "smooth noperspective centroid sample invariant precise highp mediump lowp coherent \
    volatile restrict readonly writeonly shared";
/// The most dimensions of an array, and the most nested braces.
const MAX_NESTING: usize = 8;
/// The longest name of a type. GLSL has the same limit.
const MAX_NAME: usize = 1024;

impl Scope {
    /// Parses a statement up to its `;`. One that declares no variable gives an empty declaration.
    pub fn parse(&mut self, mut words: &[Word], previous_end: usize) -> Option<Declaration> {
        self.declaration(&mut words, previous_end, 0)
    }

    fn declaration(
        &mut self,
        words: &mut &[Word],
        previous_end: usize,
        depth: usize,
    ) -> Option<Declaration> {
        let all = *words;
        let start = all.first()?.span.start;
        let mut declaration = Declaration {
            lead: previous_end.min(start)..start,
            ..Declaration::default()
        };
        self.qualifiers(words, &mut declaration)?;
        let doubtful = |rest: &[Word]| {
            all[..all.len() - rest.len()]
                .iter()
                .any(|word| word.doubtful || word.hidden)
        };
        let (name, shape) = match *words {
            [first, ..] if first.is(";") || first.is("precision") => {
                return Some(Declaration::default()).filter(|_| depth == 0);
            }
            [_, _, open, ..] if open.is("(") && declaration.storage.is_none() => {
                return Some(Declaration::default()).filter(|_| depth == 0);
            }
            [keyword, ..] if keyword.is("struct") => {
                words.split_off_first();
                let name = if words.first()?.is("{") {
                    "struct"
                } else {
                    &words.split_off_first()?.text
                };
                let members = self.members(words, depth)?;
                let types = members
                    .iter()
                    .flat_map(|member| &member.variables)
                    .map(|variable| &variable.ty);
                let shape = if doubtful(words) {
                    Shape::Other
                } else {
                    Shape::of_struct(types)
                };
                self.structs.insert(name.to_owned(), shape.clone());
                let is_sure = !doubtful(words) && !self.members.contains_key(name);
                let members = members.into_iter().flat_map(|member| member.variables);
                (self.members).insert(name.to_owned(), is_sure.then(|| members.collect()));
                (name, shape)
            }
            [name, open, ..] if open.is("{") => {
                words.split_off_first();
                let members = self.members(words, depth)?;
                declaration.block = Some(Box::new(Block {
                    name: name.text.to_string(),
                    span: name.span.clone(),
                    members,
                }));
                (&*name.text, Shape::Other)
            }
            [name, ..] if name.is_name() => {
                words.split_off_first();
                let shape = self
                    .structs
                    .get(&*name.text)
                    .cloned()
                    .unwrap_or_else(|| Shape::of(&name.text));
                if name.hidden {
                    ("", Shape::Other)
                } else {
                    (&*name.text, shape)
                }
            }
            _ => return None,
        };
        if name.len() > MAX_NAME {
            return None;
        }
        let ty = Type {
            name: name.to_owned(),
            shape,
            lengths: self.lengths(words)?,
        };
        let mut values = Vec::new();
        // Most have one variable, and a first `push` would make room for four.
        declaration.variables.reserve_exact(1);
        while !take(words, ";") {
            let name = words.split_off_first().filter(|name| name.is_name())?;
            let mut ty = ty.clone();
            ty.lengths.splice(0..0, self.lengths(words)?);
            let value = if take(words, "=") {
                until(words, &[",", ";"])
            } else {
                &[]
            };
            if declaration.constant && ty.lengths.is_empty() && matches!(&*ty.name, "int" | "uint")
            {
                values.extend(
                    self.value(value)
                        .map(|value| (name.text.to_string(), value)),
                );
            }
            let end = all[all.len() - words.len() - 1].span.end;
            let initialiser = value.first().map(|first| first.span.start.min(end)..end);
            declaration.variables.push(Variable {
                name: name.text.to_string(),
                span: name.span.clone(),
                ty,
                initialiser,
                end,
            });
            if !take(words, ",") && !words.first()?.is(";") {
                return None;
            }
        }
        declaration.doubtful = doubtful(words);
        if !declaration.doubtful {
            self.constants.extend(values);
        }
        Some(declaration)
    }

    fn qualifiers(&self, words: &mut &[Word], declaration: &mut Declaration) -> Option<()> {
        while let [word, rest @ ..] = *words {
            match &*word.text {
                "layout" => {
                    *words = rest;
                    self.layout(words, declaration)?;
                    continue;
                }
                "subroutine" if rest.first()?.is("(") => {
                    *words = &rest[1..];
                    until(words, &[")"]);
                    take(words, ")").then_some(())?;
                    continue;
                }
                "in" | "attribute" => declaration.storage = Some(Storage::In),
                "out" => declaration.storage = Some(Storage::Out),
                "varying" => declaration.storage = declaration.storage.or(Some(Storage::Varying)),
                "uniform" => declaration.storage = Some(Storage::Uniform),
                "buffer" => declaration.storage = Some(Storage::Buffer),
                "const" => declaration.constant = true,
                "flat" => declaration.flat = true,
                "patch" => declaration.patch = true,
                "subroutine" => {}
                text if has(OTHER_QUALIFIERS, text) => declaration.words.push(text.to_owned()),
                // A macro before a type and a name can only stand for qualifiers.
                _ if word.hidden
                    && matches!(rest, [a, b, ..] if a.is_name() && (b.is_name() || b.is("("))) => {}
                _ => break,
            }
            *words = rest;
        }
        Some(())
    }

    fn layout(&self, words: &mut &[Word], declaration: &mut Declaration) -> Option<()> {
        take(words, "(").then_some(())?;
        loop {
            let entry = until(words, &[",", ")"]);
            if let [word] = entry {
                declaration.words.push(word.text.to_ascii_lowercase());
            } else if let [key, _, value @ ..] = entry {
                let value = self.count(value).map_or(Setting::Unknown, Setting::Is);
                match key.text.to_ascii_lowercase().as_str() {
                    "location" => declaration.location = value,
                    "component" => declaration.component = value,
                    "index" => declaration.index = value,
                    "binding" => declaration.binding = value,
                    _ => {}
                }
            }
            if !take(words, ",") {
                return take(words, ")").then_some(());
            }
        }
    }

    /// `{ declaration… }`
    fn members(&mut self, words: &mut &[Word], depth: usize) -> Option<Vec<Declaration>> {
        let mut previous = words
            .split_off_first()
            .filter(|open| open.is("{") && depth < MAX_NESTING)?;
        let mut members = Vec::new();
        while !take(words, "}") {
            let before = *words;
            members.push(self.declaration(words, previous.span.end, depth + 1)?);
            previous = &before[before.len() - words.len() - 1];
        }
        Some(members)
    }

    /// `[2][N]…`
    fn lengths(&self, words: &mut &[Word]) -> Option<Vec<Option<u32>>> {
        let mut lengths = Vec::new();
        while take(words, "[") {
            lengths.push(
                self.count(until(words, &["]"]))
                    .filter(|&length| length > 0),
            );
            (take(words, "]") && lengths.len() <= MAX_NESTING).then_some(())?;
        }
        Some(lengths)
    }

    fn value(&self, words: &[Word]) -> Option<i32> {
        evaluate(words, &|name| self.constants.get(name).copied())
    }

    fn count(&self, words: &[Word]) -> Option<u32> {
        self.value(words)?.try_into().ok()
    }
}

fn take(words: &mut &[Word], text: &str) -> bool {
    words.first().is_some_and(|word| word.is(text)) && words.split_off_first().is_some()
}

/// Takes the words before the first of `ends` outside brackets. The statement's last word is never taken.
fn until<'w, 'a>(words: &mut &'w [Word<'a>], ends: &[&str]) -> &'w [Word<'a>] {
    let mut depth = 0;
    let end = words.iter().position(|word| {
        let is_end = depth == 0 && ends.contains(&&*word.text);
        match &*word.text {
            "(" | "[" | "{" => depth += 1,
            ")" | "]" | "}" => depth -= 1,
            _ => {}
        }
        is_end
    });
    words
        .split_off(..end.unwrap_or(words.len().saturating_sub(1)))
        .unwrap_or_default()
}

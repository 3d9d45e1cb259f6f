//! Works out what an expression is, as far as the text proves it.
//!
//! It follows only values that cannot change: inputs, uniforms, and variables and parameters that
//! nothing assigns to. So the order in which statements run does not matter. Whatever it does not
//! know, it gives up on.

use std::cell::Cell;
use std::ops::Range;

use super::code::{Code, Function, Storage, is_name};
use super::term::{Known, Term};

/// How many words may be looked at, and how deep one value may depend on others.
const MAX_WORK: usize = 4_000_000;
const MAX_DEPTH: usize = 48;
/// The built-in functions that write to an argument.
const WRITERS: [&str; 6] = [
    "modf",
    "frexp",
    "uaddCarry",
    "usubBorrow",
    "umulExtended",
    "imulExtended",
];

pub(super) struct Prover<'a> {
    code: &'a Code<'a>,
    /// What an input or a uniform of this name holds.
    supplied: &'a dyn Fn(&str) -> Known,
    work: Cell<usize>,
}

/// Where an expression stands.
#[derive(Clone, Copy)]
pub(super) struct Scope<'a> {
    function: Option<&'a Function>,
    /// The function's arguments, if one call of it is being followed.
    arguments: Option<&'a [Known]>,
    depth: usize,
}

impl<'a> Scope<'a> {
    pub fn of(function: Option<&'a Function>) -> Self {
        Self {
            function,
            arguments: None,
            depth: 0,
        }
    }

    fn within(self, function: Option<&'a Function>) -> Self {
        Self {
            depth: self.depth,
            ..Self::of(function)
        }
    }
}

impl<'a> Prover<'a> {
    pub fn new(code: &'a Code<'a>, supplied: &'a dyn Fn(&str) -> Known) -> Self {
        Self {
            code,
            supplied,
            work: Cell::new(0),
        }
    }

    /// `None` if the expression is not understood, and so may have side effects.
    pub fn value(&self, range: Range<usize>, scope: Scope) -> Option<Known> {
        let scope = Scope {
            depth: scope.depth + 1,
            ..scope
        };
        if range.is_empty() || scope.depth > MAX_DEPTH {
            return None;
        }
        self.spend(range.len())?;
        let code = self.code;
        for operators in [["+", "-"], ["*", "/"]] {
            let next = |from: usize| code.find(from..range.end, &operators);
            if let Some(at) = std::iter::successors(next(range.start), |at| next(at + 1)).last() {
                let (left, right) = (
                    self.value(range.start..at, scope)?,
                    self.value(at + 1..range.end, scope)?,
                );
                return Some(left.apply(code.word(at), &right));
            }
        }
        let (first, last) = (range.start, range.end - 1);
        if range.len() > 2 && code.before(last) == "." {
            return Some(self.value(first..last - 1, scope)?.swizzle(code.word(last)));
        }
        match (range.len(), code.word(last)) {
            (1, name) if is_name(name) => {
                Some(self.variable(name, scope).unwrap_or(Known::Nothing))
            }
            (1, number) => literal(number),
            (_, ")") if code.partners[last] == first => self.value(first + 1..last, scope),
            (_, ")") if code.partners[last] == first + 1 => self.call(first, scope),
            (4, "]") if code.word(first + 1) == "[" && !self.is_local(code.word(first), scope) => {
                Some((self.supplied)(&code.words[range].concat()))
            }
            _ => None,
        }
    }

    fn spend(&self, words: usize) -> Option<()> {
        self.work.set(self.work.get() + words);
        (self.work.get() <= MAX_WORK).then_some(())
    }

    fn call(&self, at: usize, scope: Scope) -> Option<Known> {
        let (code, name) = (self.code, self.code.word(at));
        let arguments = code
            .arguments(at)
            .into_iter()
            .map(|range| self.value(range, scope));
        let arguments: Vec<Known> = arguments.collect::<Option<_>>()?;
        if !code.declared.contains(name) {
            return built_in(name, &arguments);
        }
        self.spend(code.functions.len())?;
        let fits = |function: &&Function| {
            let mut both = function.parameters.iter().zip(&arguments);
            function.parameters.len() == arguments.len()
                && both.all(|(own, given)| {
                    *given != Known::Input || code.word(own.type_name) == "sampler2D"
                })
        };
        let mut candidates = code.functions_named(name).filter(fits);
        let function = candidates.next().filter(|_| candidates.next().is_none())?;
        if function.is_library
            && let Some(known) = library(name, &arguments)
        {
            return Some(known);
        }
        let body = &function.body;
        let is_one_return = code.word(body.start) == "return"
            && code.find(body.clone(), &[";"]) == Some(body.end - 1);
        if !is_one_return || function.parameters.iter().any(|own| own.is_out) {
            return None;
        }
        let inner = Scope {
            arguments: Some(&arguments),
            ..scope.within(Some(function))
        };
        Some(converted(
            self.value(body.start + 1..body.end - 1, inner)?,
            code.before(function.name),
        ))
    }

    /// Whether the function of `scope` may have a variable or a parameter of this name.
    fn is_local(&self, name: &str, scope: Scope) -> bool {
        scope.function.is_some_and(|function| {
            let mut uses = self.code.uses(name, function.name + 1..function.body.end);
            uses.any(|at| self.code.may_declare(at))
        })
    }

    fn variable(&self, name: &str, scope: Scope) -> Option<Known> {
        let code = self.code;
        let Some(function) = scope.function else {
            return self.global(name, scope);
        };
        self.spend(function.body.len() + code.globals.len())?;
        let (declarations, others): (Vec<_>, Vec<_>) = code
            .uses(name, function.body.clone())
            .partition(|&at| code.may_declare(at));
        if others.into_iter().any(|at| self.is_written(at)) {
            return None;
        }
        match (code.parameter(function, name), &declarations[..]) {
            (None, []) => self.global(name, scope),
            (Some(index), []) => self.parameter(function, index, scope),
            // Out of the local's scope, the name would mean the global.
            (None, &[at]) if code.word(at + 1) == "=" && code.global(name).is_none() => {
                let end = code.find(at..function.body.end, &[",", ";"])?;
                Some(converted(self.value(at + 2..end, scope)?, code.before(at)))
            }
            _ => None,
        }
    }

    /// What all the calls of a function give it.
    fn parameter(&self, function: &Function, index: usize, scope: Scope) -> Option<Known> {
        let (code, own) = (self.code, &function.parameters[index]);
        let type_name = code.word(own.type_name);
        if let Some(arguments) = scope.arguments {
            return Some(converted(arguments[index].clone(), type_name));
        }
        self.spend(code.words.len()).filter(|()| !own.is_out)?;
        let mut common = None;
        for (caller, range) in code.reached() {
            for at in code
                .uses(code.word(function.name), range)
                .filter(|at| code.word(at + 1) == "(")
            {
                let arguments = code.arguments(at);
                if arguments.len() == function.parameters.len() {
                    let given = converted(
                        self.value(arguments[index].clone(), scope.within(caller))?,
                        type_name,
                    );
                    if *common.get_or_insert_with(|| given.clone()) != given {
                        return None;
                    }
                }
            }
        }
        common
    }

    fn global(&self, name: &str, scope: Scope) -> Option<Known> {
        let code = self.code;
        let Some(global) = code
            .global(name)
            .filter(|global| global.storage == Storage::Variable)
        else {
            return Some((self.supplied)(name));
        };
        self.spend(code.words.len())?;
        let uses = code.reached().flat_map(|(_, range)| code.uses(name, range));
        let writes: Vec<usize> = uses.filter(|&at| self.is_written(at)).collect();
        let value = match writes[..] {
            [] => self.value(global.initialiser.clone()?, scope.within(None))?,
            [at] if scope.function.is_some() => self.set_on_entry(at, scope)?,
            _ => return None,
        };
        Some(converted(value, code.word(global.type_name)))
    }

    /// The value of an assignment that runs before all else: `main` starts by calling a function
    /// that is only a list of assignments. That is how Shadertoy's `mainImage` gets its place.
    fn set_on_entry(&self, at: usize, scope: Scope) -> Option<Known> {
        let code = self.code;
        let first = code.functions_named("main").next()?.body.start;
        let entry = code
            .functions_named(code.word(first))
            .find(|entry| entry.body.contains(&at))?;
        let calls_own =
            |at: usize| code.word(at + 1) == "(" && code.declared.contains(code.word(at));
        let is_straight = entry.body.clone().all(|at| {
            let starts_statement = matches!(code.before(at), ";" | "{");
            !calls_own(at) && (!starts_statement || code.word(at + 1) == "=")
        });
        // A global's initialiser could read it sooner, and so could that function itself.
        let mut initialisers = code.initialisers().flatten();
        let is_first = code.words.get(first + 1..first + 4)?.concat() == "();"
            && entry.parameters.is_empty()
            && matches!(code.before(at), ";" | "{")
            && !initialisers.any(calls_own)
            && scope.function?.name != entry.name;
        let end = code
            .find(at..entry.body.end, &[";"])
            .filter(|_| is_straight && is_first)?;
        self.value(at + 2..end, scope.within(Some(entry)))
    }

    /// Whether the name at `at` may be assigned to there, whole or in part.
    fn is_written(&self, at: usize) -> bool {
        let code = self.code;
        let (mut before, mut after) = (at, at + 1);
        while code.before(before) == "(" {
            before -= 1;
        }
        loop {
            after = match code.word(after) {
                "." => after + 2,
                "[" => code.partners[after] + 1,
                ")" => after + 1,
                _ => break,
            };
        }
        let next = code.word(after);
        let assigns = next.ends_with('=') && !matches!(next, "==" | "!=" | "<=" | ">=");
        if assigns
            || [next, code.before(before)]
                .iter()
                .any(|word| matches!(*word, "++" | "--"))
        {
            return true;
        }
        let mut brackets = std::iter::successors(code.parents[at], |&open| code.parents[open]);
        let Some(open) =
            brackets.find(|&open| code.word(open) == "(" && is_name(code.before(open)))
        else {
            return false;
        };
        let callee = code.before(open);
        if self
            .spend(code.functions.len() + code.partners[open] - open)
            .is_none()
            || WRITERS.contains(&callee)
        {
            return true;
        }
        let index = code
            .arguments(open - 1)
            .iter()
            .position(|range| range.contains(&at));
        (code.functions_named(callee)).any(|function| {
            index
                .and_then(|index| function.parameters.get(index))
                .is_some_and(|own| own.is_out)
        })
    }
}

fn literal(word: &str) -> Option<Known> {
    if word.contains(['.', 'e', 'E']) {
        let number = word.trim_end_matches(['f', 'F']).parse().ok()?;
        return Some(Known::Floats(vec![Some(Term::number(number))]));
    }
    // A leading zero makes it octal.
    let number: u16 = word
        .parse()
        .ok()
        .filter(|_| word == "0" || !word.starts_with('0'))?;
    Some(Known::Integers(vec![Some(Term::number(number.into()))]))
}

/// Whether it holds integers, and how many numbers.
fn vector_type(name: &str) -> Option<(bool, usize)> {
    let floats = ["float", "vec2", "vec3", "vec4"]
        .iter()
        .position(|one| *one == name);
    let integers = ["int", "ivec2", "ivec3", "ivec4"]
        .iter()
        .position(|one| *one == name);
    Some((integers.is_some(), floats.or(integers)? + 1))
}

/// A value once it is held as this type.
fn converted(value: Known, type_name: &str) -> Known {
    match (vector_type(type_name), &value) {
        (_, Known::Input) if type_name == "sampler2D" => value,
        (_, Known::OwnColor) if type_name == "vec4" => value,
        (Some((_, count)), _) if value.len() == Some(count) => {
            construct(type_name, &[value]).unwrap_or(Known::Nothing)
        }
        _ => Known::Nothing,
    }
}

pub(super) fn construct(type_name: &str, arguments: &[Known]) -> Option<Known> {
    let (is_integer, count) = vector_type(type_name)?;
    let convert = if is_integer {
        Known::as_integers
    } else {
        Known::as_floats
    };
    let Some(parts) = arguments.iter().map(convert).collect::<Option<Vec<_>>>() else {
        return Some(Known::Nothing);
    };
    let mut terms = parts.concat();
    let rest = if let [all] = terms[..] { all } else { None };
    terms.resize(count, rest);
    Some(if is_integer {
        Known::Integers(terms)
    } else {
        Known::Floats(terms)
    })
}

fn built_in(name: &str, arguments: &[Known]) -> Option<Known> {
    let own_texel = Known::Integers(Known::pair(Term::pixel, &[]));
    match (name, arguments) {
        ("texture", [Known::Input, at]) if at.is_pair(Term::uv) => Some(Known::OwnColor),
        ("textureLod", [Known::Input, at, level])
            if at.is_pair(Term::uv) && level.is_number(0.0) =>
        {
            Some(Known::OwnColor)
        }
        ("texelFetch", [Known::Input, at, level]) if *at == own_texel && level.is_number(0.0) => {
            Some(Known::OwnColor)
        }
        ("textureSize", [Known::Input, level]) if level.is_number(0.0) => {
            Some(Known::Integers(Known::pair(Term::side, &[])))
        }
        _ => construct(name, arguments),
    }
}

/// What is known of the functions of `glsl/lib` that have branches.
fn library(name: &str, arguments: &[Known]) -> Option<Known> {
    let is_corner = |corner: &Known, at: f64| {
        ["x", "y"]
            .iter()
            .all(|axis| corner.swizzle(axis).is_number(at))
    };
    match (name, arguments) {
        ("Sampled", [Known::Input, at]) if at.is_pair(Term::uv) => Some(Known::OwnColor),
        // Every method leaves a picture of the target's size where it is.
        ("ResizeUV", [at, source, target, _])
            if source.is_pair(Term::side) && target.is_pair(Term::side) =>
        {
            Some(converted(at.clone(), "vec2"))
        }
        // On a flat target both mappings give the same.
        ("TextureUV", [at, _, min, max, position])
            if at.is_pair(Term::uv)
                && is_corner(min, -1.0)
                && is_corner(max, 1.0)
                && position.swizzle("xy").is_pair(Term::position) =>
        {
            Some(at.clone())
        }
        _ => None,
    }
}

//! Works out what an expression is, as far as the text proves it.
//!
//! It follows only values that cannot change: inputs, uniforms, and variables and parameters that
//! nothing assigns to. So the order in which statements run does not matter. Whatever it does not
//! know, it gives up on.

use std::cell::Cell;
use std::collections::HashSet;

use super::term::{Known, Term};
use crate::source::syntax::types::Numeric;
use crate::source::{Expanded, Node, Storage, Syntax};

/// How many nodes may be looked at, and how deep one value may depend on others.
const MAX_WORK: usize = 1_000_000;
const MAX_DEPTH: usize = 48;

pub(crate) struct Prover<'a> {
    shader: &'a Expanded,
    /// The initialisers and the bodies that may run.
    reached: HashSet<Node<'a>>,
    /// What an input, a uniform or an element of one holds.
    supplied: &'a dyn Fn(Node, Option<usize>) -> Known,
    work: Cell<usize>,
}

/// How an expression is reached.
#[derive(Clone, Copy, Default)]
struct Path<'a> {
    /// The arguments of the function that it stands in, if one call of that is being followed.
    arguments: Option<&'a [Known]>,
    depth: usize,
}

impl Path<'_> {
    /// The path to an expression in another function, where these arguments do not apply.
    fn elsewhere(self) -> Self {
        let arguments = None;
        Self { arguments, ..self }
    }
}

impl<'a> Prover<'a> {
    pub fn new(
        shader: &'a Expanded,
        reached: &[Node<'a>],
        supplied: &'a dyn Fn(Node, Option<usize>) -> Known,
    ) -> Self {
        Self {
            shader,
            reached: reached.iter().copied().collect(),
            supplied,
            work: Cell::new(0),
        }
    }

    /// Works out an expression. It gives `None` if the expression is not understood, and so may have side effects.
    pub fn prove(&self, expression: Node<'a>) -> Option<Known> {
        self.value(expression, Path::default())
    }

    /// Whether a node stands in code that may run.
    pub fn is_reached(&self, node: Node<'a>) -> bool {
        node.ancestors()
            .chain([node])
            .any(|outer| self.reached.contains(&outer))
    }

    fn spend(&self, nodes: usize) -> Option<()> {
        self.work.set(self.work.get() + nodes);
        (self.work.get() <= MAX_WORK).then_some(())
    }

    fn value(&self, node: Node<'a>, mut path: Path) -> Option<Known> {
        path.depth += 1;
        self.spend(1).filter(|()| path.depth <= MAX_DEPTH)?;
        let operand = |index: usize| self.value(node.child(index)?, path);
        match (node.syntax(), node.text()) {
            (Syntax::Parentheses, _) => operand(0),
            (Syntax::Binary, operator @ ("+" | "-" | "*" | "/")) => {
                Some(operand(0)?.apply(operator, &operand(1)?))
            }
            (Syntax::Field, letters) => Some(operand(0)?.swizzle(letters)),
            (Syntax::Literal, word) => literal(word),
            (Syntax::Name, _) => Some(self.variable(node, path).unwrap_or(Known::Nothing)),
            (Syntax::Call, _) => self.call(node, path),
            (Syntax::Index, _) => {
                let array = node
                    .child(0)
                    .filter(|one| one.is(Syntax::Name))?
                    .declaration()?;
                let index = node.child(1)?.value()?.try_into().ok()?;
                array
                    .is_global()
                    .then(|| (self.supplied)(array, Some(index)))
            }
            _ => None,
        }
    }

    fn call(&self, call: Node<'a>, path: Path) -> Option<Known> {
        let arguments = call.children().map(|one| self.value(one, path));
        let arguments: Vec<Known> = arguments.collect::<Option<_>>()?;
        if call.is_free() {
            return built_in(call.text(), &arguments);
        }
        self.spend(call.tree.named(call.text()).count())?;
        let fits = |function: &Node| {
            let mut both = function.parameters().zip(&arguments);
            function.body().is_some()
                && both.all(|(own, given)| *given != Known::Input || own.type_name() == "sampler2D")
        };
        let mut candidates = call.callees().filter(fits);
        let function = candidates.next().filter(|_| candidates.next().is_none())?;
        if let Some(known) = library(call.text(), &arguments).filter(|_| self.is_library(function))
        {
            return Some(known);
        }
        let only = function
            .body()?
            .child(0)
            .filter(|one| one.is(Syntax::Jump))?;
        if function.parameters().any(Node::is_out) {
            return None;
        }
        let arguments = Some(&arguments[..]);
        let result = self.value(only.child(0)?, Path { arguments, ..path })?;
        Some(converted(result, function.type_name()))
    }

    /// Whether a function is from glowline's own library.
    fn is_library(&self, function: Node) -> bool {
        let place = self.shader.place_of(function);
        let is_on_disk = self
            .shader
            .files()
            .iter()
            .any(|file| file.ends_with(place.file()));
        place.file().starts_with("glowline/") && !is_on_disk
    }

    fn variable(&self, name: Node<'a>, path: Path) -> Option<Known> {
        let variable = name.declaration().unwrap_or(name);
        let is_given = matches!(variable.storage(), Some(Storage::Uniform | Storage::In));
        if name.is_free() || (is_given && variable.is_global()) {
            return Some((self.supplied)(variable, None));
        }
        let mut writes = Vec::new();
        for other in variable.uses() {
            // To tell whether an argument is written, all that has its function's name is looked at.
            let call = other.access().parent().filter(|one| one.calls_own());
            self.spend(1 + call.map_or(0, |call| call.tree.named(call.text()).count()))?;
            writes.extend((other.may_be_written() && self.is_reached(other)).then_some(other));
        }
        let value = match writes[..] {
            _ if variable.is_array() => return None,
            [] if variable.head().is(Syntax::Parameter) => self.parameter(variable.head(), path)?,
            [] => self.value(variable.initialiser()?, path.elsewhere())?,
            [write] if variable.is_global() => self.set_on_entry(write, name, path)?,
            _ => return None,
        };
        Some(converted(value, variable.type_name()))
    }

    /// The value of a parameter, if all the calls of its function give it the same one.
    fn parameter(&self, parameter: Node<'a>, path: Path) -> Option<Known> {
        let function = parameter.parent().filter(|_| !parameter.is_out())?;
        let index = function.parameters().position(|one| one == parameter)?;
        if let Some(arguments) = path.arguments {
            return arguments.get(index).cloned();
        }
        let (count, mut common) = (function.parameters().count(), None);
        for call in function.tree.named(function.text()) {
            self.spend(1)?;
            if call.calls_own() && call.arguments().count() == count && self.is_reached(call) {
                let given = converted(self.value(call.child(index)?, path)?, parameter.type_name());
                if *common.get_or_insert_with(|| given.clone()) != given {
                    return None;
                }
            }
        }
        common
    }

    /// The value of an assignment that runs before all else: `main` starts by calling a function
    /// that is only a list of assignments. That is how Shadertoy's `mainImage` gets its place.
    fn set_on_entry(&self, write: Node<'a>, read: Node, path: Path) -> Option<Known> {
        let (tree, assignment) = (write.tree, write.parent()?);
        let first = tree.only_function("main")?.body()?.child(0)?;
        let call = first
            .child(0)
            .filter(|one| first.is(Syntax::Statement) && one.calls_own())?;
        let entry = tree.only_function(call.text())?.body()?;
        self.spend(entry.words().len() + tree.root().children().count())?;
        let assigns = |statement: Node| {
            let value = statement
                .child(0)
                .filter(|_| statement.is(Syntax::Statement));
            value.is_some_and(|one| one.is(Syntax::Assignment))
        };
        // A global's initialiser could read it sooner, and so could that function itself.
        let mut earlier = tree.initialisers().flat_map(Node::descendants);
        let is_first = call.child(0).is_none()
            && entry.children().all(assigns)
            && (assignment.text(), assignment.parent()?.parent()) == ("=", Some(entry))
            && !earlier.any(Node::may_reach_globals)
            && !entry.descendants().any(Node::calls_own)
            && read.within(Syntax::Function).is_some()
            && !entry.holds(read);
        self.value(assignment.child(1).filter(|_| is_first)?, path.elsewhere())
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

/// For a scalar or a vector of floats or ints, whether it is of ints and how many components it has.
fn vector_type(name: &str) -> Option<(bool, usize)> {
    let ty = Numeric::vector(name).filter(|ty| matches!(ty.scalar, 'f' | 'i'))?;
    Some((ty.scalar == 'i', ty.rows as usize))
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

pub(crate) fn construct(type_name: &str, arguments: &[Known]) -> Option<Known> {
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

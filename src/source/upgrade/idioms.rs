//! Reads what a text means by the way that it is written, for hosts that differ in more than names.

use std::collections::HashSet;

use super::PREFIX;
use crate::Result;
use crate::source::syntax::types::Numeric;
use crate::source::{Edits, Expanded, Node, Syntax, Tree};

/// The longest assignment that is read, in words.
const LONGEST: usize = 200;

/// Whether a function, a struct or a global variable comes twice from one place in one file.
pub(crate) fn repeats_a_definition(shader: &Expanded) -> bool {
    let tree = shader.tree();
    let defined = tree.root().children().flat_map(|item| {
        let function = item.body().map(|_| item);
        let specifier = item.specifier().filter(|one| one.is(Syntax::Struct));
        function
            .into_iter()
            .chain(specifier)
            .chain(item.variables())
    });
    let mut seen = HashSet::new();
    defined.into_iter().any(|node| {
        let place = shader.place_of(node);
        let types = Vec::from_iter(node.parameters().map(Node::type_name));
        let file = place.file().to_owned();
        !seen.insert((file, place.span.start, node.text(), types))
    })
}

/// A variable: its name, and its declaration unless it is built in.
type Variable<'t> = (&'t str, Option<Node<'t>>);

fn variable(name: Node<'_>) -> Variable<'_> {
    let own = name.is(Syntax::Variable).then_some(name);
    (name.text(), own.or(name.declaration()))
}

/// Each assignment or initialised variable, after the variable that it sets.
fn assignments(tree: &Tree) -> impl Iterator<Item = (Variable<'_>, Node<'_>)> {
    let short = tree
        .root()
        .descendants()
        .filter(|node| node.words().len() <= LONGEST);
    short.filter_map(|node| match node.syntax() {
        Syntax::Variable => node.initialiser().map(|_| (variable(node), node)),
        Syntax::Assignment => Some((variable(node.child(0)?.accessed()?), node)),
        _ => None,
    })
}

/// Whether `gl_Position` comes from twice the attribute, as it does where a quad runs from 0 to 1.
pub(crate) fn doubles_into_position(tree: &Tree, attribute: &str) -> bool {
    let mut derived: HashSet<_> = tree.global(attribute).map(variable).into_iter().collect();
    let mut doubled = HashSet::new();
    for (target, assignment) in assignments(tree) {
        let reads = |variables: &HashSet<Variable>| {
            (assignment.all(Syntax::Name)).any(|name| variables.contains(&variable(name)))
        };
        if reads(&derived) {
            derived.insert(target);
            if reads(&doubled) || doubles(assignment) {
                doubled.insert(target);
            }
        }
    }
    doubled.iter().any(|(name, _)| *name == "gl_Position")
        && assignments(tree).any(|(_, assignment)| subtracts_one(assignment))
}

/// A number, which may be wrapped as in `vec2(1.0)`.
fn number(node: Node) -> Option<f64> {
    match node.is(Syntax::Call) && node.text().starts_with("vec") {
        true => node.child(0)?.number(),
        false => node.number(),
    }
}

fn doubles(code: Node) -> bool {
    let is_depth = |operand: Node| operand.is(Syntax::Field) && operand.text() == "z";
    let mut products = code
        .descendants()
        .filter(|node| matches!(node.text(), "*" | "*="));
    products.any(|product| {
        product.children().any(|one| number(one) == Some(2.0)) && !product.children().any(is_depth)
    })
}

/// Whether the code subtracts as in `2 * x - 1`, `-1 + 2 * x` and `(x - 0.5) * 2`.
fn subtracts_one(code: Node) -> bool {
    let mut differences = code
        .descendants()
        .filter(|node| matches!(node.text(), "-" | "-="));
    differences.any(|one| matches!(one.last_child().and_then(number), Some(1.0 | 0.5)))
}

/// The variable of a declaration such as `float Thickness = 1.2;`: it has a capital, starts at plain
/// numbers, and no statement assigns to it.
fn setting(declaration: Node<'_>) -> Option<Node<'_>> {
    let (ty, variable) = (declaration.type_name(), declaration.child(1)?);
    let is_plain = |node: Node| {
        matches!(node.syntax(), Syntax::Literal | Syntax::Parentheses)
            || (node.is(Syntax::Prefix) && node.text() == "-")
            || (node.is(Syntax::Call) && node.text() == ty)
    };
    let is_changed =
        |name: Node| name.declaration().is_some_and(Node::is_global) && name.is_assigned();
    let is_one = declaration.last_child() == Some(variable)
        && !declaration.is_broken()
        && variable.is(Syntax::Variable)
        && !variable.is_array()
        && Numeric::vector(ty).is_some()
        && variable.text().starts_with(char::is_uppercase)
        && variable.text().contains(char::is_lowercase)
        && variable.initialiser()?.descendants().all(is_plain)
        && !declaration.tree.named(variable.text()).any(is_changed);
    is_one.then_some(variable)
}

/// Starts each setting from a uniform, for texts from a host that has no uniforms.
pub(crate) fn expose_settings(shader: &Expanded) -> Result<Expanded> {
    let mut edits = Edits::new(shader);
    for variable in shader.tree().declarations().filter_map(setting) {
        let (declaration, ty, name) = (variable.head(), variable.type_name(), variable.text());
        if declaration.words().all(|at| edits.can_change(at)) {
            // The variable stays, as a function may still be handed it to write to.
            edits.prefix(declaration.word(), "uniform ");
            edits.prefix(variable.word(), PREFIX);
            edits.suffix(
                declaration.last_word(),
                &format!(" {ty} {name} = {PREFIX}{name};"),
            );
        }
    }
    edits.finish()
}

/// Calls `centred` in place of `function` where its first argument was just moved to run from -1 to 1.
pub(crate) fn redirect_centred_calls(
    shader: &Expanded,
    function: &str,
    centred: &str,
) -> Result<Expanded> {
    let (mut edits, mut are_centred) = (Edits::new(shader), HashSet::new());
    for (target, assignment) in assignments(shader.tree()) {
        let call = assignment
            .all(Syntax::Call)
            .find(|call| call.text() == function);
        let is_centred =
            |first: Node| first.is(Syntax::Name) && are_centred.contains(&variable(first));
        if let Some(call) = call.filter(|call| call.child(0).is_some_and(is_centred)) {
            edits.set(call.word(), centred);
        } else if call.is_none() && doubles(assignment) && subtracts_one(assignment) {
            are_centred.insert(target);
        } else {
            are_centred.remove(&target);
        }
    }
    edits.finish()
}

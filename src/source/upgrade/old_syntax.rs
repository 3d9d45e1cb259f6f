//! Rewrites what old GLSL allows and later versions forbid.

use std::collections::{BTreeMap, BTreeSet};

use super::version::Change;
use super::{PREFIX, legacy};
use crate::source::{Edits, Node, Syntax, Tree};

/// The names that the text gives both to a variable and to a function, as GLSL 1.10 lets it.
pub(super) fn shared_names(tree: &Tree) -> impl Iterator<Item = &str> {
    let is_plain = |one: Node| one.is(Syntax::Variable) && !one.has("subroutine");
    let calls = tree
        .all(Syntax::Call)
        .filter(move |call| call.declaration().is_some_and(is_plain));
    let functions = BTreeSet::from_iter(tree.all(Syntax::Function).map(Node::text));
    let globals = functions
        .into_iter()
        .filter(|name| tree.global(name).is_some());
    calls.map(Node::text).chain(globals)
}

/// `shared` has the names of the variables that would hide a function. They are those of all the stages,
/// so that the stages go on agreeing.
pub(super) fn apply(edits: &mut Edits, change: &Change, shared: &BTreeSet<&str>) {
    for name in shared {
        let is_other = |node: Node| {
            let variable = node.declaration().unwrap_or(node);
            node.is(Syntax::Call)
                || !variable.is(Syntax::Variable)
                || variable.member_of().is_some()
        };
        edits.rename(name, &format!("{PREFIX}{name}"), is_other);
    }
    for declaration in edits
        .tree
        .all(Syntax::Declaration)
        .filter(|one| !one.is_broken())
    {
        tidy(edits, declaration, change);
    }
    if change.is_upward() {
        let words = &edits.tree.words;
        for at in words
            .find("unsigned")
            .filter(|at| words.text(at + 1) == "int")
        {
            _ = edits.remove(at..at + 2) && edits.set(at + 1, "uint");
        }
        drop_constant_commas(edits);
        move_definitions_out(edits);
    }
}

fn tidy(edits: &mut Edits, declaration: Node, change: &Change) {
    let mut variables = declaration.variables().peekable();
    // The stand-ins for built-in variables declare themselves.
    let is_supplied =
        variables.peek().is_some() && variables.all(|one| legacy::supplies(one.text()));
    // Only ES can state the precision of a sampler.
    let is_of_es =
        declaration.has("precision") && !matches!(declaration.type_name(), "float" | "int");
    // The versions disagree on which ends of a varying may or must be `invariant`. It keeps two
    // programs in step, and changes nothing within one.
    let invariant = declaration
        .qualifier("invariant")
        .filter(|_| change.moves());
    let mut named = declaration.children_of(Syntax::Name);
    let is_restated = invariant.is_some() && named.any(|name| name.text() != "gl_Position");
    if is_supplied || is_restated || (is_of_es && change.is_upward()) {
        edits.remove(declaration.words());
    } else if let Some(invariant) = invariant.filter(|_| declaration.specifier().is_some()) {
        edits.remove(invariant.words());
    }
}

/// Before GLSL 4.30 and ES 3.00, `(a, b)` is a constant if both are.
fn drop_constant_commas(edits: &mut Edits) {
    for sequence in edits.tree.all(Syntax::Sequence) {
        if let Some(last) = sequence.last_child()
            && sequence.must_be_constant()
            && sequence.is_constant()
        {
            edits.remove(sequence.words().start..last.words().start);
        }
    }
}

/// GLSL 1.10 lets a struct be defined within another, and a function be declared within another.
fn move_definitions_out(edits: &mut Edits) {
    let mut moved = BTreeMap::<usize, String>::new();
    for node in edits.tree.root().descendants() {
        let is_outer = |outer: &Node| outer.is(node.syntax());
        let outer = match node.syntax() {
            Syntax::Struct => node
                .ancestors()
                .filter(is_outer)
                .last()
                .and_then(Node::parent),
            Syntax::Function => node.ancestors().filter(is_outer).last(),
            _ => None,
        };
        let Some(place) = outer.map(|outer| outer.words().start) else {
            continue;
        };
        let mut words = node.words();
        words.end = node
            .children_of(Syntax::Length)
            .next()
            .map_or(words.end, Node::word);
        if !node.is_certain() || !words.clone().chain([place]).all(|at| edits.can_change(at)) {
            continue;
        }
        let (text, left) = match (node.syntax(), node.text()) {
            (Syntax::Function, _) => (edits.written(words.clone()), ";".to_owned()),
            (_, "struct") => {
                let name = format!("{PREFIX}Struct{}", node.word());
                (
                    format!(
                        "struct {name} {};",
                        edits.written(words.start + 1..words.end)
                    ),
                    name,
                )
            }
            (_, name) => (edits.written(words.clone()) + ";", name.to_owned()),
        };
        *moved.entry(place).or_default() += &format!("{text} ");
        edits.remove(words.clone());
        edits.set(words.start, left);
    }
    for (place, text) in moved {
        edits.prefix(place, &text);
    }
}

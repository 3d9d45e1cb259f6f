//! Gives a value to what GLSL leaves undefined and browsers do not.
//!
//! Variables start at zero. An `out` parameter starts as the caller's variable, although Chromium
//! starts it at zero: a shader that reads one was written where it did, and means `inout`.

use std::collections::{BTreeMap, HashMap, HashSet};
use std::ops::Range;

use super::PREFIX;
use super::edits::Edits;
use super::outline::{Outline, Place, Variable};
use crate::source::syntax::types::Shape;

/// How many members, counting those of members, are zeroed in one variable and in one text.
const MEMBERS: [usize; 2] = [1024, 100_000];
/// How deep structs and arrays may nest and still be zeroed.
const MAX_DEPTH: usize = 16;
/// How many words a type may have and still be written again.
const MAX_TYPE: usize = 32;

pub(super) fn apply(outline: &Outline, edits: &mut Edits) {
    // A prototype and its definition change together, or not at all.
    let stuck = outline
        .outs
        .iter()
        .filter(|(out, _)| !edits.can_change(*out));
    let stuck: HashSet<_> = stuck.map(|&(_, function)| outline.text(function)).collect();
    for &(out, function) in &outline.outs {
        if !stuck.contains(outline.text(function)) {
            edits.set(out, "inout".into());
        }
    }

    let mut mains = outline
        .functions
        .iter()
        .filter(|one| outline.text(one.name) == "main");
    let main = mains.find_map(|main| main.body);
    let mut on_entry = String::new();
    if outline.needs("gl_FragColor") && outline.words.iter().all(|word| !word.doubtful) {
        on_entry += " gl_FragColor = vec4(0);";
    }
    for output in outputs_that_may_be_read(outline) {
        let [name, ty] = [output.name, output.ty.start].map(|at| outline.text(at));
        let zeroing = format!(" {name} = {ty}(0);");
        if main.is_some_and(|main| {
            output.name < main && edits.is_inert(&zeroing, outline.words[main].span.start)
        }) {
            on_entry += &zeroing;
        }
    }

    let mut left = MEMBERS[1];
    // What zeroes the globals of each statement, by its start.
    let mut globals = BTreeMap::<usize, String>::new();
    for variable in outline.variables.iter().filter(|_| outline.is_balanced) {
        let (ty, end) = (
            outline.text(variable.ty.start),
            outline.text(variable.after),
        );
        if variable.has_storage
            || !matches!(end, "," | ";")
            || !matches!(variable.place, Place::Global | Place::Local | Place::Nested)
            // A macro that only the driver can expand may be a qualifier.
            || !outline.is_certain(qualifiers_of(variable))
            || !outline.is_certain(variable.name..variable.after + 1)
        {
            continue;
        }
        if variable.dimensions == 0 && is_numeric(ty) {
            edits.set(variable.after, format!(" = {ty}(0){end}"));
            continue;
        }
        // No one expression zeroes an array of any length, so these take statements.
        let allowed = left.min(MEMBERS[0]);
        let mut budget = allowed;
        let zeroing = statements(
            outline,
            variable,
            outline.text(variable.name),
            0,
            &mut budget,
        );
        left -= allowed - budget;
        let Some(zeroing) = zeroing else { continue };
        match (variable.place, main) {
            (Place::Global, Some(main)) if variable.name < main => {
                *globals.entry(variable.start).or_default() += &zeroing;
            }
            (Place::Local, _)
                if starts_a_statement(outline, variable) && variable.ty.len() < MAX_TYPE =>
            {
                // The names after it may be initialised from it.
                let rest = if end == "," {
                    edits.written(variable.ty.clone())
                } else {
                    String::new()
                };
                if rest != outline.text(variable.name) && rest.len() < 16 * MAX_TYPE {
                    edits.set(variable.after, format!(";{zeroing} {rest} "));
                }
            }
            _ => {}
        }
    }
    // Mesa takes a global for uninitialised wherever no assignment to it stands further up.
    for (start, zeroing) in globals {
        let Some(end) = outline.statement_end(start) else {
            continue;
        };
        let (written, function) = (edits.written(end..end + 1), format!("{PREFIX}zero{end}"));
        if edits.set(end, format!("{written} void {function}() {{{zeroing} }}")) {
            on_entry += &format!(" {function}();");
        } else if main.is_some_and(|main| edits.is_inert(&zeroing, outline.words[main].span.start))
        {
            on_entry += &zeroing;
        }
    }
    if let Some(main) = main.filter(|_| !on_entry.is_empty()) {
        edits.set(main, format!("{{{on_entry}"));
    }
}

/// The stage's plain outputs that are named other than to be assigned to, as in `mainImage(color, …)`.
fn outputs_that_may_be_read<'a>(outline: &'a Outline) -> impl Iterator<Item = &'a Variable> {
    let mut uses = HashMap::<&str, usize>::new();
    for at in (0..outline.words.len()).filter(|at| outline.text(at + 1) != "=") {
        *uses.entry(outline.text(at)).or_default() += 1;
    }
    outline.variables.iter().filter(move |variable| {
        let qualifiers = qualifiers_of(variable);
        let has = |word| qualifiers.clone().any(|at| outline.text(at) == word);
        outline.is_balanced
            && variable.place == Place::Global
            && variable.dimensions == 0
            && has("out")
            && !has("patch")
            && is_numeric(outline.text(variable.ty.start))
            && outline.is_certain(qualifiers.start..variable.after)
            && uses.get(outline.text(variable.name)) > Some(&1)
    })
}

/// The last few words before its type.
fn qualifiers_of(variable: &Variable) -> Range<usize> {
    variable.start.max(variable.ty.start.saturating_sub(4))..variable.ty.start
}

fn is_numeric(ty: &str) -> bool {
    matches!(Shape::of(ty), Shape::Numeric { .. })
}

/// Whether more statements may follow it: not so in `if (a) float b[2];`.
fn starts_a_statement(outline: &Outline, variable: &Variable) -> bool {
    let is_control = matches!(
        outline.text(variable.start),
        "if" | "else" | "for" | "while" | "do"
    );
    !is_control && outline.text(variable.ty.start) != "struct"
}

/// Statements that zero `path`, which is declared as `variable`.
fn statements(
    outline: &Outline,
    variable: &Variable,
    path: &str,
    depth: usize,
    budget: &mut usize,
) -> Option<String> {
    *budget = budget.checked_sub(1 + path.len() / 64)?;
    let inner = depth + variable.dimensions;
    let is_unsized = [variable.after - 2, variable.ty.end.saturating_sub(2)]
        .iter()
        .any(|&at| outline.text(at) == "[" && outline.text(at + 1) == "]");
    if inner > MAX_DEPTH || is_unsized || !outline.is_certain(variable.name..variable.after) {
        return None;
    }
    let (mut text, mut path) = (String::new(), path.to_owned());
    for level in depth..inner {
        let i = format!("{PREFIX}i{level}");
        text += &format!(" for (int {i} = 0; {i} < {path}.length(); ++{i})");
        path += &format!("[{i}]");
    }
    let ty = outline.text(variable.ty.start);
    let Some(members) = outline.structs.get(ty) else {
        return is_numeric(ty).then(|| format!("{text} {path} = {ty}(0);"));
    };
    text += " {";
    for member in members
        .as_ref()?
        .iter()
        .map(|&index| &outline.variables[index])
    {
        let path = format!("{path}.{}", outline.text(member.name));
        text += &statements(outline, member, &path, inner + 1, budget)?;
    }
    Some(text + " }")
}

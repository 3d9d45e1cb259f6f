//! Gives a value to what GLSL leaves undefined and browsers do not.
//!
//! Variables start at zero. An `out` parameter starts as the caller's variable, although Chromium
//! starts it at zero: a shader that reads one was written where it did, and means `inout`.

use std::collections::HashSet;

use super::PREFIX;
use crate::source::{Edits, Node, Storage, Syntax};

/// How many members, counting those of members, are zeroed in one variable and in one text.
const MEMBERS: [usize; 2] = [1024, 100_000];
/// How deep structs and arrays may nest and still be zeroed.
const MAX_DEPTH: usize = 16;
/// How many words a type may have and still be written again.
const MAX_TYPE: usize = 32;

pub(super) fn apply(edits: &mut Edits) {
    let tree = edits.tree;
    keep_arguments(edits);

    let main = tree
        .functions("main")
        .filter_map(Node::body)
        .last()
        .map(Node::word);
    let is_before_main = |node: Node| main.is_some_and(|main| node.word() < main);
    let fits_main = |edits: &Edits, text: &str| main.is_some_and(|main| edits.is_inert(text, main));
    let mut on_entry = String::new();
    if tree.free("gl_FragColor").any(Node::is_certain) {
        on_entry += " gl_FragColor = vec4(0);";
    }
    for output in tree
        .declarations()
        .flat_map(Node::variables)
        .filter(is_read_output)
    {
        let zeroing = format!(" {} = {}(0);", output.text(), output.type_name());
        if is_before_main(output) && fits_main(edits, &zeroing) {
            on_entry += &zeroing;
        }
    }

    let mut left = MEMBERS[1];
    // Where a function lacks its `}`, a global may have been taken for a local.
    let items = tree.root().children().filter(|item| !item.is_broken());
    for declaration in items.flat_map(|item| item.all(Syntax::Declaration)) {
        let of_globals = zero_variables(edits, declaration, &mut left);
        if of_globals.is_empty() || !is_before_main(declaration) {
            continue;
        }
        // Mesa takes a global for uninitialised wherever no assignment to it stands further up.
        let end = declaration.last_word();
        let function = format!("{PREFIX}zero{end}");
        if edits.suffix(end, &format!(" void {function}() {{{of_globals} }}")) {
            on_entry += &format!(" {function}();");
        } else if fits_main(edits, &of_globals) {
            on_entry += &of_globals;
        }
    }
    if let Some(main) = main.filter(|_| !on_entry.is_empty()) {
        edits.suffix(main, &on_entry);
    }
}

/// Makes each `out` parameter `inout`. A prototype and its definition change together, or not at all.
fn keep_arguments(edits: &mut Edits) {
    let tree = edits.tree;
    let outs = || {
        let parameters = tree.all(Syntax::Parameter).filter(|one| !one.has("in"));
        parameters.filter_map(|one| Some((one.qualifier("out")?.word(), one.parent()?.text())))
    };
    let stuck = outs().filter(|&(out, _)| !edits.can_change(out));
    let stuck: HashSet<&str> = stuck.map(|(_, function)| function).collect();
    for (out, _) in outs().filter(|(_, function)| !stuck.contains(function)) {
        edits.set(out, "inout");
    }
}

/// Whether it is a plain output that is named other than to be assigned to, as in `mainImage(color, …)`.
fn is_read_output(variable: &Node) -> bool {
    variable.storage() == Some(Storage::Out)
        && !variable.is_array()
        && !variable.has("patch")
        && variable.numeric_type().is_some()
        && variable.head().is_certain()
        && (variable.uses()).any(|name| name.tree.words.text(name.word() + 1) != "=")
}

/// Zeroes a declaration's variables in place, and gives the statements for the globals that need any.
fn zero_variables(edits: &mut Edits, declaration: Node, left: &mut usize) -> String {
    let (words, mut of_globals) = (&edits.tree.words, String::new());
    let is_plain = declaration.storage().is_none() && !declaration.is_broken();
    let Some(specifier) = declaration.specifier().filter(|_| is_plain) else {
        return of_globals;
    };
    // A macro that only the driver can expand may be a qualifier.
    let is_sure = words.are_certain(declaration.word()..specifier.words().end);
    let is_bare = |one: &Node| is_sure && one.initialiser().is_none() && one.member_of().is_none();
    for variable in declaration.variables().filter(is_bare) {
        let (ty, after) = (variable.type_name(), variable.words().end);
        if !words.are_certain(variable.word()..after + 1) {
            continue;
        }
        if !variable.is_array() && variable.numeric_type().is_some() {
            edits.prefix(after, &format!(" = {ty}(0)"));
            continue;
        }
        // No one expression zeroes an array of any length, so these take statements.
        let allowed = (*left).min(MEMBERS[0]);
        let mut budget = allowed;
        let zeroing = statements(variable, variable.text(), 0, &mut budget);
        *left -= allowed - budget;
        let Some(zeroing) = zeroing else { continue };
        // More statements may follow in a block, but not in `if (a) float b[2];`.
        let is_in_block = declaration
            .parent()
            .is_some_and(|one| one.is(Syntax::Compound));
        if variable.is_global() {
            of_globals += &zeroing;
        } else if is_in_block && specifier.is(Syntax::Type) && specifier.words().len() < MAX_TYPE {
            // The declaration is split here, as the names after this one may be initialised from it.
            let rest = match words.text(after) {
                "," => edits.written(specifier.words()),
                _ => String::new(),
            };
            if rest != variable.text() && rest.len() < 16 * MAX_TYPE {
                edits.set(after, format!(";{zeroing} {rest} "));
            }
        }
    }
    of_globals
}

/// Statements that zero `path`, which is declared as `variable`.
fn statements(variable: Node, path: &str, depth: usize, budget: &mut usize) -> Option<String> {
    *budget = budget.checked_sub(1 + path.len() / 64)?;
    let inner = depth + variable.lengths().count();
    let is_unsized = variable.lengths().any(|length| length.child(0).is_none());
    if inner > MAX_DEPTH || is_unsized || !variable.is_certain() {
        return None;
    }
    let (mut text, mut path) = (String::new(), path.to_owned());
    for level in depth..inner {
        let i = format!("{PREFIX}i{level}");
        text += &format!(" for (int {i} = 0; {i} < {path}.length(); ++{i})");
        path += &format!("[{i}]");
    }
    let Some(definition) = variable.definition() else {
        let ty = variable.type_name();
        return variable
            .numeric_type()
            .map(|_| format!("{text} {path} = {ty}(0);"));
    };
    text += " {";
    for member in definition.members() {
        let path = format!("{path}.{}", member.text());
        text += &statements(member, &path, inner + 1, budget)?;
    }
    Some(text + " }")
}

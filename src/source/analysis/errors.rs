//! The errors that the tree alone shows, for a build that has no driver to ask.
//!
//! Only what no driver takes is reported. Each is worded as a driver would, so that it gets the same help.

use crate::source::lexer::Item;
use crate::source::syntax::preprocessor::DIRECTIVES;
use crate::source::{Branch, Expanded, Node, Stage, Syntax, built_ins, has};

/// An error's place in the flat text, and its message.
type Found = (usize, String);

/// The first syntax error or, where there is none, each name that nothing declares.
pub(in crate::source) fn find(shader: &Expanded, stage: Stage) -> Vec<Found> {
    let tree = shader.tree();
    // An extension may bring functions, types and built-in variables of its own.
    let is_extended = shader.extensions().next().is_some();
    let is_sure = |node: &Node| {
        let item = node
            .ancestors()
            .find(|one| one.parent() == Some(tree.root()));
        item.unwrap_or(*node).is_certain_in_place()
    };
    let nodes = tree.root().descendants();
    let wrong = nodes
        .clone()
        .filter(|&node| is_malformed(node, shader, is_extended));
    let unexpected = |what: &str| format!("syntax error, unexpected {what}");
    let syntax = wrong.filter(is_sure).map(|node| match node.text() {
        "" => (node.span().end, unexpected("end of file")),
        word => (node.span().start, unexpected(&format!("`{word}`"))),
    });
    if let Some(first) = in_directives(shader).into_iter().chain(syntax).min() {
        return vec![first];
    }
    // A declaration that could not be read may be the missing one.
    if tree.words.has_hidden || tree.all(Syntax::Error).next().is_some() {
        return Vec::new();
    }
    let undeclared = |node: Node| {
        let name = node.text();
        let is_known = match node.syntax() {
            Syntax::Call => is_extended || built_ins::is_callable(name),
            Syntax::Name if name.starts_with("gl_") => {
                let is_in_stage = built_ins::is_in_stage(name, stage);
                is_extended || is_in_stage.unwrap_or_else(|| built_ins::is_constant_or_old(name))
            }
            Syntax::Name => built_ins::is_of_extension(name) && is_extended,
            _ => true,
        };
        let message = match node.syntax() {
            Syntax::Call => format!("no function with name `{name}`"),
            _ => format!("`{name}` undeclared"),
        };
        (!is_known).then(|| (node.span().start, message))
    };
    let free = nodes.filter(|node| node.is_free() && node.is_certain());
    free.filter_map(undeclared).collect()
}

fn is_malformed(node: Node, shader: &Expanded, is_extended: bool) -> bool {
    let (text, version) = (node.text(), shader.version().unwrap_or(0));
    match node.syntax() {
        Syntax::Error => true,
        Syntax::Type => {
            node.is_free() && !built_ins::is_type(text) && !text.starts_with("gl_") && !is_extended
        }
        Syntax::Literal => !is_extended && !is_number(text),
        // `packed` and `row_major` are keys of a layout, which drivers let be names too.
        _ if node.is_declaring() => {
            let is_reserved = built_ins::reserved_words(version).any(|word| word == text);
            (is_reserved && !matches!(text, "packed" | "row_major"))
                || has("float int bool void", text)
        }
        _ => false,
    }
}

/// Whether a literal is well formed, whatever its range.
fn is_number(text: &str) -> bool {
    let lower = text.to_ascii_lowercase();
    let whole = lower.strip_suffix('u').unwrap_or(&lower);
    let (digits, radix) = match whole.strip_prefix("0x") {
        Some(digits) => (digits, 16),
        None => (whole, if whole.starts_with('0') { 8 } else { 10 }),
    };
    let real = lower
        .strip_suffix("lf")
        .or(lower.strip_suffix('f'))
        .unwrap_or(&lower);
    matches!(text, "true" | "false")
        || (!digits.is_empty() && digits.chars().all(|c| c.is_digit(radix)))
        || (real.contains(['.', 'e']) && real.parse::<f64>().is_ok())
}

fn in_directives(shader: &Expanded) -> Option<Found> {
    let mut open = Vec::new();
    for (item, branch) in shader.items() {
        let Item::Directive(line) = item else {
            continue;
        };
        let name = line.name;
        let at = line.span.end - line.rest.len() - name.len();
        let message = match name {
            "if" | "ifdef" | "ifndef" => {
                open.push(at);
                continue;
            }
            "endif" if open.pop().is_some() => continue,
            "else" | "elif" | "endif" if open.is_empty() => format!("`#{name}` has no `#if`"),
            _ if branch != Branch::On => continue,
            "error" => format!("#error{}", line.rest.lines().next().unwrap_or_default()),
            "version" if shader.version_span() != Some(line.span) => {
                "#version must come first".into()
            }
            _ if name.is_empty() || has(DIRECTIVES, name) => continue,
            _ => format!("`#{name}` is no directive"),
        };
        return Some((at, message));
    }
    Some((open.pop()?, "this `#if` has no `#endif`".to_owned()))
}

//! Writes a shader's code out with `$` before each of its global names.

use std::collections::BTreeMap;

use crate::source::{Node, Storage, Syntax, Tree};

/// The switch of `glowline/sampled.glsl`.
pub(super) const WEIGHS: &str = "glowline_Weighs";

/// Replacements of words, by where they start: where they end, and the new text.
pub(super) type Replacements = BTreeMap<usize, (usize, String)>;

/// Leaves out what does not belong in a longer text: inputs, outputs, layouts and precisions.
pub(super) fn template(tree: &Tree, replacements: &Replacements) -> String {
    let is_dropped = |item: &Node| {
        item.is(Syntax::Statement)
            || item.has("precision")
            || matches!(item.storage(), Some(Storage::In | Storage::Out))
    };
    let mut text = String::new();
    for item in tree.root().children().filter(|item| !is_dropped(item)) {
        let mut at = item.words().start;
        while at < item.words().end {
            let (word, node, mut next) = (tree.words.text(at), tree.owner(at), at + 1);
            let is = |syntax: Syntax| node.is_some_and(|node| node.is(syntax));
            let is_global =
                |node: Node| word != "struct" && node.declaration().unwrap_or(node).is_global();
            match (replacements.get(&at), word) {
                (Some((end, new)), _) => (text, next) = (text + new, *end),
                (_, "layout") if is(Syntax::Qualifier) => {
                    next = node.map_or(next, |one| one.words().end)
                }
                (_, "gl_FragCoord") => text += "(gl_FragCoord * $0scale + $0shift)",
                (_, WEIGHS) if is(Syntax::Name) => text += "$0weighs",
                _ => text.extend([if node.is_some_and(is_global) { "$" } else { "" }, word]),
            }
            text.push(if matches!(word, ";" | "{" | "}") {
                '\n'
            } else {
                ' '
            });
            at = next;
        }
    }
    text
}

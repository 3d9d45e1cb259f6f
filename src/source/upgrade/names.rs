//! Renames what a text calls by a name that later GLSL took for itself.

use super::PREFIX;
use crate::source::{Edits, Node, Syntax, built_ins};

/// Renames the text's names that are reserved in `version`, which is the one that it is compiled as.
pub(super) fn rename(edits: &mut Edits, version: u32) {
    let samplers = edits
        .tree
        .words
        .spellings()
        .filter(|name| built_ins::is_opaque_type(name));
    for name in built_ins::reserved_words(version).chain(samplers) {
        let declares = |node: Node| node.is_declaring() || node.is(Syntax::Block);
        // A text may use a word both ways, as in `flat in int id; float flat;`.
        let is_keyword = |node: Node| match node.syntax() {
            Syntax::Qualifier | Syntax::LayoutItem | Syntax::Label | Syntax::Switch => true,
            Syntax::Type | Syntax::Call => node.is_free(),
            _ => false,
        };
        if edits.tree.named(name).any(declares) {
            edits.rename(name, &format!("{PREFIX}{name}"), is_keyword);
        }
    }
}

//! Renames what a text calls by a name that later GLSL took for itself.

use super::PREFIX;
use crate::source::{Edits, Node, Syntax, built_ins};

/// Keywords and reserved words other than the types of samplers and images, by the version from which they are no names.
const RESERVED: [(u32, &str); 4] = [
    (
        150,
        "asm class union enum typedef template this packed goto switch default case inline noinline \
        volatile public static extern external interface long short double half fixed unsigned \
        input output hvec2 hvec3 hvec4 dvec2 dvec3 dvec4 fvec2 fvec3 fvec4 sizeof cast namespace \
        using centroid invariant flat smooth noperspective layout common partition active filter \
        superp highp mediump lowp row_major precision uint uvec2 uvec3 uvec4 mat2x2 mat2x3 mat2x4 mat3x2 mat3x3 mat3x4 \
        mat4x2 mat4x3 mat4x4",
    ),
    (
        400,
        "sample patch subroutine precise dmat2 dmat3 dmat4 dmat2x2 dmat2x3 dmat2x4 dmat3x2 dmat3x3 \
        dmat3x4 dmat4x2 dmat4x3 dmat4x4",
    ),
    (
        420,
        "coherent restrict readonly writeonly resource atomic_uint",
    ),
    (430, "buffer shared"),
];

/// `version` is the one that the text is compiled as.
pub(super) fn rename(edits: &mut Edits, version: u32) {
    let lists = RESERVED.iter().filter(|(since, _)| *since <= version);
    let samplers = edits
        .tree
        .words
        .spellings()
        .filter(|name| built_ins::is_opaque_type(name));
    for name in lists
        .flat_map(|(_, list)| list.split_ascii_whitespace())
        .chain(samplers)
    {
        let declares = |node: Node| {
            matches!(
                node.syntax(),
                Syntax::Variable | Syntax::Function | Syntax::Struct | Syntax::Block
            )
        };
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

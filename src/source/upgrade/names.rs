//! Renames what a text calls by a name that later GLSL took for itself.

use std::collections::HashSet;

use super::outline::{Outline, arity, partners};
use super::version::Change;
use super::{PREFIX, functions};
use crate::source::{Branch, Lexeme, Rewrite};

/// Keywords and reserved words, by the version from which they are no names.
const RESERVED: [(u32, &str); 4] = [
    (
        150,
        "asm class union enum typedef template this packed goto switch default case inline noinline \
        volatile public static extern external interface long short double half fixed unsigned \
        input output hvec2 hvec3 hvec4 dvec2 dvec3 dvec4 fvec2 fvec3 fvec4 sizeof cast namespace \
        using centroid invariant flat smooth noperspective layout common partition active filter \
        superp row_major precision uint uvec2 uvec3 uvec4 mat2x2 mat2x3 mat2x4 mat3x2 mat3x3 mat3x4 \
        mat4x2 mat4x3 mat4x4 image1D image2D image3D imageCube imageBuffer image1DArray \
        image2DArray samplerBuffer sampler1DArray sampler2DArray sampler2DMS",
    ),
    (
        400,
        "sample patch subroutine precise dmat2 dmat3 dmat4 dmat2x2 dmat2x3 dmat2x4 dmat3x2 dmat3x3 \
        dmat3x4 dmat4x2 dmat4x3 dmat4x4 samplerCubeArray",
    ),
    (
        420,
        "coherent restrict readonly writeonly resource atomic_uint",
    ),
    (430, "buffer shared"),
];

/// Says whether there was anything to rename.
pub(super) fn free(rewrite: &mut Rewrite, outline: &Outline, change: &Change) -> bool {
    let words = reserved_words(outline, change);
    let mut functions = functions::find(outline);
    functions.retain(|_, _| change.is_upward());
    if words.is_empty() && functions.is_empty() {
        return false;
    }
    let tokens = outline
        .shader
        .tokens()
        .filter(|lexeme| lexeme.branch != Branch::Off);
    let tokens: Vec<Lexeme> = tokens.collect();
    let text = |at: usize| tokens.get(at).map_or("", |lexeme| lexeme.token.text);
    let partners = partners(tokens.iter().map(|lexeme| lexeme.token.text));

    for (name, own) in &functions {
        rewrite.preamble("<built-in functions>", &own.missing_forms(name));
    }

    let (mut layout_end, mut in_constant, mut in_initialiser) = (0, false, false);
    for (at, lexeme) in tokens.iter().enumerate() {
        let name = lexeme.token.text;
        if name == "layout" && text(at + 1) == "(" && !outline.declares(name) {
            layout_end = partners.get(&(at + 1)).copied().unwrap_or(at);
        }
        // A constant's initialiser can only mean the built-in.
        match name {
            _ if lexeme.directive.is_some() => {}
            "const" => in_constant = true,
            "=" => in_initialiser = in_constant,
            ";" | "{" => (in_constant, in_initialiser) = (false, false),
            _ => {}
        }
        let is_users = match functions.get(name) {
            Some(own) if text(at + 1) == "(" => {
                (lexeme.directive.is_some() || (lexeme.token.start >= own.start && !in_initialiser))
                    && own.arities.contains(&arity(at + 1, text, &partners))
            }
            Some(_) => true,
            None if !words.contains(name) || at < layout_end => false,
            None if outline.structs.contains_key(name) => true,
            None => !is_keyword_here(&tokens, at, outline),
        };
        if is_users {
            rewrite.replace(lexeme.token.span(), format!("{PREFIX}{name}"));
        }
    }
    true
}

/// A text may use a word both ways, as in `flat in int id; float flat;`.
fn is_keyword_here(tokens: &[Lexeme], at: usize, outline: &Outline) -> bool {
    let (this, Some(next)) = (&tokens[at], tokens.get(at + 1)) else {
        return false;
    };
    let is_name = next
        .token
        .text
        .starts_with(|c: char| c.is_ascii_alphabetic() || c == '_');
    this.directive.is_none() && next.directive.is_none() && is_name
        || this.token.text == "default" && next.token.text == ":" && outline.uses("switch")
}

fn reserved_words<'a>(outline: &'a Outline, change: &Change) -> HashSet<&'a str> {
    let lists = RESERVED.iter().filter(|(since, _)| *since <= change.to);
    let reserved: HashSet<&str> = lists
        .flat_map(|(_, list)| list.split_ascii_whitespace())
        .collect();
    let variables = outline.variables.iter().map(|variable| variable.name);
    let functions = outline.functions.iter().map(|function| function.name);
    let names = variables.chain(functions).map(|at| outline.text(at));
    let names = names.chain(outline.structs.keys().map(String::as_str));
    names.filter(|name| reserved.contains(name)).collect()
}

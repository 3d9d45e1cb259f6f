//! Renames what a text calls by a name that later GLSL took for itself.

use std::collections::{HashMap, HashSet};

use super::outline::{Outline, arity, partners};
use super::version::Change;
use super::{PREFIX, has};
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

/// Built-in functions, by the version that brought them.
const FUNCTIONS: [(u32, &str); 5] = [
    (110, "noise1 noise2 noise3 noise4"),
    (120, "transpose outerProduct"),
    (
        130,
        "round roundEven trunc modf isnan isinf sinh cosh tanh asinh acosh atanh texture \
        textureSize textureProj textureLod textureOffset textureGrad textureProjLod texelFetch",
    ),
    (140, "inverse"),
    (
        150,
        "determinant floatBitsToInt floatBitsToUint intBitsToFloat uintBitsToFloat fma frexp ldexp \
        packUnorm2x16 packSnorm2x16 packUnorm4x8 packSnorm4x8 packHalf2x16 packDouble2x32 \
        unpackUnorm2x16 unpackSnorm2x16 unpackUnorm4x8 unpackSnorm4x8 unpackHalf2x16 \
        unpackDouble2x32 bitfieldExtract bitfieldInsert bitfieldReverse bitCount findLSB findMSB \
        uaddCarry usubBorrow umulExtended imulExtended textureGather textureQueryLod \
        textureQueryLevels textureSamples interpolateAtCentroid interpolateAtSample \
        interpolateAtOffset dFdxFine dFdyFine dFdxCoarse dFdyCoarse fwidthFine fwidthCoarse \
        imageSize imageLoad imageStore barrier memoryBarrier atomicAdd anyInvocation allInvocations",
    ),
];

/// A function of the user's that has a built-in's name.
struct Own {
    /// Where it is first declared. Calls before that are the built-in's.
    start: usize,
    /// Calls with another number of arguments are the built-in's too.
    arities: HashSet<usize>,
}

/// Says whether there was anything to rename.
pub(super) fn free(rewrite: &mut Rewrite, outline: &Outline, change: &Change) -> bool {
    let (words, functions) = (
        reserved_words(outline, change),
        own_functions(outline, change),
    );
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

    let mut layout_end = 0;
    for (at, lexeme) in tokens.iter().enumerate() {
        let name = lexeme.token.text;
        if name == "layout" && text(at + 1) == "(" && !outline.has_function(name) {
            layout_end = partners.get(&(at + 1)).copied().unwrap_or(at);
        }
        let is_users = match functions.get(name) {
            Some(own) if text(at + 1) == "(" => {
                (lexeme.directive.is_some() || lexeme.token.start >= own.start)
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

fn own_functions<'a>(outline: &'a Outline, change: &Change) -> HashMap<&'a str, Own> {
    let mut functions = HashMap::new();
    if !change.is_upward() {
        return functions;
    }
    // ES does not let a shader define a function that it has itself.
    let written_in = change
        .from
        .filter(|from| !from.es)
        .map_or(100, |from| from.number);
    for function in &outline.functions {
        let name = outline.text(function.name);
        if FUNCTIONS
            .iter()
            .any(|(since, list)| *since > written_in && has(list, name))
        {
            let start = outline.words[function.name].span.start;
            let own = functions.entry(name).or_insert(Own {
                start,
                arities: HashSet::new(),
            });
            own.arities.insert(function.parameters);
        }
    }
    functions
}

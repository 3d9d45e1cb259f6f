//! Supplies the keywords, variables and functions that the core profile dropped.

use std::collections::BTreeSet;
use std::sync::LazyLock;

use super::PREFIX;
use super::functions::starts_with_picture;
use super::version::Change;
use crate::Result;
use crate::error::bail;
use crate::source::lexer::Lexer;
use crate::source::{Edits, Expanded, Node, Stage, Syntax, Tree, built_ins};

/// The file that messages about the supplied code name.
const FILE: &str = "<legacy GLSL>";
/// `gl_MaxTextureCoords` and `gl_MaxDrawBuffers`.
const MAX_ELEMENTS: u32 = 8;

/// What a vertex stage writes, and what the fragment stage calls it.
const VARYINGS: [(&str, &str); 4] = [
    ("gl_FrontColor", "gl_Color"),
    ("gl_FrontSecondaryColor", "gl_SecondaryColor"),
    ("gl_TexCoord", "gl_TexCoord"),
    ("gl_FogFragCoord", "gl_FogFragCoord"),
];

/// The shadow or rectangle sampler that an old texture function takes, and the plain one that its stand-in takes.
fn plain_sampler(function: &str) -> Option<(&'static str, &'static str)> {
    let has = |part: &str| function.contains(part);
    Some(match function.starts_with("shadow") {
        _ if has("Array") => return None,
        true if has("Rect") => ("sampler2DRectShadow", "sampler2D"),
        true if has("1D") => ("sampler1DShadow", "sampler1D"),
        true if has("2D") => ("sampler2DShadow", "sampler2D"),
        true => ("samplerCubeShadow", "samplerCube"),
        false if has("Rect") => ("sampler2DRect", "sampler2D"),
        false => return None,
    })
}

/// A dropped name, and the code that stands in for it.
struct Section {
    name: &'static str,
    code: String,
}

/// The sections of `legacy.glsl` in order. Each refers only to those above it.
static SECTIONS: LazyLock<Vec<Section>> = LazyLock::new(|| {
    let file = include_str!("../../../glsl/dialects/legacy.glsl");
    let parts = file
        .split("\n//: ")
        .skip(1)
        .filter_map(|part| part.split_once('\n'));
    let sections = parts.flat_map(|(names, code)| {
        let section = |name| Section {
            name,
            code: code.replace("THIS", &stand_in(name)),
        };
        names.split(' ').map(section)
    });
    sections.collect()
});

fn stand_in(name: &str) -> String {
    format!("{PREFIX}{}", name.strip_prefix("gl_").unwrap_or(name))
}

/// What the stages of a program must agree on.
#[derive(Default)]
pub(super) struct Between {
    has_vertex: bool,
    /// The vertex stage's names for what the fragment stage reads.
    read: Vec<&'static str>,
    tex_coords: u32,
}

impl Between {
    pub fn of<'a>(stages: impl Iterator<Item = (Stage, &'a Tree)>) -> Self {
        let mut between = Self::default();
        for (stage, tree) in stages {
            between.has_vertex |= stage == Stage::Vertex;
            between.tex_coords = between.tex_coords.max(length(tree, "gl_TexCoord"));
            let read = VARYINGS
                .iter()
                .filter(|(_, name)| stage == Stage::Fragment && tree.uses(name));
            between.read.extend(read.map(|(written, _)| written));
        }
        between
    }
}

/// How many elements of a built-in array the text can reach.
fn length(tree: &Tree, array: &str) -> u32 {
    let reach = |index: Option<u32>| index.map_or(MAX_ELEMENTS, |i| MAX_ELEMENTS.min(i + 1));
    tree.elements_used(array).map(reach).max().unwrap_or(0)
}

/// Whether it is a built-in variable that has a stand-in.
pub(super) fn supplies(name: &str) -> bool {
    name.starts_with("gl_") && SECTIONS.iter().any(|section| section.name == name)
}

/// The text's variables that would hide a built-in function for which a needed stand-in is a macro.
pub(super) fn hiding_names(tree: &Tree) -> impl Iterator<Item = &str> {
    let needed = SECTIONS.iter().filter(|section| tree.needs(section.name));
    let last_words = needed.filter_map(|section| section.code.split_whitespace().last());
    last_words.filter(|&name| {
        built_ins::is_function(name) && tree.named(name).any(|one| one.is(Syntax::Variable))
    })
}

/// Fails if a sampler that becomes a plain one also goes to a lookup of later GLSL, which would misread it.
pub(super) fn check_lookups(shader: &Expanded) -> Result<()> {
    let tree = shader.tree();
    let needed = SECTIONS
        .iter()
        .filter_map(|one| plain_sampler(one.name).filter(|_| tree.needs(one.name)));
    let special: BTreeSet<&str> = needed.map(|(old, _)| old).collect();
    for call in tree
        .all(Syntax::Call)
        .filter(|one| !special.is_empty() && one.is_free())
    {
        let sampler = call
            .child(0)
            .and_then(Node::accessed)
            .and_then(Node::declaration);
        if let Some(sampler) = sampler.filter(|one| special.contains(one.type_name()))
            && built_ins::is_function(call.text())
        {
            let (name, ty, place) = (sampler.text(), sampler.type_name(), shader.place_of(call));
            bail!(
                Unsupported,
                "{place}: `{name}` is a {ty}, and an effect's pictures are plain ones; read it only \
                 with the functions of GLSL 1.20, which have stand-ins, and not with `{}`",
                call.text()
            );
        }
    }
    Ok(())
}

pub(super) fn supply(edits: &mut Edits, stage: Stage, change: &Change, between: &Between) {
    let (tree, is_vertex) = (edits.tree, stage == Stage::Vertex);
    let lacks_packing = change.is_upward() && change.to < 420;
    // ES 1.00 lets a text add overloads of its own to a built-in function.
    let is_overloaded = |name: &str| {
        !tree.functions(name).any(starts_with_picture)
            && tree
                .named(name)
                .any(|one| one.calls_own() && starts_with_picture(one))
    };
    let is_wanted = |name: &str| {
        (lacks_packing || !name.contains("pack")) && (tree.needs(name) || is_overloaded(name))
    };
    let mut wanted: BTreeSet<usize> = (0..SECTIONS.len())
        .filter(|&i| is_wanted(SECTIONS[i].name))
        .collect();
    let names: Vec<&str> = wanted.iter().map(|&i| SECTIONS[i].name).collect();
    for name in &names {
        edits.rename(name, &stand_in(name), |_| false);
    }
    replace_keywords(edits, is_vertex);
    for (old, new) in names.iter().filter_map(|name| plain_sampler(name)) {
        edits.rename(old, new, |_| false);
    }

    if is_vertex {
        // A fragment stage may read what the vertex stage never wrote.
        wanted.extend((0..SECTIONS.len()).filter(|&i| between.read.contains(&SECTIONS[i].name)));
        let colors = VARYINGS[..2]
            .iter()
            .filter(|(name, _)| names.contains(name));
        let clamps: String = colors
            .map(|(name, _)| format!("{}_clamp(); ", stand_in(name)))
            .collect();
        if !clamps.is_empty() && tree.has_function("main") {
            edits.wrap_main(FILE, &stand_in("main"), &clamps);
        }
    }
    if !wanted.is_empty() {
        let settings = [
            ("VERTEX", is_vertex.into()),
            ("FRAGMENT", (stage == Stage::Fragment).into()),
            ("HAS_VERTEX", between.has_vertex.into()),
            ("TEX_COORDS", between.tex_coords),
            ("FRAG_DATA", length(tree, "gl_FragData")),
        ];
        let settings = settings.map(|(name, value)| format!("#define {PREFIX}{name} {value}\n"));
        edits
            .rewrite
            .preamble(FILE, &(settings.concat() + &code(wanted)));
    }
}

fn replace_keywords(edits: &mut Edits, is_vertex: bool) {
    let tree = edits.tree;
    // An extension has `varying out`.
    let has_side = |declaration: Node| declaration.has("in") || declaration.has("out");
    for varying in tree.named("varying") {
        if varying.is(Syntax::Qualifier) && varying.parent().is_some_and(has_side) {
            edits.remove(varying.words());
        }
    }
    let keywords = [
        ("attribute", "in"),
        ("varying", if is_vertex { "out" } else { "in" }),
        ("gl_FragDepthEXT", "gl_FragDepth"),
        ("samplerExternalOES", "sampler2D"),
    ];
    for (old, new) in keywords {
        if tree.named(old).next().is_some() || tree.needs(old) {
            edits.rename(old, new, |_| false);
        }
    }
}

/// The wanted sections, and those that they refer to.
fn code(mut wanted: BTreeSet<usize>) -> String {
    let mut parts = Vec::new();
    while let Some(index) = wanted.pop_last() {
        let code = SECTIONS[index].code.as_str();
        let names = Lexer::new(code).filter_map(|token| token.text.strip_prefix(PREFIX));
        for name in names {
            let is_it = |section: &Section| section.name.trim_start_matches("gl_") == name;
            wanted.extend(SECTIONS[..index].iter().position(is_it));
        }
        parts.push(code);
    }
    parts.reverse();
    parts.join("\n")
}

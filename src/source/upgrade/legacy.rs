//! Supplies the keywords, variables and functions that the core profile dropped.

use std::collections::{BTreeSet, HashMap};
use std::sync::LazyLock;

use super::PREFIX;
use super::edits::Edits;
use super::outline::{Outline, Place};
use super::version::Change;
use crate::source::lexer::Lexer;
use crate::source::{Branch, Rewrite, Stage};

/// The file that messages about the supplied code name.
const FILE: &str = "<legacy GLSL>";
/// `gl_MaxTextureCoords` and `gl_MaxDrawBuffers`.
const MAX_ELEMENTS: usize = 8;

/// What a vertex stage writes, and what the fragment stage calls it.
const VARYINGS: [(&str, &str); 4] = [
    ("gl_FrontColor", "gl_Color"),
    ("gl_FrontSecondaryColor", "gl_SecondaryColor"),
    ("gl_TexCoord", "gl_TexCoord"),
    ("gl_FogFragCoord", "gl_FogFragCoord"),
];

/// The stand-ins for the functions that start so take a plain sampler in place of the special one.
const SAMPLERS: [(&str, &str, &str); 4] = [
    ("texture2DRect", "sampler2DRect", "sampler2D"),
    ("shadow1D", "sampler1DShadow", "sampler1D"),
    ("shadow2D", "sampler2DShadow", "sampler2D"),
    ("shadow2DRect", "sampler2DRectShadow", "sampler2D"),
];

/// A dropped name, and the code that stands in for it.
struct Section {
    name: &'static str,
    code: String,
}

/// In the order of the file, in which a section only refers to those above it.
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
    tex_coords: usize,
}

impl Between {
    pub fn of<'a>(stages: impl Iterator<Item = (Stage, &'a Outline<'a>)>) -> Self {
        let mut between = Self::default();
        for (stage, outline) in stages {
            between.has_vertex |= stage == Stage::Vertex;
            between.tex_coords = between.tex_coords.max(length(outline, "gl_TexCoord"));
            let read = VARYINGS
                .iter()
                .filter(|(_, name)| stage == Stage::Fragment && outline.uses(name));
            between.read.extend(read.map(|(written, _)| written));
        }
        between
    }
}

/// How many elements of a built-in array the text can reach.
fn length(outline: &Outline, array: &str) -> usize {
    let uses = (0..outline.words.len()).filter(|&at| outline.text(at) == array);
    let reach = uses.map(|at| match outline.text(at + 2).parse::<u8>() {
        Ok(index) if outline.text(at + 3) == "]" => MAX_ELEMENTS.min(usize::from(index) + 1),
        _ => MAX_ELEMENTS,
    });
    reach
        .max()
        .unwrap_or(if outline.uses(array) { MAX_ELEMENTS } else { 0 })
}

/// Says whether there was anything to supply.
pub(super) fn supply(
    rewrite: &mut Rewrite,
    outline: &Outline,
    stage: Stage,
    change: &Change,
    between: &Between,
) -> bool {
    let lacks_packing = change.is_upward() && change.to < 420;
    let is_wanted = |name: &str| match name {
        _ if name.starts_with("gl_") => outline.uses(name),
        _ => (lacks_packing || !name.contains("pack")) && outline.needs(name),
    };
    let mut wanted: BTreeSet<usize> = (0..SECTIONS.len())
        .filter(|&i| is_wanted(SECTIONS[i].name))
        .collect();
    let names = wanted.iter().map(|&i| SECTIONS[i].name);
    let mut renamed: HashMap<&str, String> = names.map(|name| (name, stand_in(name))).collect();

    let is_vertex = stage == Stage::Vertex;
    let keywords = [
        ("attribute", "in"),
        ("varying", if is_vertex { "out" } else { "in" }),
        ("gl_FragDepthEXT", "gl_FragDepth"),
        ("samplerExternalOES", "sampler2D"),
    ];
    let keywords = keywords.into_iter().filter(|(old, _)| outline.uses(old));
    renamed.extend(keywords.map(|(old, new)| (old, new.to_owned())));

    for (function, old, new) in SAMPLERS {
        if renamed.keys().any(|name| name.starts_with(function)) {
            renamed.insert(old, new.to_owned());
        }
    }

    let mut changed = remove_declarations(rewrite, outline, change, &renamed);
    if is_vertex {
        // A fragment stage may read what the vertex stage never wrote.
        wanted.extend((0..SECTIONS.len()).filter(|&i| between.read.contains(&SECTIONS[i].name)));
        let colors = VARYINGS[..2]
            .iter()
            .filter_map(|(name, _)| renamed.get(name));
        let clamps: String = colors.map(|name| format!("{name}_clamp(); ")).collect();
        if !clamps.is_empty() && outline.has_function("main") {
            rewrite.epilogue(FILE, &format!("void main() {{ {PREFIX}main(); {clamps}}}"));
            renamed.insert("main", stand_in("main"));
        }
    }

    if !renamed.is_empty() {
        let mut tokens = outline
            .shader
            .tokens()
            .filter(|one| one.branch != Branch::Off)
            .peekable();
        while let Some(token) = tokens.next().map(|lexeme| lexeme.token) {
            let Some(new) = renamed.get(token.text) else {
                continue;
            };
            let has_direction = tokens
                .peek()
                .is_some_and(|next| matches!(next.token.text, "in" | "out"));
            rewrite.replace(
                token.span(),
                if token.text == "varying" && has_direction {
                    ""
                } else {
                    new
                },
            );
        }
        changed = true;
    }
    if !wanted.is_empty() {
        let settings = [
            ("VERTEX", usize::from(is_vertex)),
            ("FRAGMENT", usize::from(stage == Stage::Fragment)),
            ("HAS_VERTEX", usize::from(between.has_vertex)),
            ("TEX_COORDS", between.tex_coords),
            ("FRAG_DATA", length(outline, "gl_FragData")),
        ];
        let settings = settings.map(|(name, value)| format!("#define {PREFIX}{name} {value}\n"));
        rewrite.preamble(FILE, &(settings.concat() + &code(wanted)));
        changed = true;
    }
    changed
}

/// Drops `varying vec4 gl_TexCoord[2];`, and the precision of samplers, which only ES can state.
fn remove_declarations(
    rewrite: &mut Rewrite,
    outline: &Outline,
    change: &Change,
    renamed: &HashMap<&str, String>,
) -> bool {
    let redeclared = outline.variables.iter().filter(|variable| {
        variable.place == Place::Global && renamed.contains_key(outline.text(variable.name))
    });
    let redeclared = redeclared.map(|variable| variable.start..variable.after + 1);
    let precisions = (0..outline.words.len()).filter(|&at| {
        change.is_upward()
            && outline.text(at) == "precision"
            && outline.text(at + 1).ends_with('p')
            && !matches!(outline.text(at + 2), "float" | "int")
    });
    let statements = redeclared.chain(precisions.map(|at| at..at + 4));
    let statements: Vec<_> = statements
        .filter(|words| outline.text(words.end - 1) == ";")
        .collect();
    if statements.is_empty() {
        return false;
    }
    let mut edits = Edits::new(outline);
    for words in statements {
        edits.remove(words);
    }
    edits.finish(rewrite)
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

//! Formats that may be taken for shaders and that glowline does not run. Each is refused by its name.

use crate::source::lexer::{Item, Kind, Lexer};
use crate::source::{Branch, Diagnostic, Location, Preprocessor, Source, Tree};
use crate::{ErrorKind, Result};

/// Fails if the text is in one of these formats. `tree` is its tree, unless it could not be expanded.
pub(super) fn check(source: &Source, tree: Option<&Tree>) -> Result<()> {
    let text = source.text();
    // Each directive that is not within a branch that is off.
    let lines = Preprocessor::new()
        .items(text)
        .filter_map(|(item, [before, after])| match item {
            Item::Directive(line) if before.max(after) != Branch::Off || line.name == "elif" => {
                Some(line)
            }
            _ => None,
        });
    let lines = Vec::from_iter(lines);
    let directive = |names: &[&str], words: &[&str]| {
        let has = |rest: &str, word: &&str| Lexer::new(rest).any(|token| token.text == *word);
        let mut named = lines.iter().filter(|line| names.contains(&line.name));
        Some(
            named
                .find(|line| words.iter().all(|word| has(line.rest, word)))?
                .span
                .clone(),
        )
    };
    let has_main = tree.is_some_and(|tree| tree.has_function("main") || tree.uses("mainImage"));
    let tests = |name| directive(&["if", "ifdef", "elif"], &[name]);
    let hook = || {
        let mut comments = Lexer::new(text).filter(|token| token.kind == Kind::Comment);
        comments
            .find(|comment| comment.text.starts_with("//!HOOK"))
            .map(|comment| comment.span())
    };
    // A slang shader's stages often stand in an included file.
    let slang = || {
        let is_only_includes =
            source.name().ends_with(".slang") && Lexer::new(text).all(|token| token.text != "main");
        directive(&["pragma"], &["stage", "vertex"])
            .or_else(|| directive(&["include"], &[]).filter(|_| is_only_includes))
    };
    let preset = || {
        let mut tokens = Lexer::new(text).significant();
        let key = tokens.clone().zip(tokens.by_ref().skip(1));
        let key = key
            .take(10_000)
            .find(|(key, is)| key.text == "shader0" && is.text == "=");
        key.map(|(key, _)| key.span())
            .or_else(|| directive(&["reference"], &[]))
    };
    let table = || {
        let mut tokens = Lexer::new(text).significant().take(10_000);
        let size = tokens.find(|token| matches!(token.text, "LUT_3D_SIZE" | "LUT_1D_SIZE"));
        size.map(|size| size.span())
    };

    let (format, span, help) = if let Some(span) = slang() {
        (
            "a RetroArch slang shader",
            span,
            "it is written for Vulkan. Put the part below `#pragma stage fragment` in a `.frag` file, \
            and declare its uniforms and samplers there, with no `layout` and in no block",
        )
    } else if has_main {
        return Ok(());
    } else if let Some(span) = tests("VERTEX").and(tests("FRAGMENT")) {
        (
            "a RetroArch (libretro) shader, with both stages in one file",
            span,
            "`-D FRAGMENT` runs its fragment stage alone; give its sizes with `--set`",
        )
    } else if let Some(span) = preset() {
        (
            "a RetroArch preset",
            span,
            "it only lists shaders, which stand in files of their own",
        )
    } else if let Some(span) = table() {
        (
            "a colour table",
            span,
            "give it to a shader's `uniform sampler3D Table` with `--set Table=FILE`, and look each colour \
            up with `Graded(Table, color.rgb)` from `#include <glowline/lut.glsl>`",
        )
    } else if let Some(span) = hook() {
        (
            "an mpv user shader",
            span,
            "to port one pass, put `uniform sampler2D HOOKED; in vec2 uv;` above it and \
            `void main() { gl_FragColor = hook(); }` below, and write `texture(HOOKED, uv)` for \
            `HOOKED_tex(HOOKED_pos)`",
        )
    } else {
        return Ok(());
    };
    let name = source.name();
    let error = Diagnostic::error(format!("this marks it as {format}"))
        .at(Location::new(name, text).part(span))
        .with_help(help);
    Err(error.into_error(
        ErrorKind::Unsupported,
        format!("glowline does not run {name}: it is {format}"),
    ))
}

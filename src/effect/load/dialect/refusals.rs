//! Formats that look like GLSL and that glowline does not run. Each is refused by its name.

use crate::source::lexer::{Item, Kind, Lexer, items};
use crate::source::upgrade::Outline;
use crate::source::{Diagnostic, Location, Source};
use crate::{ErrorKind, Result};

/// `outline` is that of the text as it would be compiled, if it gets so far.
pub(super) fn check(source: &Source, outline: Option<&Outline>) -> Result<()> {
    let text = source.text();
    let directive = |names: &[&str], word: &str| {
        items(text).find_map(|item| match item {
            Item::Directive(directive) if names.contains(&directive.name) => {
                let mut words = Lexer::new(directive.rest);
                words
                    .any(|token| token.text == word)
                    .then_some(directive.span)
            }
            _ => None,
        })
    };
    let first = |name| {
        items(text).find_map(|item| match item {
            Item::Directive(directive) if directive.name == name => Some(directive.span),
            _ => None,
        })
    };
    let tests = |name| directive(&["if", "ifdef", "elif"], name);
    let hook = || {
        let mut comments = Lexer::new(text).filter(|token| token.kind == Kind::Comment);
        comments
            .find(|comment| comment.text.starts_with("//!HOOK"))
            .map(|comment| comment.span())
    };
    // Its stages often stand in an included file.
    let slang = || {
        let is_only_includes = source.name().ends_with(".slang") && !text.contains("main");
        let vertex =
            directive(&["pragma"], "vertex").filter(|at| text[at.clone()].contains("stage"));
        vertex.or_else(|| first("include").filter(|_| is_only_includes))
    };
    let preset = || {
        let mut tokens = Lexer::new(text).significant();
        let key = tokens.clone().zip(tokens.by_ref().skip(1));
        let key = key
            .take(10_000)
            .find(|(key, is)| key.text == "shader0" && is.text == "=");
        key.map(|(key, _)| key.span())
            .or_else(|| first("reference"))
    };
    let has_main = outline.is_some_and(|outline| outline.uses("main") || outline.uses("mainImage"));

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

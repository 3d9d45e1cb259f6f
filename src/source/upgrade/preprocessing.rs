//! Evens out the differences between preprocessors.

use std::collections::HashMap;

use crate::source::lexer::{JOINT, Lexer};
use crate::source::syntax::preprocessor::DIRECTIVES;
use crate::source::{Branch, Expanded, Lexeme, Rewrite, has};

/// Takes out each backslash that ends a line, which GLSL knows only from 4.20 on.
pub(super) fn join_lines(shader: &Expanded, rewrite: &mut Rewrite) {
    for token in
        Lexer::new(shader.text()).filter(|token| token.is_blank() && token.text.contains(JOINT))
    {
        let is_only_joints = token.text.trim_start_matches(JOINT).is_empty();
        rewrite.replace(token.span(), if is_only_joints { "" } else { " " });
    }
}

/// Steers round what Mesa's preprocessor does and a browser's does not:
///
/// - It hands the compiler text rather than tokens, so `-x` turns into `--1.0` if `x` is `-1.0`.
/// - It trips on unknown directives in a branch that is off.
/// - It misses the following directives if a `)` comes straight after the name of a macro that takes arguments.
pub(super) fn as_in_a_browser(shader: &Expanded, rewrite: &mut Rewrite) {
    const NOTHING: &str = "glowline_NOTHING";

    let macros = shader
        .macros()
        .map(|one| (one.name, one.parameters.is_some()));
    let takes_arguments: HashMap<String, bool> = macros.collect();
    let (mut before, mut needs_nothing) = ("", false);
    let mut lexemes = shader.tokens().peekable();
    while let Some(Lexeme {
        token,
        directive,
        branch,
    }) = lexemes.next()
    {
        let after = lexemes.peek().map_or("", |next| next.token.text);
        let touches_macro = || {
            [before, after]
                .iter()
                .any(|name| takes_arguments.contains_key(*name))
        };
        match (directive, token.text) {
            (Some(name), text)
                if branch == Branch::Off
                    && before == "#"
                    && text == name
                    && !has(DIRECTIVES, name) =>
            {
                rewrite.replace(token.span(), "pragma");
            }
            _ if branch == Branch::Off => {}
            (None | Some("define"), sign @ ("+" | "-"))
                if directive.is_some() || touches_macro() =>
            {
                rewrite.replace(token.span(), format!(" {sign} "));
            }
            (None, ")") if takes_arguments.get(before) == Some(&true) => {
                rewrite.insert(token.start, format!(" {NOTHING}"));
                needs_nothing = true;
            }
            // `zero` makes this change too, but cannot reach into a macro that names itself.
            (Some("define"), "out")
                if matches!(before, "(" | ",") && !matches!(after, ")" | ",") =>
            {
                rewrite.replace(token.span(), "inout");
            }
            _ => {}
        }
        before = token.text;
    }
    if needs_nothing {
        rewrite.directives("<version>", &format!("#define {NOTHING}"));
    }
}

//! What copying from a PDF or a web page does to code.

use super::vocabulary::{STORAGE, TYPES};
use crate::files::{SAVE_AS_UTF8, UNREADABLE};
use crate::source::syntax::lexer::{Kind, Lexer};
use crate::source::{Diagnostic, Location, built_ins, has};

/// The name of a character that passes for plain text, and what to do about it.
pub(in crate::source) fn lookalike(c: char) -> Option<(&'static str, &'static str)> {
    Some(match c {
        '\u{a0}' | '\u{202f}' | '\u{2007}' => {
            ("non-breaking space", "replace it with an ordinary space")
        }
        '\u{2000}'..='\u{200a}' | '\u{205f}' | '\u{3000}' | '␣' => {
            ("typographic space", "replace it with an ordinary space")
        }
        '\u{200b}'..='\u{200f}' | '\u{2060}' | '\u{feff}' | '\u{ad}' => {
            ("invisible character", "delete it")
        }
        '\u{2028}' | '\u{2029}' | '\u{85}' => (
            "Unicode line separator",
            "replace it with an ordinary line end",
        ),
        '“' | '”' | '„' | '‟' | '‘' | '’' | '‚' | '«' | '»' => {
            ("curly quote", "replace it with a straight `\"`")
        }
        '−' | '\u{2010}'..='\u{2015}' => ("typographic dash", "replace it with `-`"),
        '∗' | '×' | '·' | '⋅' => ("typographic multiplication sign", "replace it with `*`"),
        '⁄' | '∕' | '÷' => ("typographic division sign", "replace it with `/`"),
        '≤' | '≥' | '≠' => (
            "typographic comparison sign",
            "replace it with `<=`, `>=` or `!=`",
        ),
        'ˆ' | '˜' | '∼' => ("typographic accent", "replace it with `^` or `~`"),
        '\u{fb00}'..='\u{fb04}' => ("ligature", "type its letters one by one"),
        '\u{37e}' | '\u{ff01}'..='\u{ff5e}' => ("lookalike of an ASCII character", "type it again"),
        _ => return None,
    })
}

/// Names the character at `location`, which GLSL does not have.
pub(in crate::source) fn foreign(location: Location) -> Diagnostic {
    let c = location.text().chars().next().unwrap_or_default();
    if c == UNREADABLE {
        let error = Diagnostic::error("this code has bytes that are not UTF-8").at(location);
        return error.with_help(format!(
            "{SAVE_AS_UTF8}, and use only ASCII outside comments"
        ));
    }
    if let Some(words) = rest_of_comment(&location) {
        let error = Diagnostic::error("these words are not GLSL").at(words);
        return error.with_help(JOIN_COMMENT);
    }
    let code = format!("U+{:04X}", u32::from(c));
    match lookalike(c) {
        Some((name, mend)) => Diagnostic::error(format!("{name} ({code}) in code"))
            .with_note("text pasted from a PDF or a web page often has these")
            .with_help(mend),
        None => Diagnostic::error(format!(
            "the character `{}` ({code}) is not part of GLSL",
            c.escape_debug()
        ))
        .with_help("outside comments, use only ASCII: no accents in names"),
    }
    .at(location)
}

/// Finds a listing's line numbers: three lines in a row that begin with consecutive numbers and no operator.
pub(in crate::source) fn line_numbers(file: &Location) -> Option<Diagnostic> {
    let mut tokens = Lexer::new(file.text())
        .filter(|token| token.kind != Kind::Space)
        .peekable();
    let (mut run, mut starts_line) = (Vec::new(), true);
    while let Some(token) = tokens.next() {
        if std::mem::replace(&mut starts_line, token.kind == Kind::Newline) && !token.is_blank() {
            let is_operand = tokens
                .peek()
                .is_some_and(|next| next.kind == Kind::Symbol && !"#@{}:".contains(next.text));
            match token.text.trim_end_matches('.').parse::<u32>() {
                Ok(number) if !is_operand => {
                    if run
                        .last()
                        .is_some_and(|&(last, _)| number.checked_sub(last) != Some(1))
                    {
                        run.clear();
                    }
                    run.push((number, token.span()));
                }
                _ => run.clear(),
            }
        }
        if let [(_, first), _, _] = &run[..] {
            return Some(
                Diagnostic::error(
                    "these lines begin with line numbers, as when a listing is pasted from a PDF",
                )
                .at(file.part(first.clone()))
                .with_help("delete the number at the start of each line"),
            );
        }
    }
    None
}

/// The line at `location`, if it is words that a page's width broke off the `//` comment above it.
pub(super) fn rest_of_comment(location: &Location) -> Option<Location> {
    let file = &location.file;
    let (index, line) = file.line_at(location.span.start);
    let above = || Lexer::within(&file.text, file.line(index.wrapping_sub(1)));
    let has_comment = above().last()?.text.starts_with("//");
    let code = above().significant().last();
    let ends_code = code.is_none_or(|last| matches!(last.text, ";" | ")" | "{" | "}" | "else"));

    let text = file.text[line.clone()].trim();
    let first = text.split([' ', '\t']).next()?;
    let others = "case switch break continue struct precision";
    let is_keyword = built_ins::begins_statement(first)
        || [STORAGE, TYPES, others].iter().any(|list| has(list, first));
    let is_prose = text.starts_with(char::is_alphabetic)
        && !text.contains([';', '{', '}', '='])
        && !first.contains(['(', '[', '+']);
    let start = line.start + file.text[line].find(text)?;
    (has_comment && ends_code && is_prose && !is_keyword).then(|| Location {
        span: start..start + text.len(),
        ..location.clone()
    })
}

pub(super) const JOIN_COMMENT: &str =
    "this is the rest of the comment on the line above: begin it with `//`";

/// Finds the line that opens a block of code in Markdown.
pub(in crate::source) fn markdown_fence(file: &Location) -> Option<Diagnostic> {
    let text = Some(file.text()).filter(|text| text.contains("```") || text.contains("~~~"))?;
    let opens = |at: usize| {
        ["```", "~~~"]
            .iter()
            .any(|fence| text[at..].starts_with(fence))
            && matches!(
                text[..at].trim_end_matches([' ', '\t']).chars().last(),
                None | Some('\n')
            )
    };
    // Below a condition, it may stand in a branch that is off.
    let tokens = Lexer::new(text).significant();
    let mut lead = tokens.take_while(|token| {
        !(token.text.starts_with("if") && text[..token.start].trim_end().ends_with('#'))
    });
    let start = lead.find(|token| opens(token.start))?.start;
    let end = text[start..]
        .find('\n')
        .map_or(text.len(), |length| start + length);
    let error =
        Diagnostic::error("the code is still in a Markdown fence").at(file.part(start..end));
    Some(error.with_help("keep only what stands between this line and the one that closes it"))
}

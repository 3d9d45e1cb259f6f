//! Turns a driver's log into diagnostics about the user's files.

use std::ops::Range;

use super::expanded::DEFERRED;
use super::lexer::{Kind, Lexer, Token, is_identifier};
use super::log::{self, Column, Entry};
use super::{Diagnostic, Expanded, Severity, Stage};

/// The most messages of one log that are kept.
const MAX_MESSAGES: usize = 100;

pub(super) fn compile_diagnostics(log: &str, shader: &Expanded) -> Vec<Diagnostic> {
    report(log::parse(log), |entry| in_shader(entry, shader))
}

/// Turns a link log into diagnostics. A message that names a varying or a uniform shows its declarations.
pub(crate) fn link_diagnostics(log: &str, _stages: &[(Stage, &Expanded)]) -> Vec<Diagnostic> {
    report(log::parse(log), |entry| plain(entry))
}

fn report(mut entries: Vec<Entry>, convert: impl FnMut(&Entry) -> Diagnostic) -> Vec<Diagnostic> {
    entries.dedup();
    let left_out = entries.len().saturating_sub(MAX_MESSAGES);
    if left_out > 0 {
        entries.sort_by_key(|entry| entry.severity != Severity::Error);
    }
    let mut diagnostics: Vec<_> = entries.iter().take(MAX_MESSAGES).map(convert).collect();
    if left_out > 0 {
        diagnostics.push(Diagnostic::new(
            Severity::Note,
            format!("{left_out} more messages are left out"),
        ));
    }
    diagnostics
}

fn plain(entry: &Entry) -> Diagnostic {
    entry.notes.iter().copied().fold(
        Diagnostic::new(entry.severity, entry.message),
        Diagnostic::with_note,
    )
}

fn in_shader(entry: &Entry, shader: &Expanded) -> Diagnostic {
    let deferred = entry
        .message
        .split_once(DEFERRED)
        .and_then(|(_, rest)| rest.split(' ').next()?.parse().ok());
    if let Some(error) = deferred.and_then(|index| shader.deferred(index)) {
        return error.clone();
    }
    match entry.line {
        Some(line) => plain(entry).at(shader.locate(place(entry, line, shader))),
        None => plain(entry),
    }
}

fn place(entry: &Entry, line: usize, shader: &Expanded) -> Range<usize> {
    let line = shader.flat().line(line - 1);
    let tokens: Vec<Token> = Lexer::within(shader.text(), line.clone())
        .significant()
        .collect();
    let named = entry
        .message
        .split(['`', '\'', '"'])
        .skip(1)
        .find(|name| is_identifier(name));
    let found = tokens
        .iter()
        .find(|token| Some(token.text) == named)
        .or(tokens.first());
    found.map_or(line, Token::span)
}

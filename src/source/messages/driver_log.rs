//! Reads the info logs of Mesa, NVIDIA, AMD, Intel and Apple.

use crate::source::syntax::lexer::{Kind, Lexer};
use crate::source::{Severity, Stage};

/// One message of a log.
#[derive(Debug, PartialEq)]
pub(in crate::source) struct Entry<'a> {
    pub severity: Severity,
    /// The line of the flat text, counted from 1.
    pub line: Option<usize>,
    pub column: Column,
    pub message: &'a str,
    /// The indented lines that follow it.
    pub notes: Vec<&'a str>,
    /// The stage that NVIDIA's link log has it under.
    pub stage: Option<Stage>,
}

impl<'a> Entry<'a> {
    /// Whether the message has any of `phrases`, which are in lower case.
    pub fn says(&self, phrases: &[&str]) -> bool {
        let message = self.message.to_ascii_lowercase();
        phrases.iter().any(|phrase| message.contains(phrase))
    }

    /// The name or number that the message is about.
    pub fn name(&self) -> Option<&'a str> {
        let first = Lexer::new(self.unquoted().or_else(|| self.quoted())?).next()?;
        matches!(first.kind, Kind::Identifier | Kind::Number).then_some(first.text)
    }

    fn quoted(&self) -> Option<&'a str> {
        let message = self
            .message
            .split_once("at token ")
            .map_or(self.message, |(_, token)| token);
        let mut parts = message.split(['`', '\'', '"']);
        // What is converted "from" is a type, which need not be written on the line.
        let is_type = parts.next()?.trim_end_matches([' ', ':']).ends_with("from");
        parts.next().filter(|_| !is_type)
    }

    /// AMD's numbered messages end in the bare name: `(#143) Undeclared identifier: shade`.
    fn unquoted(&self) -> Option<&'a str> {
        let (before, last) = self.message.strip_prefix("(#")?.rsplit_once(' ')?;
        let follows = |word: &&str| before.ends_with(word);
        let is_name = [":", "identifier", "found"].iter().any(follows);
        (is_name && !last.contains(['\'', '"'])).then_some(last)
    }

    /// A second line of the flat text that NVIDIA's message names, as in `declaration at 0(96)`. It
    /// comes with the words that name it.
    pub fn other_line(&self) -> Option<(usize, &'a str)> {
        let words = &self.message[self.message.find(" at 0(")? + " at ".len()..];
        let (line, rest) = number(&words["0(".len()..], ")")?;
        (line > 0).then_some((line, &words[..words.len() - rest.len()]))
    }

    /// Whether it says nothing of the text: that all went well, that errors follow, or, from Apple, that
    /// a varying is not needed, which is no fault.
    fn is_idle(&self) -> bool {
        let is_news = self.says(&["failed"]);
        let is_idle = self.says(&[
            "no errors.",
            "successfully compiled to run",
            "shader(s) linked",
            "' not read by ",
        ]);
        !self.message.contains(char::is_alphanumeric)
            || self.says(&["failed to compile with the following"])
            || (is_idle && !is_news && self.severity != Severity::Error)
    }

    /// Whether it only repeats the error `before` it, as when an unknown name is also said to be no number.
    pub fn follows_from(&self, before: &Self) -> bool {
        let is_echo = self.says(&[
            "type error",
            "(error,",
            "(error)",
            ", error,",
            ", error)",
            "error_tok",
        ]);
        let is_total = self.says(&["compilation terminated", "compilation errors."]);
        let mut echoes = self.says(&["must be numeric", "type mismatch", "non-numeric data type"]);
        // AMD and Intel go on with the unknown name as a float.
        echoes |= self.column == Column::None
            && self.says(&[
                "cannot convert",
                "field selection",
                "is not of type array",
                "wrong operand types",
                "no matching overloaded",
                "function is not known",
            ]);
        let may_be_echo = echoes
            && self.line == before.line
            && before.says(&[
                "undeclared",
                "no function",
                "no matching",
                "swizzle",
                "construct",
            ]);
        (before.severity == Severity::Error && (is_echo || may_be_echo))
            || (is_total && before.line.is_some())
    }
}

/// The column of a message, counted from 1. Only Mesa gives one.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::source) enum Column {
    None,
    /// It counts in the text as it was given.
    Raw(usize),
    /// It counts in the output of Mesa's preprocessor.
    Preprocessed(usize),
}

pub(in crate::source) fn parse(log: &str) -> Vec<Entry<'_>> {
    let (mut entries, mut stage): (Vec<Entry>, _) = (Vec::new(), None);
    for line in log.split(['\n', '\r', '\0']) {
        // Mesa ends some warnings with a line end and then a full stop.
        let text = line.strip_prefix('.').unwrap_or(line).trim();
        if text.is_empty() {
            continue;
        }
        let mut entry = mesa(text)
            .or_else(|| nvidia(text))
            .unwrap_or_else(|| labelled(text));
        // NVIDIA heads each stage's messages with a line such as `Fragment info`.
        let heading = text.strip_suffix(" info").and_then(stage_in);
        stage = heading.or(stage);
        if heading.is_some() && entry.line.is_none() || entry.is_idle() {
            continue;
        }
        entry.stage = stage;
        // Mesa lists overloads as further errors at the same place, with the message indented.
        let is_indented = match entry.line {
            Some(_) => entry.message.starts_with("  "),
            None => entry.severity == Severity::Note && line.starts_with([' ', '\t']),
        };
        entry.message = entry.message.trim();
        match entries.last_mut() {
            Some(last) if is_indented && (entry.line.is_none() || entry.line == last.line) => {
                last.notes.push(entry.message)
            }
            _ => entries.push(entry),
        }
    }
    entries
}

/// Reads `0:39(16): error: …` and `0:3(89): preprocessor error: …`
fn mesa(text: &str) -> Option<Entry<'_>> {
    let (_, rest) = number(text, ":")?;
    let (line, rest) = number(rest, "(")?;
    let (column, rest) = number(rest, "):")?;
    let (column, rest) = match rest.strip_prefix(" preprocessor") {
        Some(rest) => (Column::Raw(column), rest),
        None => (Column::Preprocessed(column), rest),
    };
    let (severity, message) = severity(rest).unwrap_or((Severity::Error, rest));
    Some(Entry {
        column,
        ..entry(severity, line, message)
    })
}

/// Reads `0(3) : error C0000: …`
fn nvidia(text: &str) -> Option<Entry<'_>> {
    let rest = text
        .trim_start_matches(|c: char| c.is_ascii_digit())
        .strip_prefix('(')?;
    let (line, rest) = number(rest, ")")?;
    let (severity, message) = severity(rest.trim_start().strip_prefix(':')?)?;
    Some(entry(severity, line, message.trim_start()))
}

/// Reads `ERROR: 0:69: …` and `error: …`. Any other line becomes a note.
fn labelled(text: &str) -> Entry<'_> {
    let Some((severity, rest)) = severity(text) else {
        return entry(Severity::Note, 0, text);
    };
    let place = number(rest.trim_start(), ":").and_then(|(_, rest)| number(rest, ":"));
    let (line, message) = place.unwrap_or((0, rest));
    // AMD says the severity again before its number: `error(#143)`.
    let message = message.trim_start();
    let numbered = message.trim_start_matches(|c: char| c.is_ascii_lowercase());
    let is_numbered = numbered.starts_with("(#");
    entry(severity, line, if is_numbered { numbered } else { message })
}

/// A message with no column. Line 0 is how drivers say "nowhere".
pub(super) fn entry(severity: Severity, line: usize, message: &str) -> Entry<'_> {
    Entry {
        severity,
        line: (line > 0).then_some(line),
        column: Column::None,
        message,
        notes: Vec::new(),
        stage: None,
    }
}

/// A number followed by `then`, and the text after both.
fn number<'a>(text: &'a str, then: &str) -> Option<(usize, &'a str)> {
    let rest = text.trim_start_matches(|c: char| c.is_ascii_digit());
    Some((
        text[..text.len() - rest.len()].parse().ok()?,
        rest.strip_prefix(then)?,
    ))
}

fn severity(text: &str) -> Option<(Severity, &str)> {
    let text = text.trim_start();
    let (word, rest) = text
        .strip_prefix("fatal ")
        .unwrap_or(text)
        .split_once([':', ' '])?;
    let severity = match word.to_ascii_lowercase().as_str() {
        "error" => Severity::Error,
        "warning" => Severity::Warning,
        "info" | "note" => Severity::Note,
        _ => return None,
    };
    Some((severity, rest))
}

/// The first stage that a message speaks of.
pub(super) fn stage_in(message: &str) -> Option<Stage> {
    let message = message.to_lowercase();
    let stages = [
        Stage::Vertex,
        Stage::TessControl,
        Stage::TessEvaluation,
        Stage::Geometry,
        Stage::Fragment,
        Stage::Compute,
    ];
    let mentions = stages
        .into_iter()
        .filter_map(|stage| Some((message.find(&stage.to_string())?, stage)));
    mentions.min().map(|(_, stage)| stage)
}

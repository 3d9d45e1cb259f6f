//! JSON as people write it by hand, with the place of every value.
//!
//! jsonc-parser reads it, so it may have comments, a comma too many, and numbers such as `.5`. Keys
//! match in any letter case, and numbers, strings and switches stand for each other.

use std::ops::Range;

use jsonc_parser::common::Ranged;
use jsonc_parser::errors::{ParseError, ParseErrorKind};
use jsonc_parser::{CollectOptions, ParseOptions, ast};

use crate::source::{Diagnostic, Location};
use crate::{Error, ErrorKind, Result};

/// Each value but one follows a comma, a bracket or a brace, so this also limits the values.
const MAX_MARKS: usize = 1_000_000;

pub(super) struct Json {
    value: JsonValue,
    span: Range<usize>,
}

enum JsonValue {
    Null,
    Bool(bool),
    Number(f64),
    Text(String),
    List(Vec<Json>),
    Map(Vec<(String, Json)>),
}

/// A text that holds JSON.
pub(super) struct Document {
    place: Location,
    /// The summary of any error in the text.
    summary: String,
}

impl Document {
    pub fn new(place: Location, what: &str) -> Self {
        Self {
            summary: format!("cannot read {} as {what}", place.file()),
            place,
        }
    }

    pub fn parse(&self) -> Result<Json> {
        self.parse_as(self.place.text())
    }

    /// Parses a header that is typed by hand, in which a description may run over several lines. Line ends
    /// become blanks, but for those that may end a comment.
    pub fn parse_joining_lines(&self) -> Result<Json> {
        let lines = self.place.text().split_inclusive('\n');
        let joined = lines.map(|line| match line.replace("://", "").contains("//") {
            true => line.replace('\t', " "),
            false => line.replace(['\t', '\n'], " "),
        });
        self.parse_as(&joined.collect::<String>())
    }

    /// Parses a text that has each value at the offset where the document has it.
    fn parse_as(&self, text: &str) -> Result<Json> {
        if let Some((at, _)) = text.match_indices([',', '[', '{']).nth(MAX_MARKS) {
            let message = format!("there are more values than the limit of {MAX_MARKS}");
            return Err(self.fail(ErrorKind::Limit, at..at + 1, Diagnostic::error(message)));
        }
        let options = ParseOptions {
            allow_missing_commas: false,
            allow_loose_object_property_names: false,
            // These would drop the backslashes of a Windows path.
            allow_extended_string_escapes: false,
            allow_hexadecimal_numbers: false,
            ..ParseOptions::default()
        };
        match jsonc_parser::parse_to_ast(text, &CollectOptions::default(), &options) {
            Ok(parsed) => (parsed.value.map(Json::from))
                .ok_or_else(|| self.fail(ErrorKind::Parse, 0..0, Diagnostic::error("it is empty"))),
            Err(error) => Err(self.explain(&error)),
        }
    }

    fn explain(&self, error: &ParseError) -> Error {
        let span = error.range().start..error.range().end;
        let mut message = error.kind().to_string();
        message[..1].make_ascii_lowercase();
        let mut diagnostic = Diagnostic::error(message);
        let rest = self.place.text().get(span.start..).unwrap_or_default();
        if rest.starts_with(['“', '”', '„', '‘', '’']) {
            diagnostic = diagnostic.with_help("write `\"` in place of the curly quote");
        } else if rest.starts_with('\\') {
            diagnostic = diagnostic.with_help("write a path with forward slashes");
        } else if rest.starts_with(['\n', '\t']) {
            diagnostic =
                diagnostic.with_help("keep a string on one line, with `\\n` and `\\t` in it");
        }
        let kind = match error.kind() {
            ParseErrorKind::NestingDepthExceeded => {
                diagnostic = diagnostic.with_note("values may nest to the limit of 512");
                ErrorKind::Limit
            }
            _ => ErrorKind::Parse,
        };
        self.fail(kind, span, diagnostic)
    }

    fn fail(&self, kind: ErrorKind, span: Range<usize>, error: Diagnostic) -> Error {
        error
            .at(self.place.part(span))
            .into_error(kind, &self.summary)
    }

    pub fn locate(&self, json: &Json) -> Location {
        self.place.part(json.span.clone())
    }

    pub fn error(&self, kind: ErrorKind, at: &Json, error: Diagnostic) -> Error {
        self.fail(kind, at.span.clone(), error)
    }

    pub fn malformed(&self, at: &Json, message: impl Into<String>) -> Error {
        self.error(ErrorKind::Parse, at, Diagnostic::error(message))
    }
}

impl Json {
    /// The member of this name, unless it is `null`.
    pub fn get(&self, key: &str) -> Option<&Json> {
        let mut members = self.members().iter();
        let (_, json) = members.rfind(|(name, _)| name.eq_ignore_ascii_case(key))?;
        (!matches!(json.value, JsonValue::Null)).then_some(json)
    }

    /// A string member, or else the empty string.
    pub fn text_of(&self, key: &str) -> &str {
        self.get(key).and_then(Json::text).unwrap_or_default()
    }

    pub fn items_of(&self, key: &str) -> &[Json] {
        self.get(key).map_or(&[], Json::items)
    }

    /// Whether a member is `true`, or a number other than 0.
    pub fn is_on(&self, key: &str) -> bool {
        self.get(key)
            .and_then(Json::number)
            .is_some_and(|number| number != 0.0)
    }

    pub fn members(&self) -> &[(String, Json)] {
        match &self.value {
            JsonValue::Map(members) => members,
            _ => &[],
        }
    }

    pub fn items(&self) -> &[Json] {
        match &self.value {
            JsonValue::List(items) => items,
            _ => &[],
        }
    }

    pub fn text(&self) -> Option<&str> {
        match &self.value {
            JsonValue::Text(text) => Some(text),
            _ => None,
        }
    }

    /// A string, or a number written out.
    pub fn label(&self) -> Option<String> {
        self.text()
            .map(str::to_owned)
            .or_else(|| Some(self.number()?.to_string()))
    }

    pub fn number(&self) -> Option<f64> {
        let number = match &self.value {
            JsonValue::Bool(on) => (*on).into(),
            JsonValue::Number(number) => *number,
            JsonValue::Text(text) => match text.trim().to_ascii_lowercase().as_str() {
                "true" | "yes" => 1.0,
                "false" | "no" => 0.0,
                text => text.parse().ok()?,
            },
            _ => return None,
        };
        Some(number).filter(|number| number.is_finite())
    }

    /// One number, or a list of them.
    pub fn numbers(&self) -> Option<Vec<f64>> {
        match self.items() {
            [] => Some(vec![self.number()?]),
            items => items.iter().map(Json::number).collect(),
        }
    }
}

impl From<ast::Value<'_>> for Json {
    fn from(parsed: ast::Value<'_>) -> Self {
        let span = parsed.start()..parsed.end();
        let member = |member: ast::ObjectProp| (member.name.into_string(), member.value.into());
        let value = match parsed {
            ast::Value::NullKeyword(_) => JsonValue::Null,
            ast::Value::BooleanLit(switch) => JsonValue::Bool(switch.value),
            ast::Value::NumberLit(number) => {
                JsonValue::Number(number.value.parse().unwrap_or(f64::NAN))
            }
            ast::Value::StringLit(text) => JsonValue::Text(text.value.into_owned()),
            ast::Value::Array(list) => {
                JsonValue::List(list.elements.into_iter().map(Self::from).collect())
            }
            ast::Value::Object(map) => {
                JsonValue::Map(map.properties.into_iter().map(member).collect())
            }
        };
        Self { value, span }
    }
}

//! JSON as people write it by hand, with the place of every value.
//!
//! Beyond the standard it takes comments, a comma too many, raw line ends in strings, and numbers
//! such as `.5`. Keys match in any letter case, and numbers, strings and switches stand for each other.

use std::ops::Range;

use crate::source::{Diagnostic, Location};
use crate::{Error, ErrorKind, Result};

const MAX_DEPTH: usize = 64;
const MAX_VALUES: usize = 1_000_000;

pub(super) struct Json {
    value: Value,
    span: Range<usize>,
}

enum Value {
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
    /// Sums up any error in it.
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
        let mut parser = Parser {
            document: self,
            text: self.place.text(),
            at: 0,
            values: 0,
        };
        let json = parser.value(0)?;
        match parser.peek() {
            None => Ok(json),
            Some(_) => Err(parser.expected("nothing more")),
        }
    }

    pub fn locate(&self, json: &Json) -> Location {
        self.place.part(json.span.clone())
    }

    pub fn error(&self, kind: ErrorKind, at: &Json, error: Diagnostic) -> Error {
        error.at(self.locate(at)).into_error(kind, &self.summary)
    }

    pub fn malformed(&self, at: &Json, message: impl Into<String>) -> Error {
        self.error(ErrorKind::Parse, at, Diagnostic::error(message))
    }
}

impl Json {
    /// The member of this name, unless it is `null`.
    pub fn get(&self, key: &str) -> Option<&Json> {
        let found = self
            .members()
            .iter()
            .rfind(|(name, _)| name.eq_ignore_ascii_case(key));
        found
            .map(|(_, json)| json)
            .filter(|json| !matches!(json.value, Value::Null))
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
            Value::Map(members) => members,
            _ => &[],
        }
    }

    pub fn items(&self) -> &[Json] {
        match &self.value {
            Value::List(items) => items,
            _ => &[],
        }
    }

    pub fn text(&self) -> Option<&str> {
        match &self.value {
            Value::Text(text) => Some(text),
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
            Value::Bool(on) => (*on).into(),
            Value::Number(number) => *number,
            Value::Text(text) => match text.trim().to_ascii_lowercase().as_str() {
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

struct Parser<'a> {
    document: &'a Document,
    text: &'a str,
    at: usize,
    values: usize,
}

impl<'a> Parser<'a> {
    fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    /// The next character that is no blank and in no comment.
    fn peek(&mut self) -> Option<char> {
        loop {
            self.at = self.text.len() - self.rest().trim_start().len();
            let rest = self.rest();
            self.at += match rest.as_bytes() {
                [b'/', b'/', ..] => rest.find('\n').unwrap_or(rest.len()),
                [b'/', b'*', ..] => rest[2..].find("*/").map_or(rest.len(), |end| end + 4),
                _ => return rest.chars().next(),
            };
        }
    }

    fn eat(&mut self, symbol: char) -> bool {
        let is_next = self.peek() == Some(symbol);
        self.at += usize::from(is_next);
        is_next
    }

    fn fail(&self, kind: ErrorKind, message: String) -> Error {
        let here = Json {
            value: Value::Null,
            span: self.at..self.at + 1,
        };
        self.document.error(kind, &here, Diagnostic::error(message))
    }

    fn expected(&mut self, what: &str) -> Error {
        let found = match self.peek() {
            None => "the end".into(),
            Some(quote @ ('“' | '”' | '„' | '‘' | '’')) => {
                format!("the curly quote `{quote}`; write `\"`")
            }
            Some(other) => format!(
                "`{}`",
                other.escape_debug().to_string().replace("\\\"", "\"")
            ),
        };
        self.fail(ErrorKind::Parse, format!("expected {what}, found {found}"))
    }

    fn value(&mut self, depth: usize) -> Result<Json> {
        let first = self.peek();
        let start = self.at;
        self.values += 1;
        if depth == MAX_DEPTH {
            return Err(self.fail(
                ErrorKind::Limit,
                format!("values nest deeper than the limit of {MAX_DEPTH}"),
            ));
        }
        if self.values > MAX_VALUES {
            return Err(self.fail(
                ErrorKind::Limit,
                format!("there are more values than the limit of {MAX_VALUES}"),
            ));
        }
        let value = match first {
            Some('"') => Value::Text(self.string()?),
            Some('[') => Value::List(self.series(']', |parser| parser.value(depth + 1))?),
            Some('{') => Value::Map(self.series('}', |parser| parser.member(depth + 1))?),
            _ => self.word()?,
        };
        Ok(Json {
            value,
            span: start..self.at,
        })
    }

    fn series<T>(&mut self, close: char, item: impl Fn(&mut Self) -> Result<T>) -> Result<Vec<T>> {
        self.at += 1;
        let mut items = Vec::new();
        while !self.eat(close) {
            items.push(item(self)?);
            if !self.eat(',') && self.peek() != Some(close) {
                return Err(self.expected(&format!("`,` or `{close}`")));
            }
        }
        Ok(items)
    }

    fn member(&mut self, depth: usize) -> Result<(String, Json)> {
        if self.peek() != Some('"') {
            return Err(self.expected("a name in double quotes"));
        }
        let key = self.string()?;
        if !self.eat(':') {
            return Err(self.expected("`:`"));
        }
        Ok((key, self.value(depth)?))
    }

    fn word(&mut self) -> Result<Value> {
        let rest = self.rest();
        let is_part = |c: char| c.is_ascii_alphanumeric() || "+-.".contains(c);
        let word = &rest[..rest.find(|c| !is_part(c)).unwrap_or(rest.len())];
        let value = match word.to_ascii_lowercase().as_str() {
            "null" => Value::Null,
            "true" => Value::Bool(true),
            "false" => Value::Bool(false),
            number => Value::Number(number.parse().map_err(|_| self.expected("a value"))?),
        };
        self.at += word.len();
        Ok(value)
    }

    fn string(&mut self) -> Result<String> {
        let (mut text, mut rest) = (String::new(), &self.rest()[1..]);
        while let Some(at) = rest.find(['"', '\\']) {
            text += &rest[..at];
            let is_end = rest[at..].starts_with('"');
            rest = &rest[at + 1..];
            if is_end {
                self.at = self.text.len() - rest.len();
                return Ok(text);
            }
            let (escaped, length) = escape(rest);
            text.push(escaped);
            rest = &rest[length..];
        }
        Err(self.fail(ErrorKind::Parse, "this string is never closed".into()))
    }
}

/// What a backslash before `rest` stands for, and how many bytes of `rest` belong to it.
fn escape(rest: &str) -> (char, usize) {
    let unit = |text: &str| u16::from_str_radix(text.strip_prefix('u')?.get(..4)?, 16).ok();
    if let Some(first) = unit(rest) {
        let second = rest[5..].strip_prefix('\\').and_then(unit);
        return match char::decode_utf16([first].into_iter().chain(second)).next() {
            Some(Ok(whole)) if whole.len_utf16() == 2 => (whole, 11),
            Some(Ok(whole)) => (whole, 5),
            _ => (char::REPLACEMENT_CHARACTER, 5),
        };
    }
    match rest.chars().next() {
        Some('n') => ('\n', 1),
        Some('r') => ('\r', 1),
        Some('t') => ('\t', 1),
        Some('b') => ('\x08', 1),
        Some('f') => ('\x0c', 1),
        Some(same @ ('"' | '\\' | '/')) => (same, 1),
        // As in a Windows path.
        _ => ('\\', 0),
    }
}

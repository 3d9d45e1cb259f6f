//! GLSL's tokens and directives. Any text lexes, and its tokens add up to it again.

use std::borrow::Cow;
use std::ops::Range;

/// A backslash that hides a line end.
pub(in crate::source) const JOINT: &str = "\\\n";

/// What a token is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    /// A name or a keyword.
    Identifier,
    /// A number with its suffix, well formed or not.
    Number,
    /// An operator or a punctuation mark.
    Symbol,
    /// The file name after `#include`, with its quotes or brackets.
    Path,
    /// A comment with its markers. One that is never closed runs to the end.
    Comment,
    /// Blanks, and line ends hidden by a backslash.
    Space,
    Newline,
    /// One character that is not printable ASCII.
    Foreign,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Token<'a> {
    pub kind: Kind,
    pub text: &'a str,
    /// The offset of its first byte.
    pub start: usize,
}

impl Token<'_> {
    pub fn end(&self) -> usize {
        self.start + self.text.len()
    }

    pub fn span(&self) -> Range<usize> {
        self.start..self.end()
    }

    /// Whether it is a space, a line end or a comment.
    pub fn is_blank(&self) -> bool {
        matches!(self.kind, Kind::Space | Kind::Newline | Kind::Comment)
    }
}

/// How much of `#include ` or `#pragma include ` the current line has begun with.
#[derive(Clone, Copy, PartialEq)]
enum Line {
    Empty,
    Hash,
    Pragma,
    Include,
    Other,
}

/// Every token of a text, blanks too.
#[derive(Clone)]
pub(crate) struct Lexer<'a> {
    text: &'a str,
    at: usize,
    line: Line,
}

impl<'a> Lexer<'a> {
    pub fn new(text: &'a str) -> Self {
        Self::within(text, 0..text.len())
    }

    /// Lexes a part of `text`, with offsets into the whole.
    pub fn within(text: &'a str, span: Range<usize>) -> Self {
        Self {
            text: &text[..span.end],
            at: span.start,
            line: Line::Empty,
        }
    }

    /// Leaves out spaces, line ends and comments.
    pub fn significant(self) -> impl Iterator<Item = Token<'a>> + Clone {
        self.filter(|token| !token.is_blank())
    }
}

impl<'a> Iterator for Lexer<'a> {
    type Item = Token<'a>;

    fn next(&mut self) -> Option<Token<'a>> {
        let rest = &self.text[self.at..];
        let bytes = rest.as_bytes();
        let (kind, length) = match bytes {
            [] => return None,
            [b'\n', ..] => (Kind::Newline, 1),
            [b' ' | b'\t' | b'\r' | 0x0b | 0x0c, ..] | [b'\\', b'\n', ..] => {
                (Kind::Space, space(bytes))
            }
            [b'/', b'/', ..] => (Kind::Comment, line_comment(rest)),
            [b'/', b'*', ..] => (Kind::Comment, block_comment(rest).unwrap_or(rest.len())),
            _ if self.line == Line::Include => (Kind::Path, path(rest)),
            [b'a'..=b'z' | b'A'..=b'Z' | b'_', ..] => (Kind::Identifier, word(bytes)),
            [b'0'..=b'9', ..] | [b'.', b'0'..=b'9', ..] => (Kind::Number, number(bytes)),
            [b'<', b'<', b'=', ..] | [b'>', b'>', b'=', ..] => (Kind::Symbol, 3),
            [
                a @ (b'+' | b'-' | b'<' | b'>' | b'&' | b'|' | b'^' | b'#'),
                b,
                ..,
            ] if a == b => (Kind::Symbol, 2),
            [
                b'+' | b'-' | b'*' | b'/' | b'%' | b'<' | b'>' | b'=' | b'!' | b'&' | b'|' | b'^',
                b'=',
                ..,
            ] => (Kind::Symbol, 2),
            [b'!'..=b'~', ..] => (Kind::Symbol, 1),
            _ => (Kind::Foreign, rest.ceil_char_boundary(1)),
        };
        let token = Token {
            kind,
            text: &rest[..length],
            start: self.at,
        };
        self.at += length;
        self.line = match (kind, self.line) {
            (Kind::Newline, _) => Line::Empty,
            (Kind::Space | Kind::Comment, line) => line,
            (_, Line::Empty) if matches!(token.text, "#" | "@") => Line::Hash,
            (_, Line::Hash) if token.text == "pragma" => Line::Pragma,
            (_, Line::Hash | Line::Pragma) if token.text == "include" => Line::Include,
            _ => Line::Other,
        };
        Some(token)
    }
}

fn space(bytes: &[u8]) -> usize {
    let mut length = 0;
    loop {
        length += match bytes[length..] {
            [b' ' | b'\t' | b'\r' | 0x0b | 0x0c, ..] => 1,
            [b'\\', b'\n', ..] => 2,
            _ => return length,
        };
    }
}

/// The length of a comment that is closed. Hidden line ends may stand inside the `*/`.
pub(in crate::source) fn block_comment(text: &str) -> Option<usize> {
    let mut slashes = text[2..].match_indices('/').map(|(at, _)| at + 2);
    let end = slashes.find(|&at| text[2..at].trim_end_matches(JOINT).ends_with('*'))?;
    Some(end + 1)
}

/// The same bytes, with each backslash that splits a token moved to the next blank. GLSL joins lines
/// before it reads tokens, so that means the same.
pub(in crate::source) fn with_whole_tokens(text: &str) -> Cow<'_, str> {
    let mut moved = Cow::Borrowed(text);
    let mut tokens = Lexer::new(if text.contains(JOINT) { text } else { "" }).peekable();
    let is_joint = |token: &Token| token.text.trim_start_matches(JOINT).is_empty();
    while let Some(before) = tokens.next() {
        let Some(joint) = tokens.next_if(|next| !before.is_blank() && is_joint(next)) else {
            continue;
        };
        let next = text[joint.end()..].chars().next().unwrap_or(' ');
        let joined = format!("{}{next}", before.text);
        // Whether a macro takes arguments hangs on a `(` that touches its name.
        let is_split =
            Lexer::new(&joined).count() == 1 || (before.kind == Kind::Identifier && next == '(');
        if is_split {
            let mut end = joint.end();
            while let Some(next) = tokens.next_if(|next| !next.is_blank() || is_joint(next)) {
                end = next.end();
            }
            let parts: Vec<&str> = text[joint.start..end].split(JOINT).collect();
            let whole = parts.concat() + &JOINT.repeat(parts.len() - 1);
            moved.to_mut().replace_range(joint.start..end, &whole);
        }
    }
    moved
}

fn line_comment(text: &str) -> usize {
    let mut ends = text.match_indices('\n').map(|(at, _)| at);
    ends.find(|&at| !text[..at].ends_with('\\'))
        .unwrap_or(text.len())
}

fn word(bytes: &[u8]) -> usize {
    let mut length = 0;
    while let [b'a'..=b'z' | b'A'..=b'Z' | b'0'..=b'9' | b'_', ..] = bytes[length..] {
        length += 1;
    }
    length
}

fn number(bytes: &[u8]) -> usize {
    let is_hex = matches!(bytes, [b'0', b'x' | b'X', ..]);
    let mut length = 0;
    loop {
        length += match bytes[length..] {
            [b'e' | b'E', b'+' | b'-', ..] if !is_hex => 2,
            [b'a'..=b'z' | b'A'..=b'Z' | b'0'..=b'9' | b'_' | b'.', ..] => 1,
            _ => return length,
        };
    }
}

fn path(text: &str) -> usize {
    let line = text.split('\n').next().unwrap_or(text);
    let closed = match line.as_bytes() {
        [b'"', ..] => line[1..].find('"'),
        [b'<', ..] => line[1..].find('>'),
        _ => None,
    };
    closed.map(|at| at + 2).unwrap_or_else(|| {
        let comment = ["//", "/*"]
            .into_iter()
            .filter_map(|marker| line.find(marker))
            .min();
        line[..comment.unwrap_or(line.len())].trim_ascii_end().len()
    })
}

/// Whether all of `text` is one identifier.
pub(crate) fn is_identifier(text: &str) -> bool {
    Lexer::new(text)
        .next()
        .is_some_and(|token| token.kind == Kind::Identifier && token.text == text)
}

/// A preprocessor line.
#[derive(Clone, Debug)]
pub(crate) struct Directive<'a> {
    /// `define` in `#define X 1`. Empty for a lone `#`.
    pub name: &'a str,
    /// What follows the name, comments too.
    pub rest: &'a str,
    /// From the `#` up to the line end, which is left out.
    pub span: Range<usize>,
}

pub(crate) enum Item<'a> {
    Code(Token<'a>),
    Directive(Directive<'a>),
}

/// A text as whole directives and the tokens between them, without blanks.
pub(crate) fn items(text: &str) -> impl Iterator<Item = Item<'_>> {
    let mut lexer = Lexer::new(text);
    std::iter::from_fn(move || {
        let first = lexer.find(|token| !token.is_blank())?;
        if lexer.line != Line::Hash {
            return Some(Item::Code(first));
        }
        let ends_name = |token: &Token| !matches!(token.kind, Kind::Space | Kind::Comment);
        let name = lexer
            .clone()
            .find(ends_name)
            .filter(|token| token.kind == Kind::Identifier);
        if first.text == "@" && name.is_none_or(|name| name.text != "include") {
            return Some(Item::Code(first));
        }
        let end = lexer
            .find(|token| token.kind == Kind::Newline)
            .map_or(text.len(), |token| token.start);
        Some(Item::Directive(Directive {
            name: name.map_or("", |name| name.text),
            rest: &text[name.map_or(first.end(), |name| name.end())..end],
            span: first.start..end,
        }))
    })
}

//! Finds the token that a driver's message is about.

use std::collections::HashMap;
use std::ops::Range;

use super::driver_log::{Column, Entry};
use crate::source::syntax::lexer::{Kind, Lexer, Token};
use crate::source::{Branch, Expanded, Location, Macro};

/// The most tokens of a shader that are looked at for columns and help.
const MAX_TOKENS: usize = 2_000_000;

/// A shader's tokens, read once for all the messages of a log.
pub(in crate::source) struct Code<'a> {
    pub shader: &'a Expanded,
    /// The code, without blanks, directives and branches that are off.
    tokens: Vec<Token<'a>>,
    /// Each macro by its name, with the place of its `#define`.
    macros: HashMap<String, (Macro, Range<usize>)>,
}

impl<'a> Code<'a> {
    pub fn new(shader: &'a Expanded) -> Self {
        let code = shader
            .tokens()
            .filter(|lexeme| lexeme.directive.is_none() && lexeme.branch != Branch::Off);
        let macros = shader.definitions().map(|one| (one.0.name.clone(), one));
        Self {
            shader,
            tokens: code.map(|lexeme| lexeme.token).take(MAX_TOKENS).collect(),
            macros: macros.collect(),
        }
    }

    /// The index of the first token that starts at or after `offset`.
    pub fn index_at(&self, offset: usize) -> usize {
        self.tokens.partition_point(|token| token.start < offset)
    }

    /// The `#define` of the macro that is used at `span`.
    pub fn definition_of(&self, span: Range<usize>) -> Option<Location> {
        let (_, definition) = self.macros.get(&self.shader.text()[span.clone()])?;
        (definition.end <= span.start).then(|| self.shader.locate(definition.clone()))
    }

    /// The bytes of the flat text that `entry`, on `line`, is about.
    pub fn place(&self, entry: &Entry, line: usize) -> Range<usize> {
        let text = self.shader.text();
        let mut line = self.shader.flat().line(line - 1);
        let guess = match entry.column {
            Column::None => line.start,
            Column::Raw(column) => line.start + column.saturating_sub(1).min(line.len()),
            Column::Preprocessed(column) => {
                // Mesa joins what a comment or a backslash carries over, and counts it all as the first line.
                let joined = Lexer::within(text, line.start..text.len())
                    .take_while(|token| token.kind != Kind::Newline);
                let joined: Vec<Token> = joined.take(MAX_TOKENS).collect();
                line.end = joined.last().map_or(line.end, Token::end);
                self.offset_of(&joined, column.saturating_sub(1))
                    .unwrap_or(line.end)
            }
        };
        let directive: Vec<Token>;
        let mut tokens = &self.tokens[self.index_at(line.start)..self.index_at(line.end)];
        if tokens.is_empty() {
            directive = Lexer::within(text, line.clone())
                .significant()
                .take(MAX_TOKENS)
                .collect();
            tokens = &directive;
        }
        let (before, after) = tokens.split_at(tokens.partition_point(|token| token.end() <= guess));
        let name = entry.name();
        let named = after
            .iter()
            .chain(before.iter().rev())
            .find(|token| Some(token.text) == name);
        let end = text[..line.start].trim_end().len();
        match named.or(after.first()).or(before.last()) {
            Some(token) => token.span(),
            None if line.start == text.len() => end..end,
            None => line,
        }
    }

    /// Mesa counts columns after it has expanded macros. This gives the offset of the token, among
    /// those of one line, that ends up at `column`.
    fn offset_of(&self, mut tokens: &[Token], column: usize) -> Option<usize> {
        let (mut reached, mut budget) = (0, 100_000);
        loop {
            let start = tokens.first()?.start;
            reached += self.take_width(&mut tokens, &HashMap::new(), 0, &mut budget);
            if reached > column {
                return Some(start);
            }
        }
    }

    /// Takes a token, a run of blanks or a macro call, and gives its width once preprocessed.
    fn take_width(
        &self,
        tokens: &mut &[Token],
        parameters: &HashMap<&str, usize>,
        depth: u32,
        budget: &mut usize,
    ) -> usize {
        let blanks = tokens.iter().take_while(|token| token.is_blank()).count();
        let Some(taken) = tokens.split_off(..blanks.max(1)) else {
            return 0;
        };
        if blanks > 0 {
            return usize::from(taken.iter().any(|token| token.text != "\\\n"));
        }
        let name = taken[0].text;
        if let Some(&width) = parameters.get(name) {
            return width;
        }
        let Some((called, _)) = self.macros.get(name).filter(|_| depth < 8 && *budget > 0) else {
            return name.len();
        };
        *budget = budget.saturating_sub(1 + called.body.len());
        let mut arguments = HashMap::new();
        if let Some(names) = &called.parameters {
            let Some(open) = tokens
                .iter()
                .position(|token| !token.is_blank())
                .filter(|&at| tokens[at].text == "(")
            else {
                return name.len();
            };
            *tokens = &tokens[open + 1..];
            let (mut widths, mut width, mut nesting) = (Vec::new(), 0_usize, 1);
            while let Some(token) = tokens.first().filter(|_| nesting > 0) {
                nesting += i32::from(token.text == "(") - i32::from(token.text == ")");
                let own = self.take_width(tokens, parameters, depth + 1, budget);
                if nesting == 0 || (nesting == 1 && token.text == ",") {
                    widths.push(std::mem::take(&mut width));
                } else if width > 0 || !token.is_blank() {
                    width += own;
                }
            }
            arguments.extend(names.iter().map(String::as_str).zip(widths));
        }
        let mut body: Vec<Token> = Lexer::new(&called.body).collect();
        while body.pop_if(|token| token.is_blank()).is_some() {}
        let (mut rest, mut width) = (&body[..], 0);
        while !rest.is_empty() {
            width += self.take_width(&mut rest, &arguments, depth + 1, budget);
        }
        width.min(crate::source::MAX_TEXT)
    }
}

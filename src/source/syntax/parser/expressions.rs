//! Expressions.

use super::{Parsed, Parser, Syntax};
use crate::source::syntax::constants::precedence;
use crate::source::syntax::lexer::Kind;

impl Parser<'_> {
    pub(super) fn expression(&mut self) -> Parsed {
        let start = self.start();
        self.assignment()?;
        let comma = self.at;
        if !self.take(",") {
            return Some(());
        }
        let parsed = self.separated(Self::assignment);
        self.finish(start, Syntax::Sequence, comma, parsed)
    }

    /// An expression with no comma. `=` and `?` group from the right, and a loop reads a row of them.
    pub(super) fn assignment(&mut self) -> Parsed {
        let mut open = Vec::new();
        let parsed = self.nested(|this| {
            loop {
                let start = this.start();
                this.binary(0)?;
                let syntax = match this.peek(0) {
                    "?" => Syntax::Conditional,
                    "=" | "+=" | "-=" | "*=" | "/=" | "%=" | "<<=" | ">>=" | "&=" | "|=" | "^=" => {
                        Syntax::Assignment
                    }
                    _ => return Some(()),
                };
                open.push((start, syntax, this.at));
                this.at += 1;
                if syntax == Syntax::Conditional {
                    this.expression()?;
                    this.expect(":")?;
                }
            }
        });
        for (start, syntax, operator) in open.into_iter().rev() {
            self.finish(start, syntax, operator, parsed);
        }
        parsed
    }

    /// Operands joined by the operators that bind more tightly than `floor`.
    fn binary(&mut self, floor: u8) -> Parsed {
        let start = self.start();
        self.unary()?;
        while let Some(level) = precedence(self.peek(0)).filter(|&level| level > floor) {
            let operator = self.at;
            self.at += 1;
            let parsed = self.nested(|this| this.binary(level));
            self.finish(start, Syntax::Binary, operator, parsed)?;
        }
        Some(())
    }

    fn unary(&mut self) -> Parsed {
        if matches!(self.peek(0), "+" | "-" | "!" | "~" | "++" | "--") {
            return self.after_word(Syntax::Prefix, |this| this.nested(Self::unary));
        }
        let start = self.start();
        self.primary()?;
        loop {
            let syntax = match self.peek(0) {
                "." if self.words.is_name(self.at + 1) => Syntax::Field,
                "[" => Syntax::Index,
                "(" => Syntax::Method,
                "++" | "--" => Syntax::Postfix,
                _ => return Some(()),
            };
            let own_word = self.at + usize::from(syntax == Syntax::Field);
            self.at = own_word + 1;
            let parsed = match syntax {
                Syntax::Index => self.expression().and_then(|()| self.expect("]")),
                Syntax::Method => self.arguments(),
                _ => Some(()),
            };
            self.finish(start, syntax, own_word, parsed)?;
        }
    }

    fn primary(&mut self) -> Parsed {
        // An extension spells `uint` in two words.
        self.at += usize::from((self.peek(0), self.peek(1)) == ("unsigned", "int"));
        let is_name = self.words.is_name(self.at);
        match (self.peek(0), self.peek(1)) {
            ("(", _) => self.after_word(Syntax::Parentheses, |this| {
                this.expression()?;
                this.expect(")")
            }),
            ("true" | "false", _) => self.leaf(Syntax::Literal),
            _ if self.words.is(self.at, Kind::Number) => self.leaf(Syntax::Literal),
            ("if" | "else" | "for" | "while" | "do" | "return", _) => None,
            (_, next)
                if is_name
                    && (next == "("
                        || (next == "[" && (self.is_type(self.at) || self.peek(2) == "]"))) =>
            {
                self.after_word(Syntax::Call, |this| {
                    this.lengths()?;
                    this.expect("(")?;
                    this.arguments()
                })
            }
            _ if is_name => self.leaf(Syntax::Name),
            _ => None,
        }
    }

    /// What follows the `(` of a call.
    fn arguments(&mut self) -> Parsed {
        if !self.take("void") && self.peek(0) != ")" {
            self.separated(Self::assignment)?;
        }
        self.expect(")")
    }
}

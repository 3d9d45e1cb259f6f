//! Statements.

use super::{Parsed, Parser, Syntax};

impl Parser<'_> {
    pub(super) fn statement(&mut self) -> Parsed {
        self.nested(|this| {
            this.skip_attributes()?;
            // In old GLSL some of these words may be names.
            let keyword = if this.symbol(this.at).is_none() {
                this.peek(0)
            } else {
                ""
            };
            match (keyword, this.peek(1)) {
                ("{", _) => this.scoped(Self::compound),
                (";", _) => this.leaf(Syntax::Statement),
                ("if", _) => this.conditions(),
                ("switch", "(") => this.after_word(Syntax::Switch, |this| {
                    this.in_parentheses()?;
                    this.statement()
                }),
                ("case", _) | ("default", ":") => this.after_word(Syntax::Label, |this| {
                    if keyword == "case" {
                        this.expression()?;
                    }
                    this.expect(":")
                }),
                ("for" | "while" | "do", _) => this
                    .scoped(|this| this.after_word(Syntax::Loop, |this| this.repetition(keyword))),
                ("return", _) | ("break" | "continue" | "discard" | "demote", ";") => {
                    this.after_word(Syntax::Jump, |this| this.optional(";"))
                }
                _ if this.starts_declaration() => this.declaration(),
                _ => this.node(Syntax::Statement, |this| this.optional(";")),
            }
        })
    }

    /// The statements between two braces, in the scope that is open.
    pub(super) fn compound(&mut self) -> Parsed {
        self.after_word(Syntax::Compound, |this| {
            this.list(Self::statement, |this| {
                this.peek(0) == "}" || this.starts_global()
            })?;
            this.expect("}")
        })
    }

    /// An extension lets hints such as `[[unroll]]` stand before a loop or a branch.
    fn skip_attributes(&mut self) -> Parsed {
        while (self.peek(0), self.peek(1)) == ("[", "[") {
            while !matches!(self.peek(0), "" | ";" | "]") {
                self.at += 1;
            }
            self.expect("]")?;
            self.expect("]")?;
        }
        Some(())
    }

    /// An expression or none, and then `end`.
    fn optional(&mut self, end: &str) -> Parsed {
        if self.peek(0) != end {
            self.expression()?;
        }
        self.expect(end)
    }

    fn in_parentheses(&mut self) -> Parsed {
        self.expect("(")?;
        self.expression()?;
        self.expect(")")
    }

    /// An `if`. Each `else if` nests in the one before, and a loop reads them since there may be many.
    fn conditions(&mut self) -> Parsed {
        let mut open = Vec::new();
        let mut read = || loop {
            open.push(self.start());
            self.at += 1;
            self.in_parentheses()?;
            self.scoped(Self::statement)?;
            if !self.take("else") {
                return Some(());
            }
            if self.peek(0) != "if" {
                return self.scoped(Self::statement);
            }
        };
        let parsed = read();
        for start in open.into_iter().rev() {
            self.finish(start, Syntax::If, start.word, parsed);
        }
        parsed
    }

    /// A loop, after its keyword.
    fn repetition(&mut self, keyword: &str) -> Parsed {
        if keyword == "do" {
            self.scoped(Self::statement)?;
            self.expect("while")?;
            self.in_parentheses()?;
            return self.expect(";");
        }
        self.expect("(")?;
        if keyword == "for" {
            self.statement()?;
        }
        if self.starts_declaration() {
            self.single(Syntax::Declaration)?;
        } else if self.peek(0) != ";" {
            self.expression()?;
        }
        if keyword == "for" {
            self.expect(";")?;
        }
        self.optional(")")?;
        self.statement()
    }
}

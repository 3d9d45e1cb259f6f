//! Declarations and functions.

use super::{Parsed, Parser, Role, Start, Syntax, built_ins};

/// The most dimensions of an array.
const MAX_DIMENSIONS: usize = 64;

impl Parser<'_> {
    /// One item outside any function.
    pub(super) fn global(&mut self) -> Parsed {
        if self.peek(0) == ";" {
            self.leaf(Syntax::Statement)
        } else if self.starts_declaration() {
            self.declaration()
        } else {
            self.node(Syntax::Error, Self::statement)
        }
    }

    fn is_qualifier(&self, at: usize) -> bool {
        let words = self.words;
        let (text, next) = (words.text(at), words.text(at + 1));
        match (text, next) {
            ("layout" | "subroutine", "(") | ("in" | "out" | "uniform" | "buffer", ";") => {
                self.symbol(at).is_none()
            }
            _ if !words.is_name(at + 1) => false,
            _ if built_ins::is_qualifier(text) => !self.is_type(at),
            // Before a type and a name, an unknown macro or an extension's word can only be a qualifier.
            _ => {
                (words.is_hidden(at) || built_ins::is_of_extension(text))
                    && !self.is_type(at)
                    && (words.is_name(at + 2)
                        || built_ins::is_qualifier(next)
                        || (words.text(at + 2) == "{" && !words.is_hidden(at)))
            }
        }
    }

    /// Whether a declaration begins here with a qualifier, or with a known type and a name.
    pub(super) fn starts_plainly(&self) -> bool {
        let is_typed = self.words.is_name(self.at + 1) && self.is_type(self.at);
        is_typed || self.peek(0) == "struct" || self.is_qualifier(self.at)
    }

    /// Two names in a row, with nothing but `[…]` between them, are a type and what it declares.
    pub(super) fn starts_declaration(&self) -> bool {
        if !self.words.is_name(self.at) || built_ins::begins_statement(self.peek(0)) {
            return false;
        }
        // Reading goes on at such words after each mistake, so they must not start a search.
        if self.starts_plainly() {
            return true;
        }
        let (mut ahead, mut brackets) = (1, 0);
        while brackets > 0 || self.peek(ahead) == "[" {
            brackets += match self.peek(ahead) {
                "" | ";" | "{" | "}" => return false,
                "[" => 1,
                "]" => -1,
                _ => 0,
            };
            ahead += 1;
        }
        let lacks_a_name = matches!(self.peek(ahead), ";" | ",") && self.is_type(self.at);
        self.words.is_name(self.at + ahead) || lacks_a_name
    }

    /// Whether what comes next cannot stand in a function, which then lacks a `}`.
    pub(super) fn starts_global(&self) -> bool {
        let is_header =
            self.peek(2) == "(" && self.words.is_name(self.at + 1) && self.is_type(self.at);
        let end = || (3..).find(|&ahead| matches!(self.peek(ahead), "" | ";" | "{" | "}"));
        self.peek(0) == "uniform" || (is_header && end().is_some_and(|end| self.peek(end) == "{"))
    }

    /// A declaration with its `;`, or a function.
    pub(super) fn declaration(&mut self) -> Parsed {
        let start = self.start();
        let head = self.head();
        if head.is_some() && self.words.is_name(self.at) && self.peek(1) == "(" {
            return self.function(start);
        }
        let parsed = head.and_then(|()| self.variables(true));
        self.finish(start, Syntax::Declaration, start.word, parsed)
    }

    /// One variable with no `;`, as a parameter or a loop's condition has it.
    pub(super) fn single(&mut self, syntax: Syntax) -> Parsed {
        self.node(syntax, |this| {
            this.qualifiers()?;
            this.specifier()?;
            match this.words.is_name(this.at) {
                true => this.variable(true),
                false => Some(()),
            }
        })
    }

    /// All that stands before the first variable.
    fn head(&mut self) -> Parsed {
        let start = self.at;
        self.qualifiers()?;
        let is_qualified = self.at > start;
        let is_name = self.words.is_name(self.at) && self.peek(0) != "struct";
        match self.peek(usize::from(is_name)) {
            _ if !is_qualified => self.specifier(),
            ";" if !is_name => Some(()),
            ";" | "," if is_name && !self.is_type(self.at) => self.separated(|this| {
                this.words.is_name(this.at).then_some(())?;
                this.leaf(Syntax::Name)
            }),
            "{" if is_name => self.block(),
            _ => self.specifier(),
        }
    }

    fn qualifiers(&mut self) -> Parsed {
        while self.is_qualifier(self.at) {
            let is_layout = self.peek(0) == "layout";
            self.after_word(Syntax::Qualifier, |this| {
                if this.take("(") {
                    this.separated(if is_layout {
                        Self::layout_item
                    } else {
                        Self::specifier
                    })?;
                    this.expect(")")?;
                }
                Some(())
            })?;
        }
        Some(())
    }

    fn layout_item(&mut self) -> Parsed {
        self.words.is_name(self.at).then_some(())?;
        self.after_word(Syntax::LayoutItem, |this| match this.take("=") {
            true => this.assignment(),
            false => Some(()),
        })
    }

    /// A type, or the definition of a struct.
    fn specifier(&mut self) -> Parsed {
        self.words.is_name(self.at).then_some(())?;
        let start = self.start();
        if !self.take("struct") {
            return self.after_word(Syntax::Type, Self::lengths);
        }
        let name = self.words.is_name(self.at).then_some(self.at);
        self.at += usize::from(name.is_some());
        let parsed = self.members().and_then(|()| self.lengths());
        self.finish(start, Syntax::Struct, name.unwrap_or(start.word), parsed);
        name.inspect(|&name| self.declare(name, Role::Type));
        parsed
    }

    /// With no instance name after it, a block's members are global names.
    fn block(&mut self) -> Parsed {
        let first = self.nodes.len();
        let parsed = self.after_word(Syntax::Block, Self::members);
        if self.words.is_name(self.at) {
            return parsed;
        }
        let block = self.nodes.len() as u32 - 1;
        for id in first..block as usize {
            let node = &self.nodes[id];
            if node.syntax == Syntax::Variable && self.nodes[node.parent as usize].parent == block {
                self.declare(node.own_word as usize, Role::Variable);
            }
        }
        parsed
    }

    fn members(&mut self) -> Parsed {
        let member = |this: &mut Self| {
            this.node(Syntax::Declaration, |this| {
                this.qualifiers()?;
                this.specifier()?;
                this.variables(false)
            })
        };
        self.nested(|this| {
            this.expect("{")?;
            this.list(member, |this| this.peek(0) == "}")?;
            this.expect("}")
        })
    }

    /// The variables of a declaration, and its `;`.
    fn variables(&mut self, enter_scope: bool) -> Parsed {
        if self.peek(0) != ";" {
            // The grammar lets a list start with its comma.
            self.take(",");
            self.separated(|this| this.variable(enter_scope))?;
        }
        self.expect(";")
    }

    /// A name comes into scope after its initialiser.
    fn variable(&mut self, enters_scope: bool) -> Parsed {
        let name = self.at;
        let is_type = self.words.is_name(name + 1) && self.starts_plainly();
        (self.words.is_name(name) && !is_type).then_some(())?;
        let parsed = self.after_word(Syntax::Variable, |this| {
            this.lengths()?;
            match this.take("=") {
                true => this.initialiser(),
                false => Some(()),
            }
        });
        if enters_scope {
            self.declare(name, Role::Variable);
        }
        parsed
    }

    fn initialiser(&mut self) -> Parsed {
        if self.peek(0) != "{" {
            return self.assignment();
        }
        self.after_word(Syntax::List, |this| {
            // A comma may follow the last value.
            this.separated(|this| match this.peek(0) {
                "}" => Some(()),
                _ => this.nested(Self::initialiser),
            })?;
            this.expect("}")
        })
    }

    pub(super) fn lengths(&mut self) -> Parsed {
        for _ in 0..=MAX_DIMENSIONS {
            if self.peek(0) != "[" {
                return Some(());
            }
            self.after_word(Syntax::Length, |this| {
                if this.peek(0) != "]" {
                    this.expression()?;
                }
                this.expect("]")
            })?;
        }
        self.too_deep.get_or_insert(self.at);
        None
    }

    /// The rest of a function, from its name on.
    fn function(&mut self, start: Start) -> Parsed {
        let name = self.at;
        self.declare(name, Role::Function);
        self.at += 2;
        let parsed = self.scoped(|this| {
            if this.parameters().is_none() {
                this.node(Syntax::Error, |this| {
                    while !matches!(this.peek(0), "" | ";" | "{" | "}") {
                        this.skip_word();
                    }
                    None
                });
            }
            match this.peek(0) {
                "{" => this.compound(),
                _ => this.expect(";"),
            }
        });
        self.finish(start, Syntax::Function, name, parsed)
    }

    fn parameters(&mut self) -> Parsed {
        if self.peek(0) != ")" {
            self.separated(|this| this.single(Syntax::Parameter))?;
        }
        self.expect(")")
    }
}

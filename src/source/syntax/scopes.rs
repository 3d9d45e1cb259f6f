//! The names that are in reach while a text is parsed.

/// What a name is declared as.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Role {
    Variable,
    Function,
    Type,
}

#[derive(Clone, Copy)]
pub(super) struct Symbol {
    /// The position of the word that declares it.
    pub word: usize,
    pub role: Role,
    spelling: usize,
    /// The symbol that it hides.
    outer: Option<usize>,
}

pub(super) struct Scopes {
    /// For each spelling, the innermost symbol that has it.
    innermost: Vec<Option<usize>>,
    symbols: Vec<Symbol>,
}

impl Scopes {
    pub fn new(spellings: usize) -> Self {
        Self {
            innermost: vec![None; spellings],
            symbols: Vec::new(),
        }
    }

    /// Opens a scope, which [`Self::leave`] closes when it is given the result.
    pub fn enter(&self) -> usize {
        self.symbols.len()
    }

    pub fn leave(&mut self, scope: usize) {
        for symbol in self.symbols.drain(scope..).rev() {
            self.innermost[symbol.spelling] = symbol.outer;
        }
    }

    pub fn declare(&mut self, spelling: usize, word: usize, role: Role) {
        let outer = self.innermost[spelling];
        // The first of a function's overloads stands for them all.
        if role == Role::Function && outer.is_some_and(|one| self.symbols[one].role == role) {
            return;
        }
        self.innermost[spelling] = Some(self.symbols.len());
        self.symbols.push(Symbol {
            word,
            role,
            spelling,
            outer,
        });
    }

    pub fn find(&self, spelling: usize) -> Option<Symbol> {
        Some(self.symbols[self.innermost[spelling]?])
    }

    /// Finds a name that is used as a value and is not called. In GLSL 1.10 a function does not hide a variable.
    pub fn find_value(&self, spelling: usize) -> Option<Symbol> {
        match self.find(spelling)? {
            symbol if symbol.role == Role::Function => Some(self.symbols[symbol.outer?]),
            symbol => Some(symbol),
        }
    }
}

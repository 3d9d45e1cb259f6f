//! Macros and their expansion, so that declarations and conditions can be read through them.

use std::borrow::Cow;
use std::cell::Cell;
use std::collections::HashMap;
use std::ops::Range;
use std::rc::Rc;

use super::lexer::{Kind, Lexer, Token};

/// How many tokens macros may produce in one shader. After that they count as hidden.
const BUDGET: usize = 1_000_000;
/// How deep macros may nest before they count as hidden.
const MAX_DEPTH: usize = 64;
/// A macro with more parameters fits no call, and so counts as hidden.
const MAX_PARAMETERS: usize = 256;

/// A `#define`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Macro {
    pub name: String,
    /// `None` for a macro that takes no parentheses.
    pub parameters: Option<Vec<String>>,
    /// The replacement as written, comments too.
    pub body: String,
}

impl Macro {
    /// Reads what follows `#define`.
    pub(in crate::source) fn parse(rest: &str) -> Option<Self> {
        let mut tokens = Lexer::new(rest).significant();
        let name = tokens.next().filter(|name| name.kind == Kind::Identifier)?;
        let (mut parameters, mut end) = (None, name.end());
        if rest[end..].starts_with('(') {
            let close = tokens.clone().find(|token| token.text == ")")?;
            let names = tokens
                .take_while(|token| *token != close)
                .filter(|token| token.kind == Kind::Identifier);
            parameters = Some(
                names
                    .take(MAX_PARAMETERS)
                    .map(|token| token.text.to_owned())
                    .collect(),
            );
            end = close.end();
        }
        Some(Self {
            name: name.text.to_owned(),
            parameters,
            body: rest[end..].trim().to_owned(),
        })
    }
}

/// What is known of a name.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(in crate::source) enum Meaning {
    Undefined,
    Macro(Rc<Macro>),
    /// It is a macro, but only the driver knows for what.
    Defined,
    /// Only the driver knows whether it is a macro.
    Unknown,
}

/// A token of code once macros are expanded.
#[derive(Clone, Debug)]
pub(in crate::source) struct Word<'a> {
    pub kind: Kind,
    pub text: Cow<'a, str>,
    /// Where it stands in the text; for a token of a macro's body, where the macro is used.
    pub span: Range<usize>,
    /// It may be a macro that could not be expanded.
    pub hidden: bool,
    /// It stands in a branch that only the driver can decide.
    pub doubtful: bool,
    /// It was met inside its own expansion, so it never expands.
    spent: bool,
}

impl<'a> Word<'a> {
    pub(in crate::source) fn new(token: Token<'a>, doubtful: bool) -> Self {
        Self {
            kind: token.kind,
            text: token.text.into(),
            span: token.span(),
            hidden: false,
            doubtful,
            spent: false,
        }
    }

    pub fn is(&self, text: &str) -> bool {
        self.text == text
    }

    pub fn is_name(&self) -> bool {
        self.kind == Kind::Identifier
    }
}

/// The macros in force.
pub(in crate::source) struct Macros {
    table: HashMap<String, Meaning>,
    budget: Cell<usize>,
}

impl Macros {
    pub fn new() -> Self {
        Self {
            table: HashMap::new(),
            budget: Cell::new(BUDGET),
        }
    }

    pub fn get(&self, name: &str) -> Meaning {
        match self.table.get(name) {
            Some(meaning) => meaning.clone(),
            None if name.starts_with("GL_") || name.starts_with("__") => Meaning::Unknown,
            None => Meaning::Undefined,
        }
    }

    pub fn set(&mut self, name: &str, meaning: Meaning) {
        self.table.insert(name.to_owned(), meaning);
    }

    /// Expands `input` into `output`.
    pub fn expand<'a>(
        &self,
        input: &mut dyn Iterator<Item = Word<'a>>,
        output: &mut dyn FnMut(Word<'a>),
    ) {
        Expansion {
            macros: self,
            input,
            pending: Vec::new(),
            active: &mut Vec::new(),
            depth: 0,
        }
        .run(output);
    }

    /// Takes the cost of a token from the budget, and gives `None` once that has run out.
    fn spend(&self, text: &str) -> Option<()> {
        let left = self.budget.get().checked_sub(1 + text.len() / 16);
        self.budget.set(left.unwrap_or(0));
        left.map(drop)
    }
}

struct Expansion<'m, 'a> {
    macros: &'m Macros,
    input: &'m mut dyn Iterator<Item = Word<'a>>,
    /// Words to read before the input, last first. `None` marks the end of a macro's body.
    pending: Vec<Option<Word<'a>>>,
    /// The macros whose bodies are being read.
    active: &'m mut Vec<Rc<Macro>>,
    depth: usize,
}

impl<'a> Expansion<'_, 'a> {
    fn next(&mut self) -> Option<Word<'a>> {
        loop {
            match self.pending.pop() {
                Some(None) => drop(self.active.pop()),
                Some(word) => return word,
                None => return self.input.next(),
            }
        }
    }

    fn run(&mut self, output: &mut dyn FnMut(Word<'a>)) {
        while let Some(mut word) = self.next() {
            let meaning = if word.is_name() && !word.spent {
                self.macros.get(&word.text)
            } else {
                Meaning::Undefined
            };
            match meaning {
                Meaning::Undefined => {}
                Meaning::Defined | Meaning::Unknown => word.hidden = true,
                Meaning::Macro(called)
                    if self.active.iter().any(|other| Rc::ptr_eq(other, &called)) =>
                {
                    word.spent = true
                }
                Meaning::Macro(called)
                    if called.parameters.is_some() && !self.opens_arguments() => {}
                Meaning::Macro(called) => match self.substitute(&word, &called) {
                    Some(body) => {
                        self.active.push(called);
                        self.pending.push(None);
                        self.pending.extend(body.into_iter().rev().map(Some));
                        continue;
                    }
                    None => word.hidden = true,
                },
            }
            output(word);
        }
    }

    /// Takes a `(` if one comes next.
    fn opens_arguments(&mut self) -> bool {
        let Some(word) = self.next() else {
            return false;
        };
        let opens = word.is("(");
        if !opens {
            self.pending.push(Some(word));
        }
        opens
    }

    /// Reads up to the closing parenthesis, and extends `span` over it.
    fn arguments(&mut self, span: &mut Range<usize>) -> Option<Vec<Vec<Word<'a>>>> {
        let (mut arguments, mut depth) = (vec![Vec::new()], 0);
        loop {
            let word = self.next()?;
            self.macros.spend(&word.text)?;
            match &*word.text {
                ")" if depth == 0 => {
                    span.end = span.end.max(word.span.end);
                    return Some(arguments);
                }
                "," if depth == 0 => {
                    arguments.push(Vec::new());
                    continue;
                }
                "(" => depth += 1,
                ")" => depth -= 1,
                _ => {}
            }
            arguments.last_mut()?.push(word);
        }
    }

    /// The body of `called` with its arguments filled in.
    fn substitute(&mut self, call: &Word<'a>, called: &Macro) -> Option<Vec<Word<'a>>> {
        if self.depth + self.active.len() >= MAX_DEPTH {
            return None;
        }
        self.macros.spend(&called.body)?;
        let mut span = call.span.clone();
        let mut arguments = HashMap::new();
        if let Some(parameters) = &called.parameters {
            let given = self
                .arguments(&mut span)
                .filter(|given| given.len() == parameters.len().max(1))?;
            arguments.extend(parameters.iter().map(String::as_str).zip(given));
        }
        let mut body: Vec<Word<'a>> = Vec::new();
        let mut tokens = Lexer::new(&called.body).significant().peekable();
        // Where the left operand of a `##` starts, and whether one has just been read.
        let (mut operand, mut pasting) = (0, false);
        while let Some(token) = tokens.next() {
            self.macros.spend(token.text)?;
            if token.text == "##" {
                pasting = true;
                continue;
            }
            let start = body.len();
            match arguments.get(token.text) {
                None => {
                    let text = token.text.to_owned().into();
                    body.push(Word {
                        kind: token.kind,
                        text,
                        span: span.clone(),
                        hidden: false,
                        ..call.clone()
                    });
                }
                Some(words) => {
                    words
                        .iter()
                        .try_for_each(|word| self.macros.spend(&word.text))?;
                    let input = &mut words.iter().cloned();
                    if pasting || tokens.peek().is_some_and(|next| next.text == "##") {
                        body.extend(input);
                    } else {
                        let (macros, depth) = (self.macros, self.depth + 1);
                        Expansion {
                            macros,
                            input,
                            pending: Vec::new(),
                            active: self.active,
                            depth,
                        }
                        .run(&mut |word| body.push(word));
                    }
                }
            }
            if !std::mem::take(&mut pasting) {
                operand = start;
            } else if operand < start && start < body.len() {
                let right = body.remove(start);
                let left = &mut body[start - 1];
                left.text.to_mut().push_str(&right.text);
                (left.span, left.spent, left.hidden) =
                    (span.clone(), false, left.hidden || right.hidden);
            }
        }
        Some(body)
    }
}

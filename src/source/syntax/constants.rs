//! Integer constant expressions, in `#if` and in the tree.

use super::declarations::Storage;
use super::lexer::Kind;
use super::macros::Word;
use super::node::{Node, Syntax};

/// The value of an `#if`'s words, in which a name is 0. `None` where it is malformed or only the driver knows.
pub(super) fn evaluate(words: &[Word]) -> Option<i32> {
    let mut parser = Condition { words };
    let value = parser.binary(0, 0)?;
    value.filter(|_| parser.words.is_empty())
}

impl Node<'_> {
    /// Works out its value from those of the nodes before it, which are known by then.
    pub(super) fn work_out(self) -> Value {
        let operand = |index: usize| self.child(index)?.value();
        let is_integer = |name: &str| matches!(name, "int" | "uint");
        match self.syntax() {
            Syntax::Literal => integer(self.text()),
            Syntax::Name => self.declaration()?.value(),
            Syntax::Parentheses => operand(0),
            Syntax::Prefix => prefix(self.text(), operand(0))?,
            Syntax::Binary => apply(self.text(), operand(0), operand(1)),
            Syntax::Conditional => operand(if operand(0)? != 0 { 1 } else { 2 }),
            Syntax::Call if is_integer(self.text()) => operand(0),
            Syntax::Variable => self.initialiser()?.value().filter(|_| {
                self.storage() == Some(Storage::Const)
                    && is_integer(self.type_name())
                    && self.head().is_certain()
            }),
            _ => None,
        }
        .filter(|_| self.is_certain())
    }
}

/// An integer literal in any base.
pub(super) fn integer(text: &str) -> Option<i32> {
    let text = text.trim_end_matches(['u', 'U']);
    match text.as_bytes() {
        [b'0', b'x' | b'X', ..] => i32::from_str_radix(&text[2..], 16).ok(),
        [b'0', ..] => i32::from_str_radix(text, 8).ok(),
        _ => text.parse().ok(),
    }
}

/// `None` is a value that is not known, which `&&` and `||` may still not need.
type Value = Option<i32>;

struct Condition<'a> {
    words: &'a [Word<'a>],
}

impl Condition<'_> {
    fn binary(&mut self, floor: u8, depth: u32) -> Option<Value> {
        let mut left = self.unary(depth)?;
        while let [operator, rest @ ..] = self.words
            && let Some(level) = precedence(&operator.text).filter(|&level| level > floor)
        {
            self.words = rest;
            left = apply(&operator.text, left, self.binary(level, depth + 1)?);
        }
        Some(left)
    }

    fn unary(&mut self, depth: u32) -> Option<Value> {
        let word = self
            .words
            .split_off_first()
            .filter(|word| depth < 64 && !word.hidden)?;
        Some(match (word.kind, &*word.text) {
            (Kind::Number, text) => integer(text),
            (Kind::Identifier, name) => (name != "defined").then_some(0),
            (_, "(") => {
                let value = self.binary(0, depth + 1)?;
                self.words.split_off_first().filter(|word| word.is(")"))?;
                value
            }
            (_, operator) => prefix(operator, self.unary(depth + 1)?)?,
        })
    }
}

/// Applies a prefix operator. The outer `None` means that there is no such operator.
fn prefix(operator: &str, value: Value) -> Option<Value> {
    Some(match operator {
        "+" => value,
        "-" => value.and_then(i32::checked_neg),
        "~" => value.map(|value| !value),
        "!" => value.map(|value| i32::from(value == 0)),
        _ => return None,
    })
}

/// How tightly a binary operator binds, from 1 up.
pub(super) fn precedence(operator: &str) -> Option<u8> {
    Some(match operator {
        "||" => 1,
        "^^" => 2,
        "&&" => 3,
        "|" => 4,
        "^" => 5,
        "&" => 6,
        "==" | "!=" => 7,
        "<" | ">" | "<=" | ">=" => 8,
        "<<" | ">>" => 9,
        "+" | "-" => 10,
        "*" | "/" | "%" => 11,
        _ => return None,
    })
}

/// Drivers differ on overflow, so a result that needs more than 32 bits is not known.
fn apply(operator: &str, left: Value, right: Value) -> Value {
    let either_is = |truth: bool| {
        [left, right]
            .into_iter()
            .flatten()
            .any(|value| (value != 0) == truth)
    };
    match operator {
        "||" if either_is(true) => return Some(1),
        "&&" if either_is(false) => return Some(0),
        _ => {}
    }
    let (a, b) = (i64::from(left?), i64::from(right?));
    let value = match operator {
        "||" => 0,
        "&&" => 1,
        "|" => a | b,
        "^" => a ^ b,
        "&" => a & b,
        "==" => (a == b).into(),
        "!=" => (a != b).into(),
        "<" => (a < b).into(),
        ">" => (a > b).into(),
        "<=" => (a <= b).into(),
        ">=" => (a >= b).into(),
        "<<" if (0..32).contains(&b) => a << b,
        ">>" if (0..32).contains(&b) => a >> b,
        "+" => a + b,
        "-" => a - b,
        "*" => a * b,
        "/" => a.checked_div(b)?,
        "%" => a.checked_rem(b)?,
        _ => return None,
    };
    value.try_into().ok()
}

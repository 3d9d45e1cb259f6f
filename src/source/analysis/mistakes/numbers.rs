//! Numbers that do not mean what they seem to: `1 / 2`, `0,5` and `(1.0, 0.5, 0.0)`.

use super::Reader;
use crate::source::syntax::types::Numeric;
use crate::source::{Node, Syntax, has};

/// The built-in functions that take only floats.
const OF_FLOATS: &str = "radians degrees sin cos tan asin acos atan pow exp log exp2 log2 sqrt \
    inversesqrt fract mix step smoothstep";
/// The built-in functions that take floats if any of their arguments is one.
const OF_EITHER: &str = "min max clamp mod";

impl Reader<'_> {
    pub(super) fn numbers(&mut self) {
        for node in self.nodes().into_iter().filter(|node| node.is_certain()) {
            match node.syntax() {
                Syntax::Binary if node.text() == "/" => self.division(node),
                Syntax::Sequence => self.commas(node),
                _ => None,
            };
        }
    }

    fn division(&mut self, division: Node) -> Option<()> {
        let (above, below) = (division.child(0)?.bare(), division.child(1)?.bare());
        let is_typed = |node: Node| {
            node.is(Syntax::Literal) && self.shader.place_of(node).text() == node.text()
        };
        let quotient = match above.value().zip(below.value()) {
            Some((a, b)) if a.checked_rem(b)? == 0 => return None,
            // Half of a named size, as in `SIZE / 2`, is often meant to round down.
            Some((a, b)) if a / b == 0 || is_typed(above) && is_typed(below) => a / b,
            None if counts_up_to(above, below) || above.value() == Some(1) && is_int(below) => 0,
            _ => return None,
        };
        let (a, b) = (above.code(), below.code());
        // `vec2(i % 3, i / 3)` splits a number into a column and a row.
        let remainder = format!("{a} % {b}");
        let call = division
            .within(Syntax::Call)
            .filter(|call| call.words().len() < 64);
        if call.is_some_and(|call| call.all(Syntax::Binary).any(|one| one.code() == remainder)) {
            return None;
        }
        let mended = match above.is(Syntax::Literal) && a.bytes().all(|c| c.is_ascii_digit()) {
            true => format!("{a}.0"),
            false => format!("float({a})"),
        };
        is_taken_as_float(division).then(|| {
            let unless = if below.value().is_none() && above.value().is_some() {
                " for any divisor above 1"
            } else {
                ""
            };
            let message = format!("`{a} / {b}` divides whole numbers, so it is {quotient}{unless}");
            self.warn(division, message, format!("write `{mended} / {b}`"));
        })
    }

    fn commas(&mut self, sequence: Node) -> Option<()> {
        let count = sequence.children().count();
        let split = sequence.tree.words.decimal_comma(sequence.word());
        if let Some((whole, fraction)) = split.filter(|_| count == 2) {
            let message = format!("`{whole},{fraction}` is two numbers, and only one counts");
            self.warn(sequence, message, format!("write `{whole}.{fraction}`"));
            return None;
        }
        let acts = |node: Node| match node.syntax() {
            Syntax::Prefix => matches!(node.text(), "++" | "--"),
            Syntax::Name => node.may_be_written(),
            syntax => matches!(syntax, Syntax::Assignment | Syntax::Postfix) || node.calls_own(),
        };
        let is_idle = (sequence.children().take(count - 1)).all(|one| !one.descendants().any(acts));
        (is_idle && count <= 4 && sequence.parent()?.is(Syntax::Parentheses)).then(|| {
            let message = "of these values in parentheses, only the last counts".to_owned();
            let help = format!("put a function's name before them, or `vec{count}` for a vector");
            self.warn(sequence, message, help);
        })
    }
}

/// Whether these are the `i` and the `n` of an enclosing `for (int i = 0; i < n; …)`.
fn counts_up_to(counter: Node, end: Node) -> bool {
    let is_so = || {
        let variable = counter.declaration().filter(|_| counter.is(Syntax::Name))?;
        let repetition = variable
            .head()
            .parent()
            .filter(|one| one.is(Syntax::Loop))?;
        let test = repetition.child(1).filter(|test| test.text() == "<")?;
        Some(
            is_int(counter)
                && variable.initialiser()?.value()? >= 0
                && (end.value().is_some() || is_int(end))
                && test.child(0)?.declaration() == Some(variable)
                && test.child(1)?.bare().code() == end.code(),
        )
    };
    is_so() == Some(true)
}

/// Whether an expression is a variable of whole numbers, or a texture's size.
fn is_int(node: Node) -> bool {
    let ty = node.variable().and_then(|(one, _)| one.numeric_type());
    ty.is_some_and(|ty| ty.scalar == 'i') || node.is_free() && node.text() == "textureSize"
}

fn is_float_type(name: &str) -> bool {
    Numeric::of(name).is_some_and(Numeric::is_real)
}

/// Whether an expression is sure to be made of floats.
fn is_float(node: Node) -> bool {
    let mut operands = vec![node];
    while let Some(node) = operands.pop() {
        let is_float = match (node.syntax(), node.text()) {
            (Syntax::Parentheses, _) | (Syntax::Binary | Syntax::Prefix, "+" | "-" | "*" | "/") => {
                operands.extend(node.children());
                false
            }
            (Syntax::Literal, text) => text.contains('.'),
            (Syntax::Call, name) if node.is_free() => is_float_type(name) || has(OF_FLOATS, name),
            (Syntax::Call, _) => all_callees(node, |one| is_float_type(one.type_name())),
            (Syntax::Name, "gl_FragColor" | "gl_FragCoord" | "gl_Position" | "gl_PointSize") => {
                true
            }
            (Syntax::Field, _) if node.accessed().is_some_and(Node::is_free) => {
                operands.extend(node.accessed());
                false
            }
            _ => (node.variable()).is_some_and(|(variable, _)| is_float_type(variable.type_name())),
        };
        if is_float {
            return true;
        }
    }
    false
}

fn all_callees(call: Node, test: impl Fn(Node) -> bool) -> bool {
    call.callees().next().is_some() && call.callees().all(test)
}

/// Whether a whole number becomes a float where it stands.
fn is_taken_as_float(mut value: Node) -> bool {
    while let Some(outer) = value.parent() {
        match (outer.syntax(), outer.text()) {
            (Syntax::Binary, "+" | "-" | "*" | "/" | "<" | ">" | "<=" | ">=")
                if outer.children().any(|one| one != value && is_float(one)) =>
            {
                return true;
            }
            (Syntax::Parentheses | Syntax::Conditional, _)
            | (Syntax::Binary | Syntax::Prefix, "+" | "-" | "*" | "/") => value = outer,
            (Syntax::Variable, _) => return is_float_type(outer.type_name()),
            (Syntax::Assignment, _) => return outer.child(0).is_some_and(is_float),
            (Syntax::Jump, _) => {
                let function = outer.within(Syntax::Function);
                return function.is_some_and(|one| is_float_type(one.type_name()));
            }
            (Syntax::Call, name) if outer.is_free() => {
                return is_float_type(name)
                    || has(OF_FLOATS, name)
                    || has(OF_EITHER, name) && outer.arguments().any(is_float);
            }
            (Syntax::Call, _) => {
                let index = outer.arguments().position(|one| one == value).unwrap_or(0);
                return all_callees(outer, |function| {
                    let parameter = function.parameters().nth(index);
                    parameter.is_some_and(|one| is_float_type(one.type_name()))
                });
            }
            _ => break,
        }
    }
    false
}

//! The numbers of a uniform's initialiser, as far as they can be worked out with no driver.

use crate::source::syntax::types::Numeric;
use crate::source::{Node, Syntax};

/// How deep one constant may depend on others, and how many nodes may be looked at.
const MAX_DEPTH: usize = 32;
const MAX_WORK: usize = 200_000;

/// All a value's numbers in order, and whether they are integers.
struct Numbers(Vec<f64>, bool);

/// The numbers that a variable starts with, each matrix by its columns.
pub(super) fn of(variable: Node) -> Option<Vec<f64>> {
    let Numbers(numbers, _) = value(variable.initialiser()?, 0, &mut { MAX_WORK })?;
    numbers
        .iter()
        .all(|number| number.is_finite())
        .then_some(numbers)
}

fn value(node: Node, depth: usize, work: &mut usize) -> Option<Numbers> {
    *work = work.checked_sub(1).filter(|_| depth < MAX_DEPTH)?;
    if let Some(integer) = node.value() {
        return Some(Numbers(vec![integer.into()], true));
    }
    let mut operands = Vec::new();
    for operand in node.arguments() {
        let operand = value(operand, depth + 1, work)?;
        *work = work.checked_sub(operand.0.len())?;
        operands.push(operand);
    }
    let each = |Numbers(numbers, _): &Numbers, apply: &dyn Fn(f64) -> f64| {
        numbers.iter().map(|&x| apply(x)).collect()
    };
    Some(match (node.syntax(), node.text(), &operands[..]) {
        (Syntax::Literal, "true" | "false", _) => {
            Numbers(vec![f64::from(node.text() == "true")], true)
        }
        (Syntax::Literal, text, _)
            if text.contains(['.', 'e', 'E']) && !text.contains(['x', 'X']) =>
        {
            let number = text.trim_end_matches(['l', 'L', 'f', 'F']).parse().ok()?;
            Numbers(vec![number], false)
        }
        (Syntax::Name, ..) => {
            let constant = node.declaration().filter(|one| one.has("const"))?;
            let Numbers(numbers, _) = value(constant.initialiser()?, depth + 1, work)?;
            let is_real = constant.numeric_type().is_some_and(Numeric::is_real);
            Numbers(numbers, !is_real)
        }
        (Syntax::Parentheses, ..) | (Syntax::Prefix, "+", _) => operands.pop()?,
        (Syntax::Prefix, "-", [a]) => Numbers(each(a, &|x| -x), a.1),
        (Syntax::Binary, operator, [a, b]) => arithmetic(operator, a, b)?,
        (Syntax::Call, name, [a]) if node.is_free() && Numeric::of(name).is_none() => {
            let length = a.0.iter().map(|x| x * x).sum::<f64>().sqrt();
            let numbers = match name {
                "normalize" => each(a, &|x| x / length),
                "radians" => each(a, &f64::to_radians),
                "sqrt" => each(a, &f64::sqrt),
                "sin" => each(a, &f64::sin),
                "cos" => each(a, &f64::cos),
                _ => return None,
            };
            Numbers(numbers, false)
        }
        (Syntax::Call | Syntax::List, name, _) => {
            let is_array = node.child(0).is_some_and(|one| one.is(Syntax::Length));
            let all = operands.iter().flat_map(|one| one.0.clone()).collect();
            match node.declaration() {
                _ if is_array || node.is(Syntax::List) => Numbers(all, false),
                Some(own) => Numbers(Some(all).filter(|_| own.is(Syntax::Struct))?, false),
                None => construct(name, all, operands.len())?,
            }
        }
        _ => return None,
    })
}

fn arithmetic(
    operator: &str,
    Numbers(a, is_a_whole): &Numbers,
    Numbers(b, is_b_whole): &Numbers,
) -> Option<Numbers> {
    // Four numbers may be a matrix, whose product is not that of its components.
    let is_plain =
        a.len().min(b.len()) == 1 || (a.len() == b.len() && (operator != "*" || a.len() < 4));
    let apply: fn(f64, f64) -> f64 = match operator {
        _ if !is_plain || (*is_a_whole && *is_b_whole) => return None,
        "+" => |a, b| a + b,
        "-" => |a, b| a - b,
        "*" => |a, b| a * b,
        "/" => |a, b| a / b,
        _ => return None,
    };
    let numbers = (0..a.len().max(b.len())).map(|i| apply(a[i % a.len()], b[i % b.len()]));
    Some(Numbers(numbers.collect(), false))
}

/// A scalar, a vector or a matrix from the numbers of its arguments.
fn construct(name: &str, mut numbers: Vec<f64>, arguments: usize) -> Option<Numbers> {
    let ty = Numeric::of(name)?;
    let (rows, columns) = (ty.rows as usize, ty.columns as usize);
    let count = rows * columns;
    if let [one] = numbers[..] {
        let is_set = |i: usize| columns == 1 || i / rows == i % rows;
        numbers = (0..count)
            .map(|i| if is_set(i) { one } else { 0.0 })
            .collect();
    } else if numbers.len() < count || (columns > 1 && arguments == 1) {
        return None;
    }
    let convert = |&x: &f64| match ty.scalar {
        'b' => f64::from(x != 0.0),
        'i' | 'u' => x.trunc(),
        _ => x,
    };
    let numbers = numbers[..count].iter().map(convert).collect();
    Some(Numbers(numbers, !ty.is_real()))
}

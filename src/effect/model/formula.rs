//! Arithmetic that the host works out in f64: the sizes of targets, and phases of time.

use super::parameter::did_you_mean;
use crate::Result;
use crate::error::bail;

const MAX_LENGTH: usize = 1000;
const MAX_NESTING: usize = 64;

/// What a formula may name beside parameters.
pub(crate) const HOST_NAMES: [&str; 4] = ["WIDTH", "HEIGHT", "TIME", "DAYTIME"];

/// A function of up to three arguments. Those that it does not take are 0.
type Function = fn([f64; 3]) -> f64;

/// Each function's name, its arguments as a message shows them, and its code.
const FUNCTIONS: &[(&str, &str, Function)] = &[
    ("abs", "x", |[x, ..]| x.abs()),
    ("ceil", "x", |[x, ..]| x.ceil()),
    ("cos", "x", |[x, ..]| x.cos()),
    ("exp", "x", |[x, ..]| x.exp()),
    ("floor", "x", |[x, ..]| x.floor()),
    ("fract", "x", |[x, ..]| x - x.floor()),
    ("log", "x", |[x, ..]| x.ln()),
    ("log2", "x", |[x, ..]| x.log2()),
    ("round", "x", |[x, ..]| x.round()),
    ("sin", "x", |[x, ..]| x.sin()),
    ("sqrt", "x", |[x, ..]| x.sqrt()),
    ("max", "x, y", |[x, y, _]| x.max(y)),
    ("min", "x, y", |[x, y, _]| x.min(y)),
    ("mod", "x, y", modulo),
    ("pow", "x, y", |[x, y, _]| x.powf(y)),
    ("step", "x, y", |[edge, x, _]| f64::from(x >= edge)),
    ("clamp", "x, low, high", |[x, low, high]| {
        x.max(low).min(high)
    }),
    ("easein", RAMP, |x| ramp(x).powi(3)),
    ("easeout", RAMP, |x| 1.0 - (1.0 - ramp(x)).powi(3)),
    ("mix", "from, to, share", |[a, b, t]| a + (b - a) * t),
    ("ramp", RAMP, ramp),
    ("smoothstep", RAMP, |x| {
        ramp(x).powi(2) * (3.0 - 2.0 * ramp(x))
    }),
];
const RAMP: &str = "start, end, TIME";

/// The remainder has the sign of `y`, as with GLSL's `mod`.
fn modulo([x, y, _]: [f64; 3]) -> f64 {
    y.signum() * (y.signum() * x).rem_euclid(y)
}

/// Rises from 0 to 1 as `x` goes from `start` to `end`.
fn ramp([start, end, x]: [f64; 3]) -> f64 {
    if start == end {
        return f64::from(x >= end);
    }
    ((x - start) / (end - start)).clamp(0.0, 1.0)
}

/// A formula over named numbers.
#[derive(Clone, Debug)]
pub(crate) enum Expression {
    Number(f64),
    Name(String),
    /// A function or an operator, with its arguments.
    Call(Function, Vec<Self>),
}

impl Expression {
    pub fn parse(text: &str) -> Result<Self> {
        if text.len() > MAX_LENGTH {
            bail!(
                Limit,
                "a formula may have {MAX_LENGTH} characters; this one has {}",
                text.len()
            );
        }
        let mut parser = FormulaParser {
            rest: text,
            depth: 0,
        };
        let parsed = parser.sum().and_then(|sum| match parser.rest.trim() {
            "" => Ok(sum),
            rest => Err(format!("expected an operator at `{rest}`")),
        });
        match parsed {
            Ok(expression) => Ok(expression),
            Err(why) => bail!(Parse, "cannot read the formula `{}`: {why}", text.trim()),
        }
    }

    pub fn evaluate(&self, variable: &impl Fn(&str) -> f64) -> f64 {
        match self {
            Self::Number(number) => *number,
            Self::Name(name) => variable(name),
            Self::Call(f, given) => {
                f([0, 1, 2].map(|i| given.get(i).map_or(0.0, |x| x.evaluate(variable))))
            }
        }
    }

    /// The first name that `known` refuses.
    pub fn unknown_name(&self, known: &impl Fn(&str) -> bool) -> Option<&str> {
        match self {
            Self::Number(_) => None,
            Self::Name(name) => (!known(name)).then_some(name),
            Self::Call(_, given) => given.iter().find_map(|x| x.unknown_name(known)),
        }
    }
}

type Parsed = Result<Expression, String>;

struct FormulaParser<'a> {
    rest: &'a str,
    depth: usize,
}

impl<'a> FormulaParser<'a> {
    fn eat(&mut self, symbol: char) -> bool {
        let after = self.rest.trim_start().strip_prefix(symbol);
        after.inspect(|after| self.rest = after).is_some()
    }

    fn take(&mut self, mut wanted: impl FnMut(char) -> bool) -> &'a str {
        let text = self.rest.trim_start();
        let taken;
        (taken, self.rest) = text.split_at(text.find(|c| !wanted(c)).unwrap_or(text.len()));
        taken
    }

    fn series(
        &mut self,
        operators: &[(char, Function)],
        operand: fn(&mut Self) -> Parsed,
    ) -> Parsed {
        let mut left = operand(self)?;
        while let Some((_, f)) = operators.iter().find(|(symbol, _)| self.eat(*symbol)) {
            left = Expression::Call(*f, vec![left, operand(self)?]);
        }
        Ok(left)
    }

    fn sum(&mut self) -> Parsed {
        self.series(
            &[('+', |[a, b, _]| a + b), ('-', |[a, b, _]| a - b)],
            Self::product,
        )
    }

    fn product(&mut self) -> Parsed {
        let operators: [(char, Function); 3] = [
            ('*', |[a, b, _]| a * b),
            ('/', |[a, b, _]| a / b),
            ('%', modulo),
        ];
        self.series(&operators, Self::nested)
    }

    fn nested(&mut self) -> Parsed {
        if self.depth == MAX_NESTING {
            return Err(format!("it is nested more than {MAX_NESTING} deep"));
        }
        self.depth += 1;
        let operand = self.operand();
        self.depth -= 1;
        operand
    }

    fn close(&mut self) -> Result<(), String> {
        self.eat(')')
            .then_some(())
            .ok_or_else(|| "a `)` is missing".into())
    }

    fn operand(&mut self) -> Parsed {
        if self.eat('-') {
            return Ok(Expression::Call(|[x, ..]| -x, vec![self.nested()?]));
        }
        if self.eat('+') {
            return self.nested();
        }
        if self.eat('(') {
            let inner = self.sum()?;
            return self.close().map(|()| inner);
        }
        let mut before = ' ';
        let number = self.take(|c| {
            matches!(
                (std::mem::replace(&mut before, c), c),
                (_, '0'..='9' | '.') | ('0'..='9' | '.', 'e' | 'E') | ('e' | 'E', '+' | '-')
            )
        });
        if !number.is_empty() {
            let parsed = number
                .parse()
                .map_err(|_| format!("`{number}` is not a number"));
            return parsed.map(Expression::Number);
        }
        self.eat('$');
        match self.take(|c| c.is_ascii_alphanumeric() || c == '_') {
            "" => Err("a number or a name is missing".into()),
            name if self.eat('(') => self.call(name),
            "PI" => Ok(Expression::Number(std::f64::consts::PI)),
            name => Ok(Expression::Name(name.into())),
        }
    }

    fn call(&mut self, name: &str) -> Parsed {
        let mut given = vec![self.sum()?];
        while self.eat(',') {
            given.push(self.sum()?);
        }
        let Some((_, arguments, f)) = FUNCTIONS.iter().find(|known| known.0 == name) else {
            let help = match name {
                "easeinout" => Some("did you mean `smoothstep`?".into()),
                _ => did_you_mean(name, FUNCTIONS.iter().map(|known| known.0)),
            };
            let help = help.map_or(String::new(), |help| format!("; {help}"));
            return Err(format!("there is no function `{name}`{help}"));
        };
        if given.len() != arguments.split(',').count() {
            return Err(format!("`{name}` is written as `{name}({arguments})`"));
        }
        self.close().map(|()| Expression::Call(*f, given))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn value(text: &str) -> f64 {
        let variable = |name: &str| if name == "WIDTH" { 100.0 } else { 0.5 };
        Expression::parse(text).unwrap().evaluate(&variable)
    }

    #[test]
    fn follows_the_usual_rules() {
        assert_eq!(value("1 + 2 * 3 - 4 / 8"), 6.5);
        assert_eq!(value("8 - 2 - 1"), 5.0);
        assert_eq!(value("-(1 + 2) * -2"), 6.0);
        assert_eq!(value("1e2-1E-1"), 99.9);
        assert_eq!(value("max(8.0,floor($WIDTH*$quality / 3))"), 16.0);
        assert_eq!(
            value("mod(-1, 3) + fract(-0.25) + clamp(WIDTH, 0, 7)"),
            9.75
        );
        // x - y * floor(x / y), by section 8.3 of the GLSL specification.
        let remainders = ["mod(7, 3)", "mod(-7, 3)", "mod(7, -3)", "-7 % -3"];
        assert_eq!(remainders.map(value), [1.0, 2.0, -2.0, -1.0]);
    }

    #[test]
    fn says_what_is_wrong() {
        let deep = "(".repeat(500);
        for (text, why) in [
            ("1 +", "is missing"),
            ("(1", "`)`"),
            ("1 2", "operator"),
            ("min(1)", "min(x, y)"),
            ("sin(0,5)", "sin(x)"),
            ("easeout(TIME)", "easeout(start, end, TIME)"),
            ("foo(1)", "no function"),
            ("1.2.3", "not a number"),
            (&deep, "nested"),
        ] {
            let message = Expression::parse(text).unwrap_err().to_string();
            assert!(message.contains(why), "{message}");
        }
    }

    proptest::proptest! {
        #[test]
        fn any_text_is_read_or_refused(text in "([-+*/%(),$. 0-9eé]|min|abs|clamp){0,40}") {
            match Expression::parse(&text) {
                Ok(expression) => drop(expression.evaluate(&|_| 1.0)),
                Err(error) => assert_eq!(error.kind(), crate::ErrorKind::Parse),
            }
        }
    }
}

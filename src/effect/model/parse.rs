//! Parses a parameter's value as people type it.

use std::sync::Arc;

use super::motion::Motion;
use super::parameter::{Kind, Parameter, Setter};
use crate::Result;
use crate::error::bail;
use crate::gl::{GlslType, Scalar};
use crate::source::nearest;

/// Sets a parameter that takes no picture: to the text itself, to numbers, or to formulas.
pub(crate) fn assign(parameter: &mut Parameter, text: &str) -> Result<()> {
    if parameter.kind() == Kind::Text {
        (parameter.text, parameter.set_by) = (Some(text.into()), Some(Setter::User));
        return Ok(());
    }
    match numbers(parameter, text) {
        Ok(numbers) => parameter.assign(numbers.into_iter()),
        Err(_) if has_formulas(unquoted(text)) => assign_formulas(parameter, unquoted(text)),
        Err(error) => Err(error),
    }
}

/// Whether text that is not plain numbers was meant as formulas, so that their errors help.
fn has_formulas(text: &str) -> bool {
    let inner = unbracketed(text).to_ascii_uppercase();
    let is_name = |word: &str| nearest(word, ["TIME", "DAYTIME", "PI"]).is_some();
    let ends_in_digit = |text: &str| text.trim_end().ends_with(|c: char| c.is_ascii_digit());
    let subtracts = (inner.match_indices('-')).any(|(at, _)| ends_in_digit(&inner[..at]));
    inner.contains(['(', '*', '/', '%', '+'])
        || subtracts
        || inner.split(|c: char| !c.is_alphabetic()).any(is_name)
}

fn assign_formulas(parameter: &mut Parameter, text: &str) -> Result<()> {
    // The first and last brackets of `(1 + TIME) / (2 + TIME)` are not a pair.
    let parts = split_formulas(unbracketed(text)).or_else(|| split_formulas(text));
    let (name, wanted) = (parameter.name(), parameter.value().len());
    let motion = Motion::parse(parts.unwrap_or(vec![text]).into_iter()).map_err(|error| {
        error.reworded(format!("`{name}` cannot be `{text}`: {}", error.message()))
    })?;
    let start = motion.at(0.0, 0.0);
    if start.len() != wanted && (parameter.kind(), wanted, start.len()) != (Kind::Color, 4, 3) {
        bail!(
            TypeMismatch,
            "`{name}` takes {}, but `{text}` has {} formulas. Commas part them, so write a decimal point",
            parameter.allowed(),
            start.len()
        );
    }
    if motion.is_still() {
        return parameter.assign(start);
    }
    drop(start);
    (parameter.text, parameter.motion) = (Some(text.into()), Some(Arc::new(motion)));
    parameter.set_by = Some(Setter::User);
    parameter.follow(0.0, 0.0);
    Ok(())
}

/// Splits at the semicolons outside brackets or, with no semicolon, at such commas. A stray `)` gives `None`.
fn split_formulas(text: &str) -> Option<Vec<&str>> {
    let (mut parts, mut start, mut depth) = (Vec::new(), 0, 0_usize);
    let separator = if text.contains(';') { ';' } else { ',' };
    for (at, letter) in text.char_indices() {
        match letter {
            '(' => depth += 1,
            ')' => depth = depth.checked_sub(1)?,
            _ if letter == separator && depth == 0 => {
                parts.push(&text[start..at]);
                start = at + 1;
            }
            _ => {}
        }
    }
    parts.push(&text[start..]);
    Some(parts)
}

/// The numbers that `text` gives for `parameter`. Their count and range are checked later.
fn numbers(parameter: &Parameter, text: &str) -> Result<Vec<f64>> {
    let text = unquoted(text);
    let (name, wanted) = (parameter.name(), parameter.value().len());
    let choices = || parameter.choices().iter();
    let labelled = choices().find(|(_, label)| label.trim().eq_ignore_ascii_case(text));
    // Labels may be numbers themselves. A number that is a value then means that value.
    if let Some((value, _)) =
        labelled.filter(|_| !choices().any(|(value, _)| text.parse() == Ok(*value)))
    {
        return Ok(vec![f64::from(*value)]);
    }
    let numbers = match text.strip_prefix('#') {
        Some(digits) if matches!(wanted, 3 | 4) && parameter.kind() != Kind::Int => {
            match color(digits) {
                Some([.., alpha]) if wanted == 3 && alpha != 1.0 => {
                    bail!(
                        Invalid,
                        "`{name}` has no alpha: write #rrggbb, and set the opacity by its own parameter"
                    )
                }
                color => color.map(|color| color[..wanted].to_vec()),
            }
        }
        _ => {
            let switches = !matches!(parameter.kind(), Kind::Float | Kind::Color) || wanted == 1;
            let read = |word: &&str| number(word).or_else(|| switch(word).filter(|_| switches));
            split(unbracketed(text), wanted).iter().map(read).collect()
        }
    };
    match numbers {
        Some(numbers) if !numbers.is_empty() => Ok(numbers),
        _ => bail!(
            Invalid,
            "`{name}` cannot be `{text}`: it takes {}",
            parameter.allowed()
        ),
    }
}

/// Strips the spaces and the quotes round a text.
pub(crate) fn unquoted(text: &str) -> &str {
    let text = text.trim();
    let inside = |quote| text.strip_prefix(quote)?.strip_suffix(quote);
    inside('"').or_else(|| inside('\'')).unwrap_or(text).trim()
}

/// The inside of `[1, 2]`, `(1, 2)` or `vec2(1, 2)`.
pub(crate) fn unbracketed(text: &str) -> &str {
    let inside = |open, close| {
        let (before, after) = text.split_once(open)?;
        let is_type = before.is_empty() || numeric_type(before.trim()).is_some();
        after.strip_suffix(close).filter(|_| is_type)
    };
    inside('(', ')')
        .or_else(|| inside('[', ']'))
        .unwrap_or(text)
        .trim()
}

/// The `count` components that a constructor's arguments give: one alone fills a vector.
pub(crate) fn constructed(numbers: Vec<f64>, type_name: &str, count: usize) -> Option<Vec<f64>> {
    match numbers[..] {
        _ if numbers.len() == count => Some(numbers),
        [all] if type_name.contains("vec") => Some(vec![all; count]),
        _ => None,
    }
}

/// The kind and the number of components of a GLSL scalar, vector or matrix type.
pub(crate) fn numeric_type(type_name: &str) -> Option<(Kind, usize)> {
    let glsl_type = GlslType::from_name(type_name)?;
    let kind = match glsl_type.scalar()? {
        Scalar::Bool => Kind::Bool,
        Scalar::Int | Scalar::Uint => Kind::Int,
        Scalar::Float | Scalar::Double => Kind::Float,
    };
    Some((kind, glsl_type.columns() * glsl_type.rows()))
}

/// Splits a text into its numbers. Commas separate them, unless something else does or only one is wanted. They
/// are then decimal commas.
fn split(text: &str, wanted: usize) -> Vec<&str> {
    if text.contains(';') {
        return text.split(';').map(str::trim).collect();
    }
    let by_commas: Vec<_> = text.split(',').map(str::trim).collect();
    let by_spaces: Vec<_> = text
        .split_whitespace()
        .map(|word| word.trim_end_matches(','))
        .collect();
    let spaces_part = by_commas
        .iter()
        .any(|word| word.contains(char::is_whitespace));
    let spaces_fit =
        by_spaces.len() == wanted && by_spaces.iter().all(|word| number(word).is_some());
    if spaces_part || spaces_fit {
        by_spaces
    } else {
        by_commas
    }
}

pub(crate) fn number(word: &str) -> Option<f64> {
    let word = word
        .trim_end_matches(['f', 'F', 'u', 'U'])
        .replace('\u{2212}', "-")
        .replace(',', ".");
    word.parse().ok().filter(|x: &f64| x.is_finite())
}

pub(crate) fn switch(word: &str) -> Option<f64> {
    match word.to_ascii_lowercase().as_str() {
        "true" | "on" | "yes" => Some(1.0),
        "false" | "off" | "no" => Some(0.0),
        _ => None,
    }
}

/// Parses `rgb`, `rgba`, `rrggbb` or `rrggbbaa` in hexadecimal.
fn color(digits: &str) -> Option<[f64; 4]> {
    let digits: Vec<u32> = digits
        .chars()
        .map(|c| c.to_digit(16))
        .collect::<Option<_>>()?;
    let width = match digits.len() {
        3 | 4 => 1,
        6 | 8 => 2,
        _ => return None,
    };
    let mut color = [1.0; 4];
    for (channel, pair) in color.iter_mut().zip(digits.chunks(width)) {
        *channel = f64::from(pair[0] * 16 + pair[width - 1]) / 255.0;
    }
    Some(color)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(type_name: &str, text: &str) -> Result<Vec<f64>> {
        let (kind, count) = numeric_type(type_name).unwrap();
        let mut parameter = Parameter::new("P", kind, type_name, vec![0.0; count]);
        parameter.assign(numbers(&parameter, text)?.into_iter())?;
        Ok(parameter.value)
    }

    #[test]
    fn forgives_how_numbers_are_written() {
        for text in [
            "-1.5",
            " -1,5 ",
            "\u{2212}1.5",
            "-1.5f",
            "'-15e-1'",
            "float(-1.5)",
        ] {
            assert_eq!(read("float", text).unwrap(), [-1.5], "{text}");
        }
        for text in [
            "1,0.5,0",
            "1, 0.5, 0",
            "1 ,0.5 , 0",
            "1 0.5 0",
            "1 0,5 0",
            "1, 0,5, 0",
            "1;0,5;0",
            "[1, .5, 0]",
            "vec3(1.0,0.5,0.0)",
            "1\u{a0}0.5\u{a0}0",
        ] {
            assert_eq!(read("vec3", text).unwrap(), [1.0, 0.5, 0.0], "{text}");
        }
        assert_eq!(read("vec2", "0,1 0,2").unwrap(), [0.1, 0.2]);
        assert_eq!(read("bvec2", "TRUE, off").unwrap(), [1.0, 0.0]);
        assert_eq!(read("vec3", "#FF3300").unwrap(), [1.0, 0.2, 0.0]);
        assert_eq!(read("vec4", "#f303").unwrap(), [1.0, 0.2, 0.0, 0.2]);
    }

    #[test]
    fn does_not_guess() {
        for (type_name, text) in [
            ("float", ""),
            ("float", "1,2,3"),
            ("float", "1 2"),
            ("float", "nan"),
            ("float", "1e39"),
            ("float", "sin(1)"),
            ("vec2", "0,1,0,2"),
            ("vec3", "1 0,5"),
            ("vec3", "1,,0"),
            ("vec3", "#12345"),
            ("vec3", "#ff000080"),
            ("int", "1,5"),
            ("int", "3000000000"),
            ("uint", "-1"),
            ("bool", "2"),
        ] {
            let message = read(type_name, text).expect_err(text).to_string();
            assert!(message.starts_with("`P` "), "{message}");
        }
    }
}

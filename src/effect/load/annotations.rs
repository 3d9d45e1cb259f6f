//! What a uniform's declaration, and the comments round it, say about it.

use super::messages::{error_at, warning};
use crate::Result;
use crate::effect::model::formula::Expression;
use crate::effect::model::parameter::{Kind, Parameter};
use crate::effect::model::parse;
use crate::source::{Comment, Declared, Diagnostic};

/// The most numbers in one parameter.
const MAX_COMPONENTS: usize = 1 << 16;

/// The `///` lines above a uniform.
fn doc_comments(uniform: &Declared) -> impl Iterator<Item = &Comment> {
    uniform
        .comments_above()
        .iter()
        .filter(|comment| comment.location().text().starts_with("///"))
}

/// The lines such as `/// @range 0 1`, as the tag, what follows it, and the comment.
fn tags(uniform: &Declared) -> impl Iterator<Item = (&str, &str, &Comment)> {
    doc_comments(uniform).filter_map(|comment| {
        let line = comment.text().strip_prefix('@')?;
        let (tag, rest) = line.split_once(char::is_whitespace).unwrap_or((line, ""));
        Some((tag, rest.trim(), comment))
    })
}

/// The `///` lines above, or else the comment after it on its line.
pub(super) fn doc(uniform: &Declared) -> String {
    let mut lines: Vec<_> = doc_comments(uniform)
        .map(Comment::text)
        .filter(|line| !line.starts_with('@'))
        .collect();
    if lines.is_empty() {
        lines.extend(uniform.comments_after().iter().map(Comment::text));
    }
    Vec::from_iter(lines.iter().flat_map(|line| line.split_whitespace())).join(" ")
}

/// The formula after `@host`.
pub(super) fn formula(uniform: &Declared) -> Result<Option<Expression>> {
    let Some((_, formula, comment)) = tags(uniform).find(|(tag, ..)| *tag == "host") else {
        return Ok(None);
    };
    Expression::parse(formula).map(Some).map_err(|error| {
        let summary = format!("the host cannot feed `{}`", uniform.name());
        error_at(comment.location().clone(), summary, &error)
    })
}

/// The parameter for a scalar, vector or matrix, or an array of them. Its default is empty if only
/// the compiler can work it out.
pub(super) fn parameter(uniform: &Declared, warnings: &mut Vec<Diagnostic>) -> Option<Parameter> {
    let (name, element) = (uniform.name(), uniform.type_name()?);
    let (kind, components) = parse::numeric_type(element)?;
    let (type_name, count) = match uniform.array_lengths() {
        [] => (element.to_owned(), components),
        [Some(length)] => (
            format!("{element}[{length}]"),
            components.saturating_mul(*length as usize),
        ),
        _ => return None,
    };
    if count > MAX_COMPONENTS {
        return None;
    }
    let default = match uniform.initialiser() {
        Some(initialiser) => literal(initialiser, &type_name, count).unwrap_or_default(),
        // The thesis's listings leave their alphas to the host. At 0 they would draw nothing.
        None if type_name == "float" && name.ends_with("Alpha") => vec![1.0],
        None => vec![0.0; count],
    };
    let mut parameter = Parameter::new(name, kind, type_name, default);
    parameter.doc = doc(uniform);
    follow_conventions(&mut parameter);

    for (tag, rest, comment) in tags(uniform) {
        if let Err(usage) = apply(&mut parameter, tag, rest) {
            let warning = warning(format!("this `@{tag}` is ignored"));
            warnings.push(warning.at(comment.location().clone()).with_help(usage));
        }
    }
    Some(parameter)
}

/// Reads `1.5`, `true`, `vec3(1.0)` or `vec2(0.0, 1.0)`.
fn literal(initialiser: &str, type_name: &str, count: usize) -> Option<Vec<f64>> {
    let initialiser = initialiser.trim();
    if initialiser.contains('(') && !initialiser.starts_with(type_name) {
        return None;
    }
    let read = |word: &str| {
        let is_octal = word.len() > 1 && word.starts_with('0') && !word.contains('.');
        parse::number(word)
            .or_else(|| parse::switch(word).filter(|_| matches!(word, "true" | "false")))
            .filter(|_| !is_octal)
    };
    let numbers: Vec<f64> = parse::unbracketed(initialiser)
        .split(',')
        .map(|word| read(word.trim()))
        .collect::<Option<_>>()?;
    parse::constructed(numbers, type_name, count)
}

fn is_color_type(parameter: &Parameter) -> bool {
    matches!(parameter.type_name(), "vec3" | "vec4")
}

/// Makes a parameter a choice or a colour if its name says that it is one.
fn follow_conventions(parameter: &mut Parameter) {
    let name = parameter.name.to_ascii_lowercase();
    let choices = match (name.as_str(), parameter.type_name()) {
        ("scalemethod", "int") => "stretch, fit, fill, pixel",
        ("texturemapping", "int") => "uv, position",
        _ => "",
    };
    if !choices.is_empty() {
        set_choices(parameter, choices);
    }
    if is_color_type(parameter)
        && ["ambient", "color", "colour", "tint"]
            .iter()
            .any(|word| name.ends_with(word))
    {
        parameter.kind = Kind::Color;
        parameter.set_range([0.0, 1.0], false);
    }
}

fn set_choices(parameter: &mut Parameter, labels: &str) {
    parameter.kind = Kind::Choice;
    parameter.choices = (0..)
        .zip(labels.split(',').map(|label| label.trim().to_owned()))
        .collect();
    parameter.set_range([0.0, parameter.choices.len() as f64 - 1.0], true);
}

/// Applies a tag to a parameter, and passes over those of other tools. The error says how ours is written.
fn apply(parameter: &mut Parameter, tag: &str, rest: &str) -> Result<(), &'static str> {
    match tag {
        "range" | "slider" => {
            let ends: Option<Vec<_>> = rest.split_whitespace().map(parse::number).collect();
            match ends.as_deref() {
                Some(&[min, max]) if min <= max => parameter.set_range([min, max], tag == "range"),
                _ => return Err("give the least and the greatest value, as in `@range 0 1`"),
            }
        }
        "color" if is_color_type(parameter) => {
            parameter.kind = Kind::Color;
            if parameter.min().is_none_or(|min| min[0] == 0.0)
                && parameter.max().is_none_or(|max| max[0] == 1.0)
            {
                parameter.set_range([0.0, 1.0], true);
            }
        }
        "color" => return Err("a colour is a vec3 or a vec4"),
        "choices" if matches!(parameter.type_name(), "int" | "uint") && !rest.is_empty() => {
            set_choices(parameter, rest)
        }
        "choices" => {
            return Err("name the values of an int from 0 up, as in `@choices off, soft, hard`");
        }
        _ => {}
    }
    Ok(())
}

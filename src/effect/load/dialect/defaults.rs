//! Defaults in comments, such as `uniform vec2 size; // = vec2(4, 3)`, from the days when a uniform
//! could have no initialiser.

use std::collections::HashMap;

use super::job::uniforms_of;
use crate::effect::load::messages::warning;
use crate::effect::model::definition::Definition;
use crate::effect::model::parameter::{Kind, Parameter};
use crate::effect::model::parse;

pub(super) fn read(definition: &mut Definition) {
    let uniforms = uniforms_of(definition.programs.iter().flatten());
    let comments = uniforms
        .iter()
        .filter(|one| one.initialiser().is_none())
        .filter_map(|uniform| {
            let mut comments = uniform.comments_after().iter();
            comments.find_map(|one| Some((uniform.name(), (one, one.text().strip_prefix('=')?))))
        });
    let comments: HashMap<_, _> = comments.collect();

    for parameter in &mut definition.parameters {
        let Some((comment, rest)) = comments.get(parameter.name()) else {
            continue;
        };
        let ends = [rest.find(';'), rest.find("//")];
        let end = ends.into_iter().flatten().min().unwrap_or(rest.len());
        match numbers(parameter, &rest[..end]) {
            Some(default) => {
                parameter.start_at(default);
                if parameter.doc.starts_with('=') {
                    parameter.doc = rest[end..].trim_start_matches([';', '/', ' ', '\t']).into();
                }
            }
            None => definition.warnings.push(
                warning(format!(
                    "this is no default for the {} `{}`",
                    parameter.type_name(),
                    parameter.name()
                ))
                .at(comment.location().clone())
                .with_help("write plain numbers, as in `// = 0.5` or `// = vec2(1.0, 0.0)`"),
            ),
        }
    }
}

fn numbers(parameter: &Parameter, value: &str) -> Option<Vec<f64>> {
    let read = |word: &str| {
        let word = word.trim();
        let number = parse::number(word).or_else(|| parse::switch(word))?;
        Some(match parameter.kind() {
            Kind::Bool => f64::from(number != 0.0),
            Kind::Int => number.trunc(),
            _ => number,
        })
    };
    let words = parse::unbracketed(value.trim()).split(',');
    let numbers: Vec<f64> = words.map(read).collect::<Option<_>>()?;
    parse::constructed(numbers, parameter.type_name(), parameter.default.len())
}

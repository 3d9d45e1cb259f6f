//! An ISF header's `PASSES`, and version 1's `PERSISTENT_BUFFERS`.

use super::inputs::{check_name, entries};
use super::{HeaderUniform, Supply};
use crate::effect::load::dialect::json::{Document, Json};
use crate::effect::model::definition::{Definition, Image, MAX_PASSES, Pass, Target};
use crate::effect::model::formula::Expression;
use crate::effect::model::parameter::Parameter;
use crate::gl::Format;
use crate::source::{Diagnostic, nearest};
use crate::{ErrorKind, Result};

/// Adds the passes and targets to `definition`, which has its parameters, and returns the samplers.
pub(super) fn read(
    document: &Document,
    header: &Json,
    definition: &mut Definition,
) -> Result<Vec<HeaderUniform>> {
    for (name, buffer) in entries(document, header, "PERSISTENT_BUFFERS", MAX_PASSES)? {
        let index = target(document, name, buffer, definition)?;
        definition.targets[index].persistent = true;
    }
    let passes = header.items_of("PASSES");
    if let Some(over) = passes.get(MAX_PASSES) {
        let message = format!(
            "an effect may have {MAX_PASSES} passes; this one has {}",
            passes.len()
        );
        return Err(document.error(ErrorKind::Limit, over, Diagnostic::error(message)));
    }
    for pass in passes {
        let name = pass.text_of("TARGET");
        let target = match pass.get("TARGET").filter(|_| !name.is_empty()) {
            Some(at) => {
                check_name(document, name, at)?;
                Some(target(document, name, pass, definition)?)
            }
            None => None,
        };
        definition.passes.push(Pass {
            target,
            ..Pass::default()
        });
    }
    if passes.is_empty() {
        definition.passes.push(Pass::default());
    }
    let sampler = |(i, target): (usize, &Target)| {
        let image = Supply::Image(Image::Target(i));
        ("sampler2D".into(), target.name.clone(), image)
    };
    Ok(definition.targets.iter().enumerate().map(sampler).collect())
}

/// Finds or adds a target, and applies what `settings` says about it.
fn target(
    document: &Document,
    name: &str,
    settings: &Json,
    definition: &mut Definition,
) -> Result<usize> {
    let targets = &mut definition.targets;
    let known = targets.iter().position(|target| target.name == name);
    let index = known.unwrap_or(targets.len());
    targets.resize_with(targets.len().max(index + 1), Target::default);
    let target = &mut targets[index];
    target.name = name.into();
    target.persistent |= settings.is_on("PERSISTENT");
    if settings.is_on("FLOAT") {
        target.format = Some(Format::Rgba32F);
    }
    for (side, key) in target.size.iter_mut().zip(["WIDTH", "HEIGHT"]) {
        if let Some(json) = settings.get(key) {
            *side = Some(formula(document, json, &definition.parameters)?);
        }
    }
    Ok(index)
}

fn formula(document: &Document, json: &Json, parameters: &[Parameter]) -> Result<Expression> {
    let Some(text) = json.text() else {
        let number = json.number().map(Expression::Number);
        return number
            .ok_or_else(|| document.malformed(json, "a size is a number, or a formula in quotes"));
    };
    let formula = Expression::parse(text)
        .map_err(|error| document.error(error.kind(), json, Diagnostic::error(error.message())))?;
    let inputs = parameters.iter().map(Parameter::name);
    let names = Vec::from_iter(inputs.chain(["WIDTH", "HEIGHT", "TIME"]));
    if let Some(unknown) = formula.unknown_name(&|name| names.contains(&name)) {
        let mut error =
            Diagnostic::error(format!("`${unknown}` is not $WIDTH, $HEIGHT or an input"));
        if let Some(near) = nearest(unknown, names) {
            error = error.with_help(format!("did you mean `${near}`?"));
        }
        return Err(document.error(ErrorKind::UnknownName, json, error));
    }
    Ok(formula)
}

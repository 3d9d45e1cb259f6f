//! An ISF header's `PASSES`, and version 1's `PERSISTENT_BUFFERS`.

use super::inputs::{check_name, entries};
use super::uniform::{HeaderUniform, Supply};
use crate::effect::load::dialect::json::{Document, Json};
use crate::effect::model::definition::{Definition, Image, MAX_PASSES, Pass, Target};
use crate::effect::model::formula::Expression;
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
    let targets = definition.targets.iter().enumerate();
    Ok(targets
        .map(|(i, one)| HeaderUniform::new("sampler2D", &one.name, Supply::Image(Image::Target(i))))
        .collect())
}

/// Finds or adds a target, and applies what `settings` says about it.
fn target(
    document: &Document,
    name: &str,
    settings: &Json,
    definition: &mut Definition,
) -> Result<usize> {
    let mut size = [None, None];
    for (side, key) in size.iter_mut().zip(["WIDTH", "HEIGHT"]) {
        *side = settings
            .get(key)
            .map(|json| formula(document, json, definition))
            .transpose()?;
    }
    let targets = &mut definition.targets;
    let index = targets
        .iter()
        .position(|target| target.name == name)
        .unwrap_or_else(|| {
            targets.push(Target {
                name: name.into(),
                format: None,
                size: [None, None],
                persistent: false,
                keeps_pixels: false,
            });
            targets.len() - 1
        });
    let target = &mut targets[index];
    target.persistent |= settings.is_on("PERSISTENT");
    if settings.is_on("FLOAT") {
        target.format = Some(Format::Rgba32F);
    }
    for (side, given) in target.size.iter_mut().zip(size) {
        *side = given.or(side.take());
    }
    Ok(index)
}

fn formula(document: &Document, json: &Json, definition: &Definition) -> Result<Expression> {
    let Some(text) = json.text() else {
        let number = json.number().map(Expression::Number);
        return number
            .ok_or_else(|| document.malformed(json, "a size is a number, or a formula in quotes"));
    };
    let formula = Expression::parse(text)
        .map_err(|error| document.error(error.kind(), json, Diagnostic::error(error.message())))?;
    let names = || {
        definition
            .parameters
            .iter()
            .map(|one| one.name())
            .chain(["WIDTH", "HEIGHT", "TIME"])
    };
    if let Some(unknown) = formula.unknown_name(&|name| names().any(|known| known == name)) {
        let mut error =
            Diagnostic::error(format!("`${unknown}` is not $WIDTH, $HEIGHT or an input"));
        if let Some(near) = nearest(unknown, names()) {
            error = error.with_help(format!("did you mean `${near}`?"));
        }
        return Err(document.error(ErrorKind::UnknownName, json, error));
    }
    Ok(formula)
}

//! Describes the shader that a compiled definition turns out to be. It makes no GL call.

use std::cell::Cell;

use super::inline::Supplies;
use super::slots;
use super::supplies::{check_formulas, start_parameters, trace_targets};
use crate::Result;
use crate::effect::model::definition::{Definition, Image, Pass};
use crate::effect::model::inline::Inline;
use crate::effect::model::shader::{Shader, ShaderId, ShaderPass};
use crate::error::bail;
use crate::source::{Expanded, Stage};

pub(super) const OWN_TARGET: &str = "draws to a target of its own";

/// `passes` has an entry for each of `wanted`, the definition's passes that are drawn.
pub(super) fn describe(
    name: String,
    definition: &mut Definition,
    wanted: &[Pass],
    mut passes: Vec<ShaderPass>,
) -> Result<Shader> {
    start_parameters(definition);
    check_formulas(&name, definition, &mut passes)?;
    if let Some((pass, wanted)) = passes.last_mut().zip(wanted.last()) {
        pass.inline = inline(
            pass,
            &definition.programs[wanted.program],
            definition.input(),
        );
    }
    let targets = trace_targets(definition, &mut passes);
    let slots = slots::describe(definition, &passes);
    let parameters = definition.parameters.iter().enumerate();
    let alphas = parameters.filter(|(_, parameter)| parameter.name.ends_with("Alpha"));
    Ok(Shader {
        id: ShaderId::next(),
        targets,
        slots,
        input: definition.input(),
        sigma: sigma(&name, definition, &passes)?,
        is_builtin: definition.is_builtin,
        alphas: alphas.map(|(i, _)| i).collect(),
        is_refused: Cell::new(false),
        name,
        passes,
    })
}

/// The parameter `Sigma`, if a pass reads the blurred input.
fn sigma(name: &str, definition: &Definition, passes: &[ShaderPass]) -> Result<Option<usize>> {
    let mut samplers = passes.iter().flat_map(|pass| &pass.samplers);
    if !samplers.any(|sampler| sampler.binding.image == Image::Blurred) {
        return Ok(None);
    }
    let sigma = definition
        .parameters
        .iter()
        .position(|parameter| parameter.name == "Sigma");
    if sigma.is_none() || definition.input().is_none() {
        bail!(
            Missing,
            "`{name}` includes blurred.glsl, which needs a `sampler2D` and a `uniform float Sigma`"
        );
    }
    Ok(sigma)
}

/// The last pass's text as a part of a longer one, or else why it cannot be that.
fn inline(
    pass: &ShaderPass,
    stages: &[(Stage, Expanded)],
    input: Option<usize>,
) -> Result<Inline, &'static str> {
    let fragment = match stages {
        _ if pass.target.is_some() => return Err(OWN_TARGET),
        _ if pass.on_mesh => return Err("is drawn on a mesh"),
        [(_, fragment)] => fragment,
        _ => return Err("has more stages than a fragment shader"),
    };
    let bindings = || pass.samplers.iter().map(|sampler| &sampler.binding);
    let input = bindings().find(|binding| Some(binding.image) == input.map(Image::Slot));
    let input = input.map(|binding| (binding.uniform.as_str(), binding.image));
    let names = bindings().map(|binding| binding.uniform.as_str());
    let supplies = Supplies {
        input,
        samplers: names
            .filter(|name| input.is_none_or(|(input, _)| input != *name))
            .collect(),
        feed: &|name| {
            Some(
                &pass
                    .uniforms
                    .iter()
                    .find(|uniform| uniform.name == name)?
                    .feed,
            )
        },
    };
    Inline::of(fragment, &supplies)
}

//! Describes the shader that a compiled definition turns out to be. It makes no GL call.

use std::cell::Cell;

use super::inline::Supplies;
use super::supplies::{check_formulas, start_parameters, trace_targets};
use super::warning::warning;
use crate::effect::model::definition::{Definition, Dimension, Fallback, Image, Pass};
use crate::effect::model::inline::Inline;
use crate::effect::model::parameter::Caveat;
use crate::effect::model::shader::{Shader, ShaderId, ShaderPass, SlotUse};
use crate::error::bail;
use crate::source::{Expanded, Stage};
use crate::{Error, ErrorKind, Result};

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
    let slots = slots(definition, &passes);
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
        clamps: !definition.is_plain,
        kept_apart: Cell::new(None),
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

/// The last pass's text in the form for merging, or the reason why it cannot be merged.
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

/// Works out what each slot does while nothing is set. A slot that shows the test card gains a
/// warning, and a channel that no pass reads loses its own.
fn slots(definition: &mut Definition, passes: &[ShaderPass]) -> Vec<SlotUse> {
    let mut is_read = vec![false; definition.slots.len()];
    for sampler in passes.iter().flat_map(|pass| &pass.samplers) {
        if let Image::Slot(slot) = sampler.binding.image {
            is_read[slot] = true;
        }
    }
    let (input, mut uses) = (definition.input(), Vec::new());
    for (index, slot) in definition.slots.iter_mut().enumerate() {
        let name = slot.name.clone();
        let way_out = format!("supply a picture with `--set {name}=FILE`, or `Effect::set`");
        let missing = |why: &str| {
            Some(Error::new(
                ErrorKind::Missing,
                format!("`{name}` {why}; {way_out}"),
            ))
        };
        let (mut refusal, mut target, mut open_channel) = (None, None, None);
        match &slot.fallback {
            Fallback::TestCard if input == Some(index) => {}
            Fallback::TestCard if matches!(slot.dimension, Dimension::Other(_)) => {
                let message = format!(
                    "`{name}` is read, and was never set; give it a texture with `Effect::set`"
                );
                refusal = Some(Error::new(ErrorKind::Missing, message))
            }
            Fallback::TestCard if !definition.has_test_cards => {
                refusal = missing("is read, and was never set")
            }
            Fallback::TestCard if is_read[index] => {
                let message = format!("`{name}` was given no picture, so it shows the test card");
                let warning = warning(message).with_help(way_out);
                slot.caveat = Some(Caveat::Warning(warning));
            }
            Fallback::Missing(media) => refusal = missing(&format!("reads {media}")),
            Fallback::Target(own) => target = Some(*own),
            Fallback::Open {
                channel,
                only_buffer,
                refusal: error,
            } => {
                (refusal, target) = (Some(error.clone()), *only_buffer);
                open_channel =
                    (is_read[index] && slot.dimension == Dimension::D2).then_some(*channel);
                slot.caveat.take_if(|_| !is_read[index]);
            }
            _ => {}
        }
        uses.push(SlotUse {
            name,
            dimension: slot.dimension,
            refusal,
            target,
            open_channel,
        });
    }
    uses
}

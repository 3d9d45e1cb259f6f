//! Describes the shader that a compiled definition turns out to be. It makes no GL call.

use std::cell::Cell;

use super::inline::Supplies;
use super::messages::warning;
use super::supplies::{check_formulas, start_parameters, trace_targets};
use crate::effect::model::definition::{Binding, Definition, Dimension, Fallback, Image, Pass};
use crate::effect::model::id::ShaderId;
use crate::effect::model::inline::Inline;
use crate::effect::model::parameter::Caveat;
use crate::effect::model::shader::{FedUniform, Shader, ShaderPass, SlotUse};
use crate::error::bail;
use crate::{Error, ErrorKind, Result};

/// `passes` are those of the definition that are drawn. The shader takes the definition's targets.
pub(super) fn describe(
    name: &str,
    definition: &mut Definition,
    mut passes: Vec<ShaderPass>,
) -> Result<Shader> {
    start_parameters(definition);
    check_formulas(name, definition, &passes)?;
    trace_targets(definition, &mut passes);
    Ok(Shader {
        id: ShaderId::next(),
        name: name.into(),
        targets: std::mem::take(&mut definition.targets),
        slots: slots(definition, &passes),
        input: definition.input(),
        sigma: sigma(name, definition, &passes)?,
        traits: definition.traits,
        kept_apart: Cell::new(None),
        passes,
    })
}

/// The parameter `Sigma`, if a pass reads the blurred input.
fn sigma(name: &str, definition: &Definition, passes: &[ShaderPass]) -> Result<Option<usize>> {
    let mut samplers = passes.iter().flat_map(|pass| &pass.samplers);
    if !samplers.any(|sampler| sampler.image == Image::Blurred) {
        return Ok(None);
    }
    let mut parameters = definition.parameters.iter();
    let sigma = parameters.position(|parameter| parameter.name == "Sigma");
    if sigma.is_none() || definition.input().is_none() {
        bail!(
            Missing,
            "`{name}` includes blurred.glsl, which needs a `sampler2D` and a `uniform float Sigma`"
        );
    }
    Ok(sigma)
}

/// A pass's text in the form for merging, or the reason why it cannot be merged.
pub(super) fn inline(
    pass: &Pass,
    uniforms: &[FedUniform],
    samplers: &[Binding],
    definition: &Definition,
) -> Result<Inline, &'static str> {
    let fragment = match &definition.programs[pass.program][..] {
        _ if pass.target.is_some() => return Err("draws to a target of its own"),
        _ if pass.on_mesh => return Err("is drawn on a mesh"),
        [(_, fragment)] => fragment,
        _ => return Err("has more stages than a fragment shader"),
    };
    let image = definition.input().map(Image::Slot);
    let input = samplers.iter().find(|one| Some(one.image) == image);
    let input = input.map(|one| one.uniform.as_str());
    let names = samplers.iter().map(|one| one.uniform.as_str());
    let supplies = Supplies {
        input: input.zip(image),
        samplers: names.filter(|&name| Some(name) != input).collect(),
        feed: &|name| Some(&uniforms.iter().find(|one| one.name == name)?.feed),
    };
    Inline::of(fragment, &supplies)
}

/// Works out what each slot does while nothing is set. A slot that shows the test card gains a
/// warning, and a channel that no pass reads loses its own.
fn slots(definition: &mut Definition, passes: &[ShaderPass]) -> Vec<SlotUse> {
    let mut is_read = vec![false; definition.slots.len()];
    for sampler in passes.iter().flat_map(|pass| &pass.samplers) {
        if let Image::Slot(slot) = sampler.image {
            is_read[slot] = true;
        }
    }
    let (input, mut uses) = (definition.input(), Vec::new());
    for (index, slot) in definition.slots.iter_mut().enumerate() {
        let name = slot.name.clone();
        let way_out = format!("supply a picture with `--set {name}=FILE`, or `Effect::set`");
        let missing = |why: &str| Some(format!("`{name}` {why}; {way_out}"));
        let message = match &slot.fallback {
            Fallback::TestCard if input == Some(index) => None,
            Fallback::TestCard if matches!(slot.dimension, Dimension::Other(_)) => Some(format!(
                "`{name}` is read, and was never set; give it a texture with `Effect::set`"
            )),
            Fallback::TestCard if !definition.has_test_cards => {
                missing("is read, and was never set")
            }
            Fallback::TestCard if is_read[index] => {
                let message = format!("`{name}` was given no picture, so it shows the test card");
                slot.caveat = Some(Caveat::Warning(warning(message).with_help(way_out)));
                None
            }
            Fallback::Missing(media) => missing(&format!("reads {media}")),
            _ => None,
        };
        let mut own = SlotUse {
            name,
            dimension: slot.dimension,
            refusal: message.map(|message| Error::new(ErrorKind::Missing, message)),
            target: None,
            open_channel: None,
        };
        match &slot.fallback {
            Fallback::Target(target) => own.target = Some(*target),
            Fallback::Open {
                channel,
                only_buffer,
                refusal,
            } => {
                (own.refusal, own.target) = (Some(refusal.clone()), *only_buffer);
                let is_open = is_read[index] && slot.dimension == Dimension::D2;
                own.open_channel = is_open.then_some(*channel);
                slot.caveat.take_if(|_| !is_read[index]);
            }
            _ => {}
        }
        uses.push(own);
    }
    uses
}

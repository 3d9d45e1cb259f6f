//! Works out once what each uniform is fed from, and what each sampler and target needs.

use std::collections::{HashMap, HashSet};

use super::messages::warning;
use super::vertex_stage::TRANSFORM;
use crate::Result;
use crate::effect::model::definition::{
    Binding, Definition, Dimension, Fallback, Feed, Image, Pass, Slot, Transform,
};
use crate::effect::model::formula::HOST_NAMES;
use crate::effect::model::parameter::{Kind, Parameter, did_you_mean, shortest};
use crate::effect::model::parse;
use crate::effect::model::shader::{FedUniform, ShaderPass};
use crate::error::bail;
use crate::gl::{GlslType, Program, Variable};
use crate::source::{Expanded, Stage};

/// Drops the parameters whose uniforms the host feeds, unless a feed reads that parameter.
pub(super) fn drop_fed_parameters(definition: &mut Definition) {
    let of_passes = definition.passes.iter().flat_map(|pass| &pass.feeds);
    let feeds = definition.feeds.iter().chain(of_passes);
    let fed: HashSet<_> = feeds.map(|(name, _)| name.clone()).collect();
    let readers = (definition.feeds.iter_mut()).filter_map(|(_, feed)| match feed {
        Feed::Parameter(index) | Feed::Unless(index, _) => Some(index),
        _ => None,
    });
    let readers = Vec::from_iter(readers);
    let read: HashSet<usize> = readers.iter().map(|index| **index).collect();
    let (mut new_indices, mut kept) = (Vec::new(), 0);
    definition.parameters.retain(|parameter| {
        let stays = read.contains(&new_indices.len()) || !fed.contains(&parameter.name);
        new_indices.push(kept);
        kept += usize::from(stays);
        stays
    });
    for index in readers {
        *index = new_indices[*index];
    }
}

/// Finds where each active uniform gets its numbers or its picture from.
pub(super) fn supply(
    program: &Program,
    pass: &Pass,
    definition: &mut Definition,
) -> Result<(Vec<FedUniform>, Vec<Binding>)> {
    let (mut uniforms, mut samplers) = (Vec::new(), Vec::new());
    let all = program.uniforms().iter();
    for uniform in all.filter(|uniform| !uniform.name().starts_with("gl_")) {
        let (name, glsl_type) = (uniform.name(), uniform.glsl_type());
        if glsl_type.scalar().is_some() {
            uniforms.push(FedUniform {
                name: name.into(),
                count: glsl_type.columns() * glsl_type.rows() * uniform.array_len().unwrap_or(1),
                glsl_type,
                feed: feed(program, uniform, pass, definition)?,
            });
            continue;
        }
        if !glsl_type.is_known() {
            let message =
                format!("`{name}` has a type that only an extension has, so it cannot be set");
            definition.warnings.push(warning(message));
            continue;
        }
        let Some(dimension) = Dimension::of_sampler(&glsl_type.to_string()) else {
            bail!(
                Unsupported,
                "`{name}` is a {glsl_type}; an effect reads its pictures through samplers, and stores to none"
            );
        };
        let elements = uniform
            .array_len()
            .map(|length| (0..length).map(|i| format!("{name}[{i}]")).collect());
        for name in elements.unwrap_or(vec![name.to_owned()]) {
            samplers.push(binding(name, dimension, pass, &mut definition.slots));
        }
    }
    Ok((uniforms, samplers))
}

/// The fragment stage's uniforms that the driver has optimised out, and that the host or a parameter feeds.
pub(super) fn dropped(program: &Program, pass: &Pass, definition: &Definition) -> Vec<FedUniform> {
    let feeds = definition.feeds.iter().chain(pass.feeds.iter().rev());
    let parameters = definition.parameters.iter().enumerate();
    let parameters = parameters.map(|(i, one)| (one.name(), Feed::Parameter(i)));
    let feeds = feeds.map(|(name, feed)| (name.as_str(), feed.clone()));
    let mut feeds: HashMap<_, _> = parameters.chain(feeds).collect();
    for active in program.uniforms() {
        feeds.remove(active.name());
    }
    let fragment = program.main_of(Stage::Fragment);
    let declared = fragment.into_iter().flat_map(Expanded::uniforms);
    let fed = declared.filter_map(|uniform| {
        let ty = GlslType::from_name(uniform.type_name()?).filter(|ty| ty.scalar().is_some())?;
        let length = match uniform.array_lengths() {
            [] => 1,
            &[Some(length @ 1..=64)] => length as usize,
            _ => return None,
        };
        Some(FedUniform {
            feed: feeds.remove(uniform.name())?,
            name: uniform.name().into(),
            count: ty.columns() * ty.rows() * length,
            glsl_type: ty,
        })
    });
    fed.collect()
}

/// The pass's binding for a sampler, or else one to a slot of its name.
fn binding(uniform: String, dimension: Dimension, pass: &Pass, slots: &mut Vec<Slot>) -> Binding {
    let given = pass.bindings.iter().find(|one| one.uniform == uniform);
    let mut binding = given.cloned().unwrap_or_else(|| {
        let known = slots.iter().position(|slot| slot.name == uniform);
        let slot = known.unwrap_or(slots.len());
        slots.extend(known.is_none().then(|| Slot::new(&uniform, dimension)));
        Binding::new(uniform, Image::Slot(slot))
    });
    binding.dimension = dimension;
    binding
}

/// The host's feed for a uniform, or else a parameter of its name.
fn feed(
    program: &Program,
    uniform: &Variable,
    pass: &Pass,
    definition: &mut Definition,
) -> Result<Feed> {
    let name = uniform.name();
    if name == TRANSFORM {
        return Ok(Feed::matrix(Transform::ViewProjection));
    }
    let mut feeds = pass.feeds.iter().chain(definition.feeds.iter().rev());
    let parameters = &mut definition.parameters;
    let index = match feeds.find(|(fed, _)| fed == name) {
        Some((_, Feed::Parameter(index))) => Some(*index),
        Some((_, feed)) => return Ok(feed.clone()),
        None => parameters.iter().position(|one| one.name == name),
    };
    let index = index.unwrap_or_else(|| {
        parameters.push(Parameter::of_uniform(
            name,
            uniform.glsl_type(),
            uniform.array_len(),
        ));
        parameters.len() - 1
    });
    let parameter = &mut parameters[index];
    if parameter.default.is_empty() {
        parameter.default = program.numbers(name)?.into_iter().map(shortest).collect();
        // The driver leaves out the unused end of an array.
        let count = components(parameter).max(parameter.default.len());
        parameter.default.resize(count, 0.0);
    }
    Ok(Feed::Parameter(index))
}

/// How many numbers a type such as `vec2[3]` holds.
fn components(parameter: &Parameter) -> usize {
    let name = parameter.type_name();
    let (element, length) = name.split_once('[').unwrap_or((name, ""));
    parse::numeric_type(element).map_or(1, |(_, count)| count)
        * length.trim_end_matches(']').parse().unwrap_or(1)
}

/// Starts each parameter at its default, which is 0 if the uniform was optimised out and has none.
pub(super) fn start_parameters(definition: &mut Definition) {
    let parameters = definition.parameters.iter_mut();
    for parameter in parameters.filter(|one| one.kind != Kind::Text) {
        if parameter.default.is_empty() {
            parameter.default = vec![0.0; components(parameter)];
        }
        parameter.start_at(parameter.default.clone());
    }
}

/// Follows the passes in order, to see what each target needs.
pub(super) fn trace_targets(definition: &mut Definition, passes: &mut [ShaderPass]) {
    let targets = &mut definition.targets;
    let mut is_drawn = vec![false; targets.len()];
    for pass in passes {
        for binding in &mut pass.samplers {
            let dimension = binding.dimension;
            let (read, mipmaps) = match binding.image {
                Image::Target(i) if !is_drawn[i] && !targets[i].persistent => {
                    binding.image = Image::Blank;
                    continue;
                }
                Image::Target(i) => (i..i + 1, binding.mipmaps),
                Image::Slot(slot) => match definition.slots[slot].fallback {
                    Fallback::Target(i) => (i..i + 1, binding.mipmaps),
                    // The user may still set an open channel to any of the targets.
                    Fallback::Open { .. } if dimension == Dimension::D2 => {
                        (0..targets.len(), false)
                    }
                    _ => continue,
                },
                _ => continue,
            };
            for i in read {
                targets[i].is_feedback |= !is_drawn[i];
                // A cube map is a copy of what is drawn to already.
                targets[i].is_cube |= dimension == Dimension::Cube;
                targets[i].is_double |= pass.target == Some(i) && dimension != Dimension::Cube;
                targets[i].has_mipmaps |= mipmaps;
            }
        }
        if let Some(i) = pass.target {
            // The pixels that a pass leaves alone are those of the frame before.
            targets[i].is_feedback |= targets[i].persistent && !is_drawn[i] && !pass.covers;
            is_drawn[i] = true;
        }
    }
}

/// Fails if a `@host` formula has a name that nothing answers to.
pub(super) fn check_formulas(
    name: &str,
    definition: &Definition,
    passes: &[ShaderPass],
) -> Result<()> {
    let parameters = definition.parameters.iter().map(Parameter::name);
    let names = Vec::from_iter(parameters.chain(HOST_NAMES));
    for uniform in passes.iter().flat_map(|pass| &pass.uniforms) {
        if let Feed::Expression(formula) = &uniform.feed
            && let Some(unknown) = formula.unknown_name(&|name| names.contains(&name))
        {
            let help =
                did_you_mean(unknown, names).map_or(String::new(), |help| format!("; {help}"));
            bail!(
                UnknownName,
                "a formula in `{name}` has `{unknown}`, which is not a parameter, WIDTH, HEIGHT, TIME or DAYTIME{help}"
            );
        }
    }
    Ok(())
}

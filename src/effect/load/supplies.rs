//! Works out once what each uniform is fed from, and what each sampler and target needs.

use std::collections::{HashMap, HashSet};

use super::vertex_stage::TRANSFORM;
use super::warning::warning;
use crate::Result;
use crate::effect::model::definition::{
    Binding, Definition, Dimension, Fallback, Feed, Image, Pass, Slot, Target, Transform,
};
use crate::effect::model::formula::{Expression, HOST_NAMES};
use crate::effect::model::parameter::{Kind, Parameter, shortest};
use crate::effect::model::parse;
use crate::effect::model::shader::{BoundSampler, FedUniform, ShaderPass, TargetUse};
use crate::error::bail;
use crate::gl::{GlslType, Program, Variable};
use crate::source::{Expanded, Stage, nearest};

/// A uniform that the host feeds is no parameter, unless a feed reads that parameter.
pub(super) fn drop_fed_parameters(definition: &mut Definition) {
    let of_passes = definition
        .passes
        .iter_mut()
        .flat_map(|pass| &mut pass.feeds);
    let mut feeds: Vec<_> = definition.feeds.iter_mut().chain(of_passes).collect();
    let fed: HashSet<_> = feeds.iter().map(|(name, _)| name.clone()).collect();
    let mut keep: Vec<bool> = definition
        .parameters
        .iter()
        .map(|parameter| !fed.contains(&parameter.name))
        .collect();
    let mut each_index = |visit: &mut dyn FnMut(&mut usize)| {
        for (_, feed) in &mut feeds {
            each_leaf(feed, &mut |feed| {
                if let Feed::Parameter(i) | Feed::Unless(i, _) = feed {
                    visit(i);
                }
            });
        }
    };
    each_index(&mut |i| keep[*i] = true);
    each_index(&mut |i| *i = keep[..*i].iter().filter(|&&kept| kept).count());
    let mut keep = keep.into_iter();
    definition.parameters.retain(|_| keep.next() == Some(true));
}

/// Finds where each active uniform gets its numbers or its picture from.
pub(super) fn supply(
    program: &Program,
    pass: &Pass,
    definition: &mut Definition,
) -> Result<(Vec<FedUniform>, Vec<BoundSampler>)> {
    let (mut uniforms, mut samplers) = (Vec::new(), Vec::new());
    for uniform in program
        .uniforms()
        .iter()
        .filter(|uniform| !uniform.name().starts_with("gl_"))
    {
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
            samplers.push(BoundSampler {
                binding: binding(name, dimension, pass, &mut definition.slots),
                dimension,
            });
        }
    }
    Ok((uniforms, samplers))
}

/// The fragment stage's uniforms that the driver has optimised out, and that the host or a parameter feeds.
pub(super) fn dropped(program: &Program, pass: &Pass, definition: &Definition) -> Vec<FedUniform> {
    let feeds = definition.feeds.iter().chain(pass.feeds.iter().rev());
    let parameters = definition.parameters.iter().enumerate();
    let mut feeds: HashMap<&str, Feed> = (parameters
        .map(|(i, one)| (one.name(), Feed::Parameter(i))))
    .chain(feeds.map(|(name, feed)| (name.as_str(), feed.clone())))
    .collect();
    program
        .uniforms()
        .iter()
        .for_each(|active| _ = feeds.remove(active.name()));
    let declared = program
        .main_of(Stage::Fragment)
        .into_iter()
        .flat_map(Expanded::uniforms);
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
    pass.bindings
        .iter()
        .find(|binding| binding.uniform == uniform)
        .cloned()
        .unwrap_or_else(|| {
            let slot = slots
                .iter()
                .position(|slot| slot.name == uniform)
                .unwrap_or_else(|| {
                    slots.push(Slot::new(&uniform, dimension));
                    slots.len() - 1
                });
            Binding::new(uniform, Image::Slot(slot))
        })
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
        return Ok(Feed::matrix(Transform::ModelViewProjection));
    }
    if let Some((_, feed)) = pass
        .feeds
        .iter()
        .chain(definition.feeds.iter().rev())
        .find(|(fed, _)| fed == name)
    {
        // A parameter under another name starts at this uniform's initialiser too.
        if let Feed::Parameter(i) = *feed
            && definition.parameters[i].default.is_empty()
        {
            definition.parameters[i].default =
                program.numbers(name)?.into_iter().map(shortest).collect();
        }
        return Ok(feed.clone());
    }
    let parameters = &mut definition.parameters;
    let index = parameters
        .iter()
        .position(|parameter| parameter.name == name)
        .unwrap_or_else(|| {
            let element = uniform.glsl_type().to_string();
            let kind = parse::numeric_type(&element).map_or(Kind::Float, |(kind, _)| kind);
            let length = uniform
                .array_len()
                .map(|length| format!("[{length}]"))
                .unwrap_or_default();
            parameters.push(Parameter::new(name, kind, element + &length, Vec::new()));
            parameters.len() - 1
        });
    let parameter = &mut parameters[index];
    if parameter.default.is_empty() {
        parameter.default = program.numbers(name)?.into_iter().map(shortest).collect();
        // The driver leaves out the unused end of an array.
        parameter
            .default
            .resize(components(parameter).max(parameter.default.len()), 0.0);
    }
    Ok(Feed::Parameter(index))
}

/// How many numbers a type such as `vec2[3]` holds.
fn components(parameter: &Parameter) -> usize {
    let (element, length) = parameter
        .type_name
        .split_once('[')
        .unwrap_or((&parameter.type_name, ""));
    parse::numeric_type(element).map_or(1, |(_, count)| count)
        * length.trim_end_matches(']').parse().unwrap_or(1)
}

/// Starts each parameter at its default, which is 0 if the uniform was optimised out and has none.
pub(super) fn start_parameters(definition: &mut Definition) {
    let parameters = definition.parameters.iter_mut();
    for parameter in parameters.filter(|one| one.kind != Kind::Text) {
        let default = if parameter.default.is_empty() {
            vec![0.0; components(parameter)]
        } else {
            parameter.default.clone()
        };
        parameter.start_at(default);
    }
}

/// Follows the passes in order, to see what each target needs.
pub(super) fn trace_targets(definition: &Definition, passes: &mut [ShaderPass]) -> Vec<TargetUse> {
    let targets = &definition.targets;
    let unused = |target: &Target| TargetUse {
        target: target.clone(),
        is_feedback: false,
        is_double: false,
        has_mipmaps: false,
        is_cube: false,
    };
    let (mut uses, mut is_drawn): (Vec<_>, _) = (
        targets.iter().map(unused).collect(),
        vec![false; targets.len()],
    );
    for pass in passes {
        for BoundSampler { binding, dimension } in &mut pass.samplers {
            let (read, mipmaps) = match binding.image {
                Image::Target(i) if !is_drawn[i] && !targets[i].persistent => {
                    binding.image = Image::Blank;
                    continue;
                }
                Image::Target(i) => (i..i + 1, binding.mipmaps),
                Image::Slot(slot) => match definition.slots[slot].fallback {
                    Fallback::Target(i) => (i..i + 1, binding.mipmaps),
                    // The user may still set an open channel to any of the targets.
                    Fallback::Open { .. } if *dimension == Dimension::D2 => {
                        (0..targets.len(), false)
                    }
                    _ => continue,
                },
                _ => continue,
            };
            for i in read {
                uses[i].is_feedback |= !is_drawn[i];
                // A cube map is a copy of what is drawn to already.
                uses[i].is_cube |= *dimension == Dimension::Cube;
                uses[i].is_double |= pass.target == Some(i) && *dimension != Dimension::Cube;
                uses[i].has_mipmaps |= mipmaps;
            }
        }
        if let Some(i) = pass.target {
            // The pixels that a pass leaves alone are those of the frame before.
            uses[i].is_feedback |= targets[i].persistent && !is_drawn[i] && !pass.covers;
            is_drawn[i] = true;
        }
    }
    uses
}

/// Fails if a formula has a name that nothing answers to.
pub(super) fn check_formulas(
    name: &str,
    definition: &Definition,
    passes: &mut [ShaderPass],
) -> Result<()> {
    let sizes = definition
        .targets
        .iter()
        .flat_map(|target| target.size.clone());
    let mut formulas: Vec<Expression> = sizes.flatten().collect();
    for uniform in passes.iter_mut().flat_map(|pass| &mut pass.uniforms) {
        each_leaf(&mut uniform.feed, &mut |feed| {
            if let Feed::Expression(formula) = feed {
                formulas.push(formula.clone());
            }
        });
    }
    let names = || {
        HOST_NAMES
            .into_iter()
            .chain(definition.parameters.iter().map(Parameter::name))
    };
    let is_known = |name: &str| names().any(|known| known == name);
    let Some(unknown) = formulas
        .iter()
        .find_map(|formula| formula.unknown_name(&is_known))
    else {
        return Ok(());
    };
    let help = nearest(unknown, names())
        .map(|near| format!("; did you mean `{near}`?"))
        .unwrap_or_default();
    bail!(
        UnknownName,
        "a formula in `{name}` has `{unknown}`, which is not a parameter, WIDTH, HEIGHT, TIME or DAYTIME{help}"
    )
}

/// Calls `visit` on `feed`, or on each of the feeds that it is a list of.
fn each_leaf(feed: &mut Feed, visit: &mut impl FnMut(&mut Feed)) {
    match feed {
        Feed::List(feeds) => feeds
            .iter_mut()
            .for_each(|(feed, _)| each_leaf(feed, visit)),
        leaf => visit(leaf),
    }
}

//! The front end for plain GLSL: the built-ins, the thesis's listings, and any shader that needs no
//! translation. The host feeds the uniforms that it knows, and the rest are parameters.

use std::collections::{HashMap, HashSet};

use super::dialect::job::{Job, Stages, uniforms_of};
use super::{annotations, host};
use crate::Result;
use crate::effect::model::definition::{
    Binding, Definition, Dimension, Feed, Image, Pass, Slot, check_slot_count,
};
use crate::source::{Declared, Stage};

/// The sampler of `glowline/blurred.glsl`.
const BLURRED: &str = "glowline_Blurred";

/// Defines an effect of one program and one pass. Each sampler that `bindings` does not name gets a slot.
pub(crate) fn define(job: &Job, stages: Stages, bindings: Vec<Binding>) -> Result<Definition> {
    let mut seen: HashSet<_> = bindings.iter().map(|one| one.uniform.clone()).collect();
    let mut definition = Definition {
        description: job.description.clone(),
        ..Definition::default()
    };
    let mut pass = Pass {
        on_mesh: job.has_mesh,
        bindings,
        ..Pass::default()
    };

    let mut uniforms = uniforms_of(&stages);
    // Stages share a uniform, and any one of them may give it its first value.
    let initialised = uniforms.iter().filter(|one| one.initialiser().is_some());
    let by_name = |one: &Declared| (one.name().to_owned(), one.clone());
    let initialised: HashMap<_, _> = initialised.rev().map(by_name).collect();
    for uniform in &mut uniforms {
        if let (None, Some(other)) = (uniform.initialiser(), initialised.get(uniform.name())) {
            uniform.take_initialiser(other);
        }
    }
    uniforms.retain(|uniform| {
        !uniform.is_block() && uniform.block().is_none() && seen.insert(uniform.name().to_owned())
    });
    // The usual names of the input come first, then a file's own uniforms, then those that it includes.
    uniforms.sort_by_key(|uniform| {
        let is_input = matches!(uniform.name(), "Texture" | "u_tex0");
        (!is_input, uniform.declared_at().included_from().is_some())
    });

    for uniform in uniforms.iter().filter(|one| one.array_lengths().is_empty()) {
        let name = uniform.name();
        if name == BLURRED {
            pass.bindings.push(Binding::new(name, Image::Blurred));
        } else if let Some(dimension) = uniform.type_name().and_then(Dimension::of_sampler) {
            pass.bindings
                .push(Binding::new(name, Image::Slot(definition.slots.len())));
            definition.slots.push(Slot {
                doc: annotations::doc(uniform),
                ..Slot::new(name, dimension)
            });
            check_slot_count(&job.name, definition.slots.len())?;
        }
    }
    for uniform in &uniforms {
        match feed(uniform, &definition, &pass.bindings)? {
            Some(feed) => definition.feeds.push((uniform.name().to_owned(), feed)),
            None => definition
                .parameters
                .extend(annotations::parameter(uniform, &mut definition.warnings)),
        }
    }

    let matrices: HashSet<&str> = (definition.feeds.iter())
        .filter(|(_, feed)| matches!(feed, Feed::Matrix { .. }))
        .map(|(name, _)| name.as_str())
        .collect();
    let is_matrix = |uniform: &Declared| matrices.contains(uniform.name());
    pass.on_mesh |= (stages.iter().filter(|(stage, _)| *stage != Stage::Fragment))
        .any(|(_, shader)| shader.uniforms().iter().any(is_matrix));

    definition.programs.push(stages);
    definition.passes.push(pass);
    Ok(definition)
}

fn feed(uniform: &Declared, definition: &Definition, bindings: &[Binding]) -> Result<Option<Feed>> {
    if let Some(formula) = annotations::formula(uniform)? {
        return Ok(Some(Feed::Expression(formula)));
    }
    let (name, type_name) = (uniform.name(), uniform.type_name().unwrap_or_default());
    if Dimension::of_sampler(type_name).is_some() {
        return Ok(None);
    }
    let measured = (name.strip_suffix("Resolution"))
        .and_then(|picture| bindings.iter().find(|binding| binding.uniform == picture));
    Ok(match (measured, host::feed(name)) {
        (Some(binding), _) => Some(Feed::Size(binding.image)),
        _ if name == "SourceSize" => Some(definition.input_size()),
        // A `vec3 normal` or an `int model` is somebody's own.
        (_, Some(Feed::Matrix { .. })) if !type_name.contains("mat") => None,
        (_, feed) => feed,
    })
}

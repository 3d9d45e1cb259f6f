//! Turns a definition into an effect: compiles its programs, and gives each pass its mesh and inputs.

use super::compile::{Compiled, compile};
use super::describe::{OWN_TARGET, describe};
use super::fallbacks::fallbacks;
use super::supplies::{drop_fed_parameters, dropped, supply};
use crate::Result;
use crate::assets::Model;
use crate::effect::handle::Effect;
use crate::effect::model::definition::{Definition, Pass, check_pass_count};
use crate::effect::model::graph::Node;
use crate::effect::model::shader::ShaderPass;
use crate::effect::run::{Geometry, PassObjects, Runner, ShaderObjects};
use crate::error::bail;
use crate::gl::Context;

/// The driver tells which uniforms are active, so this also finds further parameters and slots.
pub(super) fn link(
    gl: &Context,
    name: String,
    mut definition: Definition,
    model: Option<&Model>,
) -> Result<Effect> {
    let count = definition.passes.len().max(definition.targets.len());
    check_pass_count(&name, count)?;
    drop_fed_parameters(&mut definition);
    let mut programs = Vec::new();
    for stages in &definition.programs {
        programs.push(compile(gl, &name, stages, &mut definition.warnings)?);
    }
    // Text that several passes share is compiled with each.
    let mut said = std::collections::HashSet::new();
    (definition.warnings).retain(|warning| said.insert(warning.to_string()));

    let wanted = take_passes(&name, &mut definition)?;
    let sphere =
        (model.is_none() && wanted.iter().any(|pass| pass.on_mesh)).then(|| Model::sphere(64));
    let model = model.or(sphere.as_ref());
    let link_one =
        |pass: &Pass| link_pass(gl, pass, &programs[pass.program], model, &mut definition);
    let (passes, objects) = wanted.iter().map(link_one).collect::<Result<_>>()?;
    let shader = describe(name, &mut definition, &wanted, passes)?;
    let mut runner = Box::new(Runner::new(gl));
    let pictures = fallbacks(gl, &definition, &mut runner.textures)?;
    runner.add(
        shader.id,
        ShaderObjects::new(&shader, objects, &definition.parameters)?,
    );
    Ok(Effect::of(
        Node::of_shader(shader, definition, pictures),
        runner,
    ))
}

/// The passes whose results can be seen: those with a target, and the last.
fn take_passes(name: &str, definition: &mut Definition) -> Result<Vec<Pass>> {
    let mut passes = std::mem::take(&mut definition.passes);
    let Some(last) = passes.pop() else {
        bail!(Missing, "`{name}` has no pass that draws a picture");
    };
    passes.retain(|pass| pass.target.is_some());
    passes.push(last);
    Ok(passes)
}

fn link_pass(
    gl: &Context,
    pass: &Pass,
    compiled: &Compiled,
    model: Option<&Model>,
    definition: &mut Definition,
) -> Result<(ShaderPass, PassObjects)> {
    let program = &compiled.program;
    let geometry = match model.filter(|_| pass.on_mesh) {
        Some(model) => Geometry::Model(model),
        None if compiled.has_only_fragment => Geometry::Oversized,
        None => Geometry::Quad,
    };
    let (uniforms, samplers) = supply(program, pass, definition)?;
    let objects = PassObjects {
        program: program.clone(),
        mesh: geometry.mesh(
            gl,
            program,
            compiled.primitive,
            &definition.attributes,
            &mut definition.warnings,
        )?,
        samplers: samplers
            .iter()
            .map(|sampler| program.sampler(&sampler.binding.uniform))
            .collect::<Result<_>>()?,
        multisampled: None,
    };
    objects.mesh.prepare_for(program)?;
    let described = ShaderPass {
        target: pass.target,
        on_mesh: pass.on_mesh,
        on_clear: definition.on_clear,
        bounds: geometry.bounds(),
        covers: compiled.has_only_fragment && !compiled.discards,
        depends_on_position: compiled.depends_on_position,
        dropped: dropped(program, pass, definition),
        uniforms,
        samplers,
        inline: Err(OWN_TARGET),
    };
    Ok((described, objects))
}

//! Turns a definition into an effect: compiles its programs, and gives each pass its mesh and inputs.

use std::collections::HashSet;
use std::mem::take;

use super::compile::compile;
use super::describe::{describe, inline};
use super::fallbacks::fallbacks;
use super::supplies::{drop_fed_parameters, dropped, supply};
use crate::Result;
use crate::assets::Model;
use crate::effect::handle::Effect;
use crate::effect::model::definition::{Definition, Pass, check_pass_count};
use crate::effect::model::graph::Node;
use crate::effect::model::options::Loader;
use crate::effect::model::shader::ShaderPass;
use crate::effect::run::{Geometry, PassObjects, Runner};
use crate::gl::{Context, Primitive, Program};
use crate::source::Stage;

/// Makes the effect. The driver tells which uniforms are active, so this also finds further parameters and slots.
pub(super) fn link(
    gl: &Context,
    name: &str,
    mut definition: Definition,
    loader: &Loader,
) -> Result<Effect> {
    check_pass_count(name, definition.passes.len().max(definition.targets.len()))?;
    drop_fed_parameters(&mut definition);
    let mut programs = Vec::new();
    for stages in &definition.programs {
        programs.push(compile(gl, name, stages, &mut definition.warnings)?);
    }
    // Text that several passes share is compiled with each.
    let mut said = HashSet::new();
    (definition.warnings).retain(|warning| said.insert(warning.to_string()));

    // Nobody can see the result of a pass that has no target, unless it is the last.
    let mut wanted = take(&mut definition.passes);
    let last = wanted.pop();
    wanted.retain(|pass| pass.target.is_some());
    wanted.extend(last);

    let needs_sphere = loader.mesh.is_none() && wanted.iter().any(|pass| pass.on_mesh);
    let sphere = needs_sphere.then(|| Model::sphere(64));
    let model = loader.mesh.as_deref().or(sphere.as_ref());
    let link_one =
        |pass: &Pass| link_pass(gl, pass, &programs[pass.program], model, &mut definition);
    let (passes, objects) = wanted.iter().map(link_one).collect::<Result<_>>()?;
    let shader = describe(name, &mut definition, passes)?;
    let mut runner = Box::new(Runner::new(gl));
    let pictures = fallbacks(gl, &definition, &mut runner.textures)?;
    runner.add(&shader, objects, &definition.parameters)?;
    let graph = Node::of_shader(shader, definition, pictures);
    Ok(Effect::of(graph, runner))
}

fn link_pass(
    gl: &Context,
    pass: &Pass,
    program: &Program,
    model: Option<&Model>,
    definition: &mut Definition,
) -> Result<(ShaderPass, PassObjects)> {
    let (uniforms, samplers) = supply(program, pass, definition)?;
    let stages = &definition.programs[pass.program];
    let has_only_fragment = stages.iter().all(|(stage, _)| *stage == Stage::Fragment);
    let geometry = match model.filter(|_| pass.on_mesh) {
        Some(model) => Geometry::Model(model),
        None if has_only_fragment => Geometry::Oversized,
        None => Geometry::Quad,
    };
    let primitive = match stages.iter().any(|one| one.0 == Stage::TessEvaluation) {
        true => Primitive::Patches(3),
        false => Primitive::Triangles,
    };
    let (attributes, warnings) = (&definition.attributes, &mut definition.warnings);
    let handles = samplers.iter().map(|one| program.sampler(&one.uniform));
    let objects = PassObjects {
        program: program.clone(),
        mesh: geometry.mesh(gl, program, primitive, attributes, warnings)?,
        samplers: handles.collect::<Result<_>>()?,
        multisampled: None,
    };
    objects.mesh.prepare_for(program)?;
    let trees = || stages.iter().map(|(_, shader)| shader.tree());
    let described = ShaderPass {
        target: pass.target,
        on_mesh: pass.on_mesh,
        bounds: geometry.bounds(),
        covers: has_only_fragment && !trees().any(|tree| tree.may_discard()),
        // Derivatives are taken within the framebuffer's own 2×2 blocks.
        depends_on_position: trees()
            .any(|tree| tree.uses("gl_FragCoord") || tree.may_differentiate()),
        dropped: dropped(program, pass, definition),
        inline: inline(pass, &uniforms, &samplers, definition),
        uniforms,
        samplers,
    };
    Ok((described, objects))
}

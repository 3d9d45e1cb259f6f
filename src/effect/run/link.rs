//! Compiles a definition as it is written, and describes the shader that it turns out to be.

use std::cell::Cell;

use super::faces::Faces;
use super::geometry::{self, Geometry};
use super::pool::Canvas;
use super::slots;
use super::supplies::{
    binding, check_formulas, drop_fed_parameters, feed, start_parameters, trace_targets,
};
use super::targets::Store;
use crate::Result;
use crate::assets::{Model, Picture};
use crate::effect::describe::graph::PictureSlot;
use crate::effect::describe::inline::{Inline, Supplies};
use crate::effect::describe::model::{Definition, Fallback, Image, Pass, Shape, check_pass_count};
use crate::effect::describe::shader::{self, BoundSampler, FedUniform, ShaderId, ShaderPass};
use crate::effect::texture::AnyTexture;
use crate::error::bail;
use crate::gl::{
    Context, DrawState, Format, Framebuffer, Mesh, Primitive, Program, SamplerUniform, Shader,
};
use crate::source::{Expanded, Stage};

const OWN_TARGET: &str = "draws to a target of its own";

/// The GL objects of one shader.
pub(super) struct Linked {
    pub passes: Vec<LinkedPass>,
    /// One for each target.
    pub stores: Vec<Store>,
    /// Whether a target had to start again in this frame.
    pub is_new: bool,
    #[cfg(feature = "text")]
    pub lettering: Option<super::lettering::Lettering>,
}

pub(super) struct LinkedPass {
    pub program: Program,
    pub mesh: Mesh,
    /// One for each of [`ShaderPass::samplers`].
    pub samplers: Vec<SamplerUniform>,
    /// What a mesh is drawn to first.
    pub multisampled: Option<Framebuffer>,
}

/// Completes `definition` too, with the parameters, slots and warnings that linking finds.
pub(super) fn link(
    gl: &Context,
    name: String,
    definition: &mut Definition,
    model: Option<&Model>,
) -> Result<(shader::Shader, Linked)> {
    let count = definition.passes.len().max(definition.targets.len());
    check_pass_count(&name, count)?;
    drop_fed_parameters(definition);
    let mut programs = Vec::new();
    for stages in definition.programs.clone() {
        programs.push(compile(gl, &name, &stages, definition)?);
    }
    // Text that several passes share is compiled with each.
    let mut said = std::collections::HashSet::new();
    (definition.warnings).retain(|warning| said.insert(warning.to_string()));

    let wanted = take_passes(&name, definition)?;
    let sphere =
        (model.is_none() && wanted.iter().any(|pass| pass.on_mesh)).then(|| Model::sphere(64));
    let model = model.or(sphere.as_ref());
    let link_one = |pass: &Pass| link_pass(gl, pass, &programs[pass.program], model, definition);
    let (mut passes, linked): (Vec<_>, Vec<_>) =
        wanted.iter().map(link_one).collect::<Result<_>>()?;
    start_parameters(definition);
    check_formulas(&name, definition, &mut passes)?;
    if let Some((pass, wanted)) = passes.last_mut().zip(wanted.last()) {
        pass.inline = inline(
            pass,
            &definition.programs[wanted.program],
            definition.input(),
        );
    }
    let shader = describe(name, definition, passes)?;
    let linked = Linked {
        passes: linked,
        stores: shader.targets.iter().map(|_| Store::default()).collect(),
        is_new: false,
        #[cfg(feature = "text")]
        lettering: None,
    };
    Ok((shader, linked))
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

fn describe(
    name: String,
    definition: &mut Definition,
    mut passes: Vec<ShaderPass>,
) -> Result<shader::Shader> {
    let targets = trace_targets(definition, &mut passes);
    let slots = slots::describe(definition, &passes);
    let parameters = definition.parameters.iter().enumerate();
    let alphas = parameters.filter(|(_, parameter)| parameter.name.ends_with("Alpha"));
    Ok(shader::Shader {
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

/// What each slot shows until it is set.
pub(super) fn fallbacks(gl: &Context, definition: &Definition) -> Result<Vec<PictureSlot>> {
    let mut pictures = Vec::new();
    for slot in &definition.slots {
        let upload = |picture: &Picture| AnyTexture::upload(gl, picture, slot.shape).map(Some);
        let fallback = match &slot.fallback {
            Fallback::TestCard if slot.shape != Shape::Flat && definition.has_test_cards => {
                upload(&Picture::test_card([512, 288]))?
            }
            Fallback::TestCard
            | Fallback::Target(_)
            | Fallback::Missing(_)
            | Fallback::Open { .. } => None,
            Fallback::Drawn(shader, size) => Some(drawn(gl, shader, *size, slot.shape)?),
            Fallback::Picture(picture) => upload(picture)?,
            Fallback::File(path) => Some(AnyTexture::open(gl, path)?),
        };
        pictures.push(PictureSlot {
            fallback,
            ..PictureSlot::default()
        });
    }
    Ok(pictures)
}

/// What a fragment stage with no inputs draws, as a texture of that shape.
fn drawn(gl: &Context, shader: &Expanded, size: [u32; 2], shape: Shape) -> Result<AnyTexture> {
    let stages = [(Stage::Fragment, shader.clone())];
    let program = compile(gl, shader.name(), &stages, &mut Definition::default())?.program;
    let mesh =
        Geometry::Oversized.mesh(gl, &program, Primitive::Triangles, &[], &mut Vec::new())?;
    program.set_numbers(geometry::TRANSFORM, &glam::DMat4::IDENTITY.to_cols_array())?;
    let canvas = Canvas::new(gl, size, Format::Rgba8)?;
    canvas.target.draw(&program, &mesh, &DrawState::new())?;
    Ok(match shape {
        Shape::Flat => AnyTexture::Flat(canvas.texture),
        Shape::Cube => AnyTexture::Cube(Faces::of(gl, &canvas.target, Format::Rgba8, true)?.cube),
        _ => AnyTexture::upload(gl, &Picture::read(&canvas.target)?, shape)?,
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

/// A program, with what its text tells about how it may be drawn.
struct Compiled {
    program: Program,
    primitive: Primitive,
    has_only_fragment: bool,
    discards: bool,
    knows_its_place: bool,
}

fn compile(
    gl: &Context,
    name: &str,
    stages: &[(Stage, Expanded)],
    definition: &mut Definition,
) -> Result<Compiled> {
    let has = |wanted| stages.iter().any(|(stage, _)| *stage == wanted);
    if has(Stage::Compute) {
        bail!(
            Unsupported,
            "`{name}` is a compute shader, which draws nothing; an effect needs a fragment shader"
        );
    }
    let first = stages.iter().min_by_key(|(stage, _)| *stage);
    let Some((first, shader)) = first.filter(|_| has(Stage::Fragment)) else {
        bail!(
            Missing,
            "`{name}` has no fragment shader; give one as a further stage"
        );
    };
    let mut shaders = Vec::new();
    for (stage, shader) in stages {
        shaders.push(Shader::new(gl, *stage, shader.clone())?);
    }
    definition
        .warnings
        .extend(shaders.iter().flat_map(Shader::warnings).cloned());
    if *first != Stage::Vertex {
        shaders.push(Shader::new(
            gl,
            Stage::Vertex,
            geometry::vertex_stage(*first, shader)?,
        )?);
    }
    let program = shaders
        .iter()
        .fold(Program::create(gl)?, |program, shader| {
            program.attach(shader)
        })
        .link()?;
    definition.warnings.extend_from_slice(program.warnings());
    if let Some(block) = program.blocks().first() {
        bail!(
            Unsupported,
            "`{name}` reads the block `{}`, which an effect has no buffer for; declare its members as plain uniforms",
            block.name()
        );
    }

    let says = |is_it: fn(&str) -> bool| {
        let mut lexemes = stages.iter().flat_map(|(_, shader)| shader.tokens());
        lexemes.any(|lexeme| is_it(lexeme.token.text))
    };
    let primitive = if has(Stage::TessEvaluation) {
        Primitive::Patches(3)
    } else {
        Primitive::Triangles
    };
    Ok(Compiled {
        program,
        primitive,
        has_only_fragment: *first == Stage::Fragment,
        discards: says(|word| matches!(word, "discard" | "demote")),
        // Derivatives are taken within the framebuffer's own 2×2 blocks.
        knows_its_place: says(|word| {
            word == "gl_FragCoord" || word.starts_with("dFd") || word.starts_with("fwidth")
        }),
    })
}

fn link_pass(
    gl: &Context,
    pass: &Pass,
    compiled: &Compiled,
    model: Option<&Model>,
    definition: &mut Definition,
) -> Result<(ShaderPass, LinkedPass)> {
    let program = &compiled.program;
    let geometry = match model.filter(|_| pass.on_mesh) {
        Some(model) => Geometry::Model(model),
        None if compiled.has_only_fragment => Geometry::Oversized,
        None => Geometry::Quad,
    };
    let (uniforms, samplers) = supply(program, pass, definition)?;
    let linked = LinkedPass {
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
    linked.mesh.prepare_for(program)?;
    let described = ShaderPass {
        target: pass.target,
        on_mesh: pass.on_mesh,
        on_clear: definition.on_clear,
        bounds: geometry.bounds(),
        covers: compiled.has_only_fragment && !compiled.discards,
        knows_its_place: compiled.knows_its_place,
        uniforms,
        samplers,
        inline: Err(OWN_TARGET),
    };
    Ok((described, linked))
}

/// Where each active uniform gets its numbers or its picture from.
fn supply(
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
                rows: glsl_type.rows(),
                feed: feed(program, uniform, pass, definition)?,
            });
            continue;
        }
        let Some(shape) = Shape::of_sampler(&glsl_type.to_string()) else {
            bail!(
                Unsupported,
                "`{name}` is a {glsl_type}; an effect's pictures are sampler2D, sampler1D, sampler3D or samplerCube"
            );
        };
        let elements = uniform
            .array_len()
            .map(|length| (0..length).map(|i| format!("{name}[{i}]")).collect());
        for name in elements.unwrap_or(vec![name.to_owned()]) {
            samplers.push(BoundSampler {
                binding: binding(name, shape, pass, &mut definition.slots),
                shape,
            });
        }
    }
    Ok((uniforms, samplers))
}

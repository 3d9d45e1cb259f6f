//! Compiles a definition, and works out once what each uniform is fed from.

use std::collections::HashSet;

use super::feed::{Variables, each_leaf};
use super::geometry::{self, Surface};
use super::media::Media;
use super::passes::{Passes, Socket, Step, Tap, Wire};
use super::targets::Store;
use crate::Result;
use crate::assets::{Model, Picture};
use crate::effect::expression::Expression;
use crate::effect::model::{
    Binding, Definition, Fallback, Feed, Image, MAX_PASSES, Pass, Shape, Slot, Transform,
};
use crate::effect::parameter::{Kind, Parameter, shortest};
use crate::effect::text;
use crate::error::bail;
use crate::gl::{Context, Format, Primitive, Program, Shader, Texture2D, Variable};
use crate::source::{Expanded, Stage, nearest};

impl Passes {
    /// Completes `definition` too, with the parameters, slots, files and warnings that linking finds.
    pub fn link(
        gl: &Context,
        name: &str,
        definition: &mut Definition,
        model: Option<&Model>,
    ) -> Result<Self> {
        let count = definition.passes.len().max(definition.targets.len());
        if count > MAX_PASSES {
            bail!(
                Limit,
                "an effect may have {MAX_PASSES} passes; `{name}` has {count}"
            );
        }
        drop_fed_parameters(definition);
        let mut programs = Vec::new();
        for stages in definition.programs.clone() {
            programs.push(compile(gl, name, &stages, definition)?);
        }

        let mut passes = std::mem::take(&mut definition.passes);
        let last = passes.pop();
        passes.retain(|pass| pass.target.is_some());
        passes.extend(last);
        let sphere =
            (model.is_none() && passes.iter().any(|pass| pass.on_mesh)).then(|| Model::sphere(64));
        let mut steps = Vec::new();
        for pass in &passes {
            steps.push(step(
                gl,
                pass,
                &programs[pass.program],
                model.or(sphere.as_ref()),
                definition,
            )?);
        }
        if steps.is_empty() {
            bail!(Missing, "`{name}` has no pass that draws a picture");
        }
        // These are optimised out, and nothing else told their values.
        for parameter in &mut definition.parameters {
            let default = if parameter.default.is_empty() {
                vec![0.0; components(parameter)]
            } else {
                parameter.default.clone()
            };
            parameter.start_at(default);
        }

        let mut passes = Self {
            numbers: vec![
                0.0;
                steps
                    .iter()
                    .flat_map(|step| &step.wires)
                    .map(|wire| wire.count)
                    .max()
                    .unwrap_or(0)
            ],
            steps,
            stores: definition.targets.iter().cloned().map(Store::new).collect(),
            sockets: definition
                .slots
                .iter()
                .map(|slot| socket(gl, slot, &mut definition.files))
                .collect::<Result<_>>()?,
            input: definition.slots.iter().position(Slot::can_be_input),
            sigma: None,
            keyboard: None,
        };
        passes.trace_taps(gl, name, &definition.parameters)?;
        passes.trace_feeds(name, &definition.parameters)?;
        Ok(passes)
    }

    /// Follows the passes in order, to see what each image needs.
    fn trace_taps(&mut self, gl: &Context, name: &str, parameters: &[Parameter]) -> Result<()> {
        let mut is_drawn = vec![false; self.stores.len()];
        for step in &mut self.steps {
            for tap in &mut step.taps {
                match tap.binding.image {
                    Image::Slot(i) => self.sockets[i].is_used = true,
                    Image::Target(i) if !is_drawn[i] && !self.stores[i].target.persistent => {
                        (tap.binding.image, tap.blank) =
                            (Image::Blank, Some(Media::blank(gl, Shape::Flat)?));
                    }
                    Image::Target(i) => {
                        let store = &mut self.stores[i];
                        store.is_feedback |= !is_drawn[i];
                        store.is_double |= step.target == Some(i);
                        store.has_mipmaps |= tap.binding.mipmaps;
                    }
                    Image::Keyboard => {
                        self.keyboard = Some((
                            Texture2D::with_data(gl, [256, 3], Format::R8, &[0_u8; 768])?,
                            Default::default(),
                        ));
                    }
                    Image::Blurred => {
                        self.sigma = parameters
                            .iter()
                            .position(|parameter| parameter.name == "Sigma");
                        let Some(input) = self.input.filter(|_| self.sigma.is_some()) else {
                            bail!(
                                Missing,
                                "`{name}` includes blurred.glsl, which needs a `sampler2D` and a `uniform float Sigma`"
                            );
                        };
                        self.sockets[input].is_used = true;
                    }
                    Image::Blank => {}
                }
            }
            if let Some(i) = step.target {
                // The pixels that a pass leaves alone are those of the frame before.
                self.stores[i].is_feedback |=
                    self.stores[i].target.persistent && !is_drawn[i] && !step.covers;
                is_drawn[i] = true;
            }
        }
        Ok(())
    }

    fn trace_feeds(&mut self, name: &str, parameters: &[Parameter]) -> Result<()> {
        let mut formulas: Vec<Expression> = self
            .stores
            .iter()
            .flat_map(|store| store.target.size.clone())
            .flatten()
            .collect();
        for wire in self.steps.iter_mut().flat_map(|step| &mut step.wires) {
            each_leaf(&mut wire.feed, &mut |feed| match feed {
                Feed::Size(Image::Slot(i)) => {
                    self.sockets[*i].is_used |= self.sockets[*i].missing.is_none()
                }
                Feed::Expression(formula) => formulas.push(formula.clone()),
                _ => {}
            });
        }
        let names = || {
            Variables::NAMES
                .into_iter()
                .chain(parameters.iter().map(Parameter::name))
        };
        match formulas
            .iter()
            .find_map(|formula| formula.unknown_name(&|name| names().any(|known| known == name)))
        {
            None => Ok(()),
            Some(unknown) => {
                let help = nearest(unknown, names())
                    .map(|near| format!("; did you mean `{near}`?"))
                    .unwrap_or_default();
                bail!(
                    UnknownName,
                    "a formula in `{name}` has `{unknown}`, which is not a parameter, WIDTH, HEIGHT, TIME or DAYTIME{help}"
                )
            }
        }
    }
}

/// A uniform that the host feeds is no parameter, unless a feed reads that parameter.
fn drop_fed_parameters(definition: &mut Definition) {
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
                if let Feed::Parameter(i) = feed {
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
        definition.files.extend_from_slice(shader.files());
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

    let (mut discards, mut knows_its_place) = (false, false);
    for lexeme in stages.iter().flat_map(|(_, shader)| shader.tokens()) {
        let word = lexeme.token.text;
        discards |= word == "discard";
        // Derivatives are taken within the framebuffer's own 2×2 blocks.
        knows_its_place |=
            word == "gl_FragCoord" || word.starts_with("dFd") || word.starts_with("fwidth");
    }
    let primitive = if has(Stage::TessEvaluation) {
        Primitive::Patches(3)
    } else {
        Primitive::Triangles
    };
    Ok(Compiled {
        program,
        primitive,
        has_only_fragment: *first == Stage::Fragment,
        discards,
        knows_its_place,
    })
}

fn step(
    gl: &Context,
    pass: &Pass,
    compiled: &Compiled,
    model: Option<&Model>,
    definition: &mut Definition,
) -> Result<Step> {
    let program = &compiled.program;
    let surface = match model.filter(|_| pass.on_mesh) {
        Some(model) => Surface::Model(model),
        None if compiled.has_only_fragment => Surface::Oversized,
        None => Surface::Quad,
    };
    let (mut wires, mut taps) = (Vec::new(), Vec::new());
    for uniform in program
        .uniforms()
        .iter()
        .filter(|uniform| !uniform.name().starts_with("gl_"))
    {
        let (name, glsl_type) = (uniform.name(), uniform.glsl_type());
        if glsl_type.scalar().is_some() {
            let count = glsl_type.columns() * glsl_type.rows() * uniform.array_len().unwrap_or(1);
            let feed = feed(program, uniform, pass, definition)?;
            wires.push(Wire {
                name: name.into(),
                count,
                rows: glsl_type.rows(),
                feed,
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
            let binding = binding(name, shape, pass, &mut definition.slots);
            taps.push(Tap {
                sampler: program.sampler(&binding.uniform)?,
                blank: (binding.image == Image::Blank)
                    .then(|| Media::blank(gl, shape))
                    .transpose()?,
                binding,
                copy: None,
                copy_is_current: false,
            });
        }
    }
    Ok(Step {
        program: program.clone(),
        mesh: surface.mesh(
            gl,
            program,
            compiled.primitive,
            &definition.attributes,
            &mut definition.warnings,
        )?,
        bounds: surface.bounds(),
        target: pass.target,
        on_mesh: pass.on_mesh,
        multisampled: None,
        covers: compiled.has_only_fragment && !compiled.discards,
        knows_its_place: compiled.knows_its_place,
        wires,
        taps,
    })
}

/// The pass's binding for a sampler, or else one to a slot of its name.
fn binding(uniform: String, shape: Shape, pass: &Pass, slots: &mut Vec<Slot>) -> Binding {
    pass.bindings
        .iter()
        .find(|binding| binding.uniform == uniform)
        .cloned()
        .unwrap_or_else(|| {
            let slot = slots
                .iter()
                .position(|slot| slot.name == uniform)
                .unwrap_or_else(|| {
                    slots.push(Slot::new(&uniform, shape));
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
    if name == geometry::TRANSFORM {
        return Ok(Feed::Matrix {
            of: Transform::ModelViewProjection,
            inverse: false,
            transpose: false,
        });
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
            let kind = text::shape(&element).map_or(Kind::Float, |(kind, _)| kind);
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
    text::shape(element).map_or(1, |(_, count)| count)
        * length.trim_end_matches(']').parse().unwrap_or(1)
}

fn socket(gl: &Context, slot: &Slot, files: &mut Vec<std::path::PathBuf>) -> Result<Socket> {
    let upload = |picture: &Picture| Media::upload(gl, picture, slot.shape).map(Some);
    let (fallback, missing) = match &slot.fallback {
        Fallback::TestCard if slot.shape == Shape::Flat => (None, None),
        Fallback::TestCard => (upload(&Picture::test_card([512, 288]))?, None),
        Fallback::Picture(picture) => (upload(picture)?, None),
        Fallback::File(path) => {
            files.push(path.clone());
            (upload(&Picture::open(path)?)?, None)
        }
        Fallback::Missing(media) => (None, Some(media.clone())),
    };
    Ok(Socket {
        name: slot.name.clone(),
        is_used: false,
        held: None,
        fallback,
        missing,
        now: None,
    })
}

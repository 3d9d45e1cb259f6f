//! Plain GLSL of any version, with glslViewer's macros and buffers.

use std::collections::{BTreeMap, BTreeSet};

use super::job::{Job, Stages, expand, uniforms_of};
use super::{hosts, shadertoy};
use crate::effect::model::definition::{
    Binding, Definition, Fallback, Feed, Image, MAX_PASSES, Pass, Semantic, Target,
    check_pass_count,
};
use crate::effect::model::formula::Expression;
use crate::error::bail;
use crate::gl::Format;
use crate::source::upgrade::{doubles_into_position, redirect_centred_calls};
use crate::source::{Declared, Diagnostic, Expanded, Location, MAX_TEXT, Source, Stage};
use crate::{ErrorKind, Result};

const PLATFORM: &str = match std::env::consts::OS.as_bytes() {
    b"macos" => "PLATFORM_OSX",
    b"windows" => "PLATFORM_WIN",
    _ => "PLATFORM_LINUX",
};

/// These macros are defined for a file that tests them.
const MACROS: [(&str, &str); 5] = [
    (PLATFORM, "1"),
    ("MODEL_VERTEX_COLOR", "v_color"),
    ("MODEL_VERTEX_NORMAL", "v_normal"),
    ("MODEL_VERTEX_TANGENT", "v_tangent"),
    ("MODEL_VERTEX_TEXCOORD", "v_texcoord"),
];

/// How the macro and the sampler of each kind of buffer begin, in the order that they run.
const BUFFERS: [(&str, &str); 2] = [
    ("BUFFER_", "u_buffer"),
    ("DOUBLE_BUFFER_", "u_doubleBuffer"),
];

/// The macro of the pass that works on the main one's picture, and the sampler of that picture.
const AFTER: (&str, &str) = ("POSTPROCESSING", "u_scene");

/// The macros of the passes that cannot be run. glslViewer itself draws the last only behind a mesh.
const NOT_RUN: [&str; 3] = ["PYRAMID_0", "FLOOD_0", "BACKGROUND"];

/// This function is in our `TextureUV.shader`.
const RESIZE_CENTRED: &str = "glowline_ResizeCentred";

const SURFACE: &str = include_str!("../../../../glsl/dialects/surface_position.vert");

/// The fixed-function fragment stage.
const FLAT_COLOR: &str = "#version 120\nvoid main() { gl_FragColor = gl_Color; }";

pub(super) fn lower(job: &Job, shader: Expanded) -> Result<Definition> {
    let source = &job.source;
    let tested = shader.tested_macros(is_host_macro);
    let is_plain = !hosts::is_for_one_that_clamps(&shader);
    let main = program(job, None, Some(shader))?;
    let mut buffers = find_buffers(job, &main, &tested)?;

    let mut programs = Vec::new();
    for (name, _) in &buffers {
        programs.push(program(job, Some(name), None)?);
        let shaders = programs.iter().flatten();
        let length: usize = shaders.map(|(_, shader)| shader.text().len()).sum();
        if length > MAX_TEXT {
            let (name, limit) = (source.name(), MAX_TEXT >> 20);
            bail!(
                Limit,
                "the buffers of {name} together grow past the limit of {limit} MiB"
            );
        }
    }
    let mut uniforms = main.iter().flat_map(|(_, shader)| shader.uniforms());
    let is_for_viewer = uniforms.any(|uniform| uniform.name().starts_with("u_"));
    programs.push(main);
    // The main pass is then one more buffer.
    let scene = (is_for_viewer && tested.contains_key(AFTER.0)).then_some(buffers.len());
    if scene.is_some() {
        buffers.push((AFTER.0.into(), AFTER.1.into()));
        programs.push(program(job, Some(AFTER.0), None)?);
    }
    let numbered = buffers.iter().enumerate();
    let bindings = numbered.map(|(i, (_, name))| Binding::new(name, Image::Target(i)));
    let all_stages: Stages = programs.iter().rev().flatten().cloned().collect();
    let uniforms = uniforms_of(&all_stages);
    let mut definition = job.define(all_stages, bindings.collect())?;
    definition.traits.is_plain = is_plain;

    let viewport = ("u_viewport".into(), Feed::rect(Feed::Resolution));
    (definition.feeds).extend(shadertoy::feeds().chain([viewport]));
    let mut last = definition.passes.remove(0);
    if !last.on_mesh && programs.last().is_some_and(is_for_p5) {
        // In p5.js the quad runs from 0 to 1, and its pictures have their top row first.
        definition
            .attributes
            .push(("aPosition".into(), Semantic::Uv));
        last.bindings
            .iter_mut()
            .for_each(|binding| binding.upside_down = true);
    }
    // Each buffer has a pass that is fed as the last one is. The mesh is drawn by the main text.
    let (on_mesh, main) = (last.on_mesh, scene.unwrap_or(buffers.len()));
    let pass = |program| Pass {
        program,
        target: (program < buffers.len()).then_some(program),
        on_mesh: on_mesh && program == main,
        ..last.clone()
    };
    definition.passes = (0..programs.len()).map(pass).collect();
    definition.programs = programs;
    for (_, name) in &buffers {
        let mut declared = uniforms.iter().filter(|uniform| uniform.name() == name);
        let size = declared.find_map(size_in_comment);
        definition.targets.push(Target {
            size: size.map_or([None, None], |size| size.map(Some)),
            ..Target::persistent(name, Some(Format::Rgba32F))
        });
    }
    if let Some(scene) = scene {
        definition.targets[scene].format = None;
        for slot in 0..definition.slots.len() {
            if definition.slots[slot].name.starts_with(AFTER.1) {
                definition.set_only_by_name(slot);
                let what = "a picture of the scene that only glslViewer draws";
                definition.slots[slot].fallback = Fallback::Missing(what.into());
            }
        }
    }

    let not_run = &NOT_RUN[..NOT_RUN.len() - usize::from(!on_mesh)];
    match not_run.iter().find_map(|name| Some((name, tested.get(*name)?))) {
        Some((name, at)) if is_for_viewer => Err(Diagnostic::error(format!("glslViewer's {name} pass cannot be run"))
            .at(at.clone())
            .with_help(format!(
                "`#undef {name}` at the top draws the rest without it, and `-D {name}` that branch alone"
            ))
            .into_error(ErrorKind::Unsupported, format!("cannot load {}", source.name()))),
        _ => Ok(definition),
    }
}

/// The upgraded stages of the main pass or of a buffer's. `ready` is the main text with no macro added.
fn program(job: &Job, buffer: Option<&str>, mut ready: Option<Expanded>) -> Result<Stages> {
    let others = job.others.iter().filter(|_| buffer.is_none());
    let others = others.map(|(stage, source)| (*stage, source));
    let mut stages = Vec::new();
    for (stage, source) in [(job.stage, &job.source)].into_iter().chain(others) {
        let mut shader = ready.take().map_or_else(|| expand(source), Ok)?;
        let tested = shader.tested_macros(is_host_macro);
        let macros = MACROS
            .into_iter()
            .filter(|(name, _)| tested.contains_key(*name));
        let macros: Vec<_> = macros.chain(buffer.map(|name| (name, "1"))).collect();
        let define = |source: Source, &(name, value): &(&str, &str)| source.define(name, value);
        if !macros.is_empty() {
            shader = expand(&macros.iter().fold(source.clone(), define))?;
        }
        if shader.tree().has_function(RESIZE_CENTRED) {
            shader = redirect_centred_calls(&shader, "ResizeUV", RESIZE_CENTRED)?;
        }
        stages.push((stage, shader));
    }
    if let [(Stage::Vertex, shader)] = &stages[..]
        && shader.tree().uses("gl_FrontColor")
    {
        let fragment = Source::new("<fixed function>", FLAT_COLOR).expand()?;
        stages.push((Stage::Fragment, fragment));
    }
    if let [(Stage::Fragment, shader)] = &stages[..]
        && !job.has_mesh
        && shader.tree().declares("surfacePosition")
    {
        let upgraded = job.upgrade(&stages, None)?;
        let interface = upgraded[0].1.interface(Stage::Fragment);
        if let [input] = interface.inputs()
            && (input.name(), input.type_name()) == ("surfacePosition", "vec2")
        {
            let vertex = Source::new("<GLSL Sandbox>", SURFACE).expand()?;
            stages.push((Stage::Vertex, vertex));
        }
    }
    job.upgrade(&stages, None)
}

/// Whether the vertex stage is p5.js's usual one, which doubles its quad to cover the screen.
fn is_for_p5(stages: &Stages) -> bool {
    (stages.iter()).any(|(stage, shader)| {
        *stage == Stage::Vertex && doubles_into_position(shader.tree(), "aPosition")
    })
}

/// Whether glslViewer defines a macro of this name for some pass.
fn is_host_macro(name: &str) -> bool {
    let is_buffer = |(prefix, _)| buffer_number(name, prefix).is_some();
    MACROS.iter().any(|(own, _)| *own == name)
        || BUFFERS.into_iter().any(is_buffer)
        || name == AFTER.0
        || NOT_RUN.contains(&name)
}

fn buffer_number(name: &str, prefix: &str) -> Option<u32> {
    name.strip_prefix(prefix)?.parse().ok()
}

/// Each buffer's macro and sampler. A kind of buffer counts if some pass declares a sampler of that kind.
fn find_buffers(
    job: &Job,
    main: &Stages,
    tested: &BTreeMap<String, Location>,
) -> Result<Vec<(String, String)>> {
    let mut buffers = Vec::new();
    for (prefix, sampler) in BUFFERS {
        let numbers = tested.keys().filter_map(|name| buffer_number(name, prefix));
        let numbers = BTreeSet::from_iter(numbers);
        let is_sampler = |uniform: &Declared| uniform.name().starts_with(sampler);
        let declares = |shader: &Expanded| shader.uniforms().iter().any(is_sampler);
        let mut others = (tested.keys().take(MAX_PASSES))
            .filter_map(|name| expand(&job.source.clone().define(name, 1)).ok());
        if !numbers.is_empty() && (declares(&main[0].1) || others.any(|shader| declares(&shader))) {
            for n in numbers {
                buffers.push((format!("{prefix}{n}"), format!("{sampler}{n}")));
            }
        }
    }
    check_pass_count(&job.name, buffers.len() + 1)?;
    Ok(buffers)
}

/// `// 512x256` is a size in pixels, and `// 0.5` a share of the output's.
fn size_in_comment(uniform: &Declared) -> Option<[Expression; 2]> {
    let comment = uniform.comments_after().first()?;
    let word = comment.text().split_whitespace().next()?;
    let number = |text: &str| {
        text.parse()
            .ok()
            .filter(|x: &f64| x.is_finite() && *x > 0.0)
    };
    if let Some((width, height)) = word.split_once(['x', 'X']) {
        return Some([number(width)?, number(height)?].map(Expression::Number));
    }
    let share = number(word).filter(|_| word.contains('.'))?;
    let side = |name| Expression::parse(&format!("{name} * {share:e}")).ok();
    Some([side("WIDTH")?, side("HEIGHT")?])
}

//! What other programs give their shaders, by name. Each stays a parameter, and is supplied until it is set.

use std::collections::HashSet;

use super::{stand_in, unfed};
use crate::Result;
use crate::assets::Picture;
use crate::effect::load::warning::warning;
use crate::effect::model::definition::{
    Definition, Dimension, Fallback, Feed, Image, Slot, Target, Transform,
};
use crate::effect::model::formula::Expression;
use crate::effect::model::parameter::Caveat;
use crate::gl::Wrap;
use crate::source::{Declared, Expanded};

enum HostValue {
    Numbers(Feed),
    /// What the effect drew in the frame before.
    LastFrame,
    /// A spectrum.
    Silence,
    /// One of Bonzomatic's textures, by the GLSL of its stand-in.
    StandIn(&'static str),
}

/// Each uniform's type and name, from the host's own source. `input` is the first picture.
fn table(input: Option<Image>) -> Result<Vec<(&'static str, &'static str, HostValue)>> {
    use HostValue::{LastFrame, Numbers, Silence, StandIn};
    let formula = |text| Expression::parse(text).map(Feed::Expression);
    let pair = |x, y| Feed::List(vec![(x, 1), (y, 1)]);
    let constant = |numbers: &[f64]| Numbers(Feed::Constant(numbers.into()));
    let matrix = |of| Numbers(Feed::matrix(of));
    let texel = input.map_or(
        pair(formula("1 / WIDTH")?, formula("1 / HEIGHT")?),
        Feed::Texel,
    );
    Ok(vec![
        // GLSL Sandbox (static/index.html) and twigl's classic mode (src/fragmen.js).
        ("float", "time", Numbers(Feed::Time)),
        ("vec2", "resolution", Numbers(Feed::Resolution)),
        ("vec2", "mouse", Numbers(Feed::PointerNormalized)),
        ("sampler2D", "backbuffer", LastFrame),
        (
            "vec2",
            "surfaceSize",
            Numbers(pair(formula("WIDTH / HEIGHT")?, formula("1")?)),
        ),
        ("float", "frame", Numbers(Feed::FrameNumber)),
        // Bonzomatic (src/main.cpp, and the textures of its default settings).
        ("float", "fGlobalTime", Numbers(Feed::Time)),
        ("float", "fFrameTime", Numbers(Feed::Delta)),
        ("vec2", "v2Resolution", Numbers(Feed::Resolution)),
        ("sampler2D", "texPreviousFrame", LastFrame),
        ("sampler1D", "texFFT", Silence),
        ("sampler1D", "texFFTSmoothed", Silence),
        ("sampler1D", "texFFTIntegrated", Silence),
        ("sampler2D", "texChecker", StandIn("tiles(uv)")),
        ("sampler2D", "texNoise", StandIn("clouds(uv)")),
        ("sampler2D", "texTex1", StandIn("bricks(uv)")),
        ("sampler2D", "texTex2", StandIn("stone(uv)")),
        ("sampler2D", "texTex3", StandIn("planks(uv)")),
        ("sampler2D", "texTex4", StandIn("cobble_normals(uv)")),
        // Processing (PShader.java), with one white light. Its sketches set `time` and `mouse` themselves.
        ("vec4", "viewport", Numbers(Feed::rect(Feed::Resolution))),
        ("sampler2D", "ppixels", LastFrame),
        ("vec2", "texOffset", Numbers(texel.clone())),
        ("mat4", "texMatrix", matrix(Transform::Model)),
        ("mat4", "transform", matrix(Transform::ModelViewProjection)),
        (
            "mat4",
            "transformMatrix",
            matrix(Transform::ModelViewProjection),
        ),
        ("int", "lightCount", constant(&[1.0])),
        (
            "vec4[8]",
            "lightPosition",
            Numbers(Feed::Light { eye_space: true }),
        ),
        (
            "vec3[8]",
            "lightNormal",
            constant(&[-0.384, -0.512, -0.768]),
        ),
        ("vec3[8]", "lightDiffuse", constant(&[1.0; 3])),
        ("vec3[8]", "lightSpecular", constant(&[1.0; 3])),
        ("vec3[8]", "lightFalloff", constant(&[1.0])),
        // p5.js's filters (src/core/p5.Renderer3D.js).
        ("vec2", "canvasSize", Numbers(Feed::Resolution)),
        ("vec2", "texelSize", Numbers(texel)),
    ])
}

/// Supplies the uniforms that the table knows, and warns of those that look as if some host should.
pub(super) fn supply(definition: &mut Definition) -> Result<()> {
    let shaders = || definition.programs.iter().flatten();
    let is_bonzomatic = shaders().any(|(_, shader)| is_for_bonzomatic(shader));
    let mut is_foreign = shaders().any(|(_, shader)| is_for_processing(shader));
    let mut uniforms = read_uniforms(definition);
    let is_read = |name: &str| uniforms.iter().any(|uniform| uniform.name() == name);
    let has_default = |uniform: &&Declared| {
        let mut comments = uniform.comments_after().iter();
        uniform.initialiser().is_some() || comments.any(|comment| comment.text().starts_with('='))
    };
    let declared = Vec::from_iter(shaders().flat_map(|(_, shader)| shader.uniforms()));
    let with_default = declared.iter().filter(has_default);
    let with_default: HashSet<_> = with_default.map(|one| one.name().to_owned()).collect();

    // A picture that is given in order is never meant for the frame before.
    for (_, name, supply) in table(None)? {
        let is_it = |slot: &Slot| slot.name == name && slot.dimension == Dimension::D2;
        if let (HostValue::LastFrame, Some(slot)) =
            (supply, definition.slots.iter().position(is_it))
        {
            definition.set_only_by_name(slot);
        }
    }
    let input = definition.input();

    for (type_name, name, supply) in table(input.map(Image::Slot))? {
        let slot = definition
            .slots
            .iter()
            .position(|slot| slot.name == name && slot.dimension.sampler() == type_name);
        let parameter = definition.parameters.iter().position(|one| {
            one.name() == name
                && one.type_name() == type_name
                && one.min().is_none()
                && !with_default.contains(name)
        });
        match (supply, slot.filter(|_| is_read(name)), parameter) {
            (HostValue::Numbers(feed), _, Some(i)) if !is_fed(definition, name) => {
                is_foreign = true;
                definition
                    .feeds
                    .push((name.into(), Feed::Unless(i, Box::new(feed))));
                let doc = &mut definition.parameters[i].doc;
                *doc = format!("{doc} Fed until it is set.")
                    .trim_start()
                    .to_owned();
            }
            (HostValue::LastFrame, Some(i), _) => {
                definition.slots[i].fallback = last_frame(definition)
            }
            (HostValue::Silence, Some(i), _) => {
                let silent = warning(format!("no sound is played, so `{name}` is silent"))
                    .with_help(format!(
                        "`--set {name}=FILE` gives a picture whose middle row is a spectrum"
                    ));
                let slot = &mut definition.slots[i];
                slot.fallback = Fallback::Picture(Picture::from_rgba8([1, 1], vec![0, 0, 0, 255])?);
                slot.caveat = Some(Caveat::Warning(silent));
            }
            (HostValue::StandIn(paint), Some(i), _) if is_bonzomatic => {
                let slot = &mut definition.slots[i];
                slot.fallback = stand_in::still(paint, [512; 2])?;
                slot.caveat = Some(Caveat::StandIn("one of Bonzomatic's textures".into()));
            }
            _ => {}
        }
    }
    if is_bonzomatic {
        sample_as_bonzomatic(definition);
    }

    uniforms.retain(|uniform| !with_default.contains(uniform.name()));
    unfed::warn(definition, &uniforms, is_foreign);
    Ok(())
}

/// Templates declare much that a shader never reads.
fn read_uniforms(definition: &Definition) -> Vec<Declared> {
    let mut uniforms: Vec<Declared> = Vec::new();
    for (_, shader) in definition.programs.iter().flatten() {
        let is_read = |uniform: &Declared| shader.tree().is_used(uniform.name());
        uniforms.extend(shader.uniforms().into_iter().filter(is_read));
    }
    uniforms
}

/// Whether it was written for a program that keeps colours within 0 and 1: Bonzomatic, Processing, or, if it
/// has no `#version` of desktop GLSL, glslViewer or a WebGL editor.
pub(super) fn is_for_one_that_clamps(shader: &Expanded) -> bool {
    const NAMES: [&str; 7] = [
        "u_time",
        "u_resolution",
        "u_tex0",
        "time",
        "resolution",
        "backbuffer",
        "canvasSize",
    ];
    let is_desktop = shader.declared_version().is_some_and(|version| !version.es);
    let is_a_hosts = |uniform: &Declared| NAMES.contains(&uniform.name());
    is_for_bonzomatic(shader)
        || is_for_processing(shader)
        || (!is_desktop && shader.uniforms().iter().any(is_a_hosts))
}

fn is_for_processing(shader: &Expanded) -> bool {
    shader.tree().declares("vertTexCoord")
        || shader
            .macros()
            .any(|one| one.name.starts_with("PROCESSING_"))
}

/// Whether it declares Bonzomatic's size, and its time or one of its textures.
pub(super) fn is_for_bonzomatic(shader: &Expanded) -> bool {
    const OTHERS: [&str; 7] = [
        "fGlobalTime",
        "fFrameTime",
        "texFFT",
        "texPreviousFrame",
        "texChecker",
        "texNoise",
        "texTex",
    ];
    let uniforms = shader.uniforms();
    let names = || uniforms.iter().map(Declared::name);
    names().any(|name| name == "v2Resolution")
        && names().any(|name| OTHERS.iter().any(|start| name.starts_with(start)))
}

/// As in its src/platform_glfw/Renderer.cpp: all repeat, and a file is sRGB with its top row first.
fn sample_as_bonzomatic(definition: &mut Definition) {
    let bindings = definition
        .passes
        .iter_mut()
        .flat_map(|pass| &mut pass.bindings);
    for binding in bindings {
        binding.sampling = binding.sampling.wrap(Wrap::Repeat);
        let is_file = binding.uniform != "texPreviousFrame"
            && matches!(binding.image, Image::Slot(i) if definition.slots[i].dimension == Dimension::D2);
        (binding.upside_down, binding.decode_srgb) = (is_file, is_file);
    }
}

fn is_fed(definition: &Definition, name: &str) -> bool {
    definition.feeds.iter().any(|(fed, _)| fed == name)
}

/// Makes the last pass draw to a target that lasts.
fn last_frame(definition: &mut Definition) -> Fallback {
    let new = definition.targets.len();
    let last = definition.passes.last_mut();
    let target = last.map_or(new, |pass| *pass.target.get_or_insert(new));
    if target == new {
        definition
            .targets
            .push(Target::persistent("the frame before", None));
    }
    Fallback::Target(target)
}

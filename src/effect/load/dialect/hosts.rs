//! What other programs give their shaders, by name. Each stays a parameter, and is supplied until it is set.

use std::collections::HashSet;

use super::job::uniforms_of;
use super::{stand_in, unfed};
use crate::Result;
use crate::assets::Picture;
use crate::effect::load::messages::warning;
use crate::effect::model::definition::{
    Definition, Dimension, Fallback, Feed, Image, Target, Transform,
};
use crate::effect::model::formula::Expression;
use crate::effect::model::parameter::{Caveat, Parameter};
use crate::gl::Wrap;
use crate::source::{Declared, Expanded};

/// The samplers that read what the effect drew in the frame before, in GLSL Sandbox, Bonzomatic and Processing.
const LAST_FRAME: [&str; 3] = ["backbuffer", "texPreviousFrame", "ppixels"];

/// Bonzomatic's spectra, each a `sampler1D`.
const SPECTRA: [&str; 3] = ["texFFT", "texFFTSmoothed", "texFFTIntegrated"];

/// The textures of Bonzomatic's default settings, each with the GLSL of its stand-in.
const STAND_INS: [(&str, &str); 6] = [
    ("texChecker", "tiles(uv)"),
    ("texNoise", "clouds(uv)"),
    ("texTex1", "bricks(uv)"),
    ("texTex2", "stone(uv)"),
    ("texTex3", "planks(uv)"),
    ("texTex4", "cobble_normals(uv)"),
];

/// Each uniform's type, name and feed, from the host's own source. `input` is the first picture.
fn table(input: Option<Image>) -> Result<Vec<(&'static str, &'static str, Feed)>> {
    let formula = |text| Expression::parse(text).map(Feed::Expression);
    let pair = |x, y| Feed::List(vec![(x, 1), (y, 1)]);
    let constant = |numbers: &[f64]| Feed::Constant(numbers.into());
    let pixel = pair(formula("1 / WIDTH")?, formula("1 / HEIGHT")?);
    let texel = input.map_or(pixel, Feed::Texel);
    let surface = pair(formula("WIDTH / HEIGHT")?, formula("1")?);
    let transform = Feed::matrix(Transform::ViewProjection);
    let towards_origin = constant(&[-0.384, -0.512, -0.768]);
    Ok(vec![
        // GLSL Sandbox (static/index.html) and twigl's classic mode (src/fragmen.js).
        ("float", "time", Feed::Time),
        ("vec2", "resolution", Feed::Resolution),
        ("vec2", "mouse", Feed::PointerNormalized),
        ("vec2", "surfaceSize", surface),
        ("float", "frame", Feed::FrameNumber),
        // Bonzomatic (src/main.cpp).
        ("float", "fGlobalTime", Feed::Time),
        ("float", "fFrameTime", Feed::Delta),
        ("vec2", "v2Resolution", Feed::Resolution),
        // Processing (PShader.java), with one white light. Its sketches set `time` and `mouse` themselves.
        ("vec4", "viewport", Feed::rect(Feed::Resolution)),
        ("vec2", "texOffset", texel.clone()),
        ("mat4", "texMatrix", Feed::matrix(Transform::Model)),
        ("mat4", "transform", transform.clone()),
        ("mat4", "transformMatrix", transform),
        ("int", "lightCount", constant(&[1.0])),
        ("vec4[8]", "lightPosition", Feed::Light { eye_space: true }),
        ("vec3[8]", "lightNormal", towards_origin),
        ("vec3[8]", "lightDiffuse", constant(&[1.0; 3])),
        ("vec3[8]", "lightSpecular", constant(&[1.0; 3])),
        ("vec3[8]", "lightFalloff", constant(&[1.0])),
        // p5.js's filters (src/core/p5.Renderer3D.js).
        ("vec2", "canvasSize", Feed::Resolution),
        ("vec2", "texelSize", texel),
    ])
}

/// Supplies the uniforms that the tables know, and warns of those that look as if some host should.
pub(super) fn supply(definition: &mut Definition) -> Result<()> {
    let shaders = || definition.programs.iter().flatten();
    let is_bonzomatic = shaders().any(|(_, shader)| is_for_bonzomatic(shader));
    let mut is_foreign = shaders().any(|(_, shader)| is_for_processing(shader));
    let mut uniforms = read_uniforms(definition);
    let has_default = |uniform: &Declared| {
        let mut comments = uniform.comments_after().iter();
        uniform.initialiser().is_some() || comments.any(|comment| comment.text().starts_with('='))
    };
    let with_default = uniforms_of(shaders()).into_iter().filter(has_default);
    let with_default: HashSet<_> = with_default.map(|one| one.name().to_owned()).collect();

    let read: HashSet<_> = uniforms.iter().map(Declared::name).collect();
    for index in 0..definition.slots.len() {
        let slot = &mut definition.slots[index];
        let (name, is_flat) = (&*slot.name, slot.dimension == Dimension::D2);
        let is_read = read.contains(name);
        if is_flat && LAST_FRAME.contains(&name) {
            // A picture that is given in order is never meant for the frame before.
            definition.set_only_by_name(index);
            if is_read {
                definition.slots[index].fallback = last_frame(definition);
            }
        } else if is_read && slot.dimension == Dimension::D1 && SPECTRA.contains(&name) {
            let help =
                format!("`--set {name}=FILE` gives a picture whose middle row is a spectrum");
            let silent = warning(format!("no sound is played, so `{name}` is silent"));
            slot.fallback = Fallback::Picture(Picture::from_rgba8([1, 1], vec![0, 0, 0, 255])?);
            slot.caveat = Some(Caveat::Warning(silent.with_help(help)));
        } else if let Some((_, paint)) = STAND_INS.iter().find(|(own, _)| *own == name)
            && is_read
            && is_flat
            && is_bonzomatic
        {
            slot.fallback = stand_in::still(paint, [512; 2])?;
            slot.caveat = Some(Caveat::StandIn("one of Bonzomatic's textures".into()));
        }
    }
    for (type_name, name, feed) in table(definition.input().map(Image::Slot))? {
        let is_it =
            |one: &Parameter| one.name == name && one.type_name == type_name && one.min.is_none();
        if let Some(i) = definition.parameters.iter().position(is_it)
            && !with_default.contains(name)
            && definition.feeds.iter().all(|(fed, _)| fed != name)
        {
            is_foreign = true;
            let feed = Feed::Unless(i, Box::new(feed));
            definition.feeds.push((name.into(), feed));
            let doc = &mut definition.parameters[i].doc;
            *doc = format!("{doc} Fed until it is set.").trim_start().into();
        }
    }
    if is_bonzomatic {
        sample_as_bonzomatic(definition);
    }

    uniforms.retain(|uniform| !with_default.contains(uniform.name()));
    unfed::warn(definition, &uniforms, is_foreign);
    Ok(())
}

/// The uniforms that the code reads. A host's template declares many more.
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

/// Samples as Bonzomatic's src/platform_glfw/Renderer.cpp does: every texture repeats, and a file is sRGB with
/// its top row first.
fn sample_as_bonzomatic(definition: &mut Definition) {
    let passes = definition.passes.iter_mut();
    for binding in passes.flat_map(|pass| &mut pass.bindings) {
        binding.sampling = binding.sampling.wrap(Wrap::Repeat);
        let is_file = binding.uniform != "texPreviousFrame"
            && matches!(binding.image, Image::Slot(i) if definition.slots[i].dimension == Dimension::D2);
        (binding.upside_down, binding.decode_srgb) = (is_file, is_file);
    }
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

//! What the site gives each pass: its uniforms, its `main` and its target.

use crate::Result;
use crate::effect::load::dialect::job::{Job, Stages, declare_needed};
use crate::effect::model::definition::{
    Binding, Definition, Dimension, Feed, Image, Pass, Slot, Target,
};
use crate::gl::Format;
use crate::source::upgrade::WEBGL_2;
use crate::source::{Edits, Expanded, Source, Stage};

const FILE: &str = "<Shadertoy>";
/// The side of Cube A's faces, in pixels.
pub(super) const CUBE_SIDE: u32 = 1024;
pub(super) const CHANNELS: [&str; 4] = ["iChannel0", "iChannel1", "iChannel2", "iChannel3"];

/// The uniforms that are the same in every pass, with their types. `iGlobal…` are the old names.
fn uniforms() -> [(&'static str, &'static str, Feed); 12] {
    [
        ("vec3", "iResolution", Feed::Resolution),
        ("float", "iTime", Feed::Time),
        ("float", "iGlobalTime", Feed::Time),
        ("float", "iTimeDelta", Feed::Delta),
        ("float", "iGlobalDelta", Feed::Delta),
        ("int", "iFrame", Feed::FrameNumber),
        ("int", "iGlobalFrame", Feed::FrameNumber),
        ("float", "iFrameRate", Feed::FrameRate),
        ("vec4", "iMouse", Feed::Drag),
        ("vec4", "iDate", Feed::Date { first_month: 0 }),
        ("float", "iSampleRate", Feed::Constant(vec![44100.0])),
        (
            "float[4]",
            "iChannelTime",
            Feed::List(vec![(Feed::Time, 1); 4]),
        ),
    ]
}

pub fn feeds() -> impl Iterator<Item = (String, Feed)> {
    uniforms()
        .into_iter()
        .map(|(_, name, feed)| (name.into(), feed))
}

pub(super) fn channel_resolutions(sizes: [Feed; 4]) -> (String, Feed) {
    let sizes = sizes.map(|size| (size, 3));
    ("iChannelResolution".into(), Feed::List(sizes.into()))
}

/// The target of a buffer.
pub(super) fn buffer(name: &str) -> Target {
    Target {
        keeps_pixels: true,
        ..Target::persistent(name, Some(Format::Rgba32F))
    }
}

/// The channel's own name if no slot has it yet, and else one like `BufferA_iChannel0`.
pub(super) fn slot_name(slots: &[Slot], pass: &str, channel: &str) -> String {
    match slots.iter().any(|slot| slot.name == channel) {
        true => format!("{}_{channel}", pass.replace([' ', '.'], "")),
        false => channel.to_owned(),
    }
}

/// On the site, a pixel that Image discards stays as it was, and starts opaque black.
pub(super) fn keep_discarded(mut definition: Definition) -> Result<Definition> {
    let Some(image) = definition.passes.last_mut().filter(|pass| !pass.on_mesh) else {
        return Ok(definition);
    };
    let tree = definition.programs[image.program][0].1.tree();
    if !(tree.may_discard() && tree.has_function("glowline_end")) {
        return Ok(definition);
    }
    let canvas = definition.targets.len();
    image.target = Some(canvas);
    definition.targets.push(Target::persistent("Image", None));
    show_opaque(definition, canvas)
}

/// Adds a last pass that shows a target with no alpha, as the site's canvas does.
pub(super) fn show_opaque(mut definition: Definition, canvas: usize) -> Result<Definition> {
    definition.passes.push(Pass {
        program: definition.programs.len(),
        bindings: vec![Binding::new("canvas", Image::Target(canvas))],
        ..Pass::default()
    });
    let opaque = include_str!("../../../../../glsl/dialects/opaque.frag");
    let stages = vec![(Stage::Fragment, Source::new(FILE, opaque).expand()?)];
    definition.programs.push(stages);
    Ok(definition)
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Role {
    Buffer,
    Cube,
    Image,
}

/// Defines the site's `HW_PERFORMANCE` for a text that has the name and does not define it itself.
fn with_site_macro(shader: &Expanded) -> Result<Expanded> {
    const NAME: &str = "HW_PERFORMANCE";
    let mut rewrite = shader.rewrite();
    if shader.tokens().any(|one| one.token.text == NAME)
        && shader.macros().all(|one| one.name != NAME)
    {
        rewrite.directives(FILE, &format!("#define {NAME} 1"));
    }
    rewrite.finish()
}

/// Adds to a pass's code what the site adds, and upgrades it.
pub(super) fn program(
    job: &Job,
    shader: &Expanded,
    channels: [Dimension; 4],
    role: Role,
) -> Result<Stages> {
    let shader = &with_site_macro(shader)?;
    let (tree, mut edits) = (shader.checked_tree()?, Edits::new(shader));
    if role == Role::Cube {
        edits.rename("gl_FragCoord", "glowline_onFace()", |_| false);
    }
    let (rewrite, has_main) = (&mut edits.rewrite, tree.has_function("main"));
    let (function, ray) = match role {
        Role::Cube => ("mainCubemap", ", vec3(0.0), glowline_ray()"),
        _ => ("mainImage", ""),
    };
    let is_on_mesh = role == Role::Image && job.has_mesh;

    let samplers = channels.map(Dimension::sampler);
    let common = uniforms().map(|(ty, name, _)| (ty, name));
    let all = (common.into_iter())
        .chain([("vec3[4]", "iChannelResolution")])
        .chain(samplers.iter().map(String::as_str).zip(CHANNELS));
    // Ports of a shader often declare some of these themselves.
    // Where `mainImage` is only a macro, our own call will be the first to use the names in its body.
    let is_macro = !has_main && !tree.has_function(function);
    let is_in_macro = |name: &str| is_macro && shader.tokens().any(|one| one.token.text == name);
    let is_needed = |name: &str| {
        let is_for_us = is_in_macro(name) || (name == "iResolution" && is_on_mesh);
        tree.needs(name) || (is_for_us && !tree.declares(name))
    };
    declare_needed(rewrite, FILE, all, is_needed);
    // A macro of this name can wrap the function, for anti-aliasing. The site's call comes before it.
    if tree.has_function(function) {
        rewrite.epilogue(FILE, &format!("#undef {function}"));
    }
    if role == Role::Cube {
        let faces = include_str!("../../../../../glsl/dialects/cube_pass.glsl");
        rewrite.preamble(
            FILE,
            &format!("#define glowline_SIDE {CUBE_SIDE}.0\n{faces}"),
        );
    }
    if !has_main {
        let place = match role {
            _ if is_on_mesh => "glowline_surfaceUv * iResolution.xy",
            Role::Cube => "glowline_onFace().xy",
            _ => "gl_FragCoord.xy",
        };
        let alpha = if role == Role::Image { "1.0" } else { "alpha" };
        let host = format!(
            "#define glowline_PLACE {place}\n#define glowline_ALPHA(alpha) {alpha}\n{}",
            include_str!("../../../../../glsl/dialects/shadertoy.glsl")
        );
        rewrite.preamble(FILE, &host);
        // The user's macros reach this far, so it has no name that they might take.
        rewrite.epilogue(
            FILE,
            &format!("void main() {{ glowline_begin(); {function}(glowline_color, glowline_place{ray}); glowline_end(); }}"),
        );
    }
    let stages = match role {
        Role::Image => job.with_others(edits.finish()?)?,
        _ => vec![(job.stage, edits.finish()?)],
    };
    job.upgrade(&stages, (!has_main && stages.len() == 1).then_some(WEBGL_2))
}

//! A steady effect frame is its draws: it allocates, compiles, creates and waits for nothing.

use glowline::effect::{
    Alpha, Loader, Moment, Panel, Rows, Scene, VideoFormat, VideoFrame, builtins,
};
use glowline::*;

use crate::loader::{Calls, cost, counted};
use crate::steady::texture;

const BROADCAST: &str = "examples/thesis/broadcast/broadcast.toml";

/// Checks that the cost is a steady one, and returns its draws.
#[track_caller]
fn draws(name: &str, (calls, allocations): (Calls, usize)) -> usize {
    let barred = [
        "glGen",
        "glCreate",
        "glDelete",
        "glCompile",
        "glLink",
        "glGetError",
        "glFinish",
        "glTexImage",
        "glBufferData",
    ];
    let is_barred = |call: &&String| {
        *call != "glGenerateMipmap" && barred.iter().any(|start| call.starts_with(start))
    };
    assert_eq!(
        (calls.keys().find(is_barred), allocations),
        (None, 0),
        "{name}"
    );
    calls
        .iter()
        .filter(|call| call.0.starts_with("glDraw"))
        .map(|call| call.1)
        .sum()
}

/// The draws in each frame after the first, on a picture that may change unnoticed.
#[track_caller]
fn steady_draws(gl: &Context, effect: &mut Effect) -> Result<usize> {
    let (input, name) = (
        Picture::test_card([1, 1]).to_texture(gl)?,
        effect.name().to_owned(),
    );
    input.gl_name();
    let target = Framebuffer::new(gl, [24, 16], Format::Rgba8)?.region(Rect::new(3, 1, 20, 14))?;
    let parameter = effect.parameters()[0].clone();
    let mut frame = |number: u8| {
        effect.set(parameter.name(), parameter.value())?;
        effect.render(&input, &target, Moment::at(number.into()).key(number, true))
    };
    frame(0)?;
    Ok(draws(&name, cost(|| (1..=10).try_for_each(frame))) / 10)
}

#[test]
fn a_steady_frame_is_only_its_draws() -> Result<()> {
    let gl = counted();
    for name in builtins().iter().map(|listed| listed.name()) {
        let draws = match name {
            "blur" => 4,
            "edge_fill" => 5,
            "shape" => 2,
            _ => 1,
        };
        assert_eq!(
            steady_draws(&gl, &mut Effect::builtin(&gl, name)?)?,
            draws,
            "{name}"
        );
    }

    let mut chain = Effect::builtin(&gl, "spiral")?.then(Effect::builtin(&gl, "grayscale")?);
    assert_eq!(steady_draws(&gl, &mut chain)?, 1);
    chain.set_input_form(Rows::TopFirst, Alpha::Premultiplied);
    chain.set_output_form(Rows::TopFirst, Alpha::Straight);
    assert_eq!(steady_draws(&gl, &mut chain)?, 2);
    chain.set_input_form(Rows::TopFirst, Alpha::Straight);
    assert_eq!(steady_draws(&gl, &mut chain)?, 1);

    let mut on_cube = Loader::new().mesh(Model::cube()).builtin(&gl, "pulse")?;
    assert_eq!(steady_draws(&gl, &mut on_cube)?, 2);
    // Four panels of one pass and the insert, each drawn in its place. The band is too thin to show here.
    assert_eq!(
        steady_draws(
            &gl,
            &mut Effect::open(
                &gl,
                format!(
                    "{}/tests/effects/released/{BROADCAST}",
                    env!("CARGO_MANIFEST_DIR")
                )
            )?
        )?,
        4 + 5
    );
    Ok(())
}

/// Once each letter has been drawn at each part of a pixel.
#[test]
fn a_moving_scene_makes_nothing() -> Result<()> {
    let gl = counted();
    let mut scene = Effect::open(&gl, format!("{}/{BROADCAST}", env!("CARGO_MANIFEST_DIR")))?;
    let (input, target) = (
        texture(&gl)?,
        Framebuffer::new(&gl, [160, 90], Format::Rgba8)?,
    );
    let mut play =
        || (0..40).try_for_each(|frame| scene.render(&input, &target, f64::from(frame) / 5.0));
    play()?;
    // The live picture, the globe, the station, the ticker and the clock always show.
    assert!(draws("broadcast", cost(play)) >= 40 * 5);
    Ok(())
}

#[test]
fn so_is_one_in_a_scope() -> Result<()> {
    let gl = counted();
    let (picture, target) = (texture(&gl)?, Framebuffer::new(&gl, [4, 4], Format::Rgba8)?);
    let (mut effect, kept) = (
        Effect::builtin(&gl, "spiral")?,
        gl.scope(|host| host.texture(picture.gl_name()))?,
    );
    // This leaves it bound, as a host would.
    target.clear([0.0; 4])?;
    let mut frame =
        || gl.scope(|host| effect.render(&kept, &host.framebuffer([4, 4].into())?, 0.5));
    frame()?;
    assert_eq!(draws("a scope", cost(frame)), 1);
    Ok(())
}

#[test]
fn a_long_chain_has_two_intermediate_targets_and_keeps_no_input() -> Result<()> {
    let gl = counted();
    let warp = || Effect::builtin(&gl, "spiral");
    let mut chain = (1..8).try_fold(warp()?, |chain, _| Ok::<_, Error>(chain.then(warp()?)))?;
    let (input, target) = (texture(&gl)?, Framebuffer::new(&gl, [8, 8], Format::Rgba8)?);
    assert_eq!(
        cost(|| chain.render(&input, &target, 0.0)).0["glGenFramebuffers"],
        2
    );
    let dropping = cost(|| {
        drop(input);
        Ok(())
    });
    assert_eq!(dropping.0["glDeleteTextures"], 1);
    Ok(())
}

fn chain(gl: &Context, names: &[&str]) -> Result<Effect> {
    let first = Effect::builtin(gl, names[0])?;
    names[1..].iter().try_fold(first, |chain, name| {
        Ok(chain.then(Effect::builtin(gl, name)?))
    })
}

#[test]
fn a_link_is_drawn_again_only_after_a_change() -> Result<()> {
    let gl = counted();
    let input = Picture::test_card([8, 8]).to_texture(&gl)?;
    let target = Framebuffer::new(&gl, [8, 8], Format::Rgba8)?;
    let mut effect = chain(&gl, &["gauss", "edges", "corner_pin"])?;
    effect.render(&input, &target, 0.0)?;
    let frame =
        |effect: &mut Effect| draws("a chain", cost(|| effect.render(&input, &target, 1.0)));
    for _ in 0..10 {
        assert_eq!(frame(&mut effect), 1);
    }
    effect.set("Operator", 0)?;
    assert_eq!([frame(&mut effect), frame(&mut effect)], [2, 1]);
    input.write(&[7_u8; 8 * 8 * 4])?;
    assert_eq!([frame(&mut effect), frame(&mut effect)], [3, 1]);
    input.gl_name();
    effect.render(&input, &target, 0.0)?;
    assert_eq!([frame(&mut effect), frame(&mut effect)], [3, 3]);
    Ok(())
}

#[test]
fn a_panel_slides_fades_and_hides_for_one_draw() -> Result<()> {
    let gl = counted();
    let still = Picture::test_card([10, 10]).to_texture(&gl)?;
    let target = Framebuffer::new(&gl, [20, 20], Format::Rgba8)?;
    let panel = |names: &[&str], name| Ok::<_, Error>(Panel::new(chain(&gl, names)?).name(name));
    let mut scene = Scene::new()
        .panel(panel(&["pulse"], "back")?)
        .panel(
            panel(&["blur", "edges"], "still")?
                .picture(&still)
                .rect([0.0, 0.0, 0.5, 0.5]),
        )
        .panel(panel(&["moving_band"], "cover")?.opacity(0.0))
        .build(&gl)?;
    scene.render(None, &target, 0.0)?;
    let mut frame = |name: &str, value: &[f64]| {
        let set_and_draw = || {
            scene
                .set(name, value)
                .and_then(|()| scene.render(None, &target, 0.5))
        };
        draws(name, cost(set_and_draw))
    };
    for step in -9..20 {
        assert_eq!(
            frame("still.panel.rect", &[f64::from(step) / 20.0, 0.1, 0.5, 0.5]),
            2
        );
    }
    assert_eq!(frame("still.panel.opacity", &[0.5]), 2);
    assert_eq!(frame("cover.panel.opacity", &[0.5]), 3);
    assert_eq!(frame("cover.panel.opacity", &[1.0]), 1);
    assert_eq!(frame("BandAlpha", &[0.5]), 3);
    Ok(())
}

#[test]
fn setting_a_parameter_never_compiles() -> Result<()> {
    let gl = counted();
    let input = Picture::test_card([16, 16]).to_texture(&gl)?;
    let target = Framebuffer::new(&gl, [16, 16], Format::Rgba8)?;
    let mut scene = Scene::new()
        .panel(Panel::new(chain(&gl, &["spiral", "grayscale"])?).name("a"))
        .panel(Panel::new(chain(&gl, &["blur"])?).opacity(0.0))
        .build(&gl)?;
    scene.set_input_form(Rows::TopFirst, Alpha::Straight);
    scene.render(&input, &target, 0.0)?;
    for (name, value) in [
        ("a.panel.rect", "0.3 -0.1 0.4 0.5"),
        ("spiral.ScaleMethod", "pixel"),
        ("spiral.MaterialAlpha", "0.5"),
        ("background", "#00000000"),
        ("blur.panel.opacity", "1"),
        ("Sigma", "0"),
        ("Sigma", "7.9"),
        ("a.panel.rect", "0 0 0 0"),
    ] {
        scene.set_text(name, value)?;
        let (calls, _) = cost(|| scene.render(&input, &target, 0.0));
        assert!(!calls.contains_key("glCompileShader"), "{name}={value}");
    }
    Ok(())
}

#[test]
fn a_steady_frame_of_a_graph_between_planes_is_only_its_draws() -> Result<()> {
    graph_between_planes(20)
}

#[test]
#[ignore = "slow"]
fn ten_thousand_such_frames_leave_nothing_behind() -> Result<()> {
    // Mesa 22's llvmpipe can crash another thread that maps a resource while this one draws so quickly.
    match crate::support::in_own_process(&[]) {
        true => graph_between_planes(10_000),
        false => Ok(()),
    }
}

fn graph_between_planes(frames: u16) -> Result<()> {
    let gl = counted();
    let nv12 = VideoFormat::named("nv12")?;
    let [input, output] = [
        VideoFrame::new(&gl, nv12, [16, 8])?,
        VideoFrame::new(&gl, nv12, [16, 8])?,
    ];
    let mut small = Effect::builtin(&gl, "grayscale")?;
    small.set_scale(0.5)?;
    let mix = "#version 410\nin vec2 UV; uniform sampler2D A, B; uniform mat4 View; out vec4 c;
        void main() { c = View * (texture(A, UV) + texture(B, UV)); }";
    let mut graph = small.then(Effect::new(&gl, mix)?);
    graph.set_text("B", "@input")?;
    let mut bytes = vec![128; input.byte_len()];
    let mut frame = |number: u16, moves_bytes: bool| {
        graph.set("View", [f32::from(number); 16])?;
        graph.render(&input, &output, 0.0)?;
        if moves_bytes {
            input.write(&bytes)?;
            output.start_read()?;
            output.finish_read(&mut bytes)?;
        }
        Ok(())
    };
    (0..3).try_for_each(|number| frame(number, true))?;
    assert_eq!(
        draws("graph", cost(|| frame(3, false).and(frame(4, false)))),
        8
    );

    // A read has a fence, and a write renews its buffer's memory. Neither leaves anything behind.
    let (calls, allocations) = cost(|| (0..frames).try_for_each(|number| frame(number, true)));
    assert_eq!(
        (
            allocations,
            calls
                .keys()
                .find(|call| call.starts_with("glGen") || call.starts_with("glCreate"))
        ),
        (0, None)
    );
    assert_eq!(calls.get("glFenceSync"), calls.get("glDeleteSync"));
    Ok(())
}

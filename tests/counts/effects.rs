//! A steady effect frame is its draws: it allocates, compiles, creates and waits for nothing.

use glowline::effect::{Alpha, Loader, Moment, Rows, builtins};
use glowline::*;

use crate::loader::{Calls, cost, counted};
use crate::steady::texture;

#[path = "../../examples/thesis/broadcast/scene.rs"]
mod broadcast;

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

/// The draws in each frame after the first.
#[track_caller]
fn steady_draws(gl: &Context, effect: &mut Effect) -> Result<usize> {
    let (input, name) = (
        Picture::test_card([1, 1]).to_texture(gl)?,
        effect.name().to_owned(),
    );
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
            _ => 1,
        };
        assert_eq!(
            steady_draws(&gl, &mut Effect::builtin(&gl, name)?)?,
            draws,
            "{name}"
        );
    }

    let mut chain = Effect::builtin(&gl, "spiral")?.then(Effect::builtin(&gl, "grayscale")?);
    assert_eq!(steady_draws(&gl, &mut chain)?, 2);
    chain.set_input_form(Rows::TopFirst, Alpha::Premultiplied);
    chain.set_output_form(Rows::TopFirst, Alpha::Straight);
    assert_eq!(steady_draws(&gl, &mut chain)?, 4);

    let mut on_cube = Loader::new().mesh(Model::cube()).builtin(&gl, "pulse")?;
    assert_eq!(steady_draws(&gl, &mut on_cube)?, 2);
    // Four panels of one pass and the insert, each then laid on. The band is too thin to show here.
    assert_eq!(steady_draws(&gl, &mut broadcast::build(&gl)?)?, 4 + 5 + 5);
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
    let copy = || Effect::builtin(&gl, "copy");
    let mut chain = (1..8).try_fold(copy()?, |chain, _| Ok::<_, Error>(chain.then(copy()?)))?;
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

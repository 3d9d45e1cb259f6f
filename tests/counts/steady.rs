//! What draws and effect frames cost once they are warm.

use glowline::effect::{Panel, Scene, builtins};
use glowline::*;

use crate::loader::{Calls, cost, counted};

pub const VERTEX: &str = "#version 410\nin vec2 corner; uniform mat4 Place; void main() { gl_Position = Place * vec4(corner, 0, 1); }";
pub const FRAGMENT: &str = "#version 410\nuniform vec4 Tint; uniform sampler2D T; out vec4 c; void main() { c = Tint * texture(T, vec2(0)); }";

pub fn mesh(gl: &Context) -> Result<Mesh> {
    let corners = Buffer::new(gl, &[[0.0_f32, 0.0], [1.0, 0.0], [0.0, 1.0]])?;
    Mesh::new(gl, Primitive::Triangles)
        .attribute("corner", &corners)?
        .indices(&Buffer::new(gl, &[0_u16, 1, 2])?)
}

pub fn texture(gl: &Context) -> Result<Texture2D> {
    Texture2D::with_data(gl, [1, 1], Format::Rgba8, &[255_u8; 4])
}

fn calls<const N: usize>(list: [(&str, usize); N]) -> Calls {
    list.map(|(name, count)| (name.to_owned(), count)).into()
}

#[test]
fn a_draw_makes_only_the_calls_for_what_changed() -> Result<()> {
    let gl = counted();
    let (target, mesh) = (Framebuffer::new(&gl, [4, 4], Format::Rgba8)?, mesh(&gl)?);
    let program = Program::new(&gl, VERTEX, FRAGMENT)?;
    let (place, texture) = (program.uniform::<[[f32; 4]; 4]>("Place")?, texture(&gl)?);
    let draws = || {
        (1..=100_u8).try_for_each(|i| {
            place.set([[f32::from(i); 4]; 4]);
            program.set("Tint", [f32::from(i / 10); 4])?;
            program.set_texture("T", &texture)?;
            target.draw(&program, &mesh, &DrawState::default())
        })
    };
    draws()?;
    let wanted = calls([
        ("glDrawElements", 100),
        ("glUniform4fv", 11),
        ("glUniformMatrix4fv", 100),
    ]);
    assert_eq!(cost(draws), (wanted, 0));
    Ok(())
}

#[test]
fn sorted_draws_bind_each_thing_once_for_each_change() -> Result<()> {
    let gl = counted();
    let target = Framebuffer::new(&gl, [4, 4], Format::Rgba8)?;
    let programs: Vec<_> = (0..8)
        .map(|_| Program::new(&gl, VERTEX, FRAGMENT))
        .collect::<Result<_>>()?;
    let textures: Vec<_> = (0..32).map(|_| texture(&gl)).collect::<Result<_>>()?;
    let meshes: Vec<_> = (0..16).map(|_| mesh(&gl)).collect::<Result<_>>()?;
    let draws = || {
        (0..10_000).try_for_each(|i| {
            let program = &programs[i / 1250];
            program.set_texture("T", &textures[i / 4 % 32])?;
            target.draw(program, &meshes[i / 10 % 16], &DrawState::default())
        })
    };
    draws()?;
    let wanted = [
        ("glUseProgram", 8),
        ("glBindTexture", 2500),
        ("glBindVertexArray", 1000),
        ("glDrawElements", 10_000),
    ];
    assert_eq!(cost(draws), (calls(wanted), 0));
    Ok(())
}

#[track_caller]
fn assert_steady(name: &str, (calls, allocations): (Calls, usize)) {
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
    assert_eq!(calls.keys().find(is_barred), None, "{name}");
    assert!(
        calls.keys().any(|call| call.starts_with("glDraw")),
        "{name}"
    );
    assert_eq!(allocations, 0, "{name}");
}

#[test]
fn a_steady_effect_frame_allocates_compiles_creates_and_waits_for_nothing() -> Result<()> {
    let gl = counted();
    let (picture, target) = (
        Picture::test_card([24, 18]).to_texture(&gl)?,
        Framebuffer::new(&gl, [32, 18], Format::Rgba8)?,
    );
    let builtin = |name: &str| Effect::builtin(&gl, name);
    let mut effects: Vec<Effect> = builtins()
        .iter()
        .map(|b| builtin(b.name()))
        .collect::<Result<_>>()?;
    effects.push(
        builtin("spiral")?
            .then(builtin("blur")?)
            .then(builtin("grayscale")?),
    );
    let panel = Panel::new(builtin("clock")?)
        .rect([0.1, 0.1, 0.5, 0.5])
        .opacity(0.5);
    effects.push(
        Scene::new()
            .panel(Panel::new(builtin("copy")?))
            .panel(panel)
            .build(&gl)?,
    );
    for effect in &mut effects {
        let name = effect.name().to_owned();
        let number = effect
            .parameters()
            .iter()
            .find(|p| p.type_name() == "float")
            .map(|p| (p.name().to_owned(), p.value()[0]));
        let mut frames = |from: u32| {
            (from..from + 3).try_for_each(|frame| {
                number
                    .iter()
                    .try_for_each(|(name, value)| effect.set(name, *value))?;
                effect.render(&picture, &target, f64::from(frame) / 60.0)
            })
        };
        frames(0)?;
        assert_steady(&name, cost(|| frames(3)));
    }
    Ok(())
}

#[test]
fn nor_does_one_in_a_scope() -> Result<()> {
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
    assert_steady("a scope", cost(frame));
    Ok(())
}

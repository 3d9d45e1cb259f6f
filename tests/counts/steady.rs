//! What draws cost once they are warm.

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

glowline_macros::program!(mod lit, "glsl/lit/lit.vert", "glsl/lit/lit.frag");

#[test]
fn a_typed_draw_allocates_nothing_and_sends_only_what_changed() -> Result<()> {
    let gl = counted();
    let target = TypedFramebuffer::<typed::Rgba8>::new(&gl, [4, 4])?;
    let corners = Buffer::new(&gl, &[lit::Vertex::default(); 3])?;
    let mesh = Mesh::new(&gl, Primitive::Triangles).vertices(&corners)?;
    let (program, albedo) = (lit::Program::new(&gl)?, &texture(&gl)?);
    let draws = || {
        (0..100_u8).try_for_each(|i| {
            let tint = [f32::from(i / 10); 3];
            program.draw(
                &target,
                &mesh,
                &lit::Uniforms { tint, albedo },
                &DrawState::new(),
            )
        })
    };
    draws()?;
    assert_eq!(
        cost(draws),
        (calls([("glDrawArrays", 100), ("glUniform3fv", 10)]), 0)
    );
    Ok(())
}

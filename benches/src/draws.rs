//! Many small draws.

use glow::HasContext;
use glowline::{
    Buffer, Context, DrawState, Format, Framebuffer, Mesh, Primitive, Program, Texture2D,
};

use crate::Result;
use crate::by_hand::Raw;
use crate::driver::Driver;
use crate::race::{race, report, same_pixels};
use crate::with_glium::Glium;

pub const SIZE: [u32; 2] = [256, 256];
/// A triangle of about eight pixels.
pub const CORNERS: [[f32; 2]; 3] = [[0.0, 0.0], [0.03125, 0.0], [0.0, 0.03125]];
pub const PLACED: &str = "#version 410 core
    layout(location = 0) in vec2 corner; uniform mat4 Place;
    void main() { gl_Position = Place * vec4(corner, 0, 1); }";
pub const FLAT: &str = "#version 410 core
    uniform vec4 Tint; out vec4 color;
    void main() { color = Tint; }";

/// A matrix and a colour.
pub type Item = ([[f32; 4]; 4], [f32; 4]);

pub fn items(count: usize) -> Vec<Item> {
    let item = |i: usize| {
        let [x, y] = [i * 7 % 251, i * 13 % 241].map(|pixel| pixel as f32 / 128.0 - 1.0);
        let place = [
            [1.0, 0.0, 0.0, 0.0],
            [0.0, 1.0, 0.0, 0.0],
            [0.0, 0.0, 1.0, 0.0],
            [x, y, 0.0, 1.0],
        ];
        (
            place,
            [i % 256, i * 3 % 256, i * 5 % 256, 255].map(|byte| byte as f32 / 255.0),
        )
    };
    (0..count).map(item).collect()
}

fn mesh(gl: &Context, corners: &[[f32; 2]]) -> glowline::Result<Mesh> {
    Mesh::new(gl, Primitive::Triangles).attribute("corner", &Buffer::new(gl, corners)?)
}

pub struct Ours {
    target: Framebuffer,
    program: Program,
    mesh: Mesh,
}

impl Ours {
    pub fn new(hollow: bool) -> Result<Ours> {
        let gl = Driver::new(hollow)?.context;
        let (target, program) = (
            Framebuffer::new(&gl, SIZE, Format::Rgba8)?,
            Program::new(&gl, PLACED, FLAT)?,
        );
        Ok(Ours {
            target,
            program,
            mesh: mesh(&gl, &CORNERS)?,
        })
    }

    pub fn draw(&self, items: &[Item]) -> Result {
        let (place, tint) = (
            self.program.uniform("Place")?,
            self.program.uniform("Tint")?,
        );
        let state = DrawState::default();
        for item in items {
            place.set(item.0);
            tint.set(item.1);
            self.target.draw(&self.program, &self.mesh, &state)?;
        }
        Ok(self.target.context().finish()?)
    }
}

pub fn small() -> Result {
    let (items, ours, glium, raw) = (
        items(100_000),
        Ours::new(false)?,
        Glium::new(false)?,
        Raw::new(SIZE)?,
    );
    let (gl, program) = (&raw.gl, raw.program(PLACED, FLAT)?);
    raw.mesh(&CORNERS)?;
    let by_hand = |items: &[Item]| {
        raw.driver.make_current()?;
        // SAFETY: the mesh has three vertices.
        unsafe {
            let [place, tint] =
                ["Place", "Tint"].map(|name| gl.get_uniform_location(program, name));
            for item in items {
                gl.uniform_matrix_4_f32_slice(place.as_ref(), false, item.0.as_flattened());
                gl.uniform_4_f32_slice(tint.as_ref(), &item.1);
                gl.draw_arrays(glow::TRIANGLES, 0, 3);
            }
            gl.finish();
        }
        Ok(())
    };
    // The sides take turns every 5,000 draws, so that the machine's drift falls on all alike.
    let mut slices = [(); 3].map(|()| items.chunks(5000).cycle());
    let [for_ours, for_glow, for_glium] = &mut slices;
    let [a, b, c] = race(
        20 * 31,
        [
            &mut || for_ours.take(1).try_for_each(|slice| ours.draw(slice)),
            &mut || for_glow.take(1).try_for_each(by_hand),
            &mut || for_glium.take(1).try_for_each(|slice| glium.draw(slice)),
        ],
    )?
    .map(|times| {
        times
            .chunks(20)
            .map(|round| round.iter().sum())
            .collect::<Vec<f64>>()
    });
    same_pixels(&ours.target.read()?, &raw.read()?, 0)?;
    same_pixels(&ours.target.read()?, &glium.read()?, 0)?;
    report("100,000 small draws", "glow", &a, &b, Some(1.05));
    report("100,000 small draws", "glium", &a, &c, Some(0.85));
    report("The glow loop, which is the floor", "glium", &b, &c, None);
    Ok(())
}

/// The code is that of `small`, which checks its pixels.
pub fn wrapper() -> Result {
    let (items, ours, glium) = (items(100_000), Ours::new(true)?, Glium::new(true)?);
    let [a, b] = race(41, [&mut || ours.draw(&items), &mut || glium.draw(&items)])?;
    report(
        "The same with empty draw and uniform functions",
        "glium",
        &a,
        &b,
        Some(0.3),
    );
    Ok(())
}

pub fn mixed() -> Result {
    const COUNT: usize = 10_000;
    let fragment = |n: usize| {
        format!(
            "#version 410 core\nuniform sampler2D Picture; out vec4 color;
             void main() {{ color = texture(Picture, vec2(0.5)) * (1 - {n} / 16.0); }}"
        )
    };
    let texel = |n: usize| [n as u8 * 8, 255 - n as u8 * 8, 99, 255];
    let corners = |n: usize| CORNERS.map(|[x, y]| [x + n as f32 / 128.0, y]);
    // Sorted by program. Within one, the texture changes with every fourth draw and the mesh with each.
    let choice = |i: usize| (i * 8 / COUNT, i / 4 * 7 % 32, i * 5 % 16);
    let items = items(COUNT);

    let context = Context::headless()?;
    let target = Framebuffer::new(&context, SIZE, Format::Rgba8)?;
    let link = |n: usize| {
        let program = Program::new(&context, PLACED, fragment(n))?;
        Ok((
            program.uniform("Place")?,
            program.sampler("Picture")?,
            program,
        ))
    };
    let programs: Vec<_> = (0..8).map(link).collect::<Result<_>>()?;
    let upload = |n: usize| Texture2D::with_data(&context, [1, 1], Format::Rgba8, &texel(n));
    let textures: Vec<_> = (0..32).map(upload).collect::<glowline::Result<_>>()?;
    let meshes: Vec<_> = (0..16)
        .map(|n| mesh(&context, &corners(n)))
        .collect::<glowline::Result<_>>()?;
    let mut ours = || {
        for (item, (p, t, m)) in items.iter().zip((0..).map(choice)) {
            let (place, picture, program) = &programs[p];
            place.set(item.0);
            picture.set(&textures[t])?;
            target.draw(program, &meshes[m], &DrawState::default())?;
        }
        Ok(context.finish()?)
    };

    let raw = Raw::new(SIZE)?;
    let gl = &raw.gl;
    let programs: Vec<_> = (0..8)
        .map(|n| raw.program(PLACED, &fragment(n)))
        .collect::<Result<_>>()?;
    let textures: Vec<_> = (0..32)
        .map(|n| raw.texture([1, 1], Some(&texel(n))))
        .collect::<Result<_>>()?;
    let meshes: Vec<_> = (0..16)
        .map(|n| raw.mesh(&corners(n)))
        .collect::<Result<_>>()?;
    // SAFETY: the programs exist.
    let places: Vec<_> = programs
        .iter()
        .map(|&p| unsafe { gl.get_uniform_location(p, "Place") })
        .collect();
    let mut by_hand = || {
        raw.driver.make_current()?;
        // SAFETY: each mesh has three vertices.
        unsafe {
            for (item, (p, t, m)) in items.iter().zip((0..).map(choice)) {
                gl.use_program(Some(programs[p]));
                gl.active_texture(glow::TEXTURE0);
                gl.bind_texture(glow::TEXTURE_2D, Some(textures[t]));
                gl.bind_vertex_array(Some(meshes[m]));
                gl.uniform_matrix_4_f32_slice(places[p].as_ref(), false, item.0.as_flattened());
                gl.draw_arrays(glow::TRIANGLES, 0, 3);
            }
            gl.finish();
        }
        Ok(())
    };
    let [a, b] = race(401, [&mut ours, &mut by_hand])?;
    same_pixels(&target.read()?, &raw.read()?, 0)?;
    report(
        "10,000 draws over 8 programs, 32 textures, 16 meshes",
        "glow, binding all",
        &a,
        &b,
        Some(1.0),
    );
    Ok(())
}

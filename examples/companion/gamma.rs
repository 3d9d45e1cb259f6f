//! The same linear light three times: shown as it is, encoded to sRGB by the shader, and encoded by
//! an sRGB framebuffer. The last two agree.

#[path = "../support/mod.rs"]
mod support;

use glam::vec3;
use glowline::{DrawState, Format, Framebuffer, Mesh, Primitive, Result};
use glowline_macros::program;

program!(mod gamma, "glsl/gamma/gamma.vert", "glsl/gamma/gamma.frag", glam);

fn main() -> Result<()> {
    let mut app = support::App::new()?;
    let gl = app.gl();
    let exposure = app.number('e', "Exposure", 1.0, 0.0..=2.0);
    let labels = app.labels()?;

    let triangle = Mesh::empty(&gl, Primitive::Triangles, 3);
    let program = gamma::Program::new(&gl)?;
    let mut offscreen = support::PerSize::new();

    app.run(|frame| {
        let [left, middle, right] = frame.panes()?;
        // Whatever is drawn to this format is encoded on the way in: GL_FRAMEBUFFER_SRGB.
        let srgb = offscreen.get(right.size(), |size| {
            Framebuffer::new(&gl, size, Format::Srgba8)
        })?;

        for (target, encode) in [(&left, false), (&middle, true), (srgb, false)] {
            let uniforms = gamma::Uniforms {
                aspect: support::aspect(target),
                to_light: vec3(-frame.time.cos(), 0.6, 0.6).normalize(),
                exposure: exposure.get(),
                encode,
            };
            program.draw(target, &triangle, &uniforms, &DrawState::new())?;
        }
        srgb.blit_to(&right)?; // glBlitFramebuffer, which copies the stored bytes

        labels.draw(&left, "Not corrected")?;
        labels.draw(&middle, "By hand")?;
        labels.draw(&right, "sRGB framebuffer")
    })
}

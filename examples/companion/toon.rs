//! Cartoon shading with two kinds of ramp and three kinds of outline. Takes an OBJ file.
//! Ondruška, chapter 5.

#[path = "../support/mod.rs"]
mod support;

use glowline::{
    Compare, DrawState, Face, Format, Framebuffer, Result, Sampling, Texture1D, source,
};
use support::{App, Camera, GBuffer, PerSize, screen};

const PAPER: [f32; 4] = [0.98, 0.95, 0.87, 1.0];
const SOLID: DrawState = DrawState::new().depth_test(Compare::Less);
const OUTLINES: [&str; 3] = ["Back-face wires", "Pushed-out shell", "Edge detection"];

fn main() -> Result<()> {
    let mut app = App::new()?;
    let gl = app.gl();
    // Edge detection needs depths that are well spread, so the planes are close to the model.
    app.camera = Camera {
        near: 1.0,
        far: 12.0,
        ..Camera::new(2.95, 12.0, 8.0)
    };
    let (mesh, _) = app.model_or_knot()?;
    let width = app.whole('w', "Width", 3, 1..=8);
    let labels = app.labels()?;

    let vertex = || source!("../../glsl/toon/toon.vert");
    let ink = || source!("../../glsl/toon/ink.frag");
    let toon = support::program(&gl, &[vertex(), source!("../../glsl/toon/toon.frag")])?;
    let wires = support::program(
        &gl,
        &[vertex(), source!("../../glsl/toon/wires.geom"), ink()],
    )?;
    let shell = support::program(&gl, &[vertex(), ink()])?;
    let edges = screen::Pass::new(&gl, source!("../../glsl/toon/edges.frag"))?;

    // Unlike a scale factor, a texture can change the hue too. Each texel is one band.
    let tones = [
        [52, 62, 130],
        [44, 112, 168],
        [56, 170, 186],
        [140, 222, 200],
        [250, 255, 226],
    ];
    let bands: [[u8; 3]; 16] = [0, 0, 1, 1, 1, 1, 1, 2, 2, 2, 2, 2, 3, 3, 3, 4].map(|i| tones[i]);
    let ramp = Texture1D::with_data(&gl, 16, Format::Rgb8, &bands)?;
    toon.set_texture("Ramp", ramp.sampled(Sampling::NEAREST))?;

    let mut targets = PerSize::new();
    app.run(|frame| {
        let panes = frame.grid(3, 2)?;
        // Each pane is drawn at twice its size and scaled down, which smooths all three outlines.
        let size = screen::doubled(&panes[0]);
        let (canvas, g_buffer) = targets.get(size, |size| {
            let canvas = Framebuffer::with_depth(&gl, size, Format::Rgba8)?;
            Ok((canvas, GBuffer::new(&gl, size)?))
        })?;
        for program in [&toon, &wires, &shell] {
            program.set("View", frame.camera.view())?;
            program.set("Projection", frame.camera.projection(canvas))?;
        }
        let width = width.get() as f32;
        wires.set("TargetSize", size.map(|side| side as f32))?;
        wires.set("Reach", 2.0 * width)?;
        shell.set("Push", 0.007 * width)?;
        edges.program.set("Reach", width)?;
        g_buffer.set_on(&edges.program)?;

        for (index, pane) in panes.iter().enumerate() {
            toon.set("Textured", index >= 3)?;
            canvas.clear(PAPER)?;
            match index % 3 {
                0 => {
                    canvas.draw(&toon, &mesh, &SOLID)?;
                    canvas.draw(&wires, &mesh, &SOLID)?;
                }
                1 => {
                    canvas.draw(&toon, &mesh, &SOLID)?;
                    canvas.draw(&shell, &mesh, &SOLID.cull(Face::Front))?;
                }
                _ => {
                    g_buffer.target.clear(PAPER)?;
                    g_buffer.target.draw(&toon, &mesh, &SOLID)?;
                    edges.draw(canvas)?;
                }
            }
            canvas.blit_to(pane)?;
        }
        (panes[3..].iter().zip(OUTLINES)).try_for_each(|(pane, name)| labels.draw(pane, name))
    })
}

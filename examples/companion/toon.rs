//! Cartoon shading with two kinds of ramp and three kinds of outline. Takes an OBJ file.
//! Ondruška, chapter 5.

#[path = "../support/mod.rs"]
mod support;

use glam::{EulerRot, Mat4, Quat, Vec3, vec3};
use glowline::{DrawState, Face, Format, Framebuffer, Model, Result, Sampling, Texture1D};
use glowline_macros::program;
use support::{App, Camera, GBuffer, PerSize, SOLID, screen};

program!(mod toon, "glsl/toon/toon.vert", "glsl/toon/toon.frag", glam);
program!(mod wires, "glsl/toon/toon.vert", "glsl/toon/wires.geom", "glsl/toon/ink.frag", glam);
program!(mod shell, "glsl/toon/toon.vert", "glsl/toon/ink.frag", glam);
program!(mod edges, "glsl/props/screen.vert", "glsl/toon/edges.frag");

const PAPER: [f32; 4] = [0.98, 0.95, 0.87, 1.0];
const CAPTIONS: [&str; 6] = [
    "Before: smooth light",
    "Four thresholds",
    "A 1D texture",
    "Back-face wires",
    "Pushed-out shell",
    "Edge detection",
];

fn main() -> Result<()> {
    let mut app = App::new()?;
    let gl = app.gl();
    // Edge detection needs depths that are well spread, so the planes are close to the model.
    app.camera = Camera {
        near: 1.0,
        far: 12.0,
        ..Camera::new(3.1, 12.0, 8.0)
    };
    let (mesh, _) = app.model_or_knot()?;
    let width = app.whole('w', "Width", 7, 1..=16);
    let with_cube = app.switch('c', "Cube", true);
    let labels = app.labels()?;

    // The outlines look alike on a smooth model. A cube's creases and corners tell them apart.
    let cube = Model::cube().to_mesh(&gl)?;
    let tilt = Quat::from_euler(EulerRot::XYZ, 0.45, -0.5, 0.0);
    let placed =
        |size, turn, centre| Mat4::from_scale_rotation_translation(Vec3::splat(size), turn, centre);
    let alone = [(&mesh, Mat4::IDENTITY)];
    let pair = [
        (&mesh, placed(0.85, Quat::IDENTITY, vec3(-0.66, 0.1, 0.0))),
        (&cube, placed(0.36, tilt, vec3(0.76, 0.0, 0.0))),
    ];

    let (toon, wires) = (toon::Program::new(&gl)?, wires::Program::new(&gl)?);
    let (shell, edges) = (shell::Program::new(&gl)?, edges::Program::new(&gl)?);
    let triangle = screen::triangle(&gl);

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
    ramp.set_sampling(Sampling::NEAREST);

    let mut targets = PerSize::new();
    app.run(|frame| {
        let panes = frame.tiles(3, 2)?;
        // Each pane is drawn at twice its size and scaled down, which smooths all three outlines.
        let size = screen::doubled(&panes[0]);
        let (canvas, g_buffer) = targets.get(size, |size| {
            let canvas = Framebuffer::with_depth(&gl, size, Format::Rgba8)?;
            Ok((canvas, GBuffer::new(&gl, size)?))
        })?;
        let (projection, width) = (frame.camera.projection(canvas), width.get() as f32);
        let things = if with_cube.get() { &pair[..] } else { &alone };
        let things = || (things.iter()).map(|&(mesh, model)| (mesh, frame.camera.view() * model));
        for (index, pane) in panes.iter().enumerate() {
            let target = if index == 5 { &g_buffer.target } else { canvas };
            target.clear(PAPER)?;
            for (mesh, model_view) in things() {
                let uniforms = toon::Uniforms {
                    model_view,
                    projection,
                    push: 0.0,
                    to_light: toon::Uniforms::TO_LIGHT,
                    color: toon::Uniforms::COLOR,
                    tones: index.min(2) as i32,
                    ramp: &ramp,
                };
                toon.draw(target, mesh, &uniforms, &SOLID)?;
            }
            for (mesh, model_view) in things() {
                if index == 3 {
                    let target_size = size.map(|side| side as f32).into();
                    let uniforms = wires::Uniforms {
                        model_view,
                        projection,
                        push: 0.0,
                        target_size,
                        reach: 2.0 * width,
                    };
                    wires.draw(target, mesh, &uniforms, &SOLID)?;
                } else if index == 4 {
                    let uniforms = shell::Uniforms {
                        model_view,
                        projection,
                        push: 0.007 * width,
                    };
                    shell.draw(target, mesh, &uniforms, &SOLID.cull(Face::Front))?;
                }
            }
            if index == 5 {
                let [colors, normals, depths] = &g_buffer.textures;
                let uniforms = edges::Uniforms {
                    colors,
                    normals,
                    depths,
                    reach: width,
                };
                edges.draw(canvas, &triangle, &uniforms, &DrawState::new())?;
            }
            canvas.blit_to(pane)?;
            labels.draw(pane, CAPTIONS[index])?;
        }
        Ok(())
    })
}

//! Normal mapping in tangent space, beside plain texturing. Both cubes have twelve triangles.
//! Thesis section 8.3.2.

#[path = "../support/mod.rs"]
mod support;

use glam::vec3;
use glowline::{Compare, DrawState, Model, Program, Result, source};

fn main() -> Result<()> {
    let mut app = support::App::new()?;
    let gl = app.gl();
    app.camera = support::Camera::new(5.0, 35.0, 24.0);
    app.antialias = true;
    let depth = app.number('d', "Depth", 0.025, 0.0..=0.08);
    let labels = app.labels()?;

    let cube = Model::cube().to_mesh(&gl)?;
    let surface = include_str!("../../glsl/bump/surface.glsl");
    let program = Program::new(
        &gl,
        source!("../../glsl/bump/bump.vert"),
        source!("../../glsl/bump/bump.frag").embed("surface.glsl", surface),
    )?;
    let [colors, heights] = support::wall(&gl)?;
    program.set_texture("ColorMap", &support::tiling(&gl, &colors)?)?;

    let mut mapped_depth = None;
    app.run(|frame| {
        if mapped_depth.replace(depth.get()) != Some(depth.get()) {
            let normals = heights.normal_map(depth.get())?;
            program.set_texture("NormalMap", &support::tiling(&gl, &normals)?)?;
        }
        let angle = 0.55 - 0.9 * frame.time.sin();
        program.set(
            "LightPosition",
            vec3(4.2 * angle.sin(), 3.0, 4.2 * angle.cos()),
        )?;
        program.set("Eye", frame.camera.eye())?;

        let [left, right] = frame.panes()?;
        for (pane, bump, name) in [
            (left, false, "Texture"),
            (right, true, "Texture and normal map"),
        ] {
            program.set("ViewProjection", frame.camera.view_projection(&pane))?;
            program.set("Bump", bump)?;
            pane.draw(&program, &cube, &DrawState::new().depth_test(Compare::Less))?;
            labels.draw(&pane, name)?;
        }
        Ok(())
    })
}

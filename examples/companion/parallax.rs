//! One flat square four times: textured, bump mapped, and with both forms of parallax mapping.

#[path = "../support/mod.rs"]
mod support;

use glam::vec3;
use glowline::{DrawState, Face, Model, Program, Result, source};

const PANES: [(&str, bool, i32); 4] = [
    ("Plain", false, 0),
    ("Bump", true, 0),
    ("Parallax", true, 1),
    ("Parallax with offset limiting", true, 2),
];

fn main() -> Result<()> {
    let mut app = support::App::new()?;
    let gl = app.gl();
    app.camera = support::Camera::new(2.55, 14.0, 38.0);
    app.camera.centre = vec3(-0.12, -0.42, 0.0);
    app.antialias = true;
    let scale = app.number('s', "Scale", 0.032, 0.0..=0.08);
    let bias = app.number('b', "Bias", -0.016, -0.04..=0.04);
    let labels = app.labels()?;

    let floor = Model::grid(1).to_mesh(&gl)?;
    let surface = include_str!("../../glsl/bump/surface.glsl");
    let program = Program::new(
        &gl,
        source!("../../glsl/bump/bump.vert"),
        source!("../../glsl/parallax/parallax.frag").embed("../bump/surface.glsl", surface),
    )?;
    let [colors, heights] = support::wall(&gl)?;
    program.set_texture("ColorMap", &support::tiling(&gl, &colors)?)?;
    program.set_texture("HeightMap", &support::tiling(&gl, &heights)?)?;
    program.set_texture(
        "NormalMap",
        &support::tiling(&gl, &heights.normal_map(0.025)?)?,
    )?;

    app.run(|frame| {
        let angle = 0.5 * frame.time - 1.3;
        program.set(
            "LightPosition",
            vec3(2.2 * angle.sin(), 2.0, 2.2 * angle.cos()),
        )?;
        program.set("Eye", frame.camera.eye())?;
        program.set("Scale", scale.get())?;
        program.set("Bias", bias.get())?;
        for (pane, (name, bump, parallax)) in frame.grid(2, 2)?.iter().zip(PANES) {
            program.set("ViewProjection", frame.camera.view_projection(pane))?;
            program.set("Bump", bump)?;
            program.set("Parallax", parallax)?;
            pane.draw(&program, &floor, &DrawState::new().cull(Face::Back))?;
            labels.draw(pane, name)?;
        }
        Ok(())
    })
}

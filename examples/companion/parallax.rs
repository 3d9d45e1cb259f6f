//! One flat square four times: textured, bump mapped, and with both forms of parallax mapping.

#[path = "../support/mod.rs"]
mod support;

use glam::vec3;
use glowline::{DrawState, Face, Model, Picture, Result};
use glowline_macros::program;

program!(mod parallax, "glsl/bump/bump.vert", "glsl/parallax/parallax.frag", glam);

const PANES: [(&str, bool, i32); 4] = [
    ("Plain", false, 0),
    ("Bump", true, 0),
    ("Parallax", true, 1),
    ("Parallax with offset limiting", true, 2),
];

fn main() -> Result<()> {
    let mut app = support::App::new()?;
    let gl = app.gl();
    app.camera = support::Camera::new(0.85, 0.0, 42.0);
    app.camera.centre = vec3(0.0, 0.0, 0.25);
    app.antialias = true;
    let scale = app.number('s', "Scale", 0.04, 0.0..=0.08);
    let bias = app.number('b', "Bias", -0.03, -0.04..=0.04);
    let labels = app.labels()?;

    let floor = Model::grid(1).to_mesh(&gl)?;
    let program = parallax::Program::new(&gl)?;
    let [colors, heights] = support::wall(&gl)?;
    // Straight lines are painted on, to show how the coordinate moves.
    let [width, height] = colors.size().map(|side| side as f32);
    let lined = Picture::from_fn(colors.size(), |u, v| {
        let brick = colors.pixel((u * width) as u32, ((1.0 - v) * height) as u32);
        let line = (1.5 - ((4.0 * (v + u / 2.0)).fract() - 0.5).abs() * 90.0).clamp(0.0, 1.0);
        brick
            .unwrap_or_default()
            .map(|paint| paint + (1.0 - paint) * line)
    })?;
    let color_map = &support::tiling(&gl, &lined)?;
    let height_map = &support::tiling(&gl, &heights)?;
    let normal_map = &support::tiling(&gl, &heights.normal_map(0.025)?)?;

    app.run(|frame| {
        let angle = 0.5 * frame.time - 1.3;
        for (pane, (name, bump, parallax)) in frame.tiles(2, 2)?.iter().zip(PANES) {
            let uniforms = parallax::Uniforms {
                view_projection: frame.camera.view_projection(pane),
                eye: frame.camera.eye(),
                light_position: vec3(2.2 * angle.sin(), 2.0, 2.2 * angle.cos()),
                color_map,
                height_map,
                normal_map,
                scale: scale.get(),
                bias: bias.get(),
                bump,
                parallax,
            };
            program.draw(pane, &floor, &uniforms, &DrawState::new().cull(Face::Back))?;
            labels.draw(pane, name)?;
        }
        Ok(())
    })
}

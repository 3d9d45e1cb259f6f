//! Plain texturing, normal mapping in tangent space, and Blinn's formula on the heights themselves.
//! Each cube has twelve triangles. Thesis section 8.3.2, and the Croatian slides.

#[path = "../support/mod.rs"]
mod support;

use glam::vec3;
use glowline::{Model, Result};
use glowline_macros::program;

program!(mod mapped, "glsl/bump/bump.vert", "glsl/bump/bump.frag", glam);
program!(mod blinn, "glsl/bump/blinn.vert", "glsl/bump/blinn.frag", glam);

fn main() -> Result<()> {
    let mut app = support::App::new()?;
    let gl = app.gl();
    app.camera = support::Camera::new(4.6, 35.0, 24.0);
    app.antialias = true;
    let depth = app.number('d', "Depth", 0.025, 0.0..=0.08);
    let labels = app.labels()?;

    let cube = Model::cube().to_mesh(&gl)?;
    let (mapped, blinn) = (mapped::Program::new(&gl)?, blinn::Program::new(&gl)?);
    let [colors, heights] = support::wall(&gl)?;
    let color_map = &support::tiling(&gl, &colors)?;
    let height_map = &support::tiling(&gl, &heights)?;

    let normals = |depth| support::tiling(&gl, &heights.normal_map(depth)?);
    let mut kept = (depth.get(), normals(depth.get())?);
    app.run(|frame| {
        if kept.0 != depth.get() {
            kept = (depth.get(), normals(depth.get())?);
        }
        let angle = 0.55 - 0.9 * frame.time.sin();
        let (panes, state) = (frame.grid(3, 1)?, support::SOLID);
        let mut given = mapped::Uniforms {
            view_projection: frame.camera.view_projection(&panes[0]),
            eye: frame.camera.eye(),
            light_position: vec3(4.2 * angle.sin(), 3.0, 4.2 * angle.cos()),
            color_map,
            normal_map: &kept.1,
            bump: false,
        };
        mapped.draw(&panes[0], &cube, &given, &state)?;
        given.bump = true;
        mapped.draw(&panes[1], &cube, &given, &state)?;
        let given = blinn::Uniforms {
            view_projection: given.view_projection,
            eye: given.eye,
            light_position: given.light_position,
            color_map,
            height_map,
            // Depth is a share of the map's width, and a face of the cube is 2 wide.
            height: 2.0 * depth.get(),
        };
        blinn.draw(&panes[2], &cube, &given, &state)?;
        let names = ["Texture", "Normal map", "Blinn's formula"];
        (panes.iter().zip(names)).try_for_each(|(pane, name)| labels.draw(pane, name))
    })
}

//! A flat grid lifted by a height map, plain and lit from a normal map.
//! Ondruška, chapter 4.

#[path = "../support/mod.rs"]
mod support;

use glam::{Vec3, Vec4, vec3};
use glowline::{Model, Picture, PolygonMode, Result};
use glowline_macros::program;
use support::{App, Camera, PerSize, glsl, screen};

program!(mod displace, "glsl/displacement/displace.vert", "glsl/displacement/displace.frag", glam);

const MAP_SIZE: u32 = 384;

fn main() -> Result<()> {
    let mut app = App::new()?;
    let gl = app.gl();
    app.camera = Camera {
        centre: Vec3::NEG_Y * 0.1,
        ..Camera::new(2.2, 0.0, 38.0)
    };
    app.antialias = true;
    let scale = app.number('s', "scaleFactor", 0.55, 0.0..=1.0);
    let cells = app.choice('c', "Cells", 3, &["4", "16", "64", "256"]);
    let channel = app.choice('h', "Height", 0, &["red", "luminance"]);
    let filter = app.choice('f', "Filter", 1, &["nearest", "bilinear"]);
    let wireframe = app.switch('w', "Wireframe", false);
    let labels = app.labels()?;

    let paint = |side, name| screen::paint(&gl, side, glsl(name)?);
    let heights = paint(MAP_SIZE, "displacement/heights.frag")?;
    let colors = paint(2 * MAP_SIZE, "displacement/colors.frag")?;
    // The grid is 2 wide, so a height of 1 is half the map's width.
    let normal_maps = [
        heights.normal_map(0.5)?.to_texture(&gl)?,
        luminance(&heights)?.normal_map(0.5)?.to_texture(&gl)?,
    ];

    let program = displace::Program::new(&gl)?;
    let (height_map, color_map) = (&heights.to_texture(&gl)?, &colors.to_texture(&gl)?);

    let mut grid = PerSize::new();
    app.run(|frame| {
        let side = 4_u32.pow(1 + cells.get() as u32);
        let grid = grid.get([side; 2], |_| Model::grid(side).to_mesh(&gl))?;
        let (sin, cos) = (0.4 * frame.time + 1.75).sin_cos();
        let mode = if wireframe.get() {
            PolygonMode::Line
        } else {
            PolygonMode::Fill
        };
        let state = support::SOLID.polygon_mode(mode);
        // One view, cut down the middle.
        let [plain, lit] = frame.panes()?;
        for (pane, bump, name) in [
            (plain, false, "Displacement"),
            (lit, true, "Bump displacement"),
        ] {
            let uniforms = displace::Uniforms {
                view_projection: frame.camera.view_projection(&frame.target),
                to_light: vec3(sin, 0.75, cos).normalize(),
                scale_factor: scale.get(),
                luminance: channel.get() == 1,
                bilinear: filter.get() == 1,
                normal_map: &normal_maps[channel.get() as usize],
                height_map,
                color_map,
                bump,
            };
            program.draw(&frame.target, grid, &uniforms, &state.scissor(pane.area()))?;
            labels.draw(&pane, name)?;
        }
        Ok(())
    })
}

/// A grey copy of a map, with the weights of displace.vert.
fn luminance(map: &Picture) -> Result<Picture> {
    Picture::from_fn(map.size(), |u, v| {
        let [x, y] = [u, 1.0 - v].map(|place| (place * MAP_SIZE as f32) as u32);
        let color = Vec4::from(map.pixel(x, y).unwrap_or_default());
        [color.truncate().dot(Vec3::new(0.30, 0.59, 0.11)); 4]
    })
}

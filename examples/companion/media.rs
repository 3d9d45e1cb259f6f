//! A ball of liquid that is clear, absorbs light, scatters it, or does both. From Milet's lecture.

#[path = "../support/mod.rs"]
mod support;

use glam::{Vec3, vec3};
use glowline::{DrawState, Result};
use glowline_macros::program;
use support::{App, Camera, screen};

program!(mod ball, "glsl/props/screen.vert", "glsl/media/media.frag", glam);

/// Each pane's name, and whether it absorbs and scatters.
const MEDIA: [(&str, bool, bool); 4] = [
    ("Clear", false, false),
    ("Absorbing", true, false),
    ("Cloudy: scattering", false, true),
    ("Absorbing and scattering", true, true),
];
/// Like tea, the liquid takes blue most and red least.
const ABSORBED: Vec3 = vec3(0.12, 0.55, 1.6);

fn main() -> Result<()> {
    let mut app = App::new()?;
    let gl = app.gl();
    app.camera = Camera::new(3.7, 20.0, 14.0);
    let absorption = app.number('a', "Absorption", 1.0, 0.0..=8.0);
    let scattering = app.number('s', "Scattering", 0.8, 0.0..=8.0);
    let emission = app.number('e', "Emission", 0.0, 0.0..=1.0);
    let index = app.number('i', "Index", 1.33, 1.0..=2.6);
    let labels = app.labels()?;

    let (ball, triangle) = (ball::Program::new(&gl)?, screen::triangle(&gl));

    app.run(|frame| {
        for (pane, (name, absorbs, scatters)) in frame.tiles(2, 2)?.iter().zip(MEDIA) {
            let uniforms = ball::Uniforms {
                clip_to_world: frame.camera.view_projection(pane).inverse(),
                eye: frame.camera.eye(),
                index: index.get(),
                absorption: f32::from(absorbs) * absorption.get() * ABSORBED,
                scattering: f32::from(scatters) * scattering.get(),
                emission: emission.get() * vec3(0.3, 1.0, 0.4),
            };
            ball.draw(pane, &triangle, &uniforms, &DrawState::new())?;
            labels.title(pane, name)?;
        }
        Ok(())
    })
}

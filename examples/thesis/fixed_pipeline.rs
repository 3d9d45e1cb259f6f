//! The units of OpenGL 1's fixed pipeline, added one by one, as the two shaders that replace them.
//! Thesis section 3.1 and figure 1.

#[path = "../support/mod.rs"]
mod support;

use glam::{Mat4, vec2, vec3};
use glowline::{Model, Picture, Result};
use glowline_macros::program;

program!(mod fixed, "glsl/fixed_pipeline/fixed.vert", "glsl/fixed_pipeline/fixed.frag", glam);

/// What each pane adds, and the shader that now does it.
const UNITS: [(&str, &str); 6] = [
    ("Transform", "vertex"),
    ("+ lighting", "vertex"),
    ("+ texture environment", "fragment"),
    ("+ colour sum", "fragment"),
    ("+ fog", "fragment"),
    ("+ alpha test", "fragment"),
];
const STAGE_INK: [f32; 3] = [1.0, 0.8, 0.4];

fn main() -> Result<()> {
    let mut app = support::App::new()?;
    let gl = app.gl();
    app.camera = support::Camera::new(4.4, 0.0, 8.0);
    app.antialias = true;
    let fog = app.choice('f', "Fog", 2, &["linear", "exp", "exp2"]);
    let density = app.number('d', "Density", 0.09, 0.0..=0.4);
    let alpha = app.number('a', "AlphaReference", 0.5, 0.0..=1.0);
    let labels = app.labels()?;

    let ball = Model::sphere(48).to_mesh(&gl)?;
    let program = fixed::Program::new(&gl)?;
    let picture = match app.picture()? {
        Some(picture) => picture,
        None => Picture::from_fn([512, 256], spots)?,
    };
    let texture = picture.to_texture(&gl)?;

    app.run(|frame| {
        for (index, (pane, (unit, stage))) in frame.tiles(3, 2)?.iter().zip(UNITS).enumerate() {
            pane.clear([0.62, 0.7, 0.8, 1.0])?;
            // A row of balls that runs away from the eye.
            for place in (0..4).map(|count| vec3(1.9, 0.2, -3.6) * count as f32) {
                let model = Mat4::from_translation(place - vec3(0.75, 0.0, 0.0));
                let uniforms = fixed::Uniforms {
                    units: index as i32,
                    model_view: frame.camera.view() * model,
                    projection: frame.camera.projection(pane),
                    texture: &texture,
                    fog_mode: fog.get(),
                    fog_density: density.get(),
                    alpha_reference: alpha.get(),
                };
                program.draw(pane, &ball, &uniforms, &support::SOLID)?;
            }
            labels.title(pane, unit)?;
            labels.legend(pane, &[(&format!("now in the {stage} shader"), STAGE_INK)])?;
        }
        Ok(())
    })
}

/// Orange with dark spots. Alpha falls to 0 at their middles.
fn spots(u: f32, v: f32) -> [f32; 4] {
    let to_middle = (vec2(12.0 * u, 6.0 * v).fract() - 0.5).length();
    let outside = (40.0 * (to_middle - 0.36)).clamp(0.0, 1.0);
    let paint = vec3(0.15, 0.2, 0.5).lerp(vec3(1.0, 0.5, 0.15), outside);
    paint.extend((to_middle / 0.6).min(1.0)).into()
}

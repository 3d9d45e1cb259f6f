//! Flat, Gouraud and Phong shading of a coarse mesh under a point light, plain and textured. Keys
//! switch each term. It takes an OBJ file and a picture. Thesis section 8.3.1.

#[path = "../support/mod.rs"]
mod support;

use glam::{Mat3, vec3};
use glowline::{Model, Picture, Result};
use glowline_macros::program;
use support::SOLID;

program!(mod shading, "glsl/shading/shading.vert", "glsl/shading/shading.frag", glam);

const CAPTIONS: [&str; 6] = [
    "Flat: one vertex",
    "Gouraud: each vertex",
    "Phong: each pixel",
    "Flat, textured",
    "Gouraud, textured",
    "Phong, textured",
];

fn main() -> Result<()> {
    let mut app = support::App::new()?;
    let gl = app.gl();
    app.camera = support::Camera::new(3.2, 20.0, 20.0);
    app.antialias = true;
    let terms = [('a', "Ambient"), ('d', "Diffuse"), ('s', "Specular")];
    let [ambient, diffuse, specular] = terms.map(|(key, name)| app.switch(key, name, true));
    let power = app.number('p', "LightPower", 13.0, 0.0..=40.0);
    let dif_ref = app.number('f', "difRef", 1.0, 0.0..=1.0);
    let reflectivity = app.number('r', "Reflectivity", 0.45, 0.0..=1.0);
    let exponent = app.number('e', "Exponent", 5.0, 1.0..=161.0);
    let labels = app.labels()?;

    let mesh = app.model(Model::sphere(16))?.to_mesh(&gl)?;
    let picture = match app.picture()? {
        Some(picture) => picture,
        None => Picture::from_fn([512, 256], checks)?,
    };
    let (program, texture) = (shading::Program::new(&gl)?, support::tiling(&gl, &picture)?);

    app.run(|frame| {
        let light = Mat3::from_rotation_y(1.0 - frame.time.cos()) * vec3(-1.0, 3.2, 3.2);
        for (index, pane) in frame.grid(3, 2)?.iter().enumerate() {
            let uniforms = shading::Uniforms {
                view_projection: frame.camera.view_projection(pane),
                eye: frame.camera.eye(),
                light_position: light,
                light_color: shading::Uniforms::LIGHT_COLOR,
                light_power: power.get(),
                material_color: vec3(0.95, 0.33, 0.25),
                dif_ref: dif_ref.get(),
                reflectivity: reflectivity.get(),
                exponent: exponent.get(),
                ambient: ambient.get(),
                diffuse: diffuse.get(),
                specular: specular.get(),
                shading: index as i32 % 3,
                textured: index >= 3,
                texture: &texture,
            };
            program.draw(pane, &mesh, &uniforms, &SOLID)?;
            labels.draw(pane, CAPTIONS[index])?;
        }
        Ok(())
    })
}

fn checks(u: f32, v: f32) -> [f32; 4] {
    match ((24.0 * u) as u32 + (12.0 * v) as u32) % 2 {
        0 => [0.1, 0.4, 0.8, 1.0],
        _ => [0.3, 0.7, 0.9, 1.0],
    }
}

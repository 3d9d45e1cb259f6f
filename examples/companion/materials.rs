//! Metals and non-metals, from smooth on the left to rough on the right, under three lighting models.
//! Takes an OBJ file. From Milet's lecture.

#[path = "../support/mod.rs"]
mod support;

use std::f32::consts::TAU;

use glam::{Mat4, Quat, Vec3, vec3};
use glowline::{Buffer, Compare, DrawState, Model, Picture, Program, Result, layout, source};
use support::{App, Camera};

layout! {
    /// As in materials.frag. Each `f32` fills the gap that std140 leaves after a `vec3`.
    struct Light { position: Vec3, cone: f32, color: Vec3, power: f32 }
}

/// Each one's name, diffuse colour and R0, in linear light.
const MATERIALS: [(&str, [f32; 3], [f32; 3]); 9] = [
    ("iron", [0.0; 3], [0.56, 0.57, 0.58]),
    ("aluminium", [0.0; 3], [0.91, 0.92, 0.92]),
    ("silver", [0.0; 3], [0.95, 0.93, 0.88]),
    ("copper", [0.0; 3], [0.95, 0.64, 0.54]),
    ("gold", [0.0; 3], [1.00, 0.71, 0.29]),
    ("plastic", [0.01, 0.13, 0.5], [0.04; 3]),
    ("ruby", [0.42, 0.0, 0.015], [0.08; 3]),
    ("diamond", [0.3, 0.33, 0.36], [0.17; 3]),
    ("water", [0.0, 0.15, 0.18], [0.02; 3]),
];
const COLUMNS: usize = 7;
const ROWS: usize = 4;

fn main() -> Result<()> {
    let mut app = App::new()?;
    let gl = app.gl();
    app.camera = Camera {
        field_of_view: 22.0,
        ..Camera::new(25.0, 0.0, 0.0)
    };
    app.antialias = true;
    let mesh = app.model(Model::sphere(64))?.to_mesh(&gl)?;
    let brdf = app.choice('m', "Model", 2, &["phong", "blinn-phong", "cook-torrance"]);
    let top = app.choice('t', "Top", 3, &MATERIALS.map(|material| material.0));
    let bumpy = app.switch('n', "NormalMap", false);
    let ambient = app.number('a', "Ambient", 0.55, 0.0..=2.0);

    let program = Program::new(
        &gl,
        source!("../../glsl/materials/materials.vert"),
        source!("../../glsl/materials/materials.frag"),
    )?;
    let lights = Buffer::zeroed(&gl, 4)?;
    program.set_block("Lights", &lights)?;
    let dimples = Picture::from_fn([256, 128], |u, v| {
        [(16.0 * TAU * u).sin() * (8.0 * TAU * v).sin(); 4]
    })?;
    program.set_texture("NormalMap", &dimples.normal_map(0.003)?.to_texture(&gl)?)?;

    app.run(|frame| {
        let sway = Quat::from_rotation_y(0.8 * (0.5 * frame.time).sin());
        let light = |position, cone, color, power| Light {
            position: sway * position,
            cone,
            color,
            power,
        };
        lights.write(
            0,
            &[
                light(vec3(-10.0, 10.0, 14.0), 0.0, vec3(1.0, 0.92, 0.8), 900.0),
                light(vec3(15.0, -5.0, 9.0), 0.0, vec3(0.6, 0.75, 1.0), 130.0),
                light(vec3(5.0, 9.0, 12.0), 0.5, vec3(1.0, 0.85, 0.7), 150.0),
                light(vec3(14.0, 8.0, -12.0), 0.7, vec3(0.8, 0.9, 1.0), 900.0),
            ],
        )?;
        program.set(
            "ViewProjection",
            frame.camera.view_projection(&frame.target),
        )?;
        program.set("Eye", frame.camera.eye())?;
        program.set("Brdf", brdf.get())?;
        program.set("Bumpy", bumpy.get())?;
        program.set("Ambient", ambient.get())?;

        let shown = MATERIALS.iter().cycle().skip(top.get() as usize).take(ROWS);
        for (row, &(_, diffuse, r0)) in shown.enumerate() {
            program.set("Diffuse", diffuse)?;
            program.set("R0", r0)?;
            for column in 0..COLUMNS {
                let place = 2.25 * vec3(column as f32 - 3.0, 1.5 - row as f32, 0.0);
                program.set("Model", Mat4::from_translation(place))?;
                program.set("Roughness", column as f32 / (COLUMNS - 1) as f32)?;
                frame
                    .target
                    .draw(&program, &mesh, &DrawState::new().depth_test(Compare::Less))?;
            }
        }
        Ok(())
    })
}

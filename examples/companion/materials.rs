//! Metals and non-metals, from smooth on the left to rough on the right, under three lighting models.
//! Takes an OBJ file. From Milet's lecture.

#[path = "../support/mod.rs"]
mod support;

use std::f32::consts::TAU;

use glam::{Mat4, Quat, UVec2, Vec3, vec2, vec3};
use glowline::{Buffer, Model, Picture, Result};
use glowline_macros::program;
use support::{App, Camera};

program!(mod materials, "glsl/materials/materials.vert", "glsl/materials/materials.frag", glam);

/// Each one's name, colour in linear light, metalness, and R0 as a non-metal.
const MATERIALS: [(&str, [f32; 3], f32, f32); 9] = [
    ("iron", [0.56, 0.57, 0.58], 1.0, 0.04),
    ("aluminium", [0.91, 0.92, 0.92], 1.0, 0.04),
    ("silver", [0.95, 0.93, 0.88], 1.0, 0.04),
    ("copper", [0.95, 0.64, 0.54], 1.0, 0.04),
    ("gold", [1.00, 0.71, 0.29], 1.0, 0.04),
    ("ruby", [0.42, 0.0, 0.015], 0.0, 0.08),
    ("plastic", [0.01, 0.13, 0.5], 0.0, 0.04),
    ("diamond", [0.3, 0.33, 0.36], 0.0, 0.17),
    ("water", [0.0, 0.15, 0.18], 0.0, 0.02),
];
/// The colour of the last two rows, which differ only in metalness.
const BLUE: [f32; 3] = [0.06, 0.3, 0.8];
const COLUMNS: usize = 7;

fn main() -> Result<()> {
    let mut app = App::new()?;
    let gl = app.gl();
    app.camera = Camera {
        field_of_view: 22.0,
        centre: vec3(-1.6, -0.35, 0.0),
        ..Camera::new(32.0, 0.0, 0.0)
    };
    app.antialias = true;
    let mesh = app.model(Model::sphere(64))?.to_mesh(&gl)?;
    let brdf = app.choice('m', "Model", 2, &["phong", "blinn-phong", "cook-torrance"]);
    let top = app.choice('t', "Top", 3, &MATERIALS.map(|material| material.0));
    let metalness = app.number('k', "Metalness", 1.0, 0.0..=1.0);
    let fresnel = app.choice('f', "Fresnel", 0, &["schlick", "exact"]);
    let bumpy = app.switch('n', "NormalMap", false);
    let ambient = app.number('a', "Ambient", 0.55, 0.0..=2.0);
    let labels = app.labels()?;

    let program = materials::Program::new(&gl)?;
    let lights = Buffer::zeroed(&gl, 1)?;
    let dimples = Picture::from_fn([256, 128], |u, v| {
        [(16.0 * TAU * u).sin() * (8.0 * TAU * v).sin(); 4]
    })?;
    let normal_map = dimples.normal_map(0.003)?.to_texture(&gl)?;

    app.run(|frame| {
        let sway = Quat::from_rotation_y(0.8 * (0.5 * frame.time).sin());
        let light = |position: Vec3, cone, color, power| materials::Light {
            position: sway * position,
            cone,
            color,
            power,
        };
        let all = [
            light(vec3(-10.0, 10.0, 14.0), 0.0, vec3(1.0, 0.92, 0.8), 900.0),
            light(vec3(15.0, -5.0, 9.0), 0.0, vec3(0.6, 0.75, 1.0), 130.0),
            light(vec3(5.0, 9.0, 12.0), 0.5, vec3(1.0, 0.85, 0.7), 150.0),
            light(vec3(14.0, 8.0, -12.0), 0.7, vec3(0.8, 0.9, 1.0), 900.0),
        ];
        lights.write(0, &[materials::Lights { lights: all }])?;
        let view_projection = frame.camera.view_projection(&frame.target);

        let pixels = UVec2::from(frame.target.size()).as_vec2();
        let note = |text: &str, point: Vec3, anchor| {
            let place = (view_projection.project_point3(point).truncate() + 1.0) / 2.0 * pixels;
            labels.note(&frame.target, text, pixels.y / 28.0, place, anchor)
        };
        let place = |column: f32, row: f32| 2.25 * vec3(column - 3.0, 2.0 - row, 0.0);
        let roughness = |column: usize| column as f32 / (COLUMNS - 1) as f32;

        let named = MATERIALS
            .into_iter()
            .cycle()
            .skip(top.get() as usize)
            .take(3);
        let blue = [0.0, metalness.get()].map(|metalness| ("", BLUE, metalness, 0.04));
        for (row, (name, color, metalness, r0)) in named.chain(blue).enumerate() {
            for column in 0..COLUMNS {
                let uniforms = materials::Uniforms {
                    model: Mat4::from_translation(place(column as f32, row as f32)),
                    view_projection,
                    eye: frame.camera.eye(),
                    lights: &lights,
                    ambient: ambient.get(),
                    brdf: brdf.get(),
                    exact: fresnel.get() == 1,
                    color: color.into(),
                    metalness,
                    r0,
                    roughness: roughness(column),
                    bumpy: bumpy.get(),
                    normal_map: &normal_map,
                };
                program.draw(&frame.target, &mesh, &uniforms, &support::SOLID)?;
            }
            let name = match name {
                "" => &format!("metalness {metalness:.2}"),
                name => name,
            };
            note(name, place(-0.6, row as f32), vec2(1.0, 0.5))?;
        }
        note("roughness", place(-0.6, 4.7), vec2(1.0, 0.5))?;
        (0..COLUMNS).try_for_each(|column| {
            let value = format!("{:.2}", roughness(column));
            note(&value, place(column as f32, 4.7), vec2(0.5, 0.5))
        })
    })
}

//! A first pair of shaders: each vertex has a temperature, which becomes a colour. Here two flames
//! move round a ring, or round the OBJ model on the command line.

#[path = "../support/mod.rs"]
mod support;

use glam::{Vec3, vec3};
use glowline::{Buffer, Model, Result};
use glowline_macros::program;

program!(mod heat, "glsl/temperature/temperature.vert", "glsl/temperature/temperature.frag", glam);

fn main() -> Result<()> {
    let mut app = support::App::new()?;
    let gl = app.gl();
    app.camera = support::Camera::new(2.5, 0.0, 40.0);
    app.camera.centre.y = -0.12;
    app.antialias = true;
    let coolest = app.number('c', "CoolestTemp", 20.0, -100.0..=300.0);
    let range = app.number('r', "TempRange", 300.0, 20.0..=820.0);
    let isotherms = app.switch('i', "Isotherms", true);
    let lit = app.switch('l', "Lit", true);

    let model = app.model(Model::torus(0.32, 128))?;
    let temperatures = Buffer::<f32>::zeroed(&gl, model.vertices().len())?;
    let mesh = model.to_mesh(&gl)?.attribute("VertexTemp", &temperatures)?;
    let program = heat::Program::new(&gl)?;

    app.run(|frame| {
        let flame = |angle: f32| vec3(0.8 * angle.sin(), 0.35, 0.8 * angle.cos());
        let flames = [flame(0.6 + 0.5 * frame.time), flame(4.2 - 0.3 * frame.time)];
        let degrees = |at: Vec3| {
            let heat = flames.map(|flame| 340.0 / (1.0 + 5.0 * at.distance_squared(flame)));
            heat[0] + heat[1] - 30.0
        };
        let now: Vec<f32> = model
            .vertices()
            .iter()
            .map(|vertex| degrees(vertex.position.into()))
            .collect();
        temperatures.write(0, &now)?; // glBufferSubData

        let uniforms = heat::Uniforms {
            view_projection: frame.camera.view_projection(&frame.target),
            coolest_temp: coolest.get(),
            temp_range: range.get(),
            coolest_color: vec3(0.1, 0.5, 1.0),
            hottest_color: vec3(1.0, 0.24, 0.18),
            isotherms: isotherms.get(),
            lit: lit.get(),
        };
        program.draw(&frame.target, &mesh, &uniforms, &support::SOLID)
    })
}

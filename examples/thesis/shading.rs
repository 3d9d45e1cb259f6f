//! Flat, Gouraud and Phong shading of the same coarse meshes under a point light. Keys switch each
//! term, and OBJ files on the command line replace the shapes. Thesis section 8.3.1.

#[path = "../support/mod.rs"]
mod support;

use glam::{Mat3, vec3};
use glowline::{Compare, DrawState, Model, Result, source};

fn main() -> Result<()> {
    let mut app = support::App::new()?;
    let gl = app.gl();
    app.camera = support::Camera::new(3.2, 20.0, 32.0);
    app.antialias = true;
    let terms = [('a', "Ambient"), ('d', "Diffuse"), ('s', "Specular")];
    let terms = terms.map(|(key, name)| (name, app.switch(key, name, true)));
    let power = app.number('p', "LightPower", 13.0, 0.0..=40.0);
    let reflectivity = app.number('r', "Reflectivity", 0.45, 0.0..=1.0);
    let exponent = app.number('e', "Exponent", 5.0, 1.0..=161.0);
    let labels = app.labels()?;

    let rows = [
        (
            app.model(Model::sphere(16))?.to_mesh(&gl)?,
            vec3(0.95, 0.33, 0.25),
        ),
        (
            app.model(Model::torus(0.33, 18))?.to_mesh(&gl)?,
            vec3(0.2, 0.7, 0.95),
        ),
    ];

    let light = include_str!("../../glsl/shading/light.glsl");
    let surface = source!("../../glsl/shading/surface.vert");
    let flat = source!("../../glsl/shading/flat.geom").embed("light.glsl", light);
    let gouraud = source!("../../glsl/shading/gouraud.vert").embed("light.glsl", light);
    let phong = source!("../../glsl/shading/phong.frag").embed("light.glsl", light);
    let lit = source!("../../glsl/shading/lit.frag");
    let columns = [
        (
            support::program(&gl, &[surface.clone(), flat, lit.clone()])?,
            "Flat",
        ),
        (support::program(&gl, &[gouraud, lit])?, "Gouraud"),
        (support::program(&gl, &[surface, phong])?, "Phong"),
    ];

    app.run(|frame| {
        let panes = frame.grid(3, 2)?;
        let light = Mat3::from_rotation_y(1.0 - frame.time.cos()) * vec3(-1.0, 3.2, 3.2);
        for (column, (program, name)) in columns.iter().enumerate() {
            program.set("Eye", frame.camera.eye())?;
            program.set("LightPosition", light)?;
            program.set("LightPower", power.get())?;
            program.set("Reflectivity", reflectivity.get())?;
            program.set("Exponent", exponent.get())?;
            for (term, switch) in &terms {
                program.set(term, switch.get())?;
            }
            for (row, (mesh, color)) in rows.iter().enumerate() {
                let pane = &panes[3 * row + column];
                program.set("ViewProjection", frame.camera.view_projection(pane))?;
                program.set("MaterialColor", *color)?;
                pane.draw(program, mesh, &DrawState::new().depth_test(Compare::Less))?;
            }
            labels.draw(&panes[3 + column], name)?;
        }
        Ok(())
    })
}

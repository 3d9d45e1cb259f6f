//! Model, view and projection matrices, with an orthographic projection beside a perspective one.
//! Keys switch the depth test and culling. Thesis section 4.2.

#[path = "../support/mod.rs"]
mod support;

use glam::camera::rh::proj::opengl::{orthographic, perspective};
use glam::{Mat4, Vec3, vec3};
use glowline::{Compare, DrawState, Face, Model, Program, Result, source};

fn main() -> Result<()> {
    let mut app = support::App::new()?;
    let gl = app.gl();
    app.camera = support::Camera::new(8.5, 30.0, 27.0);
    app.antialias = true;
    let angle = app.number('a', "Angle", 50.0, 20.0..=100.0);
    let depth_test = app.switch('d', "DepthTest", true);
    let cull = app.choice('c', "Cull", 1, &["none", "back", "front"]);
    let labels = app.labels()?;

    let cube = Model::cube().to_mesh(&gl)?;
    let program = Program::new(
        &gl,
        source!("../../glsl/transforms/transforms.vert"),
        source!("../../glsl/transforms/transforms.frag"),
    )?;

    app.run(|frame| {
        let mut state = DrawState::new();
        if depth_test.get() {
            state = state.depth_test(Compare::Less); // glEnable(GL_DEPTH_TEST)
        }
        match cull.get() {
            1 => state = state.cull(Face::Back), // glEnable(GL_CULL_FACE), glCullFace
            2 => state = state.cull(Face::Front),
            _ => {}
        }

        // Both projections give the same size to whatever is as far away as the scene's centre.
        let [left, right] = frame.panes()?;
        let (aspect, angle) = (support::aspect(&left), angle.get().to_radians());
        let top = frame.camera.distance * (angle / 2.0).tan();
        let parallel = orthographic(-top * aspect, top * aspect, -top, top, -100.0, 100.0);
        let converging = perspective(angle, aspect, 0.1, 100.0);

        program.set("View", frame.camera.view())?;
        for (pane, projection, name) in [
            (left, parallel, "Orthographic"),
            (right, converging, "Perspective"),
        ] {
            program.set("Projection", projection)?;
            for (model, color) in boxes(frame.time) {
                program.set("Model", model)?;
                program.set("Color", color)?;
                pane.draw(&program, &cube, &state)?;
            }
            labels.draw(&pane, name)?;
        }
        Ok(())
    })
}

/// The model matrix and the colour of each box. All are the same cube: scaled, turned, then moved.
fn boxes(time: f32) -> Vec<(Mat4, Vec3)> {
    let (moved, scaled) = (Mat4::from_translation, Mat4::from_scale);
    let turned =
        Mat4::from_rotation_y(time) * Mat4::from_rotation_z(0.6) * Mat4::from_rotation_x(0.6);
    let mut boxes = vec![
        (
            moved(vec3(0.0, -0.9, 0.0)) * scaled(vec3(2.2, 0.1, 2.2)),
            vec3(0.4, 0.45, 0.58),
        ),
        (
            moved(vec3(0.0, 0.7, 0.0)) * turned * scaled(Vec3::splat(0.6)),
            vec3(1.0, 0.72, 0.25),
        ),
    ];
    // Two rows of equal pillars.
    for (x, color) in [(-1.7, vec3(1.0, 0.42, 0.42)), (1.7, vec3(0.25, 0.8, 0.85))] {
        for z in [-1.8, -0.6, 0.6, 1.8] {
            boxes.push((moved(vec3(x, 0.0, z)) * scaled(vec3(0.2, 0.8, 0.2)), color));
        }
    }
    boxes
}

//! Model, view and projection matrices, with an orthographic projection beside a perspective one.
//! Keys switch the depth test, culling, and a mirror made with the stencil test. Thesis sections 3.2
//! and 4.2.

#[path = "../support/mod.rs"]
mod support;

use glam::camera::rh::proj::opengl::{orthographic, perspective};
use glam::{Mat4, Vec3, vec3};
use glowline::{Compare, DrawState, Face, Model, Result, Stencil, StencilOp};
use glowline_macros::program;

program!(mod placed, "glsl/transforms/transforms.vert", "glsl/transforms/transforms.frag", glam);

const MIRROR_HEIGHT: f32 = -0.8;
const MIRROR_COLOR: Vec3 = vec3(0.16, 0.2, 0.3);

fn main() -> Result<()> {
    let mut app = support::App::new()?;
    let gl = app.gl();
    app.camera = support::Camera::new(8.5, 30.0, 27.0);
    app.antialias = true;
    let angle = app.number('a', "Angle", 50.0, 20.0..=100.0);
    let depth_test = app.switch('d', "DepthTest", true);
    let cull = app.choice('c', "Cull", 1, &["none", "back", "front"]);
    let mirror = app.choice('m', "Mirror", 0, &["off", "stencilled", "unmasked"]);
    let labels = app.labels()?;

    let cube = Model::cube().to_mesh(&gl)?;
    let square = Model::grid(1).to_mesh(&gl)?;
    let program = placed::Program::new(&gl)?;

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

        let view = frame.camera.view();
        for (pane, projection, name) in [
            (left, parallel, "Orthographic"),
            (right, converging, "Perspective"),
        ] {
            let draw = |mesh, model: Mat4, color: Vec3, state: DrawState| {
                let uniforms = placed::Uniforms {
                    model,
                    view,
                    projection,
                    color,
                };
                program.draw(&pane, mesh, &uniforms, &state)
            };
            let boxes = boxes(frame.time);
            let ((floor, floor_color), standing) = (boxes[0], &boxes[1..]);
            draw(&cube, floor, floor_color, state)?;

            // The floor's top is the mirror, so it shows only from above.
            if mirror.get() > 0 && frame.camera.pitch > 0.0 {
                // It writes 1 into the stencil buffer wherever it is drawn.
                let mark = Stencil::new(Compare::Always, 1).on_pass(StencilOp::Replace); // glStencilOp
                let lift = Mat4::from_translation(Vec3::Y * MIRROR_HEIGHT);
                let top = lift * Mat4::from_scale(Vec3::splat(2.2));
                draw(&square, top, MIRROR_COLOR, DrawState::new().stencil(mark))?;

                // The boxes are drawn upside down, which turns their triangles over, but only there.
                let mut below = state.clockwise(true);
                if mirror.get() == 1 {
                    below = below.stencil(Stencil::new(Compare::Equal, 1)); // glStencilFunc
                }
                let flip = lift * Mat4::from_scale(vec3(1.0, -1.0, 1.0)) * lift.inverse();
                pane.clear_depth(1.0)?;
                for &(model, color) in standing {
                    draw(&cube, flip * model, color.lerp(MIRROR_COLOR, 0.5), below)?;
                }
            }
            for &(model, color) in standing {
                draw(&cube, model, color, state)?;
            }
            labels.draw(&pane, name)?;
        }
        Ok(())
    })
}

/// The model matrix and the colour of each box, the floor first. All are the same cube: scaled,
/// turned, then moved.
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

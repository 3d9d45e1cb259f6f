//! A compute shader moves points in a storage buffer, and a draw shows the same buffer. It needs
//! OpenGL 4.3, which macOS does not have. Thesis chapter 4 names the stage.

#[path = "../support/mod.rs"]
mod support;

use glowline::{Blend, Buffer, DrawState, Mesh, Primitive, Result};
use glowline_macros::program;

program!(mod mover, "glsl/particles/particles.comp");
program!(mod painter, "glsl/particles/particles.vert", "glsl/particles/particles.frag", glam);

const COUNT: u32 = 200_000;
const STEPS_PER_SECOND: f64 = 60.0;
/// The steps taken before the first frame, in which the points find the flow.
const HEAD_START: i64 = 1400;

fn main() -> Result<()> {
    let mut app = support::App::new()?;
    let gl = app.gl();
    app.camera = support::Camera::new(2.95, -28.0, 5.0);
    let rho = app.number('r', "Rho", 28.0, 10.0..=40.0);
    let brightness = app.number('b', "Brightness", 0.25, 0.0..=1.0);

    let (mover, painter) = (mover::Program::new(&gl)?, painter::Program::new(&gl)?);

    // The points start in a row, which the flow stretches and folds.
    let start = |index| [1.0 + 14.0 * index as f32 / COUNT as f32, 2.0, 20.0, 0.0];
    let particles = Buffer::new(&gl, &(0..COUNT).map(start).collect::<Vec<_>>())?;
    let points = Mesh::new(&gl, Primitive::Points).attribute("particle", &particles)?;

    let mut steps_taken = -HEAD_START;
    app.run(|frame| {
        // Steps of one fixed length make the motion the same at any frame rate.
        let steps_due = (frame.clock * STEPS_PER_SECOND) as i64;
        let steps = steps_due.saturating_sub(steps_taken);
        let uniforms = mover::Uniforms {
            particles: &particles, // glBindBufferBase
            steps: steps.clamp(0, 2 * HEAD_START) as i32,
            rho: rho.get(),
        };
        let groups = [COUNT.div_ceil(mover::WORK_GROUP[0]), 1, 1];
        mover.dispatch(groups, &uniforms)?; // glDispatchCompute, glMemoryBarrier
        steps_taken = steps_due;

        let uniforms = painter::Uniforms {
            view_projection: frame.camera.view_projection(&frame.target),
            brightness: brightness.get(),
        };
        let size = (frame.target.size()[1] as f32 / 300.0).max(1.0);
        let state = DrawState::new().blend(Blend::ADD).point_size(size);
        painter.draw(&frame.target, &points, &uniforms, &state)
    })
}

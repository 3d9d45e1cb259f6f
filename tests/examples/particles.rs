//! `particles`: the compute shader against Lorenz's equations.

use glam::dvec3;

use crate::kit::*;
use crate::support::since;

#[test]
fn every_point_follows_the_flow() {
    let gl = gl();
    let program = Program::compute(&gl, glsl("particles/particles.comp"));
    let Some(program) = since(&gl, (4, 3), program) else {
        return;
    };
    // Not a whole number of work groups.
    let start: Vec<_> = (0..300)
        .map(|i| vec4(i as f32 / 20.0 - 7.0, 3.0, 18.0, 0.0))
        .collect();
    let buffer = Buffer::new(&gl, &start).unwrap();
    program.set_block("Particles", &buffer).unwrap();
    program.set("Rho", 30.0_f32).unwrap();
    for steps in [10, 0, 40] {
        program.set("Steps", steps).unwrap();
        program.dispatch([2, 1, 1]).unwrap();
    }
    let velocity =
        |[x, y, z]: [f64; 3]| dvec3(10.0 * (y - x), x * (30.0 - z) - y, x * y - 8.0 * z / 3.0);
    for (start, got) in start.iter().zip(buffer.read().unwrap()) {
        let end = (0..50).fold(start.xyz().as_dvec3(), |p, _| {
            p + 0.004 * velocity(p.into())
        });
        assert_near(
            got,
            end.extend(velocity(end.into()).length()).as_vec4(),
            2e-3,
        );
    }
}

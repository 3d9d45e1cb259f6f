use std::f32::consts::TAU;

use glowline::{ErrorKind, Picture};

use crate::assert_near;
use crate::support::fails;

#[test]
fn a_slope_has_the_normal_of_its_plane() {
    let slope = Picture::from_fn([16, 8], |u, v| [0.6 * u + 0.2 * v, 9.0, 9.0, 1.0]).unwrap();
    // z = 0.3 u + 0.1 v
    let length = (0.3_f32 * 0.3 + 0.1 * 0.1 + 1.0).sqrt();
    let expected = [-0.3 / length, -0.1 / length, 1.0 / length, 1.0].map(|n| (n + 1.0) / 2.0);
    assert_near(
        slope.normal_map(0.5).unwrap().pixel(5, 4).unwrap(),
        expected,
        1e-4,
    );
    fails(slope.normal_map(f32::NAN), ErrorKind::Invalid, &["depth"]);
}

#[test]
fn the_dudv_map_of_waves_follows_their_curvature_across_the_seam() {
    let waves = Picture::from_fn([32, 32], |u, v| {
        [(u * TAU).sin() + 0.5 * (v * TAU).sin(); 4]
    })
    .unwrap();
    let map = waves.normal_map(0.01).unwrap().dudv_map().unwrap();
    // The normal's x is -dh/du, so its change is -d²h/du², one texel on.
    let curvature = |index: u32| ((index as f32 + 1.5) / 32.0 * TAU).sin();
    for index in 0..32 {
        let expected =
            [curvature(index), 0.5 * curvature(index), 0.0, 1.0].map(|d| (d + 1.0) / 2.0);
        assert_near(map.pixel(index, 31 - index).unwrap(), expected, 0.01);
    }
}

#[test]
fn flat_ground_has_no_ripples() {
    let flat = Picture::from_fn([1, 1], |_, _| [0.3; 4])
        .unwrap()
        .normal_map(1.0)
        .unwrap();
    assert_near(flat.pixel(0, 0).unwrap(), [0.5, 0.5, 1.0, 1.0], 1e-4);
    assert_near(
        flat.dudv_map().unwrap().pixel(0, 0).unwrap(),
        [0.5, 0.5, 0.5, 1.0],
        1e-4,
    );
}

//! `deferred`: the same picture as forward shading, and the right one.

use crate::fixtures::to_srgb;
use crate::kit::*;

const SIZE: [u32; 2] = [240, 136];

#[test]
fn deferred_equals_forward() {
    for settings in ["", "Lamps=5 Yaw=130 Pitch=10 --time=3"] {
        let [deferred, forward] = ["deferred", "forward"]
            .map(|shading| Shot::of("deferred", SIZE, &format!("Shading={shading} {settings}")));
        // The top quarter has the insets.
        let quarters = deferred.grid(1, 4).into_iter().zip(forward.grid(1, 4));
        for (index, (deferred, forward)) in quarters.enumerate() {
            let steps = (deferred.difference(&forward) / STEP).round();
            assert_eq!(
                steps <= 1.0,
                index > 0,
                "quarter {index} is {steps} steps out"
            );
        }
    }
}

#[test]
fn the_floor_under_one_lamp_has_the_value_that_its_position_gives() {
    let shot = Shot::of("deferred", SIZE, "Lamps=1 Distance=11 Yaw=90 Pitch=50");
    let view = View::new(SIZE, 11.0, 90.0, 50.0);
    let lamp = vec3(1.0 + 3.6 * 0.5_f32.sqrt(), 0.45, 0.0);
    let tint = vec3(0.0, 2.1, 4.2).map(|phase| (0.5 + 0.5 * phase.cos()).powi(2) + 0.04);
    // The middles of a dark square and of a pale one.
    for (point, shade) in [(vec3(3.5, -1.0, 1.5), 0.45), (vec3(3.5, -1.0, -1.5), 1.0)] {
        let (l, distance) = (lamp - point).normalize_and_length();
        let highlight = (l + (view.eye - point).normalize()).normalize().y.powi(60);
        let surface = vec3(0.8, 0.78, 0.74) * shade;
        let sum = surface * vec3(0.006, 0.008, 0.018)
            + tint * l.y / distance.powi(2) * (surface + 0.8 * highlight);
        assert_near(
            shot.at(view.project(point)),
            to_srgb(1.0 - (-sum).exp()),
            3.0 * STEP,
        );
    }
}

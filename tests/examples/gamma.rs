//! `gamma`: the two corrections agree with each other and with the sRGB curve.

use crate::kit::*;

fn encode(c: f32) -> f32 {
    if c <= 0.0031308 {
        12.92 * c
    } else {
        1.055 * c.powf(1.0 / 2.4) - 0.055
    }
}

#[test]
fn by_hand_and_by_hardware_agree_within_one_step() {
    // The dim one has values on the straight part of the curve.
    for exposure in [1.0, 0.01] {
        let settings = format!("Labels=off Exposure={exposure}");
        let [plain, by_hand, by_hardware] = Shot::of("gamma", [720, 400], &settings).panes();
        let difference = by_hand.difference(&by_hardware) / STEP;
        assert!(difference < 1.01, "{difference}");
        // The ramp runs from 0 to 1 over the middle 200 pixels.
        for x in 2..198 {
            let light = exposure * (x as f32 + 0.5) / 200.0;
            let place = vec2(20.0 + x as f32, 54.0);
            assert_near(plain.at(place), Vec3::splat(light), 0.6 * STEP);
            assert_near(by_hand.at(place), Vec3::splat(encode(light)), 0.6 * STEP);
        }
    }
}

//! Each plan against the same graph with every rule off, which only the crate itself can ask for.

mod collections;
mod random;
mod traps;

use super::plan::Planner;
use crate::{Effect, Framebuffer};

fn with_no_rules(mut effect: Effect) -> Effect {
    *effect.planner = Planner::with_no_rules();
    effect
}

/// How far each pixel of one target is from the other's, in steps of 1/255, or for values above 1 in
/// such parts of them. With `is_straight`, a colour counts by its alpha.
fn distances(one: &Framebuffer, other: &Framebuffer, is_straight: bool) -> Vec<f32> {
    let [one, other] = [one, other].map(|target| target.read::<[f32; 4]>().unwrap());
    let seen = |[r, g, b, a]: [f32; 4]| {
        let weight = if is_straight { a.clamp(0.0, 1.0) } else { 1.0 };
        [r * weight, g * weight, b * weight, a]
    };
    let apart = |(a, b): (f32, f32)| match (a.is_finite(), b.is_finite()) {
        (true, true) => 255.0 * (a - b).abs() / a.abs().max(1.0),
        (false, false) => 0.0,
        _ => f32::INFINITY,
    };
    let distance = |(a, b)| {
        seen(a)
            .into_iter()
            .zip(seen(b))
            .map(apart)
            .fold(0.0, f32::max)
    };
    one.into_iter().zip(other).map(distance).collect()
}

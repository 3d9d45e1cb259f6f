//! `quad` and `two_pass`: chapter 8 through the objects alone. And what holds for the examples' messages.

use glowline::Picture;

use crate::every_example::examples;
use crate::example;
use crate::kit::*;

const SIDE: u32 = 180;

/// What an example makes of a picture. Both have v running up.
fn drawn(name: &str, color: fn(f32, f32) -> [f32; 4]) -> Shot {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("in.png");
    Picture::from_fn([SIDE; 2], color)
        .unwrap()
        .save(&file)
        .unwrap();
    Shot::from(&example::draw(name, &["--picture", file.to_str().unwrap()]))
}

#[test]
fn quad_turns_each_place_by_the_logarithm_of_its_radius_and_mirrors_the_edge() {
    for (place, color) in drawn("quad", |u, v| [u, v, 0.0, 1.0]).pixels() {
        let p = place / SIDE as f32 - 0.5;
        let read = Vec2::from_angle(0.8 * p.length().ln()).rotate(p) + 0.5;
        let mirrored = 1.0 - (1.0 - read.abs()).abs();
        assert!(
            color.truncate().abs_diff_eq(mirrored, 2.0 * STEP),
            "{place}: {color}"
        );
    }
}

#[test]
fn two_pass_blurs_a_corner_by_a_gaussian_in_both_directions() {
    let shot = drawn("two_pass", |u, v| {
        [f32::from(u > 0.5 && v > 0.5), 0.0, 0.0, 1.0]
    });
    // The share of a Gaussian with a sigma of 2 pixels that lies past the middle.
    let share = |at: f32| {
        let weight = |i: i32| (-(i * i) as f32 / 8.0).exp();
        let past = (-20..=20).filter(|&i| at + i as f32 > 90.0);
        past.map(weight).sum::<f32>() / (-20..=20).map(weight).sum::<f32>()
    };
    for (place, color) in shot.pixels() {
        assert!(
            (color.x - share(place.x) * share(place.y)).abs() < STEP,
            "{place}: {color}"
        );
    }
}

#[test]
fn no_example_gets_a_warning() {
    let folder = tempfile::tempdir().unwrap();
    for (name, _) in examples()
        .iter()
        .filter(|(name, _)| name != "particles" || gl().version() >= (4, 3))
    {
        let mut command = example::command(name);
        command
            .args(["--size", "161x91", "--time=0.6", "--out"])
            .arg(folder.path().join("a.png"));
        // The driver's own remarks, which differ from one to the next, are logged under `glowline::gl` itself.
        let run = command
            .env("RUST_LOG", "glowline::gl::mistakes=warn")
            .output()
            .unwrap();
        let said = String::from_utf8_lossy(&run.stderr);
        assert!(
            run.status.success() && !said.contains("warning: "),
            "{name}: {said}"
        );
    }
}

#[test]
fn an_example_says_unasked_why_it_drew_nothing() {
    let folder = tempfile::tempdir().unwrap();
    let mut command = example::command("terrain");
    command
        .args(["--size", "64x36", "--set", "Distance=500", "--out"])
        .arg(folder.path().join("a.png"));
    let said = String::from_utf8(command.output().unwrap().stderr).unwrap();
    assert!(said.contains("all beyond the far plane"), "{said}");
}

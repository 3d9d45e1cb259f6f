//! The effect `shape`, against the geometry of what it draws.

use std::f64::consts::{PI, TAU};

use glowline::{Context, Effect, ErrorKind};

use crate::image::{Folder, Image, Random, builtin, distance, render};
use crate::support::{self, fails};

const SIDE: u32 = 100;

/// Unlit, on a picture whose red and green are its u and v.
fn drawn(gl: &Context, settings: &[&str]) -> Image {
    let mut shape = builtin(
        gl,
        "shape",
        &[&["Shading=0", "Scale=0.8,0.8,0.8"], settings].concat(),
    );
    let picture = Image::from_uv([128, 64], |u, v| [u, v, 1.0, 1.0]);
    render(gl, &mut shape, Some(&picture), [SIDE; 2], 0.0)
}

/// What it covers, in square half heights.
fn area(image: &Image) -> f64 {
    image.pixels.iter().map(|pixel| pixel[3]).sum::<f64>() / 2500.0
}

fn centre(pixel: i64) -> f64 {
    (pixel as f64 + 0.5) / 50.0 - 1.0
}

#[test]
fn a_plane_that_fills_the_target_is_the_picture() {
    let gl = support::gl();
    let picture =
        Image::noise([32, 16], &mut Random(3)).map(|[r, g, b, a]| [r, g, b, 0.5 + a / 2.0]);
    let mut plane = builtin(&gl, "shape", &["Shape=plane", "Scale=2,1,1", "Shading=0"]);
    render(&gl, &mut plane, Some(&picture), [32, 16], 0.0).assert_near(&picture, 1.0);
}

#[test]
fn a_globe_shows_each_longitude_and_latitude_in_its_place() {
    let gl = support::gl();
    let globe = drawn(
        &gl,
        &["Perspective=0", "Rotation=0,40,0", "Position=0.1,-0.1,0"],
    );
    let mut checked = 0;
    for (x, y) in (0..100).flat_map(|y| (0..100).map(move |x| (x, y))) {
        let [px, py] = [(centre(x) - 0.1) / 0.8, (centre(y) + 0.1) / 0.8];
        let (radius, pixel) = (px.hypot(py), globe.at(x, y));
        if radius < 0.9 {
            let longitude = px.atan2((1.0 - radius * radius).sqrt()) - 40_f64.to_radians();
            let expected = [0.5 + longitude / TAU, 0.5 + py.asin() / PI, 1.0, 1.0];
            assert!(distance(pixel, expected) < 1.0, "{x}, {y}: {pixel:?}");
            checked += 1;
        }
        assert!(radius < 1.03 || pixel[3] == 0.0);
    }
    assert!(checked > 4000);
    assert!((area(&globe) / (PI * 0.64) - 1.0).abs() < 0.005);

    // The edge is smooth, and has the picture's blue with no black in it.
    let edge: Vec<_> = globe
        .pixels
        .iter()
        .filter(|p| p[3] > 0.0 && p[3] < 1.0)
        .collect();
    assert!(edge.len() > 100 && edge.iter().all(|pixel| pixel[2] > 0.999));
}

#[test]
fn perspective_turns_and_bends_give_the_areas_that_geometry_does() {
    let gl = support::gl();
    let (flat, plane) = ("Perspective=0", "Shape=plane");
    let square = 1.6 * 1.6;
    for (settings, expected) in [
        // The cone from an eye at 4 that touches the sphere.
        (&["Perspective=0.25"][..], PI * 0.64 / (1.0 - 0.04)),
        (
            &[plane, "Perspective=0.25", "Position=0,0,-4"],
            square / 4.0,
        ),
        (&[plane, flat, "Rotation=60,0,0"], square / 2.0),
        (&[plane, flat, "Rotation=0,120,0"], square / 2.0),
        // The chord of an arc.
        (
            &[plane, flat, "Bend=120"],
            square * (PI / 3.0).sin() / (PI / 3.0),
        ),
        (
            &["Shape=cube", flat, "Rotation=0,45,0", "Scale=0.5,0.5,0.5"],
            2_f64.sqrt(),
        ),
    ] {
        let found = area(&drawn(&gl, settings));
        assert!(
            (found / expected - 1.0).abs() < 0.01,
            "{settings:?}: {found}"
        );
    }
    // Its sides are nearer than its middle, so they are taller.
    let screen = drawn(&gl, &[plane, "Bend=90", "Perspective=0.4"]);
    assert!(screen.at(50, 92)[3] == 0.0 && screen.at(11, 92)[3] == 1.0);
    // A quarter turn anticlockwise puts the picture's right edge at the top.
    let turned = drawn(&gl, &[plane, flat, "Rotation=0,0,90"]).at(50, 85);
    assert!(
        turned[0] > 0.9 && (turned[1] - 0.5).abs() < 0.02,
        "{turned:?}"
    );
}

#[test]
fn a_fine_picture_is_averaged_and_shaded_by_its_normal() {
    let gl = support::gl();
    let stripes = Image::from_fn([1400, 700], |x, y| {
        [(x % 2) as f64, (y % 2) as f64, 1.0, 1.0]
    });
    let mut globe = builtin(&gl, "shape", &["Shading=1", "Perspective=0"]);
    let globe = render(&gl, &mut globe, Some(&stripes), [SIDE; 2], 0.0);
    for (x, y) in (30..70).flat_map(|y| (30..70).map(move |x| (x, y))) {
        let [nx, ny] = [centre(x) / 0.9, centre(y) / 0.9];
        let light = -0.36 * nx + 0.48 * ny + 0.8 * (1.0 - nx * nx - ny * ny).sqrt();
        // A pixel spans five stripes or more, so its mean is 2/5 to 3/5. One tap would give 0 to 1.
        let [red, green, blue, _] = globe.at(x, y);
        assert!((blue - light).abs() < 0.01);
        assert!(
            [red, green].iter().all(|c| (c / blue - 0.5).abs() <= 0.1),
            "{x}, {y}: {red} {green} {blue}"
        );
    }
}

#[test]
fn a_model_lies_beside_its_scene_and_can_be_exchanged() {
    let (gl, folder) = (support::gl(), Folder::new());
    let diamond = "v 5 0 0\nv 0 5 0\nv -5 0 0\nv 0 -5 0\nf 1 2 3 4\n";
    let model = folder.write("show/diamond.obj", diamond);
    let scene = "background = [0, 0, 0, 0]\n[[panel]]\neffect = 'gradient'
        [[panel.then]]\neffect = 'shape'\nset = { Shape = 'diamond.obj', Scale = [1, 1, 1], Perspective = 0 }";
    let mut scene = Effect::open(&gl, folder.write("show/a.toml", scene)).unwrap();
    assert!(scene.files().contains(&model));
    let covers = |scene: &mut Effect, expected: f64| {
        for _ in 0..3 {
            let found = area(&render(&gl, scene, None, [SIDE; 2], 0.0));
            assert!((found - expected).abs() < 0.03, "{found}");
        }
    };
    covers(&mut scene, 2.0);
    fails(
        scene.set_text("Shape", "sfere"),
        ErrorKind::UnknownName,
        &["`sphere`"],
    );
    fails(
        scene.set_text("Shape", "no.obj"),
        ErrorKind::Io,
        &["no.obj"],
    );
    covers(&mut scene, 2.0);
    scene.set_text("Shape", "sphere").unwrap();
    covers(&mut scene, PI);
    scene.reload().unwrap();
    covers(&mut scene, PI);
}

#[test]
fn a_seamless_globe_has_no_jump_where_the_pictures_edges_would_meet() {
    let gl = support::gl();
    let ramp = Image::from_uv([64, 64], |u, _| [u, 0.0, 0.0, 1.0]);
    let greatest_jump = |seamless: &str| {
        let mut globe = builtin(&gl, "shape", &["Shading=0", "Rotation=0,180,0", seamless]);
        let globe = render(&gl, &mut globe, Some(&ramp), [64, 64], 0.0);
        let jumps = (12..52).map(|x| (globe.at(x + 1, 32)[0] - globe.at(x, 32)[0]).abs());
        jumps.fold(0.0, f64::max)
    };
    assert!(greatest_jump("Seamless=false") > 0.4 && greatest_jump("Seamless=true") < 0.03);
}

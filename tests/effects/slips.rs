//! Faults in the thesis's printed listings, which the built-ins must not have.

use std::f64::consts::FRAC_PI_2;

use glowline::effect::Moment;

use crate::formulas::{self, Case, Formula};
use crate::image::{Image, Random, assert_color, builtin, render};
use crate::support;

const BACKGROUND: &str = "MaterialAmbient=0,0,1";

fn ramp() -> Image {
    Image::from_uv([64, 64], |u, v| [u, v, 0.0, 1.0])
}

#[track_caller]
fn follows(name: &str, settings: &[&str], size: [u32; 2], t: f64, formula: Formula) -> Image {
    let gl = support::gl();
    let (mut effect, picture) = (builtin(&gl, name, settings), ramp());
    let moment = Moment::at(t).date("2026-01-01T00:00:00".parse().unwrap());
    let drawn = render(&gl, &mut effect, Some(&picture), size, moment);
    Case {
        effect: &effect,
        picture: &picture,
        size,
        t,
        seen: Default::default(),
    }
    .assert(&drawn, formula);
    drawn
}

#[test]
fn point_light_jumps_in_mid_screen_unless_continuous() {
    let gl = support::gl();
    for (continuous, before) in [("Continuous=false", 0.5), ("Continuous=true", 1.0)] {
        let mut light = builtin(
            &gl,
            "point_light",
            &[continuous, "MaterialAmbient=0,0,0", "LightAmbient=1,1,1"],
        );
        assert_color(
            render(&gl, &mut light, None, [1, 1], 0.4999).at(0, 0),
            [before, before, before, 1.0],
        );
        assert_color(
            render(&gl, &mut light, None, [1, 1], 0.5001).at(0, 0),
            [1.0; 4],
        );
    }
}

#[test]
fn moving_band_falls_off_by_the_fifth_order_polynomial() {
    let settings = [
        "BandCount=1",
        "BandWidth=1",
        "BandAmbient=1,1,1",
        "MaterialAmbient=0,0,0",
    ];
    let drawn = follows("moving_band", &settings, [4, 1], 0.0, formulas::moving_band);
    // s = 1/4: 6/1024 - 15/256 + 10/64.
    assert!((drawn.at(0, 0)[0] - (1.0 - 0.103_515_625)).abs() < 1e-5);
}

#[test]
fn clock_paints_over_what_is_below() {
    let settings = [BACKGROUND, "ClockInAmbient=0,1,0", "ClockAmbient=1,0,0"];
    let drawn = follows(
        "clock",
        &settings,
        [101, 101],
        3.0 * 3600.0,
        formulas::clock,
    );
    assert_color(drawn.at(0, 0), [0.0, 0.0, 1.0, 1.0]);
    assert_color(drawn.at(35, 50), [0.0, 1.0, 0.0, 1.0]);
    assert_color(drawn.at(65, 50), [1.0, 0.0, 0.0, 1.0]);
}

#[test]
fn a_small_clock_keeps_every_tick() {
    let gl = support::gl();
    for side in [40, 54, 77] {
        let drawn = render(
            &gl,
            &mut builtin(&gl, "clock", &["Smooth=true"]),
            None,
            [side; 2],
            0.0,
        );
        for hour in 0..12 {
            let (x, y) = (f64::from(hour) * std::f64::consts::TAU / 12.0).sin_cos();
            let [x, y] = [x, y].map(|at| ((0.73 * at + 1.0) * f64::from(side) / 2.0) as i64);
            assert!(drawn.at(x, y)[0] < 0.97, "{side}: {hour}");
        }
    }
}

#[test]
fn strips_move_by_the_cosine() {
    let gl = support::gl();
    let mut strips = builtin(&gl, "strips", &[BACKGROUND, "BandsNumVertical=2"]);
    render(&gl, &mut strips, Some(&ramp()), [64, 64], FRAC_PI_2).assert_near(&ramp(), 0.1);
    let start = render(&gl, &mut strips, Some(&ramp()), [64, 64], 0.0);
    assert_color(start.at(0, 0), ramp().at(0, 32));
    assert_color(start.at(63, 0), [0.0, 0.0, 1.0, 1.0]);
}

#[test]
fn spiral_draws_no_cross_at_odd_sizes() {
    // At this time the swing is 1 only if the rate is one and a half.
    let drawn = follows(
        "spiral",
        &["SpiralDensity=2"],
        [33, 33],
        FRAC_PI_2 / 1.5,
        formulas::spiral,
    );
    assert_color(drawn.at(16, 16), [0.5, 0.5, 0.0, 1.0]);
    assert!(
        (drawn.at(24, 16)[1] - 0.5).abs() > 0.2,
        "a pixel on the axis was not turned"
    );
}

#[test]
fn corner_pin_maps_a_parallelogram() {
    let corners = ["A=0.1,0.1", "B=0.7,0.2", "C=0.9,0.9", "D=0.3,0.8"];
    follows("corner_pin", &corners, [96, 54], 0.0, formulas::corner_pin);
}

#[test]
fn corner_pin_makes_a_quarter_turn() {
    let drawn = follows(
        "corner_pin",
        &["A=1,0", "B=1,1", "C=0,1", "D=0,0"],
        [64, 64],
        0.0,
        formulas::corner_pin,
    );
    drawn.assert_near(
        &Image::from_uv([64, 64], |u, v| [v, 1.0 - u, 0.0, 1.0]),
        0.1,
    );
}

#[test]
fn corner_pin_clamps_its_corners() {
    let corners = ["A=-1,-0.5", "B=2,0", "C=1,7", "D=0,1"];
    follows("corner_pin", &corners, [64, 64], 0.0, formulas::corner_pin).assert_near(&ramp(), 0.1);
}

#[test]
fn corner_pin_is_stable_with_crossed_or_collapsed_corners() {
    let gl = support::gl();
    let mut pin = builtin(&gl, "corner_pin", &[BACKGROUND]);
    for (corners, area) in [
        ([[0.0, 0.0], [1.0, 0.0], [0.0, 1.0], [1.0, 1.0]], 0.5),
        ([[0.0, 0.0], [1.0, 1.0], [1.0, 0.0], [0.0, 1.0]], 0.5),
        ([[0.0, 0.0], [1.0, 0.0], [0.5, 1.0], [0.5, 1.0]], 0.5),
        ([[0.5, 0.0], [0.5, 0.0], [1.0, 1.0], [0.0, 1.0]], 0.5),
        ([[0.0, 0.5], [1.0, 0.0], [1.0, 1.0], [0.0, 0.5]], 0.5),
        ([[0.1, 0.1], [0.3, 0.3], [0.9, 0.9], [0.6, 0.6]], 0.0),
        ([[0.5, 0.5]; 4], 0.0),
    ] {
        for (name, corner) in ["A", "B", "C", "D"].into_iter().zip(corners) {
            pin.set(name, corner).unwrap();
        }
        let drawn = render(&gl, &mut pin, Some(&ramp()), [63, 65], 0.0);
        let mut shown = 0.0;
        for (color, place) in drawn
            .pixels
            .iter()
            .zip(Image::from_uv([63, 65], |u, v| [u, v, 0.0, 0.0]).pixels)
        {
            let [x, y, blue, _] = *color;
            assert!(color.iter().all(|x| x.is_finite()), "{corners:?}");
            if blue == 0.0 {
                // The ramp's colour is the point of the picture, which must map to this pixel.
                let weights = [(1.0 - x) * (1.0 - y), x * (1.0 - y), x * y, (1.0 - x) * y];
                for axis in 0..2 {
                    let mapped: f64 = (0..4).map(|i| weights[i] * corners[i][axis]).sum();
                    assert!(
                        (mapped - place[axis]).abs() < 0.02,
                        "{corners:?} at {place:?}"
                    );
                }
                shown += 1.0 / (63.0 * 65.0);
            }
        }
        assert!(f64::abs(shown - area) < 0.02, "{corners:?} covers {shown}");
    }
}

#[test]
fn grayscale_keeps_alpha_out_of_the_grey() {
    let gl = support::gl();
    let mut gray = builtin(&gl, "grayscale", &["GrayscaleMethod=mean"]);
    let drawn = render(
        &gl,
        &mut gray,
        Some(&Image::flat([0.9, 0.6, 0.0, 0.2])),
        [1, 1],
        0.0,
    );
    assert_color(drawn.at(0, 0), [0.5, 0.5, 0.5, 0.2]);
}

#[test]
fn gauss_has_the_right_kernels_and_sums() {
    let gl = support::gl();
    // At these sizes the taps are one pixel apart, so a single bright pixel draws the kernel.
    for (setting, side, middle_row, sum) in [
        ("EdgeDist=0.006", 500, &[0.0, 2.0, 4.0, 2.0, 0.0][..], 16.0),
        ("EdgeDist=0.01", 500, &[7.0, 26.0, 41.0, 26.0, 7.0], 273.0),
        (
            "EdgeDist=0.028",
            250,
            &[2.0, 4.0, 8.0, 16.0, 8.0, 4.0, 2.0],
            140.0,
        ),
    ] {
        let dot = Image::from_fn([side; 2], |x, y| {
            [f64::from((x, y) == (9, 9)), 0.5, 0.0, 1.0]
        });
        let drawn = render(
            &gl,
            &mut builtin(&gl, "gauss", &[setting]),
            Some(&dot),
            dot.size,
            0.0,
        );
        for (x, weight) in (9 - middle_row.len() as i64 / 2..).zip(middle_row) {
            assert_color(drawn.at(x, 9), [weight / sum, 0.5, 0.0, 1.0]);
        }
    }
}

#[test]
fn sparse_gauss_takes_fourteen_taps_and_keeps_the_brightness() {
    let gl = support::gl();
    let mut sparse = builtin(&gl, "gauss", &["EdgeDist=0.028", "Sparse=true"]);
    // One pixel in each 7×7 block is lit, so a pixel is lit exactly if it took that tap.
    let dots = Image::from_fn([250; 2], |x, y| {
        [f64::from(x % 7 == 3 && y % 7 == 3), 0.5, 0.0, 1.0]
    });
    let drawn = render(&gl, &mut sparse, Some(&dots), dots.size, 0.0);
    let lit = drawn.pixels.iter().filter(|color| color[0] > 0.005).count();
    assert!(
        (lit as f64 / 250.0 / 250.0 * 49.0 - 14.0).abs() < 0.4,
        "{lit} pixels are lit"
    );
    assert!(
        drawn
            .pixels
            .iter()
            .all(|color| (color[1] - 0.5).abs() < 1e-4)
    );

    let noise = Image::noise([40, 30], &mut Random(1));
    sparse.set("EdgeDist", 0.009).unwrap();
    let dense = render(
        &gl,
        &mut builtin(&gl, "gauss", &["EdgeDist=0.009"]),
        Some(&noise),
        [40, 30],
        0.0,
    );
    assert_eq!(render(&gl, &mut sparse, Some(&noise), [40, 30], 0.0), dense);
}

#[test]
#[cfg(feature = "text")]
fn a_scene_that_is_not_utf_8_is_refused_where_that_would_show() {
    let (gl, folder) = (support::gl(), crate::image::Folder::new());
    let open = |line: &[u8]| {
        let text = [b"[[panel]] # \x96\neffect = 'text'\n", line].concat();
        glowline::Effect::open(&gl, folder.write("a.toml", text))
    };
    for line in [
        &b"set.Text = 'Cr\xe8me, \xa35'"[..],
        b"set.Font = 'p\xedsmo.ttf'",
        b"set.T\xe9xt = 'a'",
    ] {
        support::fails(
            open(line),
            glowline::ErrorKind::Parse,
            &["a.toml:3:", "as UTF-8"],
        );
    }
    let scene = open("set.Text = 'Crème, £5'".as_bytes()).unwrap();
    assert_eq!(scene.parameter("Text").unwrap().text(), Some("Crème, £5"));
}

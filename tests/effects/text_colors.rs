//! Glyphs with colours of their own, against the formulas of the OpenType specification.

use std::f64::consts::TAU;

use glowline::{Context, Effect, Picture};

use crate::font::{BLANK, Font, SQUARE, words};
use crate::image::{Color, Folder, Image, assert_color, builtin, mix, render};
use crate::support;

const RED: Color = [1.0, 0.0, 0.0, 1.0];
const BLUE: Color = [0.0, 0.0, 1.0, 1.0];
const ONE: i32 = 0x4000;

/// The rocket is glyph 1, which has no outline. Glyph 2 is the whole em, and glyph 3 its left half.
fn rocket() -> Font {
    let font = Font::new("Rocket").glyph("🚀", 1000, BLANK);
    font.glyph("", 1000, SQUARE)
        .glyph("I", 1000, [0, -200, 500, 800])
}

/// The em fills a target of 40 pixels' height.
fn effect(gl: &Context, font: Font) -> Effect {
    let folder = Folder::new();
    let font = format!("Font={}", folder.write("a.ttf", font.bytes()).display());
    builtin(
        gl,
        "text",
        &[&font, "Text=🚀", "Size=1", "Fit=lines", "Margin=0,0"],
    )
}

fn drawn(gl: &Context, font: Font) -> Image {
    render(gl, &mut effect(gl, font), None, [40, 40], 0.0)
}

/// A paint of this format, whose fields are followed by the one table that it points to.
fn paint(format: u8, fields: &[i32], child: Vec<u8>) -> Vec<u8> {
    [
        vec![format, 0, 0, 4 + 2 * fields.len() as u8],
        words(fields),
        child,
    ]
    .concat()
}

fn solid(glyph: i32, color: i32) -> Vec<u8> {
    paint(10, &[glyph], [vec![2], words(&[color, ONE])].concat())
}

/// A gradient from red to blue over the em. `extend` is 0 to pad, 1 to repeat and 2 to reflect.
fn gradient(format: u8, fields: &[i32], extend: u8) -> Vec<u8> {
    let line = [vec![extend], words(&[2, 0, 0, ONE, ONE, 1, ONE])].concat();
    paint(10, &[2], paint(format, fields, line))
}

#[test]
fn gradients_are_those_of_their_formulas() {
    let gl = support::gl();
    let check = |paint: Vec<u8>, along: &dyn Fn(f64, f64) -> f64| {
        let color = |u: f64, v: f64| {
            mix(
                RED,
                BLUE,
                along(1000.0 * u, 1000.0 * v - 200.0).clamp(0.0, 1.0),
            )
        };
        drawn(&gl, rocket().paint(1, paint)).assert_near(&Image::from_uv([40, 40], color), 1.5);
    };
    let linear = |extend| gradient(4, &[0, 0, 400, 0, 0, 400], extend);
    check(linear(0), &|x, _| x / 400.0);
    check(linear(1), &|x, _| x % 400.0 / 400.0);
    check(linear(2), &|x, _| 1.0 - (x % 800.0 / 400.0 - 1.0).abs());
    // A quarter turn to the left about the em's middle has it run upwards.
    check(paint(26, &[ONE / 2, 500, 300], linear(0)), &|_, y| {
        (y + 200.0) / 400.0
    });
    let radial = gradient(6, &[500, 300, 100, 500, 300, 400], 0);
    check(radial, &|x, y| {
        ((x - 500.0).hypot(y - 300.0) - 100.0) / 300.0
    });
    let sweep = gradient(8, &[500, 300, -ONE, ONE], 0);
    check(sweep, &|x, y| {
        (y - 300.0).atan2(x - 500.0).rem_euclid(TAU) / TAU
    });
}

/// The left half is blue and the whole is red, and they meet by one of the modes.
fn composite(mode: u8) -> Vec<u8> {
    [vec![32, 0, 0, 8, mode, 0, 0, 19], solid(3, 1), solid(2, 0)].concat()
}

#[test]
fn layers_are_blended_by_their_mode() {
    let gl = support::gl();
    let (over, under, plus, multiply) = (3, 4, 12, 23);
    for (mode, left) in [
        (over, BLUE),
        (under, RED),
        (plus, [1.0, 0.0, 1.0, 1.0]),
        (multiply, [0.0, 0.0, 0.0, 1.0]),
    ] {
        let expected = Image::from_uv([40, 40], |u, _| if u < 0.5 { left } else { RED });
        drawn(&gl, rocket().paint(1, composite(mode))).assert_near(&expected, 1.0);
    }
}

#[test]
fn an_emoji_keeps_its_colours_among_letters_that_change_theirs() {
    let gl = support::gl();
    // The upper layer asks for the text's colour.
    let mut effect = effect(&gl, rocket().layers(1, &[[2, 0], [3, 0xffff]]));
    effect.set_text("Background", "#ffffff").unwrap();
    for (text, color) in [
        ("🚀I", [0.0; 3]),
        ("🚀I", [0.0, 0.6, 0.2]),
        ("II", [0.2; 3]),
        ("🚀I", [0.2; 3]),
    ] {
        let [r, g, b] = color;
        effect.set_text("Text", text).unwrap();
        effect
            .set_text("Color", &format!("{r},{g},{b},0.5"))
            .unwrap();
        let image = render(&gl, &mut effect, None, [80, 40], 0.0);
        let half = |color| mix(color, [1.0; 4], 0.5);
        let second = if text == "II" { [1.0; 4] } else { half(RED) };
        let own = half([r, g, b, 1.0]);
        for (x, expected) in [(10, own), (30, second), (50, own), (70, [1.0; 4])] {
            assert_color(image.at(x, 20), expected);
        }
    }
}

#[test]
fn a_bitmap_is_upright_and_fills_its_place_at_any_size() {
    let (gl, folder) = (support::gl(), Folder::new());
    let pixels = [[[255, 0, 0, 255]; 50], [[0, 0, 255, 102]; 50]]
        .concat()
        .concat();
    Picture::from_rgba8([10, 10], pixels)
        .unwrap()
        .save(folder.path("a.png"))
        .unwrap();
    let png = std::fs::read(folder.path("a.png")).unwrap();
    for (is_cbdt, side) in [(true, 40), (true, 10), (false, 10), (false, 40)] {
        let mut effect = effect(&gl, rocket().bitmap(is_cbdt, &png));
        let image = render(&gl, &mut effect, None, [side as u32; 2], 0.0);
        for x in [side / 10, side * 9 / 10] {
            assert_color(image.at(x, side * 9 / 10), RED);
            assert_color(image.at(x, side / 10), [0.0, 0.0, 1.0, 0.4]);
        }
    }
}

#[test]
fn layers_that_would_take_for_ever_give_way_to_the_outline() {
    let gl = support::gl();
    // Both sides of each composite are the next one, so the last is painted 2^28 times.
    let endless = [[32, 0, 0, 8, 3, 0, 0, 8].repeat(28), solid(2, 0)].concat();
    let itself = [vec![11], words(&[3])].concat();
    for paint in [endless, itself] {
        let mut effect = effect(&gl, rocket().paint(3, paint));
        effect.set_text("Text", "I").unwrap();
        let image = render(&gl, &mut effect, None, [40, 40], 0.0);
        assert_eq!((image.at(10, 20), image.at(30, 20)[3]), ([1.0; 4], 0.0));
    }
}

#[test]
fn a_colour_font_with_any_byte_damaged_is_drawn_or_refused() {
    let (gl, folder) = (support::gl(), Folder::new());
    let turned = paint(
        26,
        &[ONE / 4, 500, 300],
        gradient(6, &[0, 0, 9, 500, 300, 400], 2),
    );
    let font = rocket().paint(1, turned).bytes();
    let mut effect = builtin(&gl, "text", &["Text=", "Tabular=true"]);
    let target = glowline::Framebuffer::new(&gl, [24, 12], glowline::Format::Rgba8).unwrap();
    let mut refused = 0;
    for at in 0..font.len() {
        let mut damaged = font.clone();
        damaged[at] ^= 0x7f;
        let path = folder.write("a.ttf", damaged);
        let drawn = effect.set_text("Font", path.to_str().unwrap());
        let drawn = drawn.and_then(|()| effect.set_text("Text", "I\t1"));
        let drawn = drawn.and_then(|()| effect.set_text("Text", "🚀\u{fe0e}I"));
        if let Err(error) = drawn.and_then(|()| effect.render(None, &target, 0.0)) {
            assert_eq!(
                error.kind(),
                glowline::ErrorKind::Parse,
                "byte {at}: {error}"
            );
            refused += 1;
        }
        effect.set_text("Text", "").unwrap();
    }
    assert!((1..font.len() / 2).contains(&refused), "{refused}");
}

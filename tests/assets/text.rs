//! `Picture::text`, against the font's own tables and Unicode's rules.

use glowline::{ErrorKind, Picture};

use crate::support::fails;

fn text(text: &str) -> Picture {
    Picture::text(text, 64.0).unwrap()
}

/// The ink in each column.
fn columns(picture: &Picture) -> Vec<f32> {
    let [width, height] = picture.size();
    let ink = |x| (0..height).map(|y| picture.pixel(x, y).unwrap()[3]).sum();
    (0..width).map(ink).collect()
}

/// In DejaVu Sans, of 2,048 units to the em, `I` is a bar from 201 to 403, 1,493 high, and advances 604.
#[test]
fn a_letter_has_the_place_and_the_area_that_the_font_gives_it() {
    let picture = Picture::text("I", 256.0).unwrap();
    assert_eq!(picture.size(), [32 + 76 + 32, 308]);
    let ink = columns(&picture);
    let area: f32 = ink.iter().sum();
    let centre = ink.iter().zip(0..).map(|(ink, x)| ink * (x as f32 + 0.5));
    let centre = centre.sum::<f32>() / area;
    assert!(
        (area / (202.0 * 1493.0 / 64.0) - 1.0).abs() < 0.01,
        "{area}"
    );
    assert!((centre - (32.0 + 302.0 / 8.0)).abs() < 0.2, "{centre}");
}

#[test]
fn it_is_upright_and_white() {
    let picture = text("T");
    let [width, height] = picture.size();
    let row = |y| {
        (0..width)
            .map(|x| picture.pixel(x, y).unwrap()[3])
            .sum::<f32>()
    };
    let inked: Vec<f32> = (0..height).map(row).filter(|&ink| ink > 1.0).collect();
    assert!(inked[1] > 4.0 * inked[inked.len() - 2]);
    assert!(picture.to_rgba8().chunks(4).all(|p| p[..3] == [255; 3]));
}

#[test]
fn czech_is_the_same_composed_and_decomposed() {
    assert_eq!(text("řůňě"), text("r\u{30c}u\u{30a}n\u{30c}e\u{30c}"));
    let ink = |words| columns(&text(words)).iter().sum::<f32>();
    assert!(ink("řůňě") > 1.15 * ink("rune"));
}

#[test]
fn it_is_shaped() {
    let width = |words| text(words).size()[0];
    assert!(width("AVAVAV") + 10 < width("AAAVVV"), "kerning");
    // Three Arabic behs, joined and kept apart.
    assert!(width("ببب") + 30 < width("ب\u{200c}ب\u{200c}ب"), "joining");
    // Hebrew runs from the right: the narrow yod, which is first, is the rightmost.
    let ink = columns(&text("יםם"));
    let letters = ink.split(|&ink| ink == 0.0).map(<[f32]>::len);
    let widths: Vec<usize> = letters.filter(|&width| width > 0).collect();
    assert!(widths.len() == 3 && widths[0] > 3 * widths[2], "{widths:?}");
}

#[test]
fn every_line_end_breaks_and_other_controls_vanish() {
    for other in ["a\r\nb", "a\rb", "a\u{2029}b", "a\x1b\n\0b\x1c"] {
        assert_eq!(text(other), text("a\nb"), "{other:?}");
    }
    assert_eq!(text("a\nb").size()[1], 154);
    assert_eq!(text("abc\u{85}אבג").size()[1], 154);
    assert!(columns(&text("")).iter().all(|&ink| ink == 0.0));
}

#[test]
fn limits_are_named() {
    for size in [0.0, -1.0, f32::NAN, 5000.0] {
        fails(Picture::text("a", size), ErrorKind::Limit, &["4096"]);
    }
    let long = "a".repeat(100_001);
    fails(Picture::text(&long, 9.0), ErrorKind::Limit, &["100000"]);
    fails(
        Picture::text(&long[..2000], 99.0),
        ErrorKind::Limit,
        &["32768"],
    );
}

#[test]
fn marks_and_changes_of_direction_have_limits() {
    let marked = |count| "a".to_owned() + &"\u{301}".repeat(count);
    // The marks take no width, and the picture holds their whole stack.
    let [width, height] = text(&marked(255)).size();
    assert!(width == text("á").size()[0] && height > 255 * 10);
    fails(Picture::text(&marked(256), 9.0), ErrorKind::Limit, &["256"]);

    for (open, close) in [('\u{202b}', '\u{202c}'), ('\u{2067}', '\u{2069}')] {
        let nested = |count| format!("{open}a1א").repeat(count);
        assert!(Picture::text(&nested(60), 9.0).is_ok());
        fails(Picture::text(&nested(61), 9.0), ErrorKind::Limit, &["60"]);
        for end in [close, '\n'] {
            assert!(Picture::text(&format!("{open}a{end}").repeat(200), 9.0).is_ok());
        }
    }
    // This closes no isolate.
    let unclosed = "\u{2067}a\u{202c}".repeat(200);
    fails(Picture::text(&unclosed, 9.0), ErrorKind::Limit, &["60"]);
}

#[test]
fn a_word_of_any_length_keeps_its_width() {
    // As above, `I` advances 604 of 2,048 units.
    let picture = Picture::text(&"I".repeat(10_240), 8.0).unwrap();
    assert!(picture.size()[0].abs_diff(2 + 604 * 40) <= 1, "{picture:?}");
}

#[test]
fn the_picture_grows_to_hold_all_the_ink() {
    let ink = |words| columns(&text(words)).iter().sum::<f32>();
    // A first line that is empty gives the accents room.
    assert!((ink("ẨỄ") - ink("\nẨỄ")).abs() < 0.5);
    assert!(text("ẨỄ").size()[1] > text("AE").size()[1]);
    // This mark hangs far to the left of its place.
    assert!((ink("\u{489}") - ink("    \u{489}")).abs() < 0.01 * ink("\u{489}"));
}

//! How installed fonts are found. A file of fontconfig's makes the test's own fonts the only ones.

use glowline::Picture;

use crate::font::{BLANK, Font, SQUARE};
use crate::{Folder, ends};

fn machine(fonts: impl IntoIterator<Item = Font>) -> Folder {
    let folder = Folder::new();
    for (i, font) in fonts.into_iter().enumerate() {
        folder.write(&format!("fonts/{i}.ttf"), font.bytes());
    }
    let fonts = folder.path("fonts");
    folder.write(
        "fonts.conf",
        format!("<fontconfig><dir>{}</dir></fontconfig>", fonts.display()),
    );
    folder
}

/// The text at 100 pixels to the em, and what was said about it.
fn drawn(machine: &Folder, font: &str, text: &str) -> (Vec<[u8; 4]>, String) {
    let mut command = machine.command("render text --size 400x200 -o -");
    command.args([
        "--set",
        &format!("Text={text}"),
        "--set",
        &format!("Font={font}"),
    ]);
    let run = command
        .env("FONTCONFIG_FILE", machine.path("fonts.conf"))
        .output();
    let run = ends(run.unwrap(), 0, &[]);
    let pixels = Picture::decode(&run.stdout).unwrap().to_rgba8();
    (
        pixels.as_chunks().0.to_vec(),
        String::from_utf8(run.stderr).unwrap(),
    )
}

fn count(pixels: &[[u8; 4]], color: [u8; 4]) -> usize {
    pixels.iter().filter(|&&pixel| pixel == color).count()
}

const WHITE: [u8; 4] = [255; 4];
const RED: [u8; 4] = [255, 0, 0, 255];
const BLUE: [u8; 4] = [0, 0, 255, 255];

#[test]
fn a_face_goes_by_each_of_its_names_and_a_family_by_its_regular_one() {
    // The bar of each face is so many pixels wide.
    let face = |bar: i32, narrow: &str, style: &str, wide_style: &str, numbers| {
        let mut font = Font::new(narrow).glyph("I", 1000, [0, 0, 10 * bar, 100]);
        font.style = numbers;
        font.name(2, style)
            .name(16, "Test")
            .name(17, wide_style)
            .name(4, &format!("Full{bar}"))
    };
    let machine = machine([
        face(1, "Test Caption", "Regular", "Caption", [400, 5, 0]),
        face(2, "Test Narrow", "Bold", "Condensed Bold", [700, 3, 0]),
        face(3, "Test Narrow", "Regular", "Condensed", [400, 3, 0]),
        face(4, "Test", "Italic", "Italic", [400, 5, 1]),
        face(5, "Test", "Regular", "Regular", [400, 5, 0]),
        face(6, "Test Light", "Regular", "Light", [300, 5, 0]),
    ]);
    for (name, bar) in [
        ("Test", 5),
        ("test narrow", 3),
        ("Test Narrow Bold", 2),
        ("Test Condensed Bold", 2),
        ("Test:style=Italic", 4),
        ("Test-Light", 6),
        ("Full1", 1),
        ("TestLightPS", 6),
    ] {
        assert_eq!(
            count(&drawn(&machine, name, "I").0, WHITE),
            10 * bar,
            "{name}"
        );
    }
}

#[test]
fn a_variable_font_is_regular_unless_an_instance_is_named() {
    let font = Font::new("Test Thin")
        .name(16, "Test")
        .name(256, "Wide Medium");
    let machine = machine([font.glyph("I", 1000, [0, 0, 100, 100]).variable()]);
    for (name, area) in [
        ("Test Thin", 10 * 10),
        ("Test", 40 * 10),
        ("fonts/0.ttf", 40 * 10),
        ("Test Wide Medium", 50 * 30),
    ] {
        assert_eq!(count(&drawn(&machine, name, "I").0, WHITE), area, "{name}");
    }
}

#[test]
fn a_sequence_is_one_picture_if_any_font_has_it_so() {
    let parts = |name| {
        Font::new(name)
            .glyph("👩🚀🇨🇿", 1000, SQUARE)
            .glyph("\u{200d} ", 0, BLANK)
    };
    for (text, glyphs) in [("👩\u{200d}🚀", &[1, 2, 1][..]), ("🇨🇿", &[1, 1])] {
        let apart = parts("Apart Emoji").layers(1, &[[1, 0]]);
        let whole = parts("Whole")
            .glyph("", 1000, BLANK)
            .ligature(glyphs, 3)
            .layers(3, &[[1, 1]]);
        for fonts in [[apart.clone(), whole.clone()], [whole, apart]] {
            let (pixels, said) = drawn(&machine(fonts), "sans", text);
            assert_eq!(
                (count(&pixels, BLUE), count(&pixels, RED), &*said),
                (10_000, 0, "")
            );
        }
    }
}

#[test]
fn an_installed_font_changes_only_what_is_meant_as_an_emoji() {
    let bare = machine([]);
    let colored = machine([Font::new("Emoji")
        .glyph("😀❤1a\u{20e3}", 1000, SQUARE)
        .layers(1, &[[1, 0]])]);
    for text in ["😀", "❤\u{fe0f}"] {
        assert_eq!(
            count(&drawn(&colored, "sans", text).0, RED),
            10_000,
            "{text}"
        );
        assert!(count(&drawn(&bare, "sans", text).0, WHITE) > 1000, "{text}");
    }
    for text in ["❤1a", "😀\u{fe0e}"] {
        assert!(
            drawn(&colored, "sans", text) == drawn(&bare, "sans", text),
            "{text}"
        );
    }
}

#[test]
fn a_glyph_that_cannot_be_drawn_is_taken_from_another_font_or_named() {
    let blank = Font::new("Blank Emoji").glyph("🚀字", 1000, BLANK);
    let damaged = Font::new("Damaged")
        .glyph("🚀字", 1000, BLANK)
        .bitmap(false, &[0; 40]);
    let good = Font::new("Good").glyph("🚀字", 1000, SQUARE);
    let (without, with) = (
        machine([blank.clone(), damaged.clone()]),
        machine([blank, damaged, good]),
    );
    for text in ["🚀", "字"] {
        let (pixels, said) = drawn(&without, "sans", text);
        assert!(said.contains(text) && count(&pixels, WHITE) > 0, "{said}");
        for font in ["sans", "Blank Emoji", "Good"] {
            let (pixels, said) = drawn(&with, font, text);
            assert_eq!((count(&pixels, WHITE), &*said), (10_000, ""), "{font}");
        }
    }
    // The text is given before the font that has it.
    without.write(
        "own.ttf",
        Font::new("Own").glyph("字", 1000, SQUARE).bytes(),
    );
    assert_eq!(drawn(&without, "own.ttf", "字").1, "");
}

//! Where the effect `text` breaks its lines, and how it keeps their ink in sight and in step.

use glowline::Context;

use crate::font::Font;
use crate::image::{Folder, Image, builtin, render};
use crate::support;
use crate::text::{drawn, ink_box};

fn ink(image: &Image) -> f64 {
    image.pixels.iter().map(|pixel| pixel[3]).sum()
}

fn setting(folder: &Folder, font: Font) -> String {
    format!("Font={}", folder.write("a.ttf", font.bytes()).display())
}

#[test]
fn ink_that_overhangs_on_any_side_shows() {
    let (gl, folder) = (support::gl(), Folder::new());
    // It is 1.5 em wide and 1.6 high, and overhangs its advance and its line all round.
    let font = setting(
        &folder,
        Font::new("Swash").glyph("S", 500, [-500, -500, 1000, 1100]),
    );
    for fit in ["Fit=shrink", "Fit=wrap", "Fit=lines"] {
        for [across, down] in [
            ["Align=left", "VerticalAlign=top"],
            ["Align=right", "VerticalAlign=bottom"],
        ] {
            let image = drawn(
                &gl,
                [100, 100],
                &[&font, "Text=S", "Size=0.4", "Margin=0,0", fit, across, down],
            );
            assert!(
                (ink(&image) - 60.0 * 64.0).abs() < 4.0,
                "{fit} {across}: {}",
                ink(&image)
            );
        }
    }
    // It shrinks until its shape is whole, where its advance and its line would fit as they are.
    for size in [[45, 80], [200, 80]] {
        let [left, bottom, right, top] = ink_box(&drawn(
            &gl,
            size,
            &[&font, "Text=S", "Size=0.8", "Margin=0,0"],
        ));
        let (width, height) = ((right - left) as f64, (top - bottom) as f64);
        assert!(
            (width - height * 1.5 / 1.6).abs() < 1.5,
            "{width} by {height}"
        );
        assert!(width.max(height) > 0.95 * f64::from(size[0].min(size[1])));
    }
}

#[test]
fn the_first_of_too_many_lines_keeps_its_accents() {
    let gl = support::gl();
    let first = |more: &str| {
        let text = format!("Text=Ẩ\n\n\n\n{more}");
        ink(&drawn(
            &gl,
            [80, 100],
            &[&text, "Fit=lines", "VerticalAlign=top"],
        ))
    };
    let whole = ink(&drawn(&gl, [80, 100], &["Text=Ẩ"]));
    assert!((first("x") - whole).abs() < 0.5);
}

#[test]
fn the_baseline_stays_as_the_letters_and_their_fonts_change() {
    let (gl, folder) = (support::gl(), Folder::new());
    // All other letters come from the built-in font, whose ascent is not this one's.
    let font = setting(&folder, Font::new("Bar").glyph("I", 1000, [0, 0, 200, 700]));
    for text in ["Text=I", "Text=IỄ", "Text=Igy", "Text=Iשלום"] {
        let image = drawn(&gl, [300, 100], &[&font, text, "Align=left"]);
        let bar: Vec<i64> = (0..100).filter(|&y| image.at(15, y)[3] > 0.5).collect();
        // The middle of the em is 0.3 em over the baseline.
        assert_eq!(bar, (35..70).collect::<Vec<_>>(), "{text}");
    }
}

/// Wrapping at this width gives the lines that `broken` spells out.
#[track_caller]
fn wraps(gl: &Context, font: &str, width: u32, text: &str, broken: &str) {
    let [wrapped, broken] = [(text, "Fit=wrap"), (broken, "Fit=lines")].map(|(text, fit)| {
        drawn(
            gl,
            [width, 100],
            &[font, &format!("Text={text}"), fit, "Size=0.2", "Margin=0,0"],
        )
    });
    assert!(ink(&wrapped) > 0.0);
    wrapped.assert_near(&broken, 0.1);
}

#[test]
fn a_change_of_direction_is_no_place_to_break() {
    let gl = support::gl();
    // Each width has room for the sign that must not be left behind or sent ahead.
    wraps(&gl, "Font=sans", 75, "one [אבגד]", "one\n[אבגד]");
    wraps(&gl, "Font=sans", 75, "one «אבגד»", "one\n«אבגד»");
    wraps(&gl, "Font=mono", 86, "one abc, x", "one\nabc, x");
    wraps(&gl, "Font=sans", 63, "אב abc!", "אב\n\u{200f}abc!");
    wraps(&gl, "Font=sans", 80, "אבג abcאבג", "אבג\n\u{200f}abcאבג");
}

#[test]
fn a_soft_hyphen_shows_only_at_a_break_that_has_room_for_it() {
    let gl = support::gl();
    // A letter is 12 pixels wide.
    let text = "ab\u{ad}cde\u{ad}fgh";
    wraps(&gl, "Font=mono", 100, text, "abcdefgh");
    wraps(&gl, "Font=mono", 75, text, "abcde-\nfgh");
    wraps(&gl, "Font=mono", 65, text, "ab-\ncde-\nfgh");
    // In a line that runs from the right, the hyphen is at the left.
    wraps(&gl, "Font=mono", 60, "\u{202e}abc\u{ad}defg", "-cba\ngfed");
}

#[test]
fn scripts_with_no_spaces_break_between_words() {
    let (gl, folder) = (support::gl(), Folder::new());
    for lines in [
        ["ประเทศ", "ของเรา"],
        ["อากาศ", "ร้อนมาก"],
        ["ອາກາດ", "ຮ້ອນ"],
        ["ຂອງ", "ເຮົາ"],
        ["ខ្ញុំ", "ស្រឡាញ់"],
        ["ကလေး", "သွား"],
    ] {
        // Each character is 10 pixels wide. The first line has room for one more.
        let letters: std::collections::BTreeSet<char> = lines.concat().chars().collect();
        let font = Font::new("Blocks").glyph(&String::from_iter(letters), 500, [50, 0, 450, 500]);
        let font = setting(&folder, font);
        let widths = lines.map(|line| {
            let text = format!("Text={line}");
            ink_box(&drawn(
                &gl,
                [200, 100],
                &[&font, &text, "Size=0.2", "Margin=0,0", "Align=left"],
            ))[2]
        });
        let width = widths[1].max(widths[0] + 10) as u32 + 2;
        wraps(&gl, &font, width, &lines.concat(), &lines.join("\n"));
    }
}

#[test]
fn tabular_digits_stand_still_in_a_font_that_has_none() {
    let (gl, folder) = (support::gl(), Folder::new());
    let font = Font::new("Figures")
        .glyph("1", 200, [50, 0, 150, 700])
        .glyph("023456789", 600, [50, 0, 550, 700]);
    let font = setting(
        &folder,
        font.glyph(":", 200, [50, 0, 150, 100])
            .glyph("|", 100, [0, 0, 100, 700]),
    );
    let mut clock = builtin(&gl, "text", &[&font, "Align=left", "Margin=0,0"]);
    for (text, is_tabular, end) in [
        ("11:11|", false, 55),
        ("11:11|", true, 135),
        ("20:08|", true, 135),
    ] {
        clock.set_text("Text", text).unwrap();
        clock.set("Tabular", is_tabular).unwrap();
        assert_eq!(
            ink_box(&render(&gl, &mut clock, None, [200, 100], 0.0))[2],
            end,
            "{text}"
        );
    }
}

#[test]
fn the_longest_crawl_is_exact_at_its_end() {
    let gl = support::gl();
    // In DejaVu Sans, of 2,048 units, `H` advances 1,540 and a space 651.
    let crawl = |count: usize| {
        let period = 0.5 * (count as f64 * 2191.0 / 2048.0 + 2.0);
        let mut effect = builtin(&gl, "text", &["Fit=crawl", "Scroll=TIME"]);
        effect.set_text("Text", &"H ".repeat(count)).unwrap();
        render(&gl, &mut effect, None, [300, 50], period - 3.0)
    };
    crawl(50_000).assert_near(&crawl(20), 0.1);
}

#[test]
fn rolling_lines_move_together_by_parts_of_a_pixel() {
    let gl = support::gl();
    let mut roll = builtin(
        &gl,
        "text",
        &["Text=E\n\nE", "Size=0.13", "Fit=lines", "Scroll=TIME / 100"],
    );
    let mut heights = |time: f64| {
        let image = render(&gl, &mut roll, None, [40, 100], time);
        [0..50, 50..100].map(|rows| {
            let inks = rows.flat_map(|y| (0..40).map(move |x| (x, y)));
            let inks: Vec<_> = inks.map(|(x, y)| (y as f64, image.at(x, y)[3])).collect();
            inks.iter().map(|(y, ink)| y * ink).sum::<f64>()
                / inks.iter().map(|(_, ink)| ink).sum::<f64>()
        })
    };
    let start = heights(0.0);
    for pixels in (1..12).map(|frame| 0.37 * f64::from(frame)) {
        let now = heights(pixels);
        assert!((now[1] - now[0] - start[1] + start[0]).abs() < 1e-6);
        assert!(
            (now[0] - start[0] - pixels).abs() < 0.2,
            "{pixels}: {now:?}"
        );
    }
}

#[test]
fn a_letter_too_large_to_keep_is_drawn_where_it_shows() {
    let (gl, folder) = (support::gl(), Folder::new());
    let font = setting(
        &folder,
        Font::new("Wall").glyph("W", 0, [0, -8000, 8000, 8000]),
    );
    let image = drawn(
        &gl,
        [100, 1000],
        &[&font, "Text=W", "Size=4", "Fit=lines", "Margin=0,0"],
    );
    assert_eq!(
        (ink_box(&image), ink(&image)),
        ([50, 0, 100, 1000], 50_000.0)
    );
}

//! The effect `text`. `tests/assets` holds the letters themselves against the font's tables.

use glowline::effect::Kind;
use glowline::{Context, Effect, ErrorKind, Picture};

use crate::image::{Folder, Image, assert_color, builtin, render};
use crate::support::{self, fails};

pub fn drawn(gl: &Context, size: [u32; 2], settings: &[&str]) -> Image {
    render(gl, &mut builtin(gl, "text", settings), None, size, 0.0)
}

/// Left, bottom, right and top of the ink.
pub fn ink_box(image: &Image) -> [i64; 4] {
    let [width, height] = image.size.map(i64::from);
    let all = (0..height).flat_map(|y| (0..width).map(move |x| (x, y)));
    all.filter(|&(x, y)| image.at(x, y)[3] > 0.3)
        .fold([width, height, 0, 0], |[l, b, r, t], (x, y)| {
            [l.min(x), b.min(y), r.max(x + 1), t.max(y + 1)]
        })
}

fn rows_of_ink(image: &Image) -> usize {
    let rows = image.pixels.chunks(image.size[0] as usize);
    let inked: Vec<bool> = rows.map(|row| row.iter().any(|p| p[3] > 0.3)).collect();
    inked.chunk_by(|a, b| a == b).filter(|run| run[0]).count()
}

#[test]
fn it_is_the_text_in_its_colour_over_its_background() {
    let gl = support::gl();
    let label = Picture::text("Žluťoučký", 40.0).unwrap();
    let size = [label.size()[0], 48];
    let settings = [
        "Text=Žluťoučký",
        "Size=40/48",
        "Margin=5/48, 0",
        "Align=left",
        "Color=1,0.5,0,0.8",
        "Background=0,0,1,0.5",
    ];
    let expected = Image::from_fn(size, |x, y| {
        let ink = 0.8 * f64::from(label.pixel(x as u32, 47 - y as u32).unwrap()[3]);
        let alpha = ink + 0.5 * (1.0 - ink);
        [
            ink / alpha,
            0.5 * ink / alpha,
            0.5 * (1.0 - ink) / alpha,
            alpha,
        ]
    });
    drawn(&gl, size, &settings).assert_near(&expected, 0.1);
}

/// DejaVu Sans, of 2,048 units: `H` advances 1,540, has 201 clear on each side, and is 1,493 high.
#[test]
fn it_is_aligned_within_its_margins() {
    let gl = support::gl();
    let mut tops = Vec::new();
    for (i, (align, vertical)) in [("left", "top"), ("center", "middle"), ("right", "bottom")]
        .into_iter()
        .enumerate()
    {
        let (align, vertical) = (
            format!("Align={align}"),
            format!("VerticalAlign={vertical}"),
        );
        let settings = ["Text=H", "Size=0.4", "Margin=0.2,0.1", &align, &vertical];
        let [left, bottom, right, top] = ink_box(&drawn(&gl, [300, 100], &settings));
        let em = |units: f64| 40.0 * units / 2048.0;
        let start = 20.0 + (260.0 - em(1540.0)) * i as f64 / 2.0;
        assert!((left as f64 - start - em(201.0)).abs() < 1.0, "{left}");
        assert!((right as f64 - start - em(1339.0)).abs() < 1.0, "{right}");
        assert!(((top - bottom) as f64 - em(1493.0)).abs() < 1.0);
        tops.push(top);
    }
    // A line of 48 pixels in a room of 80.
    assert_eq!([tops[0] - tops[1], tops[1] - tops[2]], [16, 16]);
}

#[test]
fn a_line_from_the_right_is_aligned_like_any_other() {
    let gl = support::gl();
    for fit in ["Fit=shrink", "Fit=lines"] {
        let boxed = |align| ink_box(&drawn(&gl, [300, 40], &["Text=שלום", fit, align]));
        assert!((4..9).contains(&boxed("Align=left")[0]), "{fit}");
        assert!((292..297).contains(&boxed("Align=right")[2]), "{fit}");
    }
}

#[test]
fn a_long_text_shrinks_wraps_or_is_cut_off() {
    let gl = support::gl();
    let long = "Text=HHH HHH HHH HHH HHH HHH";
    let fitted = |fit| {
        drawn(
            &gl,
            [120, 100],
            &[long, "Size=0.4", "Margin=0,0", "VerticalAlign=top", fit],
        )
    };
    assert_eq!(rows_of_ink(&fitted("Fit=lines")), 1);
    assert_eq!(rows_of_ink(&fitted("Fit=wrap")), 2);
    // Two words and a space are 4.83 em wide, so 24.8 pixels is the largest size with three lines.
    let shrunk = fitted("Fit=shrink");
    let [left, bottom, right, _] = ink_box(&shrunk);
    assert_eq!(rows_of_ink(&shrunk), 3);
    assert!((1..5).contains(&left) && (115..120).contains(&right) && bottom > 0);
}

#[test]
fn a_crawl_moves_left_and_comes_round_again() {
    let gl = support::gl();
    let mut ticker = builtin(&gl, "text", &["Text=HH", "Fit=crawl", "Scroll=TIME"]);
    let mut at = |time: f64| render(&gl, &mut ticker, None, [200, 64], time);
    let (first, later) = (at(0.0), at(0.25));
    let left_part = |image: &Image, by: i64| Image::from_fn([184, 64], |x, y| image.at(x + by, y));
    assert_eq!(left_part(&later, 0), left_part(&first, 16));
    // The text and a gap of two em, and a day of that.
    let period = (2.0 * 1540.0 / 2048.0 + 2.0) * 0.5;
    at(period).assert_near(&first, 0.1);
    at(period * 50_000.0).assert_near(&first, 0.1);
    assert!(ink_box(&first)[2] > 150);
}

#[test]
fn the_next_effect_sees_each_new_text() {
    let gl = support::gl();
    let folder = Folder::new();
    let scene = "background = [0, 0, 0, 0]\n[[panel]]\neffect = 'text'\nset.Text = 'I'\nset.Color = '#ff0000'
        [[panel.then]]\neffect = 'grayscale'";
    let mut scene = Effect::open(&gl, folder.write("a.toml", scene)).unwrap();
    let text = scene.parameter("Text").unwrap();
    assert_eq!((text.kind(), text.text()), (Kind::Text, Some("I")));
    for words in ["I", "I", "I", "III", "III", " \"I\" ", "I"] {
        scene.set_text("Text", words).unwrap();
        let image = render(&gl, &mut scene, None, [90, 60], 0.0);
        assert_eq!(
            ink_box(&image),
            ink_box(&drawn(&gl, [90, 60], &[&format!("Text={words}")]))
        );
        assert_color(image.at(44, 30), [0.299, 0.299, 0.299, 1.0]);
    }
}

#[test]
fn a_font_file_lies_beside_its_scene_and_a_bad_one_changes_nothing() {
    let (gl, folder) = (support::gl(), Folder::new());
    let font = folder.write("show/fonts/a.ttf", dejavu::serif::regular());
    let scene = "background = [0, 0, 0, 0]\n[[panel]]\neffect = 'text'\nset.Font = 'fonts\\a.ttf'";
    let mut scene = Effect::open(&gl, folder.write("show/a.toml", scene)).unwrap();
    assert!(scene.files().contains(&font));

    let cut = folder.write("cut.ttf", &dejavu::serif::regular()[..900]);
    let web = folder.write("web.woff2", "wOF2 and so on");
    for (font, kind, words) in [
        (cut.to_str().unwrap(), ErrorKind::Parse, "cut.ttf"),
        (web.to_str().unwrap(), ErrorKind::Unsupported, "WOFF"),
        ("absent.otf", ErrorKind::Io, "no such file"),
        ("sarif", ErrorKind::UnknownName, "`serif`"),
    ] {
        fails(scene.set_text("Font", font), kind, &[words]);
    }
    fails(scene.set("Text", 1.0), ErrorKind::TypeMismatch, &["text"]);
    let alphas = |image: Image| image.map(|[.., a]| [a; 4]);
    let serif = alphas(drawn(&gl, [90, 40], &["Font=serif"]));
    alphas(render(&gl, &mut scene, None, [90, 40], 0.0)).assert_near(&serif, 0.1);
    assert!(serif.distance(&alphas(drawn(&gl, [90, 40], &[]))) > 100.0);
}

#[test]
fn no_size_or_margin_is_too_odd() {
    let gl = support::gl();
    for settings in [
        ["Size=0"],
        ["Size=1e-9"],
        ["Margin=60,0"],
        ["Scroll=1e30"],
        ["Text="],
    ] {
        let image = drawn(&gl, [40, 20], &settings);
        assert!(image.pixels.iter().all(|p| p[3] == 0.0), "{settings:?}");
        drawn(&gl, [40, 20], &[settings[0], "Fit=crawl"]);
    }
}

#[test]
fn a_variable_font_whose_weights_run_backwards_is_damaged() {
    let (gl, folder) = (support::gl(), Folder::new());
    // The hinting program gives its place to a table with one axis.
    let with_weights = |least: u16, most: u16| {
        let mut font = dejavu::serif::regular().to_vec();
        let entry = font.windows(4).position(|tag| tag == b"fpgm").unwrap();
        font[entry..][..4].copy_from_slice(b"fvar");
        let start = u32::from_be_bytes(font[entry + 8..][..4].try_into().unwrap()) as usize;
        let header = [1, 0, 16, 2, 1, 20, 0, 8];
        let axis = [0x7767, 0x6874, least, 0, 400, 0, most, 0, 0, 256];
        let table = header.into_iter().chain(axis).flat_map(u16::to_be_bytes);
        font.splice(start..start + 36, table);
        let path = folder.write("a.ttf", font);
        builtin(&gl, "text", &[]).set_text("Font", path.to_str().unwrap())
    };
    with_weights(100, 900).unwrap();
    fails(
        with_weights(900, 100),
        ErrorKind::Parse,
        &["a.ttf is damaged"],
    );
}

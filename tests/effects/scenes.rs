//! Scenes, from Rust and from TOML.

use glowline::effect::{Moment, Panel, Scene};
use glowline::{Effect, ErrorKind, Format, Framebuffer, Picture};

use crate::image::{
    Color, Folder, Image, Random, assert_color, builtin, distance, premultiplied, render, shader,
    shader_text,
};
use crate::support::{self, fails};

/// Porter and Duff's "over", with straight alpha.
fn over(top: Color, below: Color) -> Color {
    let alpha = top[3] + below[3] * (1.0 - top[3]);
    let channel =
        |i: usize| (top[i] * top[3] + below[i] * below[3] * (1.0 - top[3])) / alpha.max(1e-30);
    [channel(0), channel(1), channel(2), alpha]
}

#[test]
fn transparent_panels_composite_over_any_background() {
    let gl = support::gl();
    let mut random = Random(11);
    for background in [
        [0.2, 0.4, 0.6, 1.0],
        [0.9, 0.1, 0.3, 0.4],
        [1.0, 0.0, 1.0, 0.0],
    ] {
        let mut scene = Scene::new().background(background);
        let mut expected = Image::from_fn([20, 10], |_, _| background);
        for _ in 0..6 {
            // Some hang over the edges.
            let [left, bottom] = [random.int(0, 22), random.int(0, 12)].map(|at| i64::from(at) - 4);
            let (size, opacity) = (random.size(12), random.real(0.1, 1.0));
            let picture = Image::noise(size, &mut random);
            let rect = [
                left as f64 / 20.0,
                bottom as f64 / 10.0,
                f64::from(size[0]) / 20.0,
                f64::from(size[1]) / 10.0,
            ];
            let panel = Panel::new(builtin(&gl, "copy", &[]))
                .rect(rect)
                .opacity(opacity);
            scene = scene.panel(panel.picture(&picture.texture8(&gl, Format::Rgba8)));
            expected = Image::from_fn([20, 10], |x, y| {
                let inside = (0..size[0].into()).contains(&(x - left))
                    && (0..size[1].into()).contains(&(y - bottom));
                let [r, g, b, a] = picture.at(x - left, y - bottom);
                over(
                    [r, g, b, a * opacity * f64::from(inside)],
                    expected.at(x, y),
                )
            });
        }
        let mut scene = scene.build(&gl).unwrap();
        assert_eq!(scene.inputs().count(), 0);
        render(&gl, &mut scene, None, [20, 10], 0.0)
            .map(premultiplied)
            .assert_near(&expected.map(premultiplied), 0.05);

        let target = Framebuffer::new(&gl, [20, 10], Format::Rgba8).unwrap();
        scene.render(None, &target, 0.0).unwrap();
        for (actual, expected) in Image::read(&target).pixels.into_iter().zip(expected.pixels) {
            // However faint a pixel is, it keeps its colour.
            let expected = if expected[3] == 0.0 {
                [0.0; 4]
            } else {
                expected
            };
            assert!(
                distance(actual, expected) <= 2.0,
                "{actual:?} is not {expected:?}"
            );
        }
    }
}

#[test]
fn a_panel_sees_its_own_size_and_pointer() {
    let gl = support::gl();
    let probe = shader(
        &gl,
        "uniform vec2 u_resolution, u_mouse;",
        "vec4(gl_FragCoord.x, u_resolution.x, u_mouse.x, 1)",
    );
    let mut scene = Scene::new()
        .panel(Panel::new(probe).name("probe").rect([0.5, 0.0, 0.3, 1.0]))
        .build(&gl)
        .unwrap();
    let moment = Moment::at(0.0).pointer([7.0, 0.0], false);
    assert_eq!(
        render(&gl, &mut scene, None, [10, 1], moment).at(6, 0),
        [1.5, 3.0, 2.0, 1.0]
    );

    scene
        .set("probe.panel.rect", [-0.2, 0.0, 0.4, 1.0])
        .unwrap();
    scene.set("opacity", 0.5).unwrap();
    let drawn = render(&gl, &mut scene, None, [10, 1], moment);
    assert_eq!(
        (drawn.at(0, 0), drawn.at(2, 0)),
        ([1.25, 2.0, 4.5, 1.0], [0.0, 0.0, 0.0, 1.0])
    );
}

#[test]
fn panels_that_meet_leave_no_gap() {
    let gl = support::gl();
    let seventh = |i: i32| {
        Panel::new(shader(&gl, "", "vec4(1, 1, 1, 0.5)")).rect([
            f64::from(i) / 7.0,
            0.0,
            1.0 / 7.0,
            1.0,
        ])
    };
    let mut scene = (0..7)
        .map(seventh)
        .fold(Scene::new(), Scene::panel)
        .build(&gl)
        .unwrap();
    for width in [1, 5, 10, 33, 100] {
        let drawn = render(&gl, &mut scene, None, [width, 1], 0.0);
        drawn
            .pixels
            .iter()
            .for_each(|&color| assert_color(color, [0.5, 0.5, 0.5, 1.0]));
    }
}

#[test]
fn the_builder_checks_its_panels() {
    let gl = support::gl();
    let panel = || Panel::new(builtin(&gl, "pulse", &[]));
    fails(
        Scene::new().panel(panel().opacity(2.0)).build(&gl),
        ErrorKind::Invalid,
        &["pulse.panel.opacity", "from 0 to 1"],
    );
    fails(
        Scene::new()
            .panel(panel().rect([0.0, 0.0, -1.0, 1.0]))
            .build(&gl),
        ErrorKind::Invalid,
        &["rect"],
    );
    fails(
        Scene::new()
            .panel(panel().name("a"))
            .panel(panel().name("a"))
            .build(&gl),
        ErrorKind::Invalid,
        &["`a`"],
    );
}

const SCENE: &str = r##"# Žluťoučký kůň
version = 1
description = "Three panels."
background = "#0000ff80"

[[panel]]
effect = "spiral"
rect = [0, 0, 0.5, 1]
set.SpiralDensity = 0.4

[[panel.then]]
effect = "grayscale"
set = { GrayscaleMethod = "green" }

[[panel]]
name = "logo"
picture = 'art\dot.png'
rect = [0.25, 0.5, 0.5, 0.5]
opacity = 0.5

[[panel]]
effect = "art/inner.toml"
rect = [0.75, 0, 0.25, 1]
set.flat.Tint = [1, 1, 0, 0.25]
"##;

fn scene_folder() -> Folder {
    let folder = Folder::new();
    folder.write(
        "art/inner.toml",
        "background = [0, 0, 0, 0]\n[[panel]]\neffect = 'flat.frag'",
    );
    folder.write("art/flat.frag", shader_text("uniform vec4 Tint;", "Tint"));
    Picture::from_rgba8([1, 1], vec![255, 0, 0, 255])
        .unwrap()
        .save(folder.path("art/dot.png"))
        .unwrap();
    folder
}

#[test]
fn a_file_gives_the_same_scene_as_rust_however_it_is_saved() {
    let (gl, folder) = (support::gl(), scene_folder());
    let left = builtin(&gl, "spiral", &["SpiralDensity=0.4"]).then(builtin(
        &gl,
        "grayscale",
        &["GrayscaleMethod=4"],
    ));
    let dot = Image::flat([1.0, 0.0, 0.0, 1.0]).texture(&gl);
    let mut twin = Scene::new()
        .background([0.0, 0.0, 1.0, 128.0 / 255.0])
        .panel(Panel::new(left).rect([0.0, 0.0, 0.5, 1.0]))
        .panel(
            Panel::new(builtin(&gl, "copy", &[]))
                .picture(&dot)
                .rect([0.25, 0.5, 0.5, 0.5])
                .opacity(0.5),
        )
        .panel(Panel::new(shader(&gl, "", "vec4(1, 1, 0, 0.25)")).rect([0.75, 0.0, 0.25, 1.0]))
        .build(&gl)
        .unwrap();
    let live = Image::noise([9, 9], &mut Random(12));
    let expected = render(&gl, &mut twin, Some(&live), [16, 8], 0.6);

    let utf16 = "\u{feff}"
        .encode_utf16()
        .chain(SCENE.encode_utf16())
        .flat_map(u16::to_le_bytes)
        .collect();
    let windows_1250 = [
        b"# \x8elu\x9dou\xe8k\xfd\n",
        SCENE.split_once('\n').unwrap().1.as_bytes(),
    ]
    .concat();
    let texts = [
        SCENE.into(),
        format!("\u{feff}{}", SCENE.replace('\n', "\r\n")),
        SCENE.trim().replace('\n', "\r"),
    ];
    for bytes in texts
        .map(String::into_bytes)
        .into_iter()
        .chain([utf16, windows_1250])
    {
        let mut scene = Effect::open(&gl, folder.write("Večerní scéna.TOML", bytes)).unwrap();
        render(&gl, &mut scene, Some(&live), [16, 8], 0.6).assert_near(&expected, 0.01);
        assert_eq!(
            (scene.name(), scene.description(), scene.files().len()),
            ("Večerní scéna", "Three panels.", 4)
        );
        assert_eq!(scene.parameter("SpiralDensity").unwrap().default(), [0.4]);
        assert!(scene.inputs().eq(["input"]));
    }
}

#[test]
fn mistakes_are_shown_by_line() {
    use ErrorKind::*;
    let (gl, folder) = (support::gl(), scene_folder());
    folder.write("broken.frag", shader_text("", "nothing"));
    for (right, wrong, line, kind, words) in [
        ("version = 1", "version = '1'", 2, Parse, "bare number"),
        ("version = 1", "```toml", 2, Parse, "Markdown"),
        (
            "version = 1",
            "version = 2\nlayers = 3",
            2,
            Unsupported,
            "version 1, not 2",
        ),
        (
            "background",
            "backgrond",
            4,
            Parse,
            "did you mean `background`",
        ),
        ("#0000ff80", "blue", 4, Invalid, "#rrggbb"),
        (
            "\"spiral\"",
            "\"sprial\"",
            7,
            UnknownName,
            "did you mean `spiral`",
        ),
        ("\"spiral\"", "“spiral”", 7, Parse, "straight quotes"),
        (
            "\"spiral\"",
            "\"broken.frag\"",
            7,
            Compile,
            "broken.frag:5:",
        ),
        (
            "[0, 0, 0.5, 1]",
            "[0, 0, 640, 360]",
            8,
            Invalid,
            "from 0 to 8",
        ),
        ("[0, 0, 0.5, 1]", "[0, 0, 1]", 8, TypeMismatch, "4 numbers"),
        (
            "set.SpiralDensity",
            "SpiralDensity",
            9,
            Parse,
            "under `set`",
        ),
        (
            "set.SpiralDensity",
            "set.SpiralDensty",
            9,
            UnknownName,
            "did you mean `SpiralDensity`",
        ),
        ("\"green\"", "8", 13, Invalid, "0 to 7"),
        (
            "'art\\dot.png'",
            "\"art\\dot.png\"",
            17,
            Parse,
            "forward slashes",
        ),
        ("dot.png", "none.png", 17, Io, "none.png"),
        (
            "name = \"logo\"",
            "effect = \"clock\"",
            17,
            Invalid,
            "takes no picture",
        ),
        ("opacity = 0.5", "opacity = 0,5", 19, Parse, "decimal point"),
        ("opacity = 0.5", "opacity = nan", 19, Invalid, "from 0 to 1"),
        (
            "effect = \"art/inner.toml\"",
            "name = \"logo\"",
            22,
            Invalid,
            "also named",
        ),
        (
            "art/inner.toml",
            "./scene.toml",
            22,
            Invalid,
            "contains itself",
        ),
        (
            "flat.Tint",
            "flat.Tnit",
            24,
            UnknownName,
            "did you mean `flat.Tint`",
        ),
    ] {
        let path = folder.write("scene.toml", SCENE.replacen(right, wrong, 1));
        let opened = Effect::open(&gl, &path);
        let first = &opened.as_ref().expect_err(wrong).diagnostics()[0];
        assert_eq!(
            (first.file(), first.line()),
            (path.to_str(), Some(line)),
            "{first}"
        );
        fails(opened, kind, &[words]);
    }
}

#[test]
fn nesting_and_counts_are_limited() {
    let (gl, folder) = (support::gl(), Folder::new());
    folder.write("0.toml", "background = '#fff'");
    for level in 1..=8 {
        let panel = format!("[[panel]]\neffect = '{}.toml'\n", level - 1);
        folder.write(&format!("{level}.toml"), &panel);
        folder.write(
            &format!("wide{level}.toml"),
            panel
                .replace("'0", "'./0")
                .replace(&format!("'{}", level - 1), &format!("'wide{}", level - 1))
                .repeat(10),
        );
    }
    let mut deepest = Effect::open(&gl, folder.path("7.toml")).unwrap();
    assert_eq!(
        render(&gl, &mut deepest, None, [1, 1], 0.0).at(0, 0),
        [1.0; 4]
    );
    fails(
        Effect::open(&gl, folder.path("8.toml")),
        ErrorKind::Limit,
        &["nested 8 deep"],
    );
    fails(
        Effect::open(&gl, folder.path("wide7.toml")),
        ErrorKind::Limit,
        &["1024 effects"],
    );
    fails(
        Effect::open(
            &gl,
            folder.write("deep.toml", format!("background = {}", "[".repeat(100_000))),
        ),
        ErrorKind::Parse,
        &[],
    );
    fails(
        Effect::open(&gl, folder.write("empty.toml", "")),
        ErrorKind::Parse,
        &["empty"],
    );
}

/// `released` has the first release's scene with its shaders, and what that release drew of it.
#[test]
fn a_scene_of_version_1_draws_what_it_drew() {
    let gl = support::gl();
    let file = |name: &str| {
        format!(
            "{}/tests/effects/released/{name}",
            env!("CARGO_MANIFEST_DIR")
        )
    };
    let mut scene = Effect::open(&gl, file("examples/thesis/broadcast/broadcast.toml")).unwrap();
    assert!(scene.warnings().is_empty());
    let live = Picture::open(file("live.png"))
        .unwrap()
        .to_texture(&gl)
        .unwrap();
    let target = Framebuffer::new(&gl, [320, 180], Format::Rgba8).unwrap();
    let moment = Moment::at(2.0).date("2026-01-01T10:09:35".parse().unwrap());
    scene.render(&live, &target, moment).unwrap();
    let [now, then] =
        [Picture::read(&target), Picture::open(file("drawn.png"))].map(|p| p.unwrap().to_rgba8());
    let worst = now.iter().zip(&then).map(|(a, b)| a.abs_diff(*b)).max();
    assert!(worst <= Some(2), "{worst:?}");
}

#[test]
fn the_broadcast_example_shows_the_live_picture_and_its_name_comes_and_goes() {
    let gl = support::gl();
    let file = concat!(
        env!("CARGO_MANIFEST_DIR"),
        "/examples/thesis/broadcast/broadcast.toml"
    );
    let mut scene = Effect::open(&gl, file).unwrap();
    let green = [0.0, 1.0, 0.0, 1.0];
    let live = Image::from_uv([16, 9], |_, _| green);
    for (time, name) in [(0.0, [1.0; 4]), (5.5, green), (7.9, [1.0; 4])] {
        let frame = render(&gl, &mut scene, Some(&live), [320, 180], time);
        assert_color(frame.at(160, 100), green);
        assert_color(frame.at(140, 43), name);
        let [red, shaded, ..] = frame.at(290, 153);
        assert!(
            red < 0.01 && (0.85..0.95).contains(&shaded),
            "the globe: {shaded}"
        );
    }
}

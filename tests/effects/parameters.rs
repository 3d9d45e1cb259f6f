//! Listing and setting parameters.

use glowline::effect::{Kind, Loader, builtins};
use glowline::{Effect, ErrorKind, Picture};

use crate::image::{Folder, Image, assert_color, builtin, render, shader, shader_text};
use crate::support::{self, fails};

#[test]
fn the_list_of_builtins_agrees_with_the_effects() {
    let gl = support::gl();
    assert_eq!(builtins().len(), 16);
    for listed in builtins() {
        let effect = Effect::builtin(&gl, listed.name()).unwrap();
        assert!(listed.description().ends_with('.'), "{}", listed.name());
        assert_eq!(effect.description(), listed.description());
        assert_eq!(
            format!("{:?}", effect.parameters()),
            format!("{:?}", listed.parameters())
        );
        assert!(effect.warnings().is_empty(), "{}", effect.warnings()[0]);
        assert!(!effect.has_feedback() && effect.files().is_empty());
        for parameter in listed.parameters() {
            assert!(parameter.doc().ends_with('.'), "{parameter:?}");
            assert!(!parameter.name().ends_with("Alpha") || parameter.default() == [1.0]);
        }
    }
}

#[test]
fn the_manual_lists_every_parameter() {
    let manual = include_str!("../../docs/effects.md");
    for effect in builtins() {
        assert!(
            manual.contains(&format!("`{}`", effect.name())),
            "{}",
            effect.name()
        );
        for parameter in effect.parameters() {
            assert!(
                manual.contains(&format!("`{}`", parameter.name())),
                "{}",
                parameter.name()
            );
        }
    }
}

#[test]
fn a_bad_value_gives_the_allowed_range_and_changes_nothing() {
    let gl = support::gl();
    let mut blur = builtin(&gl, "blur", &["Sigma=3"]);
    fails(
        blur.set("Sigma", 257),
        ErrorKind::Invalid,
        &["`Sigma`", "257", "from 0 to 256"],
    );
    fails(
        blur.set("Sigma", f32::NAN),
        ErrorKind::Invalid,
        &["from 0 to 256"],
    );
    fails(
        blur.set_text("Sigma", "wide"),
        ErrorKind::Invalid,
        &["`wide`", "from 0 to 256"],
    );
    fails(
        blur.set("Sigma", [1.0, 2.0]),
        ErrorKind::TypeMismatch,
        &["float", "2 numbers"],
    );
    fails(
        blur.set("Sigma", &Picture::test_card([2, 2])),
        ErrorKind::TypeMismatch,
        &["not a picture"],
    );
    fails(
        blur.set("Texture", 1),
        ErrorKind::TypeMismatch,
        &["a picture"],
    );
    fails(
        blur.set_text("Texture", "no such.png"),
        ErrorKind::Io,
        &["`Texture`", "no such.png"],
    );
    fails(
        blur.set("ScaleMethod", 4),
        ErrorKind::Invalid,
        &["0 to 3", "1 (fit)"],
    );
    fails(
        blur.set_text("MaterialAmbient", "255,0,0"),
        ErrorKind::Invalid,
        &["from 0 to 1", "#rrggbb"],
    );
    fails(
        blur.set("MaterialAmbient", [0.5, 0.5, 2.0]),
        ErrorKind::Invalid,
        &["from 0 to 1"],
    );
    assert_eq!(blur.parameter("Sigma").unwrap().value(), [3.0]);
    let ambient = blur.parameter("MaterialAmbient").unwrap();
    assert_eq!(ambient.value(), ambient.default());
}

#[test]
fn an_unknown_name_suggests_the_nearest() {
    let gl = support::gl();
    let unknown = ErrorKind::UnknownName;
    fails(
        builtin(&gl, "spiral", &[]).set("SpiralDensty", 1),
        unknown,
        &["did you mean `SpiralDensity`"],
    );
    fails(
        builtin(&gl, "pulse", &[]).set("Speed", 1),
        unknown,
        &["it has `MaterialAlpha`"],
    );
    fails(
        Effect::builtin(&gl, "greyscale"),
        unknown,
        &["did you mean `grayscale`"],
    );
    fails(
        Loader::new().find(&gl, "sprial"),
        unknown,
        &["did you mean `spiral`"],
    );
    fails(
        Loader::new().find(&gl, "missing.frag"),
        ErrorKind::Io,
        &["missing.frag"],
    );
    assert_eq!(
        Loader::new().find(&gl, "Corner-Pin").unwrap().name(),
        "corner_pin"
    );
}

#[test]
fn text_is_read_as_people_type_it() {
    let gl = support::gl();
    let settings = [
        " grayscalemethod = Red ",
        "MATERIALALPHA=0,5",
        "ScaleMethod=fit",
        "MaterialAmbient=#0033FF",
    ];
    let drawn = render(
        &gl,
        &mut builtin(&gl, "grayscale", &settings),
        Some(&Image::flat([0.8, 0.0, 0.0, 1.0])),
        [3, 1],
        0.0,
    );
    assert_color(drawn.at(0, 0), [0.0, 0.2, 1.0, 0.5]);
    assert_color(drawn.at(1, 0), [0.8, 0.8, 0.8, 0.5]);
}

#[test]
fn uniforms_of_every_type_are_parameters() {
    let gl = support::gl();
    let declarations = "struct Lamp { float power; };
        uniform Lamp lamp; uniform mat2x3 M; uniform uint U; uniform dvec2 D; uniform bvec2 B; uniform float W[3];";
    let mut effect = shader(
        &gl,
        declarations,
        "vec4(lamp.power + M[1].z, U, D.y, B.y ? W[1] : 0.0)",
    );
    effect.set("lamp.power", 0.25_f32).unwrap();
    effect.set("M", [[0.0, 0.0, 0.0], [0.0, 0.0, 0.5]]).unwrap();
    effect.set("U", 7_u32).unwrap();
    effect.set_text("D", "1; 2,5").unwrap();
    effect.set("B", [false, true]).unwrap();
    effect.set("W", &vec![1, 2, 3]).unwrap();
    assert_eq!(
        render(&gl, &mut effect, None, [1, 1], 0.0).at(0, 0),
        [0.75, 7.0, 2.5, 2.0]
    );
    assert_eq!(effect.parameter("W").unwrap().type_name(), "float[3]");
}

#[test]
fn comments_give_docs_ranges_and_kinds() {
    let gl = support::gl();
    let declarations = "//! A test.
        /// How much.
        /// @range 0 0.1
        uniform float Amount = 1.0 / 20.0;
        /// @color
        uniform vec4 Ink = vec4(0.5);
        /// @choices off, soft, hard
        uniform int Mode;
        /// @slider one two
        uniform vec2 Unused = vec2(1, 2); // Optimised out.
        /// @host fract(TIME * Amount)
        uniform float Phase;";
    let mut effect = shader(&gl, declarations, "Ink * Amount + vec4(Mode, Phase, 0, 0)");
    let [amount, ink, mode, unused] = effect.parameters() else {
        panic!("{:?}", effect.parameters())
    };
    assert_eq!(
        (amount.doc(), amount.default(), amount.max()),
        ("How much.", &[0.05][..], Some(&[0.1][..]))
    );
    assert_eq!((ink.kind(), ink.default()), (Kind::Color, &[0.5; 4][..]));
    assert_eq!(
        (mode.kind(), &mode.choices()[2]),
        (Kind::Choice, &(2, "hard".to_owned()))
    );
    assert_eq!(
        (unused.doc(), unused.default(), unused.min()),
        ("Optimised out.", &[1.0, 2.0][..], None)
    );
    assert_eq!(
        (effect.description(), effect.warnings()[0].line()),
        ("A test.", Some(12))
    );

    effect.set("Amount", 0.1_f32).unwrap();
    effect.set("Unused", [3, 4]).unwrap();
    effect.set("Ink", [1, 0, 1]).unwrap();
    effect.set_text("Mode", "soft").unwrap();
    assert_color(
        render(&gl, &mut effect, None, [1, 1], 12.5).at(0, 0),
        [1.1, 0.25, 0.1, 0.1],
    );

    let fed = |formula: &str| {
        Effect::new(
            &gl,
            shader_text(&format!("/// @host {formula}\nuniform float X;"), "vec4(X)"),
        )
    };
    fails(fed("sin(TIME"), ErrorKind::Parse, &[":4:", "`)`"]);
    fails(
        fed("2 * Time"),
        ErrorKind::UnknownName,
        &["did you mean `TIME`"],
    );
}

#[test]
fn further_pictures_are_set_by_name() {
    let (gl, folder) = (support::gl(), Folder::new());
    let mut mixer = shader(
        &gl,
        "uniform sampler2D Mask, Texture;",
        "texture(Texture, UV) * texture(Mask, UV)",
    );
    assert!(mixer.inputs().eq(["Texture", "Mask"]));
    let input = Image::flat([1.0, 0.5, 1.0, 1.0]);

    Picture::from_rgba8([1, 1], vec![51, 255, 0, 255])
        .unwrap()
        .save(folder.path("a mask.png"))
        .unwrap();
    mixer
        .set_text("mask", folder.path("a mask.png").to_str().unwrap())
        .unwrap();
    assert_color(
        render(&gl, &mut mixer, Some(&input), [1, 1], 0.0).at(0, 0),
        [0.2, 0.5, 0.0, 1.0],
    );

    let live = Image::flat([0.0; 4]).texture(&gl);
    mixer.set("Mask", &live).unwrap();
    live.write(&[1.0_f32; 4]).unwrap();
    assert_color(
        render(&gl, &mut mixer, Some(&input), [1, 1], 0.0).at(0, 0),
        [1.0, 0.5, 1.0, 1.0],
    );

    mixer.set("Texture", &live).unwrap();
    assert_color(
        render(&gl, &mut mixer, Some(&input), [1, 1], 0.0).at(0, 0),
        [1.0; 4],
    );
}

#[test]
fn pictures_become_lines_cubes_and_volumes() {
    let gl = support::gl();
    let strip = Picture::from_fn([6, 1], |u, _| [(u * 6.0).floor(), 0.0, 0.0, 1.0]).unwrap();
    let sky = Picture::from_fn([64, 32], |u, v| [u, v, 0.0, 1.0]).unwrap();
    for (sampler, picture, place, red_and_green) in [
        ("sampler1D", &strip, "0.75", [4.0, 0.0]),
        ("sampler3D", &strip, "vec3(0.5, 0.5, 0.25)", [1.0, 0.0]),
        ("samplerCube", &strip, "vec3(0, -1, 0)", [3.0, 0.0]),
        ("samplerCube", &sky, "vec3(1, 0, 0)", [0.75, 0.5]),
        ("samplerCube", &sky, "vec3(0, 0.5773, -1)", [0.5, 2.0 / 3.0]),
    ] {
        let mut effect = shader(
            &gl,
            &format!("uniform {sampler} S;"),
            &format!("texture(S, {place})"),
        );
        effect.set("S", picture).unwrap();
        let drawn = render(&gl, &mut effect, None, [1, 1], 0.0).at(0, 0);
        assert!(
            (0..2).all(|i| (drawn[i] - red_and_green[i]).abs() < 0.02),
            "{sampler} at {place}: {drawn:?}"
        );
    }
}

#[test]
fn with_no_input_the_test_card_shows() {
    let gl = support::gl();
    let drawn = render(&gl, &mut builtin(&gl, "copy", &[]), None, [64, 36], 0.0);
    let card = Picture::test_card([64, 36]);
    drawn.assert_near(
        &Image::from_fn([64, 36], |x, y| {
            card.pixel(x as u32, 35 - y as u32).unwrap().map(f64::from)
        }),
        1.0,
    );
}

#[test]
fn a_number_that_rounds_to_the_greatest_float_is_taken() {
    let gl = support::gl();
    let mut effect = crate::image::shader(&gl, "uniform float Far;", "vec4(Far)");
    for (text, wanted) in [("3.4028235e38", f32::MAX), ("-3.40282347e+38", f32::MIN)] {
        effect.set_text("Far", text).unwrap();
        let drawn = crate::image::render(&gl, &mut effect, None, [1, 1], 0.0).at(0, 0);
        assert_eq!(drawn[0], f64::from(wanted));
    }
    for beyond in [3.402_823_6e38, f64::INFINITY, f64::NAN] {
        assert!(effect.set("Far", beyond).is_err());
    }
}

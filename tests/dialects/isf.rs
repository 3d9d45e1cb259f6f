//! ISF 1 and 2.

use std::fs;

use glowline::effect::{Kind, Loader, Moment};
use glowline::{Context, Effect, ErrorKind, Result, Source, Stage};

use crate::kit::*;
use crate::support::{self, fails};

fn text(header: &str, body: &str) -> String {
    format!("/*{{ \"CREDIT\": \"us\", {header} }}*/\nvoid main() {{ {body} }}")
}

fn open(gl: &Context, header: &str, body: &str) -> Result<Effect> {
    Effect::new(gl, text(header, body))
}

const FILTER: &str =
    r#""INPUTS": [{"NAME": "other", "TYPE": "image"}, {"NAME": "inputImage", "TYPE": "image"}]"#;

#[test]
fn the_uniforms_are_fed() {
    let gl = support::gl();
    let moment = Moment::at(2.0)
        .frame(50)
        .fps(25.0)
        .date("2026-01-31T00:01:00".parse().unwrap());
    for (color, expected) in [
        (
            "vec4(RENDERSIZE, isf_FragNormCoord)",
            [4.0, 2.0, 0.375, 0.25],
        ),
        (
            "vec4(vv_FragNormCoord, isf_FragCoord)",
            [0.375, 0.25, 1.0, 0.0],
        ),
        (
            "vec4(TIME, TIMEDELTA, FRAMEINDEX, PASSINDEX)",
            [2.0, 0.04, 50.0, 0.0],
        ),
        ("DATE", [2026.0, 1.0, 31.0, 62.0]),
    ] {
        let mut effect = open(&gl, "", &format!("gl_FragColor = {color};")).unwrap();
        near(draw(&gl, &mut effect, moment)[1], expected);
    }
}

#[test]
fn pictures_are_read_by_pixel_and_by_share() {
    let gl = support::gl();
    for (color, expected) in [
        ("IMG_THIS_PIXEL(inputImage)", [0.2, 0.0, 0.0, 1.0]),
        ("IMG_THIS_NORM_PIXEL(inputImage)", [0.2, 0.0, 0.0, 1.0]),
        ("IMG_NORM_THIS_PIXEL(inputImage)", [0.2, 0.0, 0.0, 1.0]),
        (
            "IMG_PIXEL(inputImage, vec2(2.5, 1.5))",
            [0.4, 1.0, 0.0, 1.0],
        ),
        (
            "IMG_NORM_PIXEL(inputImage, vec2(2.0, 0.5))",
            [0.6, 0.5, 0.0, 1.0],
        ),
        (
            "vec4(IMG_SIZE(inputImage), _inputImage_imgRect.yz)",
            [4.0, 2.0, 0.0, 4.0],
        ),
    ] {
        let mut effect = open(
            &gl,
            FILTER,
            &format!("float texture; gl_FragColor = {color};"),
        )
        .unwrap();
        assert_eq!(effect.inputs().next(), Some("inputImage"));
        effect.set("inputImage", &steps()).unwrap();
        near(draw(&gl, &mut effect, 0.0)[1], expected);
    }
}

#[test]
fn loosely_typed_inputs_become_parameters() {
    let gl = support::gl();
    let header = r#""inputs": [ // With a comment, and commas to spare.
        {"NAME": "gain", "TYPE": "float", "DEFAULT": "0.5", "MIN": 0, "MAX": "2", "LABEL": "Gain"},
        {"NAME": "middle", "type": "FLOAT", "MIN": 2, "MAX": 4., "DEFAULT": null},
        {"NAME": "on", "TYPE": "bool", "DEFAULT": 1.0},
        {"NAME": "filter", "TYPE": "long", "VALUES": ["3", 5], "LABELS": ["soft", 7],},
        {"NAME": "at", "TYPE": "point2D", "DEFAULT": [.25, "1"]},
        {"NAME": "ink", "TYPE": "color", "DEFAULT": [1, 0, 0.5]},
        {"NAME": "u_time", "TYPE": "long", "DEFAULT": 2.7},
        {"NAME": "gain", "TYPE": "bool"},
    ], "DESCRIPTION": "Two http://a
        lines""#;
    let mut effect = open(
        &gl,
        header,
        "gl_FragColor = on ? vec4(gain + middle, filter + u_time, at.x, ink.a) : ink;",
    )
    .unwrap();
    assert_eq!(effect.description(), "Two http://a lines");
    assert_eq!(
        names(&effect),
        ["gain", "middle", "on", "filter", "at", "ink", "u_time"]
    );
    let kinds: Vec<_> = effect.parameters().iter().map(|one| one.kind()).collect();
    assert_eq!(
        kinds,
        [
            Kind::Float,
            Kind::Float,
            Kind::Bool,
            Kind::Choice,
            Kind::Float,
            Kind::Color,
            Kind::Int
        ]
    );
    let gain = effect.parameter("gain").unwrap();
    assert_eq!(
        (gain.label(), gain.min(), gain.max()),
        ("Gain", Some(&[0.0][..]), Some(&[2.0][..]))
    );
    assert_eq!(
        effect.parameter("filter").unwrap().choices(),
        [(3, "soft".into()), (5, "7".into())]
    );

    near(draw(&gl, &mut effect, 9.0)[0], [3.5, 5.0, 0.25, 1.0]);
    effect.set("filter", 5).unwrap();
    near(draw(&gl, &mut effect, 9.0)[0], [3.5, 7.0, 0.25, 1.0]);
    effect.set("on", false).unwrap();
    near(draw(&gl, &mut effect, 9.0)[0], [1.0, 0.0, 0.5, 1.0]);
}

#[test]
fn an_event_lasts_one_frame() {
    let gl = support::gl();
    let mut effect = open(
        &gl,
        r#""INPUTS": [{"NAME": "bang", "TYPE": "event"}]"#,
        "gl_FragColor = vec4(bang);",
    )
    .unwrap();
    effect.set("bang", true).unwrap();
    assert_eq!(
        [0.0, 1.0].map(|time| draw(&gl, &mut effect, time)[0][0]),
        [1.0, 0.0]
    );
}

#[test]
fn audio_is_silent_until_it_is_given_a_texture() {
    let gl = support::gl();
    let header = r#""INPUTS": [{"NAME": "wave", "TYPE": "audio"}, {"NAME": "fft", "TYPE": "audioFFT", "MAX": 16}]"#;
    let body = "gl_FragColor = vec4(IMG_THIS_PIXEL(wave).r, IMG_THIS_PIXEL(fft).r, IMG_SIZE(fft));";
    let mut effect = open(&gl, header, body).unwrap();
    assert_eq!(effect.inputs().count(), 0);
    near(draw(&gl, &mut effect, 0.0)[0], [0.5, 0.0, 16.0, 2.0]);
    effect.set("fft", &solid([51; 4])).unwrap();
    near(draw(&gl, &mut effect, 0.0)[0], [0.5, 0.2, 1.0, 1.0]);
}

#[test]
fn passes_have_their_own_sizes_and_may_persist() {
    let gl = support::gl();
    let inputs = r#""INPUTS": [{"NAME": "scale", "TYPE": "float", "DEFAULT": 2.6}]"#;
    let small =
        r#"{"TARGET": "small", "WIDTH": "floor($WIDTH * $scale)", "HEIGHT": 3, "FLOAT": true}"#;
    let body = "if (PASSINDEX == 0) gl_FragColor = RENDERSIZE.xyxy;
        else if (PASSINDEX == 1) gl_FragColor = IMG_THIS_PIXEL(buffer) + 2.0;
        else gl_FragColor = vec4(IMG_THIS_PIXEL(small).xy, IMG_THIS_PIXEL(buffer).x, RENDERSIZE.x);";
    for passes in [
        format!(
            r#""PASSES": [{small}, {{"TARGET": "buffer", "persistent": "true", "FLOAT": 1}}, {{}}]"#
        ),
        format!(
            r#""PERSISTENT_BUFFERS": ["buffer"], "PASSES": [{small}, {{"TARGET": "buffer", "FLOAT": true}}, {{}}]"#
        ),
        format!(
            r#""PERSISTENT_BUFFERS": {{"buffer": {{"FLOAT": true}}}}, "PASSES": [{small}, {{"TARGET": "buffer"}}, {{}}]"#
        ),
    ] {
        let mut effect = open(&gl, &format!("{inputs}, {passes}"), body).unwrap();
        near(draw(&gl, &mut effect, 0.0)[0], [10.0, 3.0, 2.0, 4.0]);
        effect.set("scale", 0.0).unwrap();
        near(draw(&gl, &mut effect, 1.0)[0], [1.0, 3.0, 4.0, 4.0]);
    }
}

#[test]
fn a_last_pass_with_a_target_is_shown() {
    let gl = support::gl();
    let header = r#""PASSES": [{"TARGET": "trail", "PERSISTENT": true, "FLOAT": true}]"#;
    let mut effect = open(
        &gl,
        header,
        "gl_FragColor = IMG_THIS_PIXEL(trail) * 0.5 + 0.5;",
    )
    .unwrap();
    assert_eq!(
        [0.0, 1.0, 2.0].map(|time| draw(&gl, &mut effect, time)[0][0]),
        [0.5, 0.75, 0.875]
    );
}

#[test]
fn imported_pictures_lie_beside_the_file() {
    let gl = support::gl();
    for imported in [
        r#"{"logo": {"PATH": "art\\šipka 1.png"}}"#,
        r#"[{"NAME": "logo", "PATH": "art/šipka 1.png"}]"#,
    ] {
        let folder = folder(&[(
            "a.fs",
            &text(
                &format!("\"IMPORTED\": {imported}"),
                "gl_FragColor = IMG_THIS_PIXEL(logo);",
            ),
        )]);
        let mut effect = Effect::open(&gl, folder.path().join("a.fs")).unwrap();
        fails(
            draw_at(&gl, &mut effect, 0.0, SIZE),
            ErrorKind::Missing,
            &["šipka 1.png", "--set logo="],
        );

        fs::create_dir(folder.path().join("art")).unwrap();
        steps().save(folder.path().join("art/šipka 1.png")).unwrap();
        effect.reload().unwrap();
        near(draw(&gl, &mut effect, 0.0)[5], [0.2, 1.0, 0.0, 1.0]);
    }
}

#[test]
fn a_companion_vertex_shader_is_found_or_given() {
    let gl = support::gl();
    let header = r#""INPUTS": [{"NAME": "shift", "TYPE": "float", "DEFAULT": 2}]"#;
    let fragment = text(header, "gl_FragColor = vec4(moved, isf_FragNormCoord);")
        .replace("void", "varying vec2 moved; void");
    for start in [
        "isf_vertShaderInit();",
        "vv_vertShaderInit(); gl_Position = ftransform();",
    ] {
        let vertex = format!(
            "varying vec2 moved; void main() {{ {start} moved = isf_FragNormCoord * RENDERSIZE + shift; }}"
        );
        let folder = folder(&[("Two Words.FS", &fragment), ("Two Words.VS", &vertex)]);
        let [fs, vs] = ["Two Words.FS", "Two Words.VS"].map(|name| folder.path().join(name));
        let given = Loader::new()
            .stage(Stage::Fragment, Source::file(&fs).unwrap())
            .open(&gl, &vs);
        for mut effect in [Effect::open(&gl, &fs).unwrap(), given.unwrap()] {
            assert_eq!(effect.files().len(), 2);
            near(draw(&gl, &mut effect, 0.0)[1], [3.5, 2.5, 0.375, 0.25]);
        }
    }
}

#[test]
fn files_as_people_save_them() {
    let gl = support::gl();
    let plain = "// Příliš\n\n/** {\n\"DESCRIPTION\": \"žluťoučký\"\n} **/\nvoid main() {\ngl_FragColor = vec4(0.5); }";
    let utf16 = |text: &str| -> Vec<u8> {
        [0xfeff]
            .into_iter()
            .chain(text.encode_utf16())
            .flat_map(u16::to_le_bytes)
            .collect()
    };
    let encodings: [fn(&str) -> Vec<u8>; 3] = [
        |text| format!("\u{feff}{}", text.replace('\n', "\r\n")).into(),
        |text| text.replace('\n', "\r").into(),
        utf16,
    ];
    let folder = folder(&[]);
    let path = folder.path().join("a.fs");
    for encode in encodings {
        fs::write(&path, encode(plain)).unwrap();
        let mut effect = Effect::open(&gl, &path).unwrap();
        assert_eq!(
            (draw(&gl, &mut effect, 0.0)[0], effect.description()),
            ([0.5; 4], "žluťoučký")
        );
        fs::write(&path, encode(&plain.replace("0.5", "wrong"))).unwrap();
        fails(Effect::open(&gl, &path), ErrorKind::Compile, &["a.fs:7:21"]);
    }
}

#[test]
fn mistakes_in_the_header_are_shown_in_place() {
    let gl = support::gl();
    for (header, kind, parts) in [
        (
            r#""INPUTS": [{"NAME": "a", "TYPE": "colour"}]"#,
            ErrorKind::Parse,
            [":2:34", "`color`"],
        ),
        (
            r#""INPUTS": [{"NAME": "my gain", "TYPE": "float"}]"#,
            ErrorKind::Parse,
            [":2:21", "LABEL"],
        ),
        (
            r#""INPUTS": [{"TYPE": "float"}]"#,
            ErrorKind::Parse,
            [":2:12", "`NAME`"],
        ),
        (
            r#""INPUTS": [] "PASSES": []"#,
            ErrorKind::Parse,
            [":2:13", "expected comma"],
        ),
        ("“INPUTS”: []", ErrorKind::Parse, [":2:1", "curly quote"]),
        (
            r#""PASSES": [{"TARGET": "a", "WIDTH": "$WIDHT"}]"#,
            ErrorKind::UnknownName,
            [":2:37", "`$WIDTH`?"],
        ),
        (
            r#""PASSES": [{"TARGET": "a", "WIDTH": "2 *"}]"#,
            ErrorKind::Parse,
            [":2:37", "missing"],
        ),
    ] {
        fails(open(&gl, &format!("\n{header}"), ""), kind, &parts);
    }
}

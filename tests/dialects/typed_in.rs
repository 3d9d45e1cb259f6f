//! Shaders with the slips of printed listings. Each runs, or its first error gives a mend that makes it run.

use glowline::effect::Loader;
use glowline::{Context, Effect, Source, Stage};

use crate::kit::*;
use crate::support;

const WHITE: [f32; 4] = [1.0; 4];

/// The line and the help of the first error.
#[track_caller]
fn first_error(gl: &Context, text: &str) -> (u32, String) {
    let error = Effect::new(gl, text).map(drop).unwrap_err();
    let first = &error.diagnostics()[0];
    let help = first.help().unwrap_or_else(|| panic!("no help: {error}"));
    (first.line().unwrap_or(0), help.to_owned())
}

/// The first error is on `line` and says `advice`. With `wrong` replaced as it says, the shader draws white.
#[track_caller]
fn is_mended(text: &str, line: u32, advice: &str, [wrong, right]: [&str; 2]) {
    let gl = support::gl();
    let text = format!("#version 400\nout vec4 ink;\n{text}");
    let (found, help) = first_error(&gl, &text);
    assert!(help.contains(advice), "{help}");
    assert_eq!(found, line + 2, "{help}");
    near(first_pixel(&gl, &text.replacen(wrong, right, 1)), WHITE);
}

#[test]
#[ignore = "needs Mesa's compiler, for its messages"]
fn the_rest_of_a_comment_is_named_as_that_on_mesa() {
    for words in [
        "level",
        "of the whole page",
        "celé stránky",
        "šířka (v pixelech)",
    ] {
        for [above, below] in [
            ["float a = 1.0; // the", "ink = vec4(a);"],
            ["if (gl_FragCoord.x > 0.0) //", "{ ink = vec4(1); }"],
            ["// only a comment, on the", "ink = vec4(1);"],
        ] {
            let text = format!("void main() {{\n{above}\n    {words}\n{below}\n}}");
            is_mended(
                &text,
                3,
                "begin it with `//`",
                [words, &format!("// {words}")],
            );
        }
    }
    let code = "void main() {\nink = vec4(0.5) + // and\nvec4(0.5)\nfloat a;\n}";
    is_mended(code, 3, "`;` is missing", ["5)\nfloat", "5);\nfloat"]);
}

#[test]
#[ignore = "needs Mesa's compiler, for its messages"]
fn braces_that_end_a_function_too_early_are_counted_on_mesa() {
    let head = "void main() {\nif (gl_FragCoord.x < 0.0) discard; else {\nfloat a = 1.0;\n";
    let tail = "float b = a;\nif (b > 0.0) { ink = vec4(b); }\n";
    let text = format!("{head}}}\n}}\n{tail}}}");
    let mend = [&format!("}}\n}}\n{tail}")[..], &format!("{tail}}}")];
    is_mended(&text, 4, "delete these 2 `}`, and add 1 `}` after", mend);
    is_mended(
        "void main() {\nif (true) { ink = vec4(0); }\n}\nink += 1.0;\n}",
        3,
        "delete this `}`",
        ["}\nink +", "ink +"],
    );
    is_mended(
        &format!("{head}{tail}}}"),
        1,
        "a `}` is missing",
        [tail, &format!("{tail}}}")],
    );
}

#[test]
#[ignore = "needs Mesa's compiler, for its messages"]
fn slips_in_names_and_types_get_their_exact_mend_on_mesa() {
    let main = |body| format!("void main() {{\n{body}\n}}");
    is_mended(
        &main("paper = vec3(1); ink = vec4(paper, 1);"),
        2,
        "write `vec3 paper = …`",
        ["paper =", "vec3 paper ="],
    );
    is_mended(
        &main("ink.rgb = vec3(1.0, 1.0, 1.0, 1.0);"),
        2,
        "write `ink = vec4(…)`",
        ["ink.rgb = vec3", "ink = vec4"],
    );
    is_mended(&main("ink = vec4(1f);"), 2, "write `1.0`", ["1f", "1.0"]);
    let declared = "in bool gl_FrontFacing;\n";
    is_mended(
        &(declared.to_owned() + &main("ink = vec4(1);")),
        1,
        "delete this line",
        [declared, ""],
    );

    let gl = support::gl();
    for (wrong, right) in [
        ("gl_MultiTexCoords0", "gl_MultiTexCoord0"),
        ("gl_FragColour", "gl_FragColor"),
        ("gl_FragCord", "gl_FragCoord"),
    ] {
        let (_, help) = first_error(&gl, &format!("void main() {{ vec4 a = {wrong}; }}"));
        assert_eq!(help, format!("did you mean `{right}`?"));
    }
}

#[test]
#[ignore = "needs Mesa's compiler, for its messages"]
fn a_piece_of_a_shader_is_named_as_that_on_mesa() {
    let gl = support::gl();
    for (text, advice) in [
        (
            "float a = 1.0;\nink = vec4(a);",
            "inside `void main() { … }`",
        ),
        (
            "float twice(float x) { return 2.0 * x; }",
            "`void main() { … }`",
        ),
        (
            "float day() { return iDate.z; }\n// ...\n",
            "the part that comes after",
        ),
        (
            "#version 400\nfloat one() { return 1.0; }\n// ...\n",
            "the part that comes after",
        ),
        (
            "// ...\nvoid main() { ink = vec4(1); }",
            "the part that comes before",
        ),
        (
            "// ...\nif (true) { ink = vec4(1); }\n}",
            "the part that comes before",
        ),
        (
            "// vertex shader\nout float a;\n// fragment shader\nin float a;",
            "several stages",
        ),
    ] {
        let (_, help) = first_error(&gl, text);
        assert!(help.contains(advice), "{text}: {help}");
    }
}

#[test]
fn an_output_without_alpha_is_opaque() {
    let gl = support::gl();
    for (declaration, value, color) in [
        ("out vec3 ink;", "vec3(0.2, 0.4, 0.6)", [0.2, 0.4, 0.6, 1.0]),
        (
            "layout(location = 0) out highp vec2 ink;",
            "vec2(0.2, 0.4)",
            [0.2, 0.4, 0.0, 1.0],
        ),
        ("out float ink;", "0.2", [0.2, 0.0, 0.0, 1.0]),
        ("out vec4 ink;", "vec4(0.2)", [0.2; 4]),
    ] {
        for version in ["330 core", "300 es"] {
            let text = format!(
                "#version {version}\n{declaration} void main() {{ ink = {value}; if (true) return; }}"
            );
            near(first_pixel(&gl, &text), color);
        }
    }
}

/// A square picture fitted to a target twice as wide covers the middle half, in either range of coordinates.
#[test]
fn a_fitted_picture_is_centred_whichever_range_it_is_resized_in() {
    let gl = support::gl();
    for (before, after) in [
        ("", ""),
        ("at = at * 2.0 - 1.0;", "at = 0.5 * at + 0.5;"),
        ("at = -1.0 + 2.0 * at; at = (at + 1.0) / 2.0;", ""),
    ] {
        let text = format!(
            "#version 400\n@include ../TextureUV.shader\nin vec2 UV; out vec4 ink; uniform vec2 TargetSize;
            void main() {{ vec2 at = UV; {before} at = ResizeUV(at, vec2(8), TargetSize, 1); {after} ink = vec4(at, 0, 1); }}"
        );
        let pixels = draw(&gl, &mut Effect::new(&gl, text).unwrap(), 0.0);
        for (pixel, u) in pixels.into_iter().zip([-0.25, 0.25, 0.75, 1.25]) {
            near(pixel, [u, 0.25, 0.0, 1.0]);
        }
    }
}

#[test]
fn the_capitalised_settings_of_a_shadertoy_file_are_parameters() {
    let gl = support::gl();
    let text = "vec3 InkColor = vec3(0.5, 0, -1.);\nfloat Gain = 2.0;\nfloat Twice = 2.0 * Gain;
        float Sum = 0.0, Other = 1.0; float Count = 0.0; float PI = 3.14; float small = 1.0; const float Fixed = 1.0;
        void raise(inout float x) { x++; }
        void mainImage(out vec4 c, vec2 p) { Count += 1.0; raise(Gain); c = vec4(InkColor.r, Gain, Twice * Count, 1); }";
    let mut effect = Effect::new(&gl, text).unwrap();
    assert_eq!(names(&effect), ["InkColor", "Gain"]);
    assert_eq!(
        effect.parameter("InkColor").unwrap().default(),
        [0.5, 0.0, -1.0]
    );
    near(draw(&gl, &mut effect, 0.0)[0], [0.5, 3.0, 4.0, 1.0]);
    effect.set("Gain", 5.0).unwrap();
    effect.set_text("InkColor", "#f00").unwrap();
    near(draw(&gl, &mut effect, 0.0)[0], [1.0, 6.0, 10.0, 1.0]);
}

/// A skeleton of the guide, with `typed` in place of its first marked line.
fn skeleton(name: &str, typed: &str) -> Source {
    let path = format!("{}/docs/guide/skeletons/{name}", env!("CARGO_MANIFEST_DIR"));
    let text = std::fs::read_to_string(path).unwrap();
    let marked = text
        .lines()
        .find(|line| line.contains("// Replace this line"));
    Source::new(
        name,
        marked.map_or(text.clone(), |line| text.replacen(line, typed, 1)),
    )
}

#[test]
fn the_skeletons_show_what_is_typed_into_them() {
    let gl = support::gl();
    let middle = |loader: Loader, source| {
        let mut effect = loader.source(&gl, source).unwrap();
        assert!(effect.warnings().is_empty(), "{:?}", effect.warnings());
        draw_at(&gl, &mut effect, 0.0, [33, 33]).unwrap()[33 * 33 / 2]
    };
    let located = |rest| format!("layout(location = 0) {rest};");
    let stages = |listing, vertex: &str| {
        Loader::new()
            .define("LISTING", listing)
            .stage(Stage::Vertex, skeleton("stages.vert", vertex))
    };
    near(
        middle(
            stages(3, "out vec4 color;"),
            skeleton("stages.frag", "in vec4 color;"),
        ),
        [0.5, 0.5, 0.5, 1.0],
    );
    let geometry = skeleton("stages.geom", &located("in vec3 normalIn[]"));
    let three = stages(5, &located("out vec3 normalOut")).stage(Stage::Geometry, geometry);
    near(
        middle(three, skeleton("stages.frag", &located("in vec3 normalIn"))),
        [0.5, 0.5, 0.5 + 0.5 / 3_f32.sqrt(), 1.0],
    );

    let level = "float smootherstep(float a, float b, float x) { return 0.5; }";
    near(
        middle(Loader::new(), skeleton("curves.frag", level)),
        [0.0, 0.3, 0.9, 1.0],
    );
    let shown = "Color = vec4(uv, SpiralDensity, time); return;";
    near(
        middle(Loader::new(), skeleton("picture.frag", shown)),
        [0.0, 0.0, 2.0, 0.0],
    );

    // The sphere's nearest point is (0, 0, 1), and the light is at (3, 4, 6).
    let lit = Loader::new().stage(Stage::Vertex, skeleton("lighting.vert", ""));
    let [cosine, far, _, alpha] = middle(
        lit,
        skeleton(
            "lighting.frag",
            "color = vec3(cosTheta, distance / 10.0, 0);",
        ),
    );
    near(
        [cosine, far, 0.0, alpha],
        [5.0 / 50_f32.sqrt(), 50_f32.sqrt() / 10.0, 0.0, 1.0],
    );
}

//! Valid GLSL of an unusual kind runs as an effect, and draws what it says.

use glowline::effect::Loader;
use glowline::{Context, Effect, ErrorKind, Result, Shader, Stage};

use crate::kit::*;
use crate::support::{self, fails};

/// Every case draws this colour in its bottom left pixel.
const COLOR: [f32; 4] = [0.125, 0.25, 0.5, 1.0];

/// A vertex stage, which may be empty, and a fragment stage.
type Case = (String, String);

fn load(gl: &Context, (vertex, fragment): &Case) -> Result<Effect> {
    let mut loader = Loader::new();
    if !vertex.is_empty() {
        loader = loader.stage(Stage::Vertex, vertex);
    }
    loader.source(gl, fragment)
}

/// Checks that each case draws [`COLOR`], and reports all that do not.
#[track_caller]
fn all_draw(cases: impl IntoIterator<Item = Case>) {
    all_draw_since((4, 1), cases);
}

/// The same for cases that need this version. An older context must refuse them.
#[track_caller]
fn all_draw_since(version: (u32, u32), cases: impl IntoIterator<Item = Case>) {
    let (gl, mut wrong) = (support::gl(), Vec::new());
    for case in cases {
        let drawn = load(&gl, &case).and_then(|mut effect| draw_at(&gl, &mut effect, 0.0, SIZE));
        let is_new_enough = gl.version() >= version;
        let is_near =
            |pixel: [f32; 4]| (pixel.iter().zip(COLOR)).all(|(a, b)| (a - b).abs() < 0.003);
        let is_refusal = |kind| matches!(kind, ErrorKind::Compile | ErrorKind::Unsupported);
        let complaint = match drawn {
            Ok(pixels) if is_near(pixels[0]) => continue,
            Ok(pixels) => format!("it draws {:?}", pixels[0]),
            Err(error) if !is_new_enough && is_refusal(error.kind()) => continue,
            Err(error) => error.to_string(),
        };
        let fragment = case.1.replace("\\\n", "⏎").replace("\\\r\n", "⏎");
        wrong.push(format!("CASE {}\n{fragment}\n=> {complaint}\n", case.0));
    }
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

/// A fragment stage whose blue is `blue`, which must come to 0.5, after the statements `body`.
fn fragment(version: &str, globals: &str, body: &str, blue: &str) -> String {
    let (declared, output) = match version.get(..3).unwrap_or_default() {
        "" | "110" | "120" => ("", "gl_FragColor"),
        "100" => ("precision highp float;", "gl_FragColor"),
        "300" => ("precision highp float; out vec4 ink;", "ink"),
        _ => ("out vec4 ink;", "ink"),
    };
    let head = if version.is_empty() { "" } else { "#version " };
    format!(
        "{head}{version}\n{declared}\n{globals}\nvoid main() {{ {body} {output} = vec4(0.125, 0.25, {blue}, 1.0); }}"
    )
}

fn vertex(version: &str, globals: &str, body: &str) -> String {
    let is_old = matches!(version, "100" | "110" | "120");
    let input = if is_old { "attribute" } else { "in" };
    format!(
        "#version {version}\n{globals}\n{input} vec4 position;\nvoid main() {{ {body} gl_Position = position; }}"
    )
}

fn alone(version: &str, globals: &str, body: &str, blue: &str) -> Case {
    (String::new(), fragment(version, globals, body, blue))
}

/// Each stage has its globals. The vertex stage runs `body`, and the fragment stage shows `blue`.
fn pair(version: &str, [first, second]: [&str; 2], body: &str, blue: &str) -> Case {
    (
        vertex(version, first, body),
        fragment(version, second, "", blue),
    )
}

/// A lone fragment stage in which `uv` must hold the texture coordinates.
fn reading(version: &str, inputs: &str, uv: &str) -> Case {
    let body = format!("vec2 at = vec2({uv});");
    alone(version, inputs, &body, "2.0 * at.x + at.y")
}

/// A lone fragment stage in which `white` must be 1, as it is for an input that is named as a colour.
fn reading_white(version: &str, inputs: &str, white: &str) -> Case {
    alone(version, inputs, "", &format!("0.5 * float({white})"))
}

#[test]
fn a_uniform_starts_at_its_initialiser_in_either_stage() {
    let cases = [
        ("120", "uniform float level", "0.5", "level"),
        (
            "330",
            "uniform vec2 range",
            "vec2(0.25, 0.75)",
            "range.y - range.x",
        ),
        (
            "330",
            "uniform float taps[2]",
            "float[](0.125, 0.375)",
            "taps[0] + taps[1]",
        ),
        (
            "330",
            "uniform mat2 turn",
            "mat2(0.0, 0.5, 0.0, 0.0)",
            "turn[0][1]",
        ),
        ("330", "uniform bool is_lit", "true", "is_lit ? 0.5 : 0.0"),
        (
            "330",
            "const int HALF = 2; uniform int parts",
            "HALF * 2",
            "2.0 / parts",
        ),
        (
            "330",
            "struct Fog { float far; }; uniform Fog fog",
            "Fog(0.5)",
            "fog.far",
        ),
    ];
    all_draw(
        cases
            .into_iter()
            .flat_map(|(version, declared, value, blue)| {
                let (bare, set) = (format!("{declared};"), format!("{declared} = {value};"));
                let [out, into] = if version == "120" {
                    ["varying"; 2]
                } else {
                    ["out", "in"]
                };
                let passed_on = [
                    &*format!("{bare} {out} float v;"),
                    &format!("{set} {into} float v;"),
                ]
                .map(String::from);
                [
                    pair(version, [&set, &bare], "", blue),
                    pair(
                        version,
                        [&passed_on[0], &passed_on[1]],
                        &format!("v = {blue};"),
                        "v",
                    ),
                ]
            }),
    );
}

#[test]
fn an_initialiser_in_the_other_stage_is_the_default() {
    let gl = support::gl();
    let globals = ["uniform float uTime = 0.5;", "uniform float uTime;"];
    let effect = load(&gl, &pair("330", globals, "", "uTime")).unwrap();
    assert_eq!(effect.parameter("uTime").unwrap().default(), [0.5]);
    assert!(effect.warnings().is_empty(), "{:?}", effect.warnings());
}

#[test]
fn invariant_is_taken_wherever_the_version_takes_it() {
    let both = |version, text| pair(version, [text; 2], "fade = 0.5;", "fade");
    let all = "#pragma STDGL invariant(all)\nvarying float fade;";
    let front = "invariant gl_Position, gl_FrontColor;";
    all_draw([
        both("120", "invariant varying float fade;"),
        both("120", "invariant centroid varying float fade;"),
        both("120", "varying float fade; invariant fade;"),
        both("120", "varying float fade, rest; invariant rest, fade;"),
        both("100", "invariant varying highp float fade;"),
        both(
            "100",
            "#define STEADY invariant varying\nSTEADY highp float fade;",
        ),
        pair(
            "120",
            [all, "invariant varying float fade;"],
            "fade = 0.5;",
            "fade",
        ),
        pair(
            "120",
            [front, "invariant gl_Color;"],
            "gl_FrontColor = vec4(0.5);",
            "gl_Color.b",
        ),
        pair(
            "120",
            ["invariant gl_TexCoord;"; 2],
            "gl_TexCoord[1] = vec4(0.5);",
            "gl_TexCoord[1].s",
        ),
        pair(
            "120",
            ["invariant gl_ClipVertex;", ""],
            "gl_ClipVertex = position;",
            "0.5",
        ),
        pair(
            "130",
            ["invariant out float fade;", "invariant in float fade;"],
            "fade = 0.5;",
            "fade",
        ),
        reading("120", "invariant varying vec2 uv;", "uv"),
        reading("150", "invariant in vec2 uv;", "uv"),
        alone("100", "invariant gl_FragColor;", "", "0.5"),
        alone("100", "invariant gl_FragData;", "", "0.5"),
        pair(
            "100",
            ["invariant gl_Position;", "invariant gl_FragCoord;"],
            "",
            "gl_FragCoord.x",
        ),
    ]);
}

#[test]
fn a_struct_may_be_defined_in_a_struct_in_1_10() {
    let nested = "struct Room { struct Wall { struct Tile { float gloss; } tile; } north, south[2]; float size; };";
    let filled = "Room room; room.south[1].tile.gloss = 0.5;";
    let local = "struct Pair { struct Half { float x; } left; } pair; pair.left.x = 0.5;";
    all_draw([
        alone("110", nested, filled, "room.south[1].tile.gloss"),
        alone("110", nested, "Tile tile = Tile(0.5);", "tile.gloss"),
        alone("110", "", local, "pair.left.x"),
        alone(
            "",
            nested,
            "Room room; room.north.tile.gloss += 0.5;",
            "room.north.tile.gloss",
        ),
        alone(
            "110",
            "uniform struct Sun { struct Disc { float size; } disc; } sun;",
            "",
            "sun.disc.size + 0.5",
        ),
    ]);
}

#[test]
fn variables_and_functions_have_their_own_names_in_1_10() {
    let halved = "float halved(float x) { return x / 2.0; }";
    all_draw([
        alone(
            "110",
            &format!("{halved} float halved = 1.0;"),
            "",
            "halved(halved)",
        ),
        alone("110", halved, "float halved = 1.0;", "halved(halved)"),
        alone(
            "110",
            &format!("uniform float halved; {halved}"),
            "",
            "halved(halved + 1.0)",
        ),
        alone("110", "", "float abs = -0.5;", "abs(abs)"),
        alone(
            "",
            &format!("const float halved = 1.0; {halved}"),
            "",
            "halved(halved)",
        ),
    ]);
}

#[test]
fn a_function_may_be_declared_in_a_function_in_1_10() {
    let later = |body, blue| {
        let (_, text) = alone("110", "struct Box { float side; };", body, blue);
        let after = "float part(float x) { return x / 4.0; } Box unit() { return Box(0.5); }";
        (String::new(), text + after)
    };
    all_draw([
        later("float part(float);", "part(2.0)"),
        later("Box unit(void);", "unit().side"),
        later(
            "float x; if (true) { float part(in float whole); x = part(2.0); }",
            "x",
        ),
    ]);
}

#[test]
fn later_keywords_are_names_in_old_versions() {
    all_draw([
        alone("110", "const float mediump = 0.5;", "", "mediump"),
        alone(
            "110",
            "float lowp(float highp) { return highp / 2.0; }",
            "",
            "lowp(1.0)",
        ),
        alone(
            "110",
            "struct Range { float lowp, highp; };",
            "",
            "Range(0.0, 0.5).highp",
        ),
        alone(
            "110",
            "",
            "float precision = 0.25, invariant = 0.25;",
            "precision + invariant",
        ),
        alone(
            "110",
            "",
            "float centroid = 0.25, mat2x3 = 0.25;",
            "centroid + mat2x3",
        ),
        alone(
            "120",
            "",
            "float uint = 0.25, smooth = 0.25;",
            "uint + smooth",
        ),
        alone(
            "120",
            "struct isampler2D { float layout; };",
            "",
            "isampler2D(0.5).layout",
        ),
        alone(
            "100",
            "",
            "float patch = 0.25, shared = 0.25;",
            "patch + shared",
        ),
    ]);
}

#[test]
fn a_comma_may_stand_in_a_constant_in_es_1_00() {
    all_draw([
        alone("100", "const float part = 0.25 + (3.0, 0.25);", "", "part"),
        alone(
            "100",
            "",
            "const vec2 part = vec2((1.0, (2.0, 0.5)), 4.0);",
            "part.x",
        ),
        alone(
            "100",
            "const float part = max((9.0, 0.5), 0.25);",
            "",
            "part",
        ),
        alone("100", "uniform float row[(1, 3)];", "", "row[2] + 0.5"),
        alone("100", "", "float row[(1, 3)]; row[2] = 0.5;", "row[2]"),
        // Outside a constant, the left side still runs.
        alone("100", "", "float x = 0.25; float y = (x += 0.25, x);", "y"),
    ]);
}

#[test]
fn an_es_extension_whose_features_are_core_needs_no_line() {
    let head = "300 es\n#extension GL_EXT_separate_shader_objects : require";
    all_draw([
        reading(head, "layout(location = 2) in vec2 uv;", "uv"),
        alone(
            "100\n#extension GL_EXT_frag_depth : require",
            "",
            "gl_FragDepthEXT = 0.25;",
            "0.5",
        ),
        alone(
            "100\n#extension GL_EXT_draw_buffers : require",
            "",
            "",
            "0.5",
        ),
    ]);
}

#[test]
fn outputs_may_share_a_location() {
    let case = |outputs: &[(&str, &str, u32)], body: &str| {
        let outputs = outputs.iter().map(|(kind, name, component)| {
            format!("layout(location = 0, component = {component}) out {kind} {name};\n")
        });
        let outputs: String = outputs.collect();
        (
            String::new(),
            format!("#version 440\n{outputs}void main() {{ {body} }}"),
        )
    };
    let singles = [0, 1, 2, 3].map(|at| ("float", &"rgba"[at..=at], at as u32));
    let cases = [
        case(&singles, "r = 0.125; g = 0.25; b = 0.5; a = 1.0;"),
        case(
            &[("vec2", "ba", 2), ("vec2", "rg", 0)],
            "rg = vec2(0.125, 0.25); ba = vec2(0.5, 1.0);",
        ),
        case(
            &[("float", "r", 0), ("vec3", "gba", 1)],
            "r = 0.125; gba = vec3(0.25, 0.5, 1.0);",
        ),
        case(
            &[("vec3", "rgb[1]", 0), ("float", "a[1]", 3)],
            "rgb[0] = vec3(0.125, 0.25, 0.5); a[0] = 1.0;",
        ),
        // No output covers alpha here, so it is 1.
        case(
            &[("vec2", "rg", 0), ("float", "b", 2)],
            "rg = vec2(0.125, 0.25); b = 0.5;",
        ),
        case(&[("vec3", "rgb", 0)], "rgb = vec3(0.125, 0.25, 0.5);"),
    ];
    all_draw_since((4, 4), cases);
}

#[test]
fn the_supplied_vertex_stage_writes_structs() {
    let tap = "struct Tap { float weight; vec2 uv; };";
    let with = |rest: &str, uv| reading("330", &format!("{tap} {rest}"), uv);
    all_draw([
        with("in Tap tap;", "tap.uv"),
        with("in Tap taps[2];", "taps[1].uv"),
        with(
            "struct Kernel { Tap left, right[2]; }; in Kernel kernel;",
            "kernel.right[1].uv",
        ),
        with("in Stream { Tap tap; } stream;", "stream.tap.uv"),
        with("in Tap first, second;", "(first.uv + second.uv) / 2.0"),
        reading("330", "in struct Tap { vec2 uv; } tap;", "tap.uv"),
        reading(
            "330",
            "const int N = 2; struct Row { vec2 uv[N + 1]; }; in Row row;",
            "row.uv[2]",
        ),
        reading(
            "300 es",
            "struct Tap { mediump vec2 uv; }; in Tap tap;",
            "tap.uv",
        ),
        reading_white(
            "330",
            "struct Ids { int color; }; flat in Ids colors;",
            "colors.color",
        ),
    ]);
}

#[test]
fn the_supplied_vertex_stage_writes_blocks() {
    all_draw([
        reading("150", "in Stream { vec2 uv; };", "uv"),
        reading("150", "in Stream { vec2 uv; } streams[2];", "streams[1].uv"),
        reading(
            "150",
            "in Near { vec2 uv; } a; in Far { vec2 uv; } b;",
            "(a.uv + b.uv) / 2.0",
        ),
        reading(
            "150",
            "in Near { vec2 uv; } a; in vec2 uv;",
            "(a.uv + uv) / 2.0",
        ),
        reading(
            "150",
            "in Stream { smooth in vec2 uv; flat int id; } s;",
            "s.uv",
        ),
        reading(
            "150",
            "in Stream { noperspective centroid vec2 uv; } s;",
            "s.uv",
        ),
        reading("400", "in Stream { sample vec2 uv; } s;", "s.uv"),
        reading(
            "410",
            "layout(location = 3) in Stream { vec2 uv; } s;",
            "s.uv",
        ),
    ]);
}

#[test]
fn the_supplied_vertex_stage_has_the_qualifiers_of_the_inputs() {
    let smooth = [
        "smooth",
        "noperspective",
        "centroid",
        "noperspective centroid",
    ];
    let versions = ["150", "330", "410"].into_iter();
    let cases = versions.flat_map(|version| {
        smooth.map(|qualifier| reading(version, &format!("{qualifier} in vec2 uv;"), "uv"))
    });
    let extended = "150\n#extension GL_ARB_gpu_shader5 : require";
    all_draw(cases.chain([
        reading("400", "sample in vec2 uv;", "uv"),
        reading(extended, "sample in vec2 uv;", "uv"),
        reading("120", "centroid varying vec2 uv;", "uv"),
        reading("300 es", "centroid in mediump vec2 uv;", "uv"),
        reading(
            "410",
            "layout(location = 7) noperspective in vec2 uv;",
            "uv",
        ),
        reading_white("330", "flat in uvec3 color;", "color.b"),
        reading_white("400", "flat in dvec3 colors[2];", "colors[1].b"),
        reading_white("400", "flat in dmat2 color;", "color[1][1]"),
    ]));
}

#[test]
fn the_supplied_vertex_stage_has_the_lengths_of_the_inputs() {
    all_draw([
        reading("330", "in vec2[3] taps;", "taps[2]"),
        reading(
            "330",
            "#define REACH 1\nin vec2 taps[2 * REACH + 1];",
            "taps[2]",
        ),
        reading("330", "in vec2 taps[min(gl_MaxDrawBuffers, 3)];", "taps[2]"),
        reading(
            "330",
            "const ivec2 GRID = ivec2(1, 3); in vec2 taps[GRID.y];",
            "taps[2]",
        ),
        reading(
            "330",
            "const float A = 9.0, B = sqrt(A); in vec2 taps[int(B + 0.5)];",
            "taps[2]",
        ),
        reading(
            "330",
            "const int W[] = int[](4, 5, 6); in vec2 taps[W.length()];",
            "taps[2]",
        ),
        reading(
            "330",
            "in vec2 uv[3]; in vec2 taps[uv.length()];",
            "taps[2]",
        ),
        reading(
            "330",
            "struct Size { int n; }; const Size S = Size(3); in vec2 taps[S.n];",
            "taps[2]",
        ),
        reading("120", "varying vec2 taps[gl_MaxLights - 5];", "taps[2]"),
        reading("120", "varying vec2 taps[];", "taps[2]"),
        reading("150", "in vec2 taps[]; in vec2 taps[4];", "taps[2]"),
        reading("150", "in Stream { vec2 taps[]; } s;", "s.taps[2]"),
    ]);
}

#[test]
fn the_supplied_vertex_stage_writes_arrays_of_arrays() {
    let extended = "150\n#extension GL_ARB_arrays_of_arrays : require";
    let cases = [
        reading("430", "in vec2 grid[2][3];", "grid[1][2]"),
        reading("430", "in vec2[3] grid[2];", "grid[1][2]"),
        reading(
            "430",
            "in Stream { vec2 grid[2][2][2]; } s;",
            "s.grid[1][1][1]",
        ),
        reading(
            "430",
            "struct Cell { vec2 uv; }; in Cell grid[2][2];",
            "grid[1][1].uv",
        ),
        reading(extended, "in vec2[2][3] grid;", "grid[1][2]"),
    ];
    all_draw_since((4, 3), cases);
}

#[test]
fn the_supplied_vertex_stage_packs_components() {
    let halves = "layout(location = 1) in vec2 uv; layout(location = 1, component = 2) in vec2 st;";
    let members = "in Stream { layout(location = 4, component = 1) vec2 uv; layout(location = 4) float u; } s;";
    let doubles = "layout(location = 0) flat in double color; layout(location = 0, component = 2) flat in double color2;";
    let counted = "const int BASE = 2; layout(location = BASE + 1, component = BASE) in vec2 uv;";
    let extended = "410\n#extension GL_ARB_enhanced_layouts : require";
    let cases = [
        reading("440", halves, "uv.x, st.y"),
        reading(extended, halves, "st.x, uv.y"),
        reading("440", members, "s.u, s.uv.y"),
        reading("440", counted, "uv"),
        reading_white("440", doubles, "color * color2"),
    ];
    all_draw_since((4, 4), cases);
}

/// An attribute that is named as a colour is white, and one that nothing feeds starts with 0.
#[test]
fn an_attribute_may_have_any_type() {
    let case = |input: &str, value: &str| {
        let globals = format!("in {input}; out float v;");
        pair(
            "410",
            [&globals, "in float v;"],
            &format!("v = float({value});"),
            "v",
        )
    };
    all_draw([
        case("ivec4 color", "0.5 * color.b"),
        case("uint color", "0.5 * color"),
        case("dvec3 color", "0.5 * color.b"),
        case("vec2 colors[2]", "0.5 * colors[1].g"),
        case("mat3 spare", "0.5 + spare[1][0]"),
    ]);
}

#[test]
fn blocks_of_two_stages_may_share_a_name() {
    let case = |[first, second]: [&str; 2], body, blue| {
        let globals = [
            format!("{first} out float v;"),
            format!("{second} in float v;"),
        ];
        pair("330", [&globals[0], &globals[1]], body, blue)
    };
    let same_instance = [
        "uniform Near { float x; } own;",
        "uniform Far { vec2 y; } own;",
    ];
    let same_block = [
        "uniform Light { uniform float x; } given; out Light { float x; } sent;",
        "in Light { float x; } sent;",
    ];
    all_draw([
        case(same_instance, "v = own.x + 0.25;", "v + own.y.t + 0.25"),
        case(
            same_block,
            "v = 0.25; sent.x = given.x + 0.25;",
            "v + sent.x",
        ),
    ]);
}

/// OpenGL 4.1 has no `binding`, and an effect chooses its own units anyway.
#[test]
fn a_binding_is_taken_on_any_context() {
    let gl = support::gl();
    for (version, first, second) in [
        ("420", "layout(binding = 1)", "layout(binding = 0)"),
        ("420", "layout(binding = 3)", "layout(binding = 3)"),
        (
            "450",
            "#define UNIT(n) layout(binding = n)\nUNIT(2)",
            "UNIT(1 + 4)",
        ),
        (
            "330\n#extension GL_ARB_shading_language_420pack : require",
            "layout(binding = 1)",
            "",
        ),
    ] {
        let globals = format!(
            "{first} uniform sampler2D a;\n{second} uniform sampler2D b;
            layout(std140, binding = 2) uniform Levels {{ float gain; }};"
        );
        let blue = "gain * (texture(a, vec2(0.5)).r - texture(b, vec2(0.5)).r)";
        let mut effect = load(&gl, &alone(version, &globals, "", blue)).unwrap();
        effect.set("a", &solid([153; 4])).unwrap();
        effect.set("b", &solid([102; 4])).unwrap();
        effect.set("gain", 2.5).unwrap();
        near(draw(&gl, &mut effect, 0.0)[0], COLOR);
    }
}

/// The text with a continuation before every `step`th character from `first`, after its first line.
fn continued(version: &str, line_end: &str, first: usize, step: usize) -> String {
    let globals =
        "#define PART(x) (x / 4.)\n/* a note */ uniform float bias; // another\nin vec2 uv;";
    let body = "int n = 0x1; n <<= 1; float x = PART(float(n++)) + 0.0e+1 + bias;";
    let text = fragment(version, globals, body, "n >= 3 && uv.x != 0.0 ? x : 0.0");
    let (head, rest) = text.split_once('\n').unwrap();
    let characters = rest
        .chars()
        .enumerate()
        .map(|(at, c)| match at % step == first {
            true => format!("\\{line_end}{c}"),
            false => c.into(),
        });
    format!("{head}\n{}", characters.collect::<String>())
}

const CONTINUATIONS: [(&str, usize, usize); 5] = [
    ("\n", 0, 1),
    ("\r\n", 0, 1),
    ("\n", 0, 3),
    ("\n", 1, 3),
    ("\n", 2, 3),
];

#[test]
fn a_line_may_be_continued_inside_any_token() {
    all_draw(["420", "300 es"].into_iter().flat_map(|version| {
        CONTINUATIONS
            .map(|(end, first, step)| (String::new(), continued(version, end, first, step)))
    }));
}

#[test]
fn a_plain_shader_may_have_such_lines_too() {
    let gl = support::gl();
    for (end, first, step) in CONTINUATIONS {
        let shader = Shader::new(&gl, Stage::Fragment, continued("420", end, first, step));
        if let Some(shader) = support::since(&gl, (4, 2), shader) {
            let interface = shader.glsl().interface(Stage::Fragment);
            assert_eq!(interface.inputs()[0].name(), "uv");
        }
    }
}

/// A Shadertoy shader in which `x` is −2, and `y` must come to −32.
fn toy(globals: &str, body: &str) -> Case {
    let text = format!(
        "{globals}\nvoid mainImage(out vec4 c, vec2 p) {{
            float x = iTime - 2.0, y = 0.0;\n{body}\nc = vec4(0.125, 0.25, y / -64.0, 1.0);
        }}"
    );
    (String::new(), text)
}

#[test]
fn a_whole_power_takes_a_negative_base_in_any_place() {
    all_draw([
        toy(
            "",
            "switch (iFrame) { case 1: break; case 0: y = pow(x, 5.0); }",
        ),
        toy("", "switch (iFrame) { case 1: default: y = pow(x, 5.0); }"),
        toy(
            "",
            "switch (int(pow(x, 5.0) - 0.5)) { case -32: y = -32.0; }",
        ),
        toy("", "y = iFrame > 0 ? 0.0 : pow(x, 5.0);"),
        toy("", "y = vec3(0, 0, -32)[int(pow(x, 6.0) / 30.0)];"),
        toy(
            "",
            "float a[3]; a[int(pow(x, 6.0) / 30.0)] = -32.0; y = a[2];",
        ),
        toy("", "float a[] = float[](0.0, pow(x, 5.0)); y = a[1];"),
        toy("", "for (float i = pow(x, 5.0); i < -0.5; i++) y--;"),
        toy("", "for (int i = 0; i < 1; y = pow(x, 5.0)) i++;"),
        toy("", "do y--; while (y > pow(x, 5.0) + 0.5);"),
        toy("", "const float ONE = 1.0; y = ONE * pow(x, 5.);"),
        toy("", "y = pow(pow(x, 5.0) / 16.0, 5.0);"),
        toy(
            "float fifth(const float x) { return pow(x, 5.0); }",
            "y = fifth(x);",
        ),
        toy(
            "struct Term { float value; };",
            "y = Term(pow(x, 5.0)).value;",
        ),
        toy("#define FIFTH(v) pow(v, 5.0)", "y = FIFTH(x);"),
        toy("#define SAME(v) (v)", "y = SAME(pow(x, 5.0));"),
        toy("", "{ float pow = 1.0; y = pow - 1.0; } y += pow(x, 5.0);"),
    ]);
}

#[test]
fn a_power_of_constants_stays_a_constant() {
    all_draw([
        toy("const float BIG = pow(2.0, 5.0);", "y = -BIG;"),
        toy("", "const float BIG = pow(2.0, 5.0); y = -BIG;"),
        toy(
            "",
            "float a[int(pow(2.0, 5.0) + 0.5)]; y = -float(a.length());",
        ),
        toy(
            "",
            "switch (iFrame + 32) { case int(pow(2.0, 5.0) + 0.5): y = pow(x, 5.0); }",
        ),
        toy("float big = pow(2.0, 5.0);", "y = -big;"),
    ]);
}

/// Shaders that nest `depth` deep, each in another way. All of them draw [`COLOR`].
fn nested(depth: usize) -> Vec<String> {
    let around = |open: &str, middle: &str, close: &str| {
        format!("{}{middle}{}", open.repeat(depth), close.repeat(depth))
    };
    let values = [
        around("zero + ", "0.5", ""),
        around("(", "0.5 + zero", ")"),
        around("abs(", "0.5 + zero", ")"),
        around("- - ", "0.5 + zero", ""),
        around("zero > 1.0 ? 0.0 : ", "0.5", ""),
        around("", "vec2(0.5, zero)", ".xy") + ".x",
        format!("0.5 + float({})", around("ids[", "0", "]")),
    ];
    let statements = [
        around("{", "x = 0.5;", "}"),
        around("x = ", "0.5;", ""),
        around("if (zero < 1.0) ", "x = 0.5;", ""),
        around("if (zero > 1.0) x = 0.0; else ", "x = 0.5;", ""),
    ];
    let bodies = values.into_iter().map(|value| format!("x = {value};"));
    let globals = "uniform float zero; uniform int ids[2]; float x = 0.0;";
    let texts = bodies.chain(statements);
    texts
        .map(|body| fragment("330", globals, &body, "x"))
        .collect()
}

#[test]
fn nesting_as_deep_as_real_shaders_have_is_taken() {
    let sum = nested(1000).swap_remove(0);
    all_draw(
        nested(40)
            .into_iter()
            .chain([sum])
            .map(|text| (String::new(), text)),
    );
}

#[test]
fn nesting_that_would_overflow_a_stack_is_refused() {
    if !support::in_own_process(&[]) {
        return;
    }
    let gl = support::gl();
    // Each macro makes a sum ten times as long as the one before it.
    let tenfold = |n: usize| format!("#define S{} {}\n", n + 1, format!("S{n} ").repeat(10));
    let macros: String = (0..5).map(tenfold).collect();
    let globals = format!("uniform float zero;\n#define S0 + zero\n{macros}");
    let expanded = fragment("330", &globals, "", "0.5 S5");
    for text in nested(30_000).into_iter().chain([expanded]) {
        fails(Effect::new(&gl, &text), ErrorKind::Limit, &[]);
        fails(
            Shader::new(&gl, Stage::Fragment, &text),
            ErrorKind::Limit,
            &[],
        );
    }
}

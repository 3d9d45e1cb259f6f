//! The upgrader's text, with no context. tests/dialects has what the text then draws.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;

use super::upgrade;
use crate::source::lexer::Lexer;
use crate::source::{Expanded, Source, Stage};

pub(crate) fn seeded(cases: u32) -> ProptestConfig {
    ProptestConfig {
        cases,
        rng_seed: RngSeed::Fixed(7),
        failure_persistence: None,
        ..ProptestConfig::default()
    }
}

fn upgraded(text: &str, newest: u32) -> Expanded {
    let shader = Source::new("a.frag", text).expand().unwrap();
    upgrade(&[(Stage::Fragment, shader)], newest, None)
        .unwrap()
        .remove(0)
        .1
}

fn dissolved(shader: Expanded) -> Expanded {
    super::dissolve_blocks(&[(Stage::Fragment, shader)])
        .unwrap()
        .remove(0)
        .1
}

/// What the compiler sees, with one space between words.
fn code(shader: &Expanded) -> String {
    shader.tree().root().code()
}

#[track_caller]
fn becomes(text: &str, expected: &str) {
    let expected: Vec<_> = Lexer::new(expected)
        .significant()
        .map(|token| token.text)
        .collect();
    let code = code(&upgraded(text, 450));
    assert!(code.ends_with(&expected.join(" ")), "{code}");
}

#[test]
fn the_version_moves_only_if_it_must() {
    for (from, newest, to) in [
        ("", 410, 410),
        ("#version 100", 450, 450),
        ("#version 120", 460, 460),
        ("#version 320 es", 410, 410),
        ("#version 150", 450, 150),
        ("#version 330 compatibility", 450, 330),
        ("#version 460 core", 410, 410),
        ("#version 999", 450, 999),
    ] {
        let shader = upgraded(from, newest);
        assert_eq!(shader.version(), Some(to), "{from}");
        assert!(!shader.text().contains("compatibility"));
    }
}

#[test]
fn comments_and_longer_names_are_left_alone() {
    let text = "#version 120\nfloat sample, samples; // sample texture2D\nfloat my_gl_FragColor;";
    let expected = "float glowline_sample, samples; // sample texture2D\nfloat my_gl_FragColor;\n";
    assert_eq!(
        upgraded(text, 450).text(),
        format!("#version 450\n{expected}")
    );
}

#[test]
fn a_word_may_be_a_keyword_and_a_name_in_one_text() {
    becomes(
        "#version 130\nflat in int id; layout(shared) uniform B { int flat, shared; };",
        "flat in int id; layout(shared) uniform B { int glowline_flat, glowline_shared; };",
    );
    becomes(
        "#version 120\nstruct patch { int a; }; patch b;",
        "glowline_patch b;",
    );
}

#[test]
fn only_the_calls_of_an_own_function_follow_it() {
    becomes(
        "float a = round(1.); float round(float x) { return texture(s, p).x; } \
         float texture(vec2 p) { return round(texture(s, p).x + texture(p)); }",
        "float a = round(1.); float glowline_round(float x) { return texture(s, p).x; } \
         float glowline_texture(vec2 p) { return glowline_round(texture(s, p).x + glowline_texture(p)); }",
    );
}

#[test]
fn a_macro_is_written_out_only_where_that_is_safe() {
    becomes(
        "#define D(x) float x, y\nvoid f() { D(a); }",
        "{ float a = float(0), y = float(0); }",
    );
    becomes(
        "#define E float e;\nvoid f() { E }",
        "{ float e = float(0); }",
    );
    // Written out, `t` would be expanded twice.
    becomes(
        "#define t (t + 1.)\n#define E float e; x = t;\nvoid f() { E }",
        "{ float e; x = (t + 1.); }",
    );
    // The comma would split the argument.
    becomes(
        "#define ID(x) x\n#define E float a, b;\nvoid f() { ID(E) }",
        "{ float a, b; }",
    );
}

#[test]
fn what_only_the_driver_can_read_is_not_zeroed() {
    let either = |a: &str, b: &str| format!("#ifdef GL_X\n{a}\n#else\n{b}\n#endif\n");
    becomes(
        &(either("#define IN in", "#define IN flat in") + "IN float a;"),
        "IN float a;",
    );
    becomes(
        &(either("void f() {", "void f(int a) {") + "} float b[2];"),
        "} float b[2];",
    );
}

#[test]
fn a_mistake_before_a_block_is_left_for_the_driver() {
    let shader = upgraded(
        "uniform A { int a; }; float unended uniform B { int b; };",
        450,
    );
    let code = code(&dissolved(shader));
    assert_eq!(
        code,
        "uniform int a ; float unended uniform B { int b ; } ;"
    );
}

#[test]
fn a_member_called_main_keeps_its_name_when_main_is_wrapped() {
    let text = "#version 410\nout vec3 c; struct S { vec3 main; } s; void main() { c = s.main; }";
    let shader = super::make_opaque(&upgraded(text, 450), false).unwrap();
    assert!(code(&shader).contains("vec3 main ; } s ; void glowline_shade ( ) { c = s . main ; }"));
}

#[test]
fn constants_keep_the_built_in_pow() {
    becomes(
        "const float a = 2.; float g = pow(a, 3.); void f() { const float c = pow(a, 3.); x = pow(a, 3.) + pow(a, .5); }",
        "float g = pow(a, 3.); void f() { const float c = pow(a, 3.); x = glowline_oddPower(a, 3.) + pow(a, .5); }",
    );
}

#[test]
fn structs_that_double_at_every_level_do_not_blow_up() {
    let levels: String = (1..60)
        .map(|n| format!("struct S{n} {{ S{} a, b; }};", n - 1))
        .collect();
    let text = format!(
        "struct S0 {{ int a; }}; {levels} void main() {{ {} }}",
        "S59 s; S9 t;".repeat(999)
    );
    assert!(upgraded(&text, 450).text().len() < 8 << 20);
}

const MODERN: [&str; 16] = [
    "layout(location = 0) flat in int id;",
    "sample in vec2 at;",
    "layout(std430, binding = 1) readonly buffer Data { float values[]; };",
    "layout(shared, row_major) uniform Block { mat4 m; } block;",
    "subroutine vec4 Shade(vec3 n); subroutine uniform Shade shade;",
    "precise float exact; invariant gl_Position;",
    "float round(float x, float step) { return round(x / step) * step; }",
    "vec4 texture2D(sampler2D s, vec2 p) { return texture(s, p); }",
    "void split(out float a) { float b, c[2]; a = pow(b, 3.0); }",
    "void pick(int n) { switch (n) { default: break; } if (n > 0) ; else switch (n) {} }",
    "flat in double[2] wide; uniform highp sampler2D picture;",
    "\n#ifdef GL_ES\nvarying vec2 old; float sample = gl_FragColor.x;\n#endif\n",
    "\n#define varying in\nvarying vec2 uv;\n",
    "\n#if __VERSION__ < 130\n#define texture texture2D\n#endif\n",
    "// attribute, gl_Vertex \\\n and more\n",
    "struct Light { vec3 at; }; Light lights[2];",
];

const SOUP: [&str; 44] = [
    "float",
    "vec3",
    "S",
    "struct",
    "uniform",
    "varying",
    "const",
    "out",
    "void",
    "main",
    "a",
    "b",
    "sample",
    "round",
    "pow",
    "layout",
    "precision",
    "highp",
    "gl_TexCoord",
    "gl_FragData",
    "gl_LightSource",
    "texture2D",
    "(",
    ")",
    "[",
    "]",
    "{",
    "}",
    ",",
    ";",
    ";",
    "=",
    "3",
    "M",
    "F(",
    "\\\n",
    "\n#define M ",
    "\n#define F(a) ",
    "\n",
    "\n#ifdef GL_X\n",
    "\n#endif\n",
    "##",
    "void main() {",
    "uniform B {",
];

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn valid_modern_glsl_comes_out_as_it_went_in(parts in vec(select(&MODERN[..]), 0..8)) {
        let text = format!("#version 430 core\n{}\n", parts.join(" "));
        let shader = upgraded(&text, 450);
        prop_assert_eq!(shader.text(), text);
    }

    #[test]
    fn any_text_is_upgraded_and_keeps_its_places(
        start in select(&["", "#version 110\n", "#version 300 es\n", "#version 400\n"][..]),
        parts in vec(select(&SOUP[..]), 0..40),
    ) {
        let text = format!("{start}{} ;\n\n  landmark", parts.join(" "));
        let shader = dissolved(upgraded(&text, 410));
        // An open call of a macro swallows it, and that may be written out.
        if let Some(at) = shader.text().rfind("\n  landmark") {
            let place = shader.locate(at + 3..at + 4);
            prop_assert_eq!((place.file(), place.line(), place.column()), ("a.frag", text.lines().count() as u32, 3));
        } else {
            prop_assert!(text.contains("#define F(a)") || text.contains("uniform"));
        }
    }

    /// However the declarations are spelt, each name without a value gets one, and nothing else changes.
    #[test]
    fn every_bare_variable_is_zeroed(
        statements in vec((0..4_usize, vec(any::<bool>(), 1..4)), 1..6),
    ) {
        let (mut text, mut expected) = (String::new(), String::new());
        for (n, (spelling, names)) in statements.iter().enumerate() {
            let list = |zero: &str| {
                let one = |(i, has_value): (usize, &bool)| format!("v{n}_{i}{}", if *has_value { " = f(a, b)" } else { zero });
                names.iter().enumerate().map(one).collect::<Vec<_>>().join(", ")
            };
            text += &match spelling {
                0 => format!("vec2 {};", list("")),
                1 => format!("TYPE /* , */ {};", list("")),
                2 => format!("\n#define ALL{n} vec2 {};\nALL{n} ", list("")),
                _ => format!("\n#define SOME{n}(T) T {}\nSOME{n}(TYPE);", list("")),
            };
            expected += &format!("vec2 {};", list(" = vec2(0)"));
        }
        becomes(&format!("#define TYPE vec2\nvoid g() {{ {text} }}"), &format!("void g() {{ {expected} }}"));
    }
}

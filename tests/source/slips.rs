//! Mistakes given to the real driver. In each case, `§` marks where the message must point.

use glowline::{Context, Diagnostic, ErrorKind, Program, Shader, Source, Stage};

use crate::{place, support};

/// Compiles `marked` as an include, checks the place of the first error, and gives all of them.
#[track_caller]
fn errors(gl: &Context, version: u32, marked: &str) -> Vec<Diagnostic> {
    let main = format!(
        "// A title.\n#version {version}\n#line 50 2\nin vec2 UV;\nuniform sampler2D Texture;\nout vec4 color;\n@include slip\n"
    );
    let source = Source::new("main", main)
        .embed("slip", marked.replace('§', ""))
        .define("EXTRA", 1);
    let error = Shader::new(gl, Stage::Fragment, source).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Compile, "{error}");
    let before: Vec<&str> = marked.split_once('§').unwrap().0.split('\n').collect();
    let expected = format!(
        "slip:{}:{}",
        before.len(),
        before.last().unwrap().chars().count() + 1
    );
    assert_eq!(place(&error.diagnostics()[0]), expected, "{error}");
    error.diagnostics().to_vec()
}

fn assert_help(version: u32, cases: &[(&str, &str)], wrap: impl Fn(&str) -> String) {
    let gl = support::gl();
    for (marked, help) in cases {
        let first = errors(&gl, version, &wrap(marked)).remove(0);
        assert!(
            first.help().is_some_and(|text| text.contains(help)),
            "{help:?} is not in:\n{first}"
        );
    }
}

fn in_main(code: &str) -> String {
    format!("void main() {{\n    {code}\n}}")
}

#[test]
#[ignore = "needs Mesa's compiler, for its messages"]
fn the_slips_of_the_listings_say_how_to_mend_them_on_mesa() {
    let cases = [
        ("float a = sin(§1,5 * UV.x);", "write `1.5`"),
        ("float a = UV.x * §1,5;", "write `1.5`"),
        ("vec2 a = vec2(§0,5, 0,25);", "write `0.5`"),
        ("vec3 c = §vec3(UV.x, UV.x, UV.x, 1.0);", "takes 3 values"),
        ("vec3 c = §vec3(1,0,0,1);", "make it a `vec4`"),
        ("color = §red;", "`const vec4 red"),
        ("color.r = §clam(UV.x, 0.0, 1.0);", "did you mean `clamp`?"),
        (
            "vec3 n = vec3(1), l = n;\n vec3 r = reflect(§-1, n);",
            "did you mean `-l`",
        ),
        ("vec4 §sample = vec4(1);", "reserved word"),
        ("float a = abs(1.0), §filter;", "reserved word"),
        (
            "vec4 texture;\n color = §texture(Texture, UV);",
            "hides the function `texture`",
        ),
    ];
    assert_help(400, &cases, in_main);
    let cases = [
        ("uniform vec2 A, B§; C, D;", "write `,`"),
        ("uniform vec2 A§;\n             B;", "write `,`"),
        ("uniform vec2 A§,\nuniform vec2 B;", "ends with `;`"),
    ];
    assert_help(400, &cases, str::to_owned);
}

#[test]
#[ignore = "needs Mesa's compiler, for its messages"]
fn what_another_version_has_is_named_on_mesa() {
    assert_help(
        400,
        &[("float k[3] = {§1.0, 2.0, 1.0};", "`#version 420`")],
        in_main,
    );
    let cases = [
        ("color = §texture2D(Texture, UV);", "call `texture`"),
        ("§gl_FragColor = vec4(1);", "`out vec4 color;`"),
    ];
    if support::gl().version() >= (4, 2) {
        assert_help(420, &cases, in_main);
    }
}

#[test]
#[ignore = "needs Mesa's compiler, for its messages"]
fn everyday_mistakes_get_help_too_on_mesa() {
    let cases = [
        ("color = texture(§Textrue, UV);", "did you mean `Texture`?"),
        ("color = §gl_Fragcoord;", "did you mean `gl_FragCoord`?"),
        ("color.r = §EXTAR;", "did you mean `EXTRA`?"),
        ("color.r = §lerp(0.0, 1.0, UV.x);", "`mix`"),
        ("{ float a = 1.0; }\n color.r = §a;", "further out"),
        ("§Vec3 a;", "did you mean `vec3`?"),
        ("float a = §1.0\n    float b;", "`;` is missing"),
        ("§vec3 c = texture(Texture, UV);", "`.xyz`"),
        ("color = §vec4(UV, 1.0);", "takes 4 values"),
    ];
    assert_help(400, &cases, in_main);
    let cases = [
        (
            "void main() { §late(); }\nvoid late() {}",
            "above its first use",
        ),
        ("void main() §{\n if (true) { }", "`}` is missing"),
        ("§1 void main() {\n2 color = vec4(1);\n3 }", "line numbers"),
        (
            "#ifndef GL_NO_SUCH_EXTENSION\nfloat a = §−1.0;\n#endif",
            "replace it with `-`",
        ),
        (
            "#ifndef GL_NO_SUCH_EXTENSION\n#include §<gone>\n#endif",
            "search_path",
        ),
    ];
    assert_help(400, &cases, str::to_owned);
}

#[test]
#[ignore = "needs Mesa's compiler, for its messages"]
fn columns_survive_spaces_comments_and_macros_on_mesa() {
    let gl = support::gl();
    let macros = "#define A_LONG_NAME 1.0 // one\n#define SUM(a, b) (a   +   b + a)\n";
    for code in [
        "\t\tcolor.r   =   /* šíře */   UV.x +   UV.§z;",
        "/* one\n two */ color.r = UV.x + \\\n   §nothing;",
        "color.r = A_LONG_NAME + SUM(A_LONG_NAME,  UV.x) + float(§true + 1) + UV.y;",
    ] {
        let errors = errors(&gl, 400, &format!("{macros}{}", in_main(code)));
        assert!(errors.len() <= 2, "{errors:#?}");
    }
}

#[test]
#[ignore = "needs Mesa's compiler, for its messages"]
fn one_unknown_name_is_one_error_on_mesa() {
    let errors = errors(
        &support::gl(),
        400,
        &in_main("color = vec4(1) * abs(§nothing * 2.0 + 1.0);"),
    );
    assert_eq!(errors.len(), 1, "{errors:#?}");
}

#[test]
#[ignore = "needs Mesa's compiler, for its messages"]
fn a_link_error_shows_the_declarations_that_it_names_on_mesa() {
    let gl = support::gl();
    for (output, input) in [
        ("uniform float a;", "uniform int a;"),
        ("out float a;", "flat in float a;"),
        ("uniform B { float a; };", "uniform B { float a, b; };"),
    ] {
        let vertex = Source::new(
            "a.vert",
            format!("#version 410\n{output}\nvoid main() {{ gl_Position = vec4(a); }}"),
        );
        let fragment = Source::new(
            "a.frag",
            format!("#version 410\nout vec4 c;\n{input}\nvoid main() {{ c = vec4(a); }}"),
        );
        support::fails(
            Program::new(&gl, vertex, fragment),
            ErrorKind::Link,
            &["a.vert:2:", "a.frag:3:"],
        );
    }
}

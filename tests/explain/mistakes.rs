//! Each mistake that the text shows gets one warning at its line, and its mended twin gets none.

use glowline::{Diagnostic, Effect};

use crate::support::gl;
use crate::{COVER, program};

#[track_caller]
fn assert_one(warnings: &[Diagnostic], line: u32, words: &str, text: &str) {
    let is_it = |one: &Diagnostic| one.line() == Some(line) && one.message().contains(words);
    assert!(
        matches!(warnings, [one] if is_it(one)),
        "{text}\n{warnings:#?}"
    );
}

/// Splits `a «wrong|right» b` into its two texts, and gives the line of the `@`, less one.
fn twins(text: &str) -> (String, String, u32) {
    let line = text[..text.find('@').unwrap()].matches('\n').count() as u32;
    let text = text.replace('@', "");
    let (before, rest) = text.split_once('«').unwrap();
    let (both, after) = rest.split_once('»').unwrap();
    let (wrong, right) = both.split_once('|').unwrap();
    let [wrong, right] = [wrong, right].map(|part| format!("{before}{part}{after}"));
    (wrong, right, line)
}

#[test]
fn mistakes_of_a_fragment_shader() {
    let gl = gl();
    for (text, words) in [
        (
            "@\nvoid main() { «|color = vec4(1);» }",
            "`color` is never written",
        ),
        (
            "void main() {\n@«vec4 |»color = vec4(1); }",
            "hides the output",
        ),
        (
            "void main() { color = vec4(0);\nif (uv.x > 0.5) { @«vec4 |»color = vec4(1); } }",
            "hides",
        ),
        (
            "void main() {\n@color.rgb = vec3(1); «|color.a = 1;» }",
            "alpha of `color`",
        ),
        (
            "void main() { vec4 c; c.rgb = vec3(1); «|c.a = 1;»\n@color = c; }",
            "alpha of `c`",
        ),
        (
            "void main() { float f«| = 1»;\n@color = vec4(f); }",
            "`f` is used uninit",
        ),
        (
            "void main() { vec2 v; v.x = 1;\n@color = vec4(v.«y|x»); }",
            "`v.y` is used uninit",
        ),
        (
            "void main() { float s«| = 0»; for (int i = 0; i < 3; i++)\n@s += uv.x; color = vec4(s); }",
            "`s`",
        ),
        (
            "void main() { float s«| = 0»; for (int i = 0; i < 3; i++)\n@s = s + 1; color = vec4(s); }",
            "`s`",
        ),
        (
            "void main() { color = vec4(0);\n@for (int i«| = 0»; i < 3; i++) color += 0.1; }",
            "`i`",
        ),
        (
            "void main() { «|color = vec4(0);»\n@color += vec4(uv, 0, 1); }",
            "`color` is used uninit",
        ),
        (
            "«|uniform »float gain;\nvoid main() { @color = vec4(gain); }",
            "`gain`",
        ),
        (
            "void dim(«out|inout» vec4 c) {\n@c *= 0.5; } void main() { color = vec4(1); dim(color); }",
            "`c`",
        ),
        (
            "void main() {\n@float half_ = «1|1.0» / 2; color = vec4(half_); }",
            "`1 / 2` divides",
        ),
        (
            "void main() {\n@color = vec4(uv.x * («16|16.0» / 9)); }",
            "so it is 1",
        ),
        (
            "void main() { float f; if (uv.x > 0.5) f = 1; «|else f = 0;»\n@color = vec4(f); }",
            "is not taken",
        ),
        (
            "uniform sampler2D T; void main() {\n@vec2 texel = «1|1.0» / textureSize(T, 0); color = texel.xyxy; }",
            "divides",
        ),
        (
            "void main() {\n@color = vec4(pow(uv.x, «1|1.» / 3)); }",
            "so it is 0",
        ),
        (
            "float f(float x) { return x; } void main() {\n@color = vec4(f(-«3|3.» / 4)); }",
            "so it is 0",
        ),
        (
            "void main() { color = vec4(0); for (int i = 0; i < 8; i++)\n@color += «i|float(i)» / 8; }",
            "`i / 8`",
        ),
        (
            "void main() { color = vec4(1);\n@color.r = 0«,|.»5; }",
            "`0,5` is two numbers",
        ),
        (
            "void main() {\n@color = vec4(uv.x * (1«,|.»25)); }",
            "`1,25`",
        ),
        (
            "void main() {\n@color = vec4(uv * «|vec2»(0.5, 0.25), 0, 1); }",
            "only the last counts",
        ),
    ] {
        let (wrong, right, line) = twins(&format!("in vec2 uv; out vec4 color; {text}"));
        assert_one(
            program(&gl, COVER, &wrong).warnings(),
            line + 2,
            words,
            &wrong,
        );
        assert!(program(&gl, COVER, &right).warnings().is_empty(), "{right}");
    }
}

#[test]
fn mistakes_of_a_vertex_shader() {
    let gl = gl();
    let fragment = "in vec2 uv; out vec4 color; void main() { color = vec4(uv, 0, 1); }";
    for (text, words) in [
        (
            "\n@void main() { uv = p.xy; «|gl_Position = p;» }",
            "`gl_Position` is never",
        ),
        (
            "void main() { uv = p.xy;\n@gl_Position«.xyz = p.xyz| = p»; }",
            "the w of",
        ),
        (
            "void main() { gl_Position = p;\n@«vec2 |»uv = p.xy; }",
            "hides the output",
        ),
        (
            "@\nvoid main() { gl_Position = p; «|uv = p.xy;» }",
            "`uv` is never written",
        ),
    ] {
        let (wrong, right, line) = twins(&format!("in vec4 p; out vec2 uv; {text}"));
        let mut warnings = program(&gl, &wrong, fragment).warnings().to_vec();
        // A linker may add its own word on a varying, with no help.
        warnings.retain(|one| one.help().is_some());
        assert_one(&warnings, line + 2, words, &wrong);
        assert!(program(&gl, &right, fragment).warnings().is_empty());
    }
}

#[test]
fn dialects_get_them_at_the_users_own_lines() {
    let gl = gl();
    for (text, words) in [
        (
            "void main() {\n@gl_FragColor«.rgb = vec3| = vec4»(1.0); }",
            "alpha of `gl_FragColor`",
        ),
        (
            "@void mainImage(out vec4 o, vec2 p) {\nvec4 c = vec4(p, 0, 1); «|o = c;» }",
            "`o` is never",
        ),
        (
            "#version 330\nout vec3 c; void main() {\n@«vec3 |»c = vec3(1); }",
            "hides the output",
        ),
        (
            "«#version 120|»\nvoid main() { float f;\n@gl_FragColor = vec4(f); }",
            "`f` is used",
        ),
        (
            "#version 410\n@uniform mat2 Turn«| = mat2(1)»; out vec4 c; void main() { c = vec4(Turn); }",
            "`Turn`",
        ),
    ] {
        let (wrong, right, line) = twins(text);
        assert_one(
            Effect::new(&gl, &wrong).unwrap().warnings(),
            line + 1,
            words,
            &wrong,
        );
        assert!(
            Effect::new(&gl, &right).unwrap().warnings().is_empty(),
            "{right}"
        );
    }
}

#[test]
fn sound_code_that_looks_alike_gets_none() {
    let gl = gl();
    for body in [
        "float f; if (uv.x > 0) f = 1; else f = 2; color = vec4(f);",
        "float whole; color = vec4(modf(uv.x, whole)); color.g = whole;",
        "float last; color = vec4(0); for (int i = 0; i < 3; i++) { if (i > 0) color += last; last = i; }",
        "float a[3]; color = vec4(a.length());",
        "const int N = 5; color = vec4(N / 2, 4 / 2, 0, 1); int i = 7 / 2; color.b = i;",
        "int j = 0; for (int i = 0; i < 2; i++, j++) {} color = vec4(0,5,j,1);",
        "color = vec4(uv.x * 1 / 2); { vec3 color = vec3(1); gl_FragDepth = color.r; }",
        "color = vec4(1 % 3, 1 / 3, 0, 1);",
        "float f; if (uv.x > 0) f = 1; color = vec4(uv.x > 0 ? f : 0);",
        "color.xy = uv; color.ba = vec2(1);",
    ] {
        let fragment = format!("in vec2 uv; out vec4 color; void main() {{ {body} }}");
        let program = program(&gl, COVER, &fragment);
        // Mesa's own guess at a variable with no value is less careful, and has no help.
        let ours = program.warnings().iter().filter(|one| one.help().is_some());
        assert_eq!(ours.count(), 0, "{body}\n{:#?}", program.warnings());
    }
    let zeroed = "vec3 unused[2]; void mainImage(out vec4 o, vec2 p) { float f; o = vec4(f); }";
    assert!(Effect::new(&gl, zeroed).unwrap().warnings().is_empty());
    for builtin in glowline::effect::builtins() {
        let effect = Effect::builtin(&gl, builtin.name()).unwrap();
        assert!(effect.warnings().is_empty(), "{}", builtin.name());
    }
}

#[test]
fn every_use_of_a_name_that_lacks_its_type_gets_the_same_advice() {
    let text = "#version 410\nout vec4 c; vec2 f() { return vec2(1); }
        void main() { a = vec3(1);\nb = f();\nc = vec4(a, 1);\nc.xy = 2 * b; }";
    let error = Effect::new(&gl(), text).unwrap_err().to_string();
    assert!(
        !error.contains("float a") && !error.contains("float b"),
        "{error}"
    );
}

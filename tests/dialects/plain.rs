//! Plain GLSL of every version, and glslViewer's conventions.

use glowline::effect::{Loader, Moment};
use glowline::{Effect, Source};

use crate::kit::*;
use crate::support;

#[test]
fn every_version_draws_the_same() {
    let gl = support::gl();
    let old =
        "varying vec2 v_texcoord; void main() { gl_FragColor = texture2D(u_tex0, v_texcoord); }";
    let new =
        "in vec2 v_texcoord; out vec4 color; void main() { color = texture(u_tex0, v_texcoord); }";
    let versions = [
        (
            old,
            &["", "100", "110", "120", "150 compatibility", "420"][..],
        ),
        (
            new,
            &[
                "", "130", "140", "150", "300 es", "320 es", "330 core", "410", "460",
            ],
        ),
    ];
    for (body, versions) in versions {
        for version in versions {
            let line = if version.is_empty() {
                String::new()
            } else {
                format!("#version {version}")
            };
            let precision =
                "#ifdef GL_ES\nprecision mediump float; precision lowp sampler2D;\n#endif";
            let text =
                format!("// A comment.\n{line}\n{precision}\nuniform sampler2D u_tex0;\n{body}");
            let mut effect = Effect::new(&gl, text).unwrap();
            effect.set("u_tex0", &steps()).unwrap();
            near(draw(&gl, &mut effect, 0.0)[6], [0.4, 1.0, 0.0, 1.0]);
        }
    }
}

#[test]
fn es_sees_its_own_macros_and_extensions() {
    let text = "#version 100
        #extension GL_OES_standard_derivatives : require
        #extension GL_EXT_shader_texture_lod : require
        #extension GL_EXT_frag_depth : require
        precision highp float;
        uniform sampler2D picture;
        void main() {
        #if defined(GL_ES) && defined(GL_OES_standard_derivatives) && GL_FRAGMENT_PRECISION_HIGH
            float alpha = texture2DLodEXT(picture, vec2(0.5), 0.0).a;
            gl_FragColor = vec4(float(__VERSION__), dFdx(gl_FragCoord.x), 0.0, alpha);
            gl_FragDepthEXT = 0.5;
        #endif
        }";
    near(first_pixel(&support::gl(), text), [100.0, 1.0, 0.0, 1.0]);
}

#[test]
fn es_packs_halves_on_any_context() {
    let text = "#version 300 es
        uniform vec2 v; out vec4 color;
        void main() {
            bvec2 same = bvec2(packHalf2x16(v) == 0xc100_3800u, packSnorm2x16(v) == 0x8001_4000u);
            color = vec4(same, unpackHalf2x16(0xc100_0200u).y + 32768. * unpackHalf2x16(0x0200u).x,
                unpackSnorm2x16(0x8000_0000u).y);
        }";
    let gl = support::gl();
    let mut effect = Effect::new(&gl, text.replace('_', "")).unwrap();
    effect.set("v", [0.5, -2.5]).unwrap();
    near(draw(&gl, &mut effect, 0.0)[0], [1.0, 1.0, -1.5, -1.0]);
}

#[test]
fn names_that_later_glsl_took_keep_working() {
    let gl = support::gl();
    let text = "#version 120
        uniform sampler2D texture, input;
        uniform float filter = 1.0 / 4.0, sample;
        struct patch { float buffer, packed; };
        #define HALF(shared) (shared * sample)
        float round(float x) { return x + 10.0; }
        vec2 textureSize(float flat) { return vec2(flat); }
        void main() {
            patch common = patch(filter, HALF(6.0));
            float active = texture2D(texture, vec2(0.5)).r + texture2D(input, vec2(0.5)).r;
            gl_FragColor = vec4(common.buffer, common.packed, round(textureSize(0.3).x), active);
        }";
    let mut effect = Effect::new(&gl, text).unwrap();
    assert_eq!(effect.inputs().collect::<Vec<_>>(), ["texture", "input"]);
    effect.set("sample", 0.5).unwrap();
    effect.set("texture", &solid([51, 0, 0, 0])).unwrap();
    effect.set("input", &solid([102, 0, 0, 0])).unwrap();
    near(draw(&gl, &mut effect, 0.0)[0], [0.25, 3.0, 10.3, 0.6]);
}

#[test]
fn an_overload_does_not_hide_the_built_in() {
    let text = "vec3 pow(vec3 x, float y) { return vec3(pow(x.x, y), pow(x.yz, vec2(y))); }
        float max(vec2 v) { return max(v.x, v.y); }
        int mod(int a, int b) { return 7; }
        const float K = mod(5.0, 3.0);
        void main() { gl_FragColor = vec4(pow(vec3(4.0), 0.5).z, max(vec2(1, 3)), mod(1, 1), mod(5.5, K)); }";
    near(first_pixel(&support::gl(), text), [2.0, 3.0, 7.0, 1.5]);
}

#[test]
fn a_shaders_own_shims_keep_working() {
    let text = "#if __VERSION__ >= 130
        #define varying in
        #define texture2D texture
        out vec4 result;
        #define gl_FragColor result
        #endif
        varying vec2 uv; uniform sampler2D picture;
        void main() { gl_FragColor = vec4(uv, 0.0, texture2D(picture, uv).a); }";
    near(first_pixel(&support::gl(), text), [0.125, 0.25, 0.0, 1.0]);
}

#[test]
fn errors_stay_at_the_users_line_and_column() {
    let gl = support::gl();
    let text = "#define A 1.0 + \\\n 2.0\nvoid main() {\n  float sample, b; gl_FragColor = vec4(sample, A, b, wrong);\n}";
    assert_eq!(place_of_error(&gl, "old.frag", text), "old.frag:4:54");
}

#[test]
fn glsl_viewers_uniforms_are_fed() {
    let gl = support::gl();
    let text = "uniform float u_time; uniform vec2 u_resolution, u_mouse, u_tex0Resolution;
        uniform sampler2D u_tex0; uniform vec4 u_viewport;
        void main() { gl_FragColor = vec4(u_time, u_resolution.x + u_viewport.w, u_mouse.y, u_tex0Resolution.x); }";
    let mut effect = Effect::new(&gl, text).unwrap();
    effect.set("u_tex0", &solid([0; 4])).unwrap();
    assert_eq!(names(&effect), ["u_tex0"]);
    near(
        draw(&gl, &mut effect, Moment::at(2.5).pointer([3.0, 1.5], false))[0],
        [2.5, 6.0, 1.5, 1.0],
    );
}

#[test]
fn glsl_viewers_buffers_run_before_the_main_pass() {
    let gl = support::gl();
    let text = "uniform sampler2D u_buffer0; // 0.5
        uniform sampler2D u_buffer1; // 16x8
        uniform sampler2D u_doubleBuffer0;
        uniform vec2 u_resolution;
        void main() {
            float a = texture2D(u_buffer0, vec2(0.5)).x, b = texture2D(u_buffer1, vec2(0.5)).y;
            float count = texture2D(u_doubleBuffer0, vec2(0.5)).x;
        #if defined(BUFFER_0) || defined(BUFFER_1)
            gl_FragColor = u_resolution.xyxy;
        #elif defined(DOUBLE_BUFFER_0)
            gl_FragColor = vec4(count + a);
        #else
            gl_FragColor = vec4(a, b, count, 1.0);
        #endif
        }";
    let mut effect = Effect::new(&gl, text).unwrap();
    assert_eq!(effect.inputs().count(), 0);
    for frame in 1..4 {
        near(
            draw(&gl, &mut effect, f64::from(frame))[0],
            [2.0, 8.0, 2.0 * frame as f32, 1.0],
        );
    }
}

#[test]
fn glsl_viewers_last_pass_works_on_the_main_ones_picture() {
    let gl = support::gl();
    let text = "uniform sampler2D u_scene; uniform vec2 u_resolution;
        void main() {
        #ifdef POSTPROCESSING
            gl_FragColor = texture2D(u_scene, 1.0 - gl_FragCoord.xy / u_resolution).grba;
        #else
            gl_FragColor = vec4(gl_FragCoord.x, 0.25, 0.0, 1.0);
        #endif
        }";
    let mut effect = Effect::new(&gl, text).unwrap();
    assert!(effect.inputs().count() == 0 && !effect.has_feedback());
    near(draw(&gl, &mut effect, 0.0)[0], [0.25, 3.5, 0.0, 1.0]);

    let by_depth = text.replace("u_scene", "u_sceneDepth");
    let drawn = crate::kit::draw_at(&gl, &mut Effect::new(&gl, by_depth).unwrap(), 0.0, [1, 1]);
    support::fails(drawn, glowline::ErrorKind::Missing, &["u_sceneDepth"]);

    let on_cube = glowline::effect::Loader::new().mesh(glowline::Model::cube());
    let flat = text.replace("gl_FragCoord.x, 0.25", "1.0, 0.25");
    let pixels =
        crate::kit::draw_at(&gl, &mut on_cube.source(&gl, flat).unwrap(), 0.0, [17, 17]).unwrap();
    near(pixels[8 * 17 + 8], [0.25, 1.0, 0.0, 1.0]);
    near(pixels[0], [0.0, 0.0, 0.0, 1.0]);

    for (name, loader) in [("PYRAMID_0", Default::default()), ("BACKGROUND", on_cube)] {
        let text = text.replace("POSTPROCESSING", name);
        let way_out = format!("#undef {name}");
        support::fails(
            loader.source(&gl, &text),
            glowline::ErrorKind::Unsupported,
            &[&way_out],
        );
        loader.source(&gl, format!("{way_out}\n{text}")).unwrap();
    }
}

#[test]
fn an_include_may_choose_by_version() {
    let gl = support::gl();
    let library = "#ifndef FNC_FLIP\n#define FNC_FLIP
        #if !defined(__VERSION__) || __VERSION__ < 140
        mat2 inverse(mat2 m) { return mat2(m[1][1], -m[0][1], -m[1][0], m[0][0]) / (m[0][0] * m[1][1]); }
        #endif\n#endif";
    let folder = folder(&[("flip.glsl", library)]);
    for version in ["", "#version 100", "#version 120", "#version 330"] {
        let text = format!(
            "{version}\n#include \"flip.glsl\"\n#include \"flip.glsl\"
            #ifdef MODEL_VERTEX_NORMAL\nvarying vec3 v_normal;\n#endif
            void main() {{ gl_FragColor = vec4(inverse(mat2(4.0))[0][0], v_normal); }}"
        );
        let mut effect = Loader::new()
            .search_path(folder.path())
            .source(&gl, text)
            .unwrap();
        near(draw(&gl, &mut effect, 0.0)[0], [0.25, 0.0, 0.0, 1.0]);
    }
}

#[test]
fn the_members_of_uniform_blocks_are_parameters() {
    let gl = support::gl();
    let text = "#version 330
        layout(std140) uniform Look { float a, b; layout(row_major) mat2 turn; };
        uniform More { vec2 c; } more;
        out vec4 color;
        void main() { color = vec4(a, b + turn[0][0], more.c); }";
    let mut effect = Effect::new(&gl, text).unwrap();
    effect.set("b", 2.0).unwrap();
    effect.set("more.c", [3.0, 4.0]).unwrap();
    near(draw(&gl, &mut effect, 0.0)[0], [0.0, 2.0, 3.0, 4.0]);
}

#[test]
fn the_content_tells_the_dialect_and_the_name_does_not() {
    let gl = support::gl();
    for (red, text) in [
        (
            1.0,
            "/*{ \"pixelRatio\": 1 }*/ void main() { gl_FragColor = vec4(1); }",
        ),
        (
            2.0,
            "/*{}*/ void main() { gl_FragColor = RENDERSIZE.yyyy; }",
        ),
        (
            3.0,
            "vec4 transition(vec2 p) { return vec4(3); } void mainImage(out vec4 c, vec2 p) { c = transition(p); }",
        ),
        (
            4.0,
            "vec4 mainImage() { return vec4(4); } vec4 transition(vec2 p) { return mainImage() * getFromColor(p).a; }",
        ),
        (
            5.0,
            "// No mainImage or transition here.\nvoid main() { gl_FragColor = vec4(5); }",
        ),
    ] {
        let mut effect = Effect::new(&gl, Source::new("any.FS", text)).unwrap();
        assert_eq!(draw(&gl, &mut effect, 0.0)[0][0], red);
    }
}

#[test]
fn a_file_is_included_once_where_twice_would_be_an_error() {
    let gl = support::gl();
    let folder = folder(&[
        ("function.glsl", "float level() { return 0.25; }"),
        (
            "global.glsl",
            "const float LEVEL = 0.25;\n#define level() LEVEL",
        ),
        ("user.glsl", "#pragma include \"function.glsl\""),
        ("ping.glsl", "#include \"pong.glsl\""),
        (
            "pong.glsl",
            "#include \"ping.glsl\"\n#include \"function.glsl\"",
        ),
        ("template.glsl", "T level(T x) { return x; }"),
        ("step.glsl", "sum += 0.125;"),
    ]);
    let main = "uniform float u_time; void main() { gl_FragColor = vec4(level() + u_time); }";
    for head in [
        "#include \"user.glsl\"\n#include \"function.glsl\"",
        "#include \"global.glsl\"\n#include \"./global.glsl\"",
        "#  pragma  include <function.glsl> // as openFrameworks has it",
        "#include \"ping.glsl\"",
        // These two need their second time.
        "#define T float\n#include \"template.glsl\"\n#undef T\n#define T vec2\n#include \"template.glsl\"
        float level() { return level(vec2(0.25)).y; }",
        "float level() { float sum = 0.0;\n#include \"step.glsl\"\n#include \"step.glsl\"\nreturn sum; }",
    ] {
        let loader = Loader::new().search_path(folder.path());
        let mut effect = loader.source(&gl, format!("{head}\n{main}")).unwrap();
        near(draw(&gl, &mut effect, 0.0)[0], [0.25; 4]);
    }
}

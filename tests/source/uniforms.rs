use crate::expand;

/// Each uniform as `type block.name`.
fn listed(text: &str) -> Vec<String> {
    let uniforms = expand(text).uniforms();
    let described = uniforms.iter().map(|uniform| {
        let block = uniform
            .block()
            .map(|block| format!("{block}."))
            .unwrap_or_default();
        let type_name =
            uniform
                .type_name()
                .unwrap_or(if uniform.is_block() { "block" } else { "?" });
        format!("{type_name} {block}{}", uniform.name())
    });
    described.collect()
}

#[test]
fn lists_arrays_initialisers_structs_and_blocks_are_read() {
    let text = "precision highp float;
        layout(std140) uniform;
        uniform highp vec2 A = vec2(1, 2), B[2], C;
        uniform float[2] D = { 1.0, 2.0 };
        struct Light { vec3 at; };
        uniform Light Sun;
        uniform struct Fog { float density; } Haze;
        float f(in float x);
        void main() { if (true) { float local; } }
        layout(std140) uniform Camera { layout(row_major) mat4 View, Lens; } camera;
        readonly buffer Points { vec4 points[]; };
        subroutine vec3 Shade(vec3 n);
        subroutine uniform Shade Chosen;";
    let expected = "vec2 A, vec2 B, vec2 C, float D, Light Sun, Fog Haze, block Camera, mat4 Camera.View, \
        mat4 Camera.Lens, block Points, vec4 Points.points, Shade Chosen";
    assert_eq!(listed(text).join(", "), expected);
}

#[test]
fn macros_are_seen_through() {
    let text = "#define T vec3
        #define NAME(a, b) a ## b
        #define PARAMETER(type, name) uniform type NAME(u_, name);
        #define self self
        PARAMETER(T, tint) uniform T self;";
    assert_eq!(listed(text), ["vec3 u_tint", "vec3 self"]);
}

#[test]
fn undecided_branches_count_and_off_ones_do_not() {
    let text = "#version 410
        #if __VERSION__ < 400 || defined(GL_ES)
        uniform float Off;
        #endif
        #ifdef GL_ARB_x
        #define T double
        #define P highp
        uniform float Maybe;
        void main() {
        #else
        #define T float
        void main() {
        #endif
        }
        uniform T Hidden;
        uniform P vec2 Qualified;";
    assert_eq!(listed(text), ["float Maybe", "? Hidden", "vec2 Qualified"]);
}

#[test]
fn bindings_are_worked_out() {
    let shader = expand(
        "#define BASE 2\nconst int N = 3;\nlayout(binding = BASE + N) uniform sampler2D A;\nuniform sampler2D B;",
    );
    let uniforms = shader.uniforms();
    assert_eq!(
        (uniforms[0].binding(), uniforms[1].binding()),
        (Some(5), None)
    );
    assert_eq!(uniforms[0].declared_at().to_string(), "main.glsl:3:46");
}

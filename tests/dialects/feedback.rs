//! A shader's own frames, beside live inputs and across sizes.

use glowline::effect::{Moment, Panel, Scene};
use glowline::{Effect, ErrorKind, Format, Framebuffer};

use crate::kit::*;
use crate::shadertoy::{api, code, image};
use crate::support::{self, fails};

#[test]
fn a_picture_in_order_never_takes_the_place_of_the_frame_before() {
    let gl = support::gl();
    let live = steps().to_texture(&gl).unwrap();
    let target = Framebuffer::new(&gl, [8, 8], Format::Rgba32F).unwrap();
    for name in ["backbuffer", "texPreviousFrame", "ppixels"] {
        let shader = |more: &str, sum: &str| {
            let text = format!(
                "uniform sampler2D {name}{more}; uniform vec2 SourceSize;
                void main() {{ gl_FragColor = vec4(texture2D({name}, vec2(0.5)).r + 0.125, {sum}, 1); }}"
            );
            Effect::new(&gl, text).unwrap()
        };
        let copy = Effect::builtin(&gl, "copy").unwrap();
        let panel = Scene::new()
            .panel(Panel::new(shader("", "0, 0")))
            .build(&gl)
            .unwrap();
        let both = shader(", photo", "texture2D(photo, vec2(1)).r, SourceSize.x / 8.0");
        for (mut effect, [green, blue]) in [
            (copy.then(shader("", "0, 0")), [0.0; 2]),
            (panel, [0.0; 2]),
            (both, [0.6, 0.5]),
        ] {
            (0..3).for_each(|frame| effect.render(&live, &target, f64::from(frame)).unwrap());
            near(target.read().unwrap()[0], [0.375, green, blue, 1.0]);
        }
    }
}

#[test]
fn shadertoys_buffers_keep_each_pixel_when_the_size_changes() {
    let gl = support::gl();
    let at = "texelFetch(iChannel0, ivec2(p), 0)";
    let buffer = code(&format!(
        "iFrame == 0 ? vec4(p, 0, 0) : {at} + vec4(0, 0, 1, 0)"
    ));
    let input = serde_json::json!([{"id": 257, "ctype": "buffer", "channel": 0}]);
    let pass = serde_json::json!({"type": "buffer", "code": buffer, "inputs": input, "outputs": [{"id": 257}]});
    let export = api(serde_json::json!([pass, image(at, input)])).to_string();
    let tabs = folder(&[("Image.glsl", &code(at)), ("Buffer A.glsl", &buffer)]);
    for effect in [
        Effect::new(&gl, export),
        Effect::open(&gl, tabs.path().join("Image.glsl")),
    ] {
        let mut effect = effect.unwrap();
        for (frame, [width, height]) in (0..).zip([[4, 2], [9, 5], [3, 2], [3, 2]]) {
            let pixels = draw_at(&gl, &mut effect, f64::from(frame), [width, height]).unwrap();
            near(pixels[width as usize + 2], [2.5, 1.5, frame as f32, 1.0]);
        }
    }
}

#[test]
fn other_feedback_is_stretched_and_survives_a_pause_and_another_depth() {
    let gl = support::gl();
    let isf = r#"/*{"PASSES": [{"TARGET": "last", "PERSISTENT": true}]}*/
        void main() { gl_FragColor = FRAMEINDEX == 0 ? vec4(step(0.5, isf_FragNormCoord.x), 0, 0, 1) : IMG_THIS_PIXEL(last) + vec4(0, 0.2, 0, 0); }"#;
    let sandbox = "uniform sampler2D backbuffer; uniform vec2 resolution; uniform float frame;
        void main() { vec2 uv = gl_FragCoord.xy / resolution;
            gl_FragColor = frame == 0.0 ? vec4(step(0.5, uv.x), 0, 0, 1) : texture2D(backbuffer, uv) + vec4(0, 0.2, 0, 0); }";
    for text in [isf, sandbox] {
        let mut effect = Effect::new(&gl, text).unwrap();
        for (frame, width, format) in [
            (0, 2, Format::Rgba8),
            (1, 8, Format::Rgba8),
            (1, 4, Format::Rgba32F),
            (2, 4, Format::Rgba16),
        ] {
            let target = Framebuffer::new(&gl, [width, 1], format).unwrap();
            effect
                .render(None, &target, Moment::at(frame as f64).frame(frame))
                .unwrap();
            for (x, pixel) in (0..).zip(target.read::<[f32; 4]>().unwrap()) {
                near(
                    pixel,
                    [f32::from(2 * x >= width), 0.2 * frame as f32, 0.0, 1.0],
                );
            }
        }
    }
}

#[test]
fn no_time_has_passed_in_isfs_first_frame() {
    let gl = support::gl();
    let mut effect = Effect::new(
        &gl,
        "/*{}*/ void main() { gl_FragColor = vec4(TIMEDELTA); }",
    )
    .unwrap();
    for _ in 0..2 {
        assert_eq!(
            [3.0, 3.5].map(|time| draw(&gl, &mut effect, time)[0][0]),
            [0.0, 0.5]
        );
        effect.reset();
    }
}

#[test]
fn a_further_picture_that_is_read_must_be_set() {
    let gl = support::gl();
    let plain = |sampler: &str, at: &str| {
        format!(
            "#version 330\nuniform sampler2D Texture, unread; uniform {sampler} more; out vec4 c;
            void main() {{ c = texture(Texture, vec2(0)).a * texture(more, {at}); }}"
        )
    };
    let isf = r#"/*{"INPUTS": [{"NAME": "more", "TYPE": "image"}, {"NAME": "inputImage", "TYPE": "image"}]}*/
        void main() { gl_FragColor = IMG_THIS_PIXEL(more); }"#;
    for text in [
        plain("sampler2D", "vec2(0)"),
        plain("samplerCube", "vec3(1)"),
        isf.into(),
    ] {
        let mut effect = Effect::new(&gl, &text).unwrap();
        fails(
            draw_at(&gl, &mut effect, 0.0, SIZE),
            ErrorKind::Missing,
            &["`more`", "never set"],
        );
        effect.set("more", &solid([51; 4])).unwrap();
        near(draw(&gl, &mut effect, 0.0)[0], [0.2; 4]);

        let mut lenient = glowline::effect::Loader::new()
            .test_cards()
            .source(&gl, text)
            .unwrap();
        warns(&lenient, "`more` was given no picture");
        assert_eq!(draw(&gl, &mut lenient, 0.0)[0][3], 1.0);
    }
}

//! Shaders that are written to mislead the proofs, each between two links, merged and unmerged.

use super::{distances, with_no_rules};
use crate::effect::{Alpha, Panel, Rows, Scene};
use crate::{Context, Effect, Format, Framebuffer, Picture, Rect};

/// Odd, so that the last row and column have their neighbours outside.
const SIZE: [u32; 2] = [9, 7];
/// Every pixel differs, and the picture goes on beyond its edges. It has names that the traps have too.
const BEFORE: &str = "uniform float Gain = 0.8; float k = 0.3; vec2 f(vec2 p) { return p * p; }
    void main() { k += 0.1; c = vec4(f(UV) * Gain, k * texture(T, UV).g, 1); }";
const AFTER: &str = "c = texture(T, UV).gbra;";

/// A text with no `main` is the body of one.
fn effect(gl: &Context, text: &str) -> Effect {
    let text = match text.contains("main") {
        true => text.to_owned(),
        false => format!("void main() {{ {text} }}"),
    };
    let whole = format!(
        "#version 410\nin vec2 UV; out vec4 c; uniform sampler2D T;\n\
         uniform vec2 TargetSize, Knob = vec2(0.5);\n{text}"
    );
    Effect::new(gl, whole).unwrap()
}

/// Draws it merged and unmerged, as a panel in a region, and returns the plan.
fn plan_of(gl: &Context, trap: &str) -> String {
    let input = Picture::test_card(SIZE).to_texture(gl).unwrap();
    let make = || {
        let chain = effect(gl, BEFORE).then(effect(gl, trap));
        let panel = Panel::new(chain.then(effect(gl, AFTER)));
        let scene = Scene::new().background([0.2, 0.9, 0.4, 1.0]).panel(panel);
        let mut scene = scene.build(gl).unwrap();
        scene.set_output_form(Rows::TopFirst, Alpha::Straight);
        scene
    };
    let mut effects = [make(), with_no_rules(make())];
    let regions = [(); 2].map(|()| {
        let target = Framebuffer::new(gl, [12, 12], Format::Rgba8).unwrap();
        target.region(Rect::new(1, 2, SIZE[0], SIZE[1])).unwrap()
    });
    for (effect, region) in effects.iter_mut().zip(&regions) {
        effect.render(&input, region, 0.0).unwrap();
    }
    let plan = effects[0].plan(&input, &regions[0], 0.0).unwrap();
    let worst = distances(&regions[0], &regions[1], false).into_iter();
    let worst = worst.fold(0.0, f32::max);
    assert!(worst < 2.01, "{trap}\ndiffers by {worst}/255\n{plan}");
    plan
}

#[test]
fn what_only_looks_as_if_it_read_its_own_pixel_is_not_merged() {
    let gl = Context::headless().unwrap();
    for trap in [
        "#define UV (UV * 0.5)\nvoid main() { c = texture(T, UV); }",
        "#define GLUE(a, b) a##b\nvoid main() { c = texture(T, UV.GLUE(y, x)); }",
        "c = 4.0 * fwidth(texture(T, UV));",
        "c = texture(T, UV); if (c.r > 0.4) discard;",
        "c = texture(T, (UV * 1e-9 + 1.0 - 1.0) / 1e-9);",
        "c = texture(T, UV + 1.0 / vec2(textureSize(T, 0)));",
        "vec2 a, p = vec2(0.5); void start() { a = p; p = UV; } void main() { start(); c = texture(T, a); }",
        "void f(float x, out vec2 p) { p = Knob; } void main() { vec2 p = UV; f(0.0, p.yx); c = texture(T, p); }",
        "float sign(float x) { return 0.25; } void main() { c = texture(T, UV) * sign(1.0); }",
    ] {
        let plan = plan_of(&gl, trap);
        assert!(plan.contains(". `shader`, from a 9x7"), "{trap}\n{plan}");
        assert!(
            plan.contains("not merged") && !plan.contains("refused"),
            "{trap}\n{plan}"
        );
    }
}

#[test]
fn what_is_merged_keeps_its_meaning() {
    let gl = Context::headless().unwrap();
    for trap in [
        "c = texture(T, UV); if (c.r > 0.3) return; c.b = 1.0;",
        "uniform float Gain = 0.5; float k = 1.0; vec4 f(vec4 color) { k *= 0.5; return color * k; }
         void main() { vec2 uv = UV; c = f(texture(T, uv)); c += f(c) * Gain; }",
        "precision mediump float; struct S { lowp vec4 c; float T; };
         void main() { S s = S(texture(T, UV), 0.5); c = s.c * s.T; }",
        "c = texture(T, UV); c.rg = vec2(textureSize(T, 0)) / 20.0; c.b += gl_FragCoord.y / 14.0;",
        "c = 3.0 * texture(T, UV) - 1.0;",
        "uniform vec2 K[3] = vec2[](vec2(0.9), vec2(0), vec2(0.6)); void main() { c = texture(T, UV) * vec4(K[0], K[2]); }",
    ] {
        let plan = plan_of(&gl, trap);
        assert!(plan.contains("`shader` + `shader` + `shader`"), "{trap}\n{plan}");
    }
}

//! gl-transitions.

use glowline::{Effect, ErrorKind};

use crate::kit::*;
use crate::support::{self, fails};

#[test]
fn progress_leads_from_one_picture_to_the_other() {
    let gl = support::gl();
    let text = "vec4 transition(vec2 uv) { vec4 from = getFromColor(uv), to = getToColor(uv); return mix(from, to, progress); }";
    let mut effect = Effect::new(&gl, text).unwrap();
    assert_eq!(effect.inputs().collect::<Vec<_>>(), ["from", "to"]);
    effect.set("from", &steps()).unwrap();
    effect.set("to", &solid([0, 0, 255, 255])).unwrap();
    for progress in [0.0, 0.25, 1.0] {
        effect.set("progress", progress).unwrap();
        near(
            draw(&gl, &mut effect, 0.0)[6],
            [0.4 * (1.0 - progress), 1.0 - progress, progress, 1.0],
        );
    }
    fails(
        effect.set("progress", 50.0),
        ErrorKind::Invalid,
        &["from 0 to 1"],
    );
}

#[test]
fn defaults_are_read_from_the_comments() {
    let gl = support::gl();
    let text = "uniform float a; // = 42.0
        uniform vec2 b /*= vec2(1., -.5)*/, c /* = vec2(3) */;
        uniform ivec2 d, e; //=ivec2(4,5); // both at once
        uniform bool f; // = true
        uniform bool g; // = 0
        uniform int h; // = -1 ;
        uniform float i; // = a lot
        uniform sampler2D luma;
        vec4 transition(vec2 uv) { return vec4(a + float(e.y), ratio, uv) * texture2D(luma, uv).a; }";
    let mut effect = Effect::new(&gl, text).unwrap();
    let defaults = ["a", "b", "c", "d", "e", "f", "g", "h", "i"]
        .map(|name| effect.parameter(name).unwrap().default());
    let expected: [&[f64]; 9] = [
        &[42.0],
        &[1.0, -0.5],
        &[3.0, 3.0],
        &[4.0, 5.0],
        &[4.0, 5.0],
        &[1.0],
        &[0.0],
        &[-1.0],
        &[0.0],
    ];
    assert_eq!(defaults, expected);
    assert_eq!(effect.parameter("e").unwrap().doc(), "both at once");
    assert_eq!(effect.inputs().collect::<Vec<_>>(), ["from", "to", "luma"]);
    warns(&effect, "no default for the float `i`");
    effect.set("luma", &crate::kit::solid([255; 4])).unwrap();
    near(draw(&gl, &mut effect, 0.0)[0], [47.0, 2.0, 0.125, 0.25]);
}

#[test]
fn errors_are_at_the_users_line() {
    let text = "// A title.\nvec4 transition(vec2 uv) {\n  return getToColour(uv);\n}";
    assert_eq!(
        place_of_error(&support::gl(), "wipe.glsl", text),
        "wipe.glsl:3:10"
    );
}

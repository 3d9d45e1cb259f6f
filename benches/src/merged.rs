//! Five colour filters in a chain, against the same five in one shader and in Movit.

use glowline::{Context, Effect};

use crate::Result;
use crate::effects::{FULL_HD, Stage};
use crate::peer::Peer;
use crate::race::{race, report, same_pixels};

const ROUNDS: usize = 31;
const TOLERANCE: u8 = 1;

/// A name, a GLSL type and a value.
type Knob = (&'static str, &'static str, &'static [f64]);

/// What a filter does to the colour `c` at `uv`, and its knobs.
pub type Filter = (&'static str, &'static [Knob]);

/// These and the cheap ones are those of `peers/movit.cpp`.
const HEAVY: [Filter; 5] = [
    ("c *= Warm;", &[("Warm", "vec4", &[0.95, 0.9, 0.8, 1.0])]),
    (
        "c.rgb = mix(vec3(dot(c.rgb, vec3(0.2126, 0.7152, 0.0722))), c.rgb, Saturation);",
        &[("Saturation", "float", &[0.7])],
    ),
    (
        "vec3 lifted = mix(pow(c.rgb, vec3(1.0 / 2.2)), vec3(1.0), Lift);
         c.rgb = pow(lifted, vec3(2.2 / Gamma)) * pow(Gain, 1.0 / Gamma);",
        &[("Lift", "float", &[0.05]), ("Gamma", "float", &[0.9]), ("Gain", "float", &[0.95])],
    ),
    (
        "float shade = cos(1.5707963 * clamp(length((uv - 0.5) * vec2(16.0 / 9.0, 1.0)) - Clear, 0.0, 1.0));
         c.rgb *= shade * shade;",
        &[("Clear", "float", &[0.3])],
    ),
    ("c *= Dim;", &[("Dim", "vec4", &[0.9, 0.9, 0.95, 1.0])]),
];

pub const CHEAP: [Filter; 5] = [
    HEAVY[0],
    HEAVY[1],
    ("c *= Cool;", &[("Cool", "vec4", &[1.0, 0.95, 0.9, 1.0])]),
    (
        "c.rgb = mix(vec3(dot(c.rgb, vec3(0.2126, 0.7152, 0.0722))), c.rgb, Again);",
        &[("Again", "float", &[0.9])],
    ),
    HEAVY[4],
];

/// The text of a shader, from its code and its knobs.
type Dialect = fn(&str, &[Knob]) -> String;

pub fn plain(code: &str, knobs: &[Knob]) -> String {
    let uniforms = knobs
        .iter()
        .map(|(name, type_name, _)| format!("uniform {type_name} {name};"));
    format!(
        "#version 410 core\nin vec2 uv; out vec4 c; uniform sampler2D Picture; {}
         void main() {{ c = texture(Picture, uv); {code} }}",
        uniforms.collect::<String>()
    )
}

fn isf(code: &str, knobs: &[Knob]) -> String {
    let inputs = knobs.iter().map(|(name, type_name, _)| {
        format!(
            r#", {{"NAME": "{name}", "TYPE": "{}"}}"#,
            type_name.replace("vec4", "color")
        )
    });
    format!(
        r#"/*{{"INPUTS": [{{"NAME": "inputImage", "TYPE": "image"}}{}]}}*/
         void main() {{ vec2 uv = isf_FragNormCoord; vec4 c = IMG_THIS_PIXEL(inputImage); {code} gl_FragColor = c; }}"#,
        inputs.collect::<String>()
    )
}

pub fn filter(gl: &Context, dialect: Dialect, code: &str, knobs: &[Knob]) -> Result<Effect> {
    let mut effect = Effect::new(gl, dialect(code, knobs))?;
    for (name, _, value) in knobs {
        effect.set(name, *value)?;
    }
    Ok(effect)
}

pub fn run() -> Result {
    five("cheap", CHEAP, [1.15, 0.6])?;
    five("heavy", HEAVY, [1.1, 0.8])
}

/// The targets are those against one shader and against Movit.
fn five(kind: &str, filters: [Filter; 5], targets: [f64; 2]) -> Result {
    let gl = Context::headless()?;
    let [stage, beside] = [Stage::new(&gl, FULL_HD)?, Stage::new(&gl, FULL_HD)?];
    let (code, knobs) = (
        filters.map(|one| one.0).concat(),
        filters.map(|one| one.1).concat(),
    );
    let mut one = filter(&gl, plain, &code, &knobs)?;
    let mut movit = Peer::start("movit", &[kind], &stage.picture.read()?)?;
    for (name, dialect) in [("plain GLSL", plain as Dialect), ("ISF", isf)] {
        let mut chain = filter(&gl, dialect, filters[0].0, filters[0].1)?;
        for (code, knobs) in &filters[1..] {
            chain = chain.then(filter(&gl, dialect, code, knobs)?);
        }
        let [ours, by_hand, theirs] = race(
            ROUNDS,
            [
                &mut || stage.play(&mut chain, 1),
                &mut || beside.play(&mut one, 1),
                &mut || movit.draw(),
            ],
        )?;
        same_pixels(&stage.target.read()?, &beside.target.read()?, TOLERANCE)?;
        same_pixels(
            &stage.target.read()?,
            &movit.read(1920 * 1080 * 4)?,
            TOLERANCE,
        )?;
        let work = format!("Five {kind} filters in a chain, as {name}");
        report(
            &work,
            "The same five in one shader",
            &ours,
            &by_hand,
            Some(targets[0]),
        );
        report(&work, "Movit", &ours, &theirs, Some(targets[1]));
    }
    Ok(())
}

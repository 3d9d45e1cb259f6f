//! Reads piglit's `.shader_test` files: their stages, and the scripts that an effect can follow.

use glowline::Stage;

/// piglit draws to a square window of this many pixels a side.
pub const SIDE: usize = 250;

const SECTIONS: [(&str, Stage); 6] = [
    ("vertex shader", Stage::Vertex),
    ("tessellation control shader", Stage::TessControl),
    ("tessellation evaluation shader", Stage::TessEvaluation),
    ("geometry shader", Stage::Geometry),
    ("fragment shader", Stage::Fragment),
    ("compute shader", Stage::Compute),
];

/// This stands in for a section `[vertex shader passthrough]`.
const PASSTHROUGH: &str = "#if __VERSION__ < 130\nattribute\n#else\nin\n#endif
vec4 piglit_vertex;\nvoid main() { gl_Position = piglit_vertex; }\n";

pub struct Test {
    pub stages: Vec<(Stage, String)>,
    /// The script, if it only sets plain uniforms, draws over the whole window and probes colours.
    pub steps: Option<Vec<Step>>,
}

pub enum Step {
    ClearColor(Vec<f64>),
    Uniform(String, Vec<f64>),
    Draw,
    /// The pixels in x, y, width and height have this colour, which may lack its alpha.
    Probe([usize; 4], Vec<f64>),
}

impl Test {
    pub fn parse(text: &str) -> Self {
        let mut sections: Vec<(&str, String)> = Vec::new();
        for line in text.lines() {
            let title = line.strip_prefix('[').and_then(|rest| rest.split_once(']'));
            match (title, sections.last_mut()) {
                (Some((title, _)), _) => sections.push((title, String::new())),
                (None, Some((_, body))) => body.extend([line, "\n"]),
                (None, None) => {}
            }
        }
        let section = |wanted: &str| {
            let found = sections.iter().find(|(title, _)| *title == wanted);
            found.map_or("", |(_, body)| body)
        };
        let version = version_line(section("require"));
        let stages = sections.iter().filter_map(|(title, body)| {
            if *title == "vertex shader passthrough" {
                return Some((Stage::Vertex, format!("{version}{PASSTHROUGH}")));
            }
            let (_, stage) = SECTIONS.iter().find(|(name, _)| name == title)?;
            let has_version = body.contains("#version ");
            let version = if has_version { "" } else { &version };
            Some((*stage, format!("{version}{body}")))
        });
        let is_plain = section("vertex data").is_empty() && !section("require").contains("SIZE");
        Self {
            stages: stages.collect(),
            steps: steps(section("test")).filter(|_| is_plain),
        }
    }
}

/// A stage with no `#version` gets the one that the test requires.
fn version_line(requirements: &str) -> String {
    let line = requirements.lines().find(|line| line.starts_with("GLSL"));
    let line = line.unwrap_or("GLSL >= 1.10");
    let number: String = line.chars().filter(char::is_ascii_digit).take(3).collect();
    let is_es = line.contains(" ES") && number != "100";
    format!("#version {number}{}\n", if is_es { " es" } else { "" })
}

fn steps(script: &str) -> Option<Vec<Step>> {
    let mut steps = Vec::new();
    for line in script.lines() {
        let line = line.split('#').next().unwrap();
        let words = line.split([' ', '\t', ',', '(', ')', ';']);
        let words: Vec<&str> = words.filter(|word| !word.is_empty()).collect();
        steps.push(match &words[..] {
            [] | ["clear"] | ["link", "success"] => continue,
            ["clear", "color", color @ ..] => Step::ClearColor(numbers("float", color)?),
            // A script for SPIR-V names a uniform by its location, which a parameter does not have.
            ["uniform", _, name, ..] if name.parse::<u32>().is_ok() => return None,
            ["uniform", kind, name, values @ ..] => {
                Step::Uniform((*name).into(), numbers(kind, values)?)
            }
            ["draw", "rect", area @ ..] if numbers("float", area)? == [-1.0, -1.0, 2.0, 2.0] => {
                Step::Draw
            }
            ["relative", "probe", rest @ ..] => probe(rest, SIDE as f64)?,
            ["probe", rest @ ..] => probe(rest, 1.0)?,
            _ => return None,
        });
    }
    let first = |is_it: fn(&Step) -> bool| steps.iter().position(is_it);
    let draws_first =
        first(|step| matches!(step, Step::Draw))? < first(|step| matches!(step, Step::Probe(..)))?;
    draws_first.then_some(steps)
}

fn probe(words: &[&str], scale: f64) -> Option<Step> {
    let (places, channels, rest) = match words {
        ["all", channels, rest @ ..] => (0, channels, rest),
        ["rect", channels, rest @ ..] => (4, channels, rest),
        [channels, rest @ ..] => (2, channels, rest),
        [] => return None,
    };
    let values = numbers("float", rest).filter(|_| channels.starts_with("rgb"))?;
    let color = values.get(places..places + channels.len())?;
    let place = values[..places].iter().map(|at| (at * scale) as usize);
    let area = match place.collect::<Vec<_>>()[..] {
        [x, y] => [x.min(SIDE - 1), y.min(SIDE - 1), 1, 1],
        [x, y, width, height] if x + width <= SIDE && y + height <= SIDE => [x, y, width, height],
        [] => [0, 0, SIDE, SIDE],
        _ => return None,
    };
    Some(Step::Probe(area, color.into()))
}

/// A hexadecimal word holds the bits of a number of the type `kind`. A parameter is always finite.
fn numbers(kind: &str, words: &[&str]) -> Option<Vec<f64>> {
    let number = |word: &&str| {
        let Some(digits) = word.strip_prefix("0x") else {
            let wrapped = word.parse::<i64>().ok().filter(|_| kind.starts_with('i'));
            return wrapped.map_or(word.parse().ok(), |whole| Some(f64::from(whole as i32)));
        };
        let bits = u64::from_str_radix(digits, 16).ok()?;
        Some(match kind.as_bytes()[0] {
            b'd' => f64::from_bits(bits),
            b'i' => f64::from(bits as i32),
            b'u' => bits as f64,
            _ => f64::from(f32::from_bits(bits as u32)),
        })
    };
    let finite = |word| number(word).filter(|value: &f64| value.is_finite());
    words.iter().map(finite).collect()
}

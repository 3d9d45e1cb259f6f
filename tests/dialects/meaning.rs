//! Comments, dead branches, the names of locals and white space mean nothing, in any dialect.
//!
//! Each sample is edited at random, and must give the same pixels, parameters, warnings and plan.
//! In a sample, a word that starts with `$` is a local or a parameter, and a blank line ends a
//! function. `PROPTEST_CASES` asks for a longer run.

use std::collections::HashMap;

use glowline::{Context, Effect, Format, Framebuffer, Result};
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::RngSeed;

use crate::kit::*;
use crate::support;

/// Ordinary comments. None has a form that is documented to mean something.
const REMARKS: &[&str] = &[
    "was vertTexCoord, vertColor and texOffset",
    "u_time, u_resolution, u_buffer1, u_doubleBuffer0, u_scene",
    "void mainImage(out vec4 o, vec2 p) reads iChannel1",
    "vec4 transition(vec2 uv) calls getFromColor",
    "never discard here, and take no dFdx or fwidth",
    "gl_FragCoord, gl_FragData[2], gl_FragDepth, gl_ModelViewMatrix",
    "RENDERSIZE, IMG_PIXEL, PASSINDEX, ISFVSN",
    "#include \"nowhere.glsl\"",
    "#version 100",
    "#ifdef BUFFER_1, POSTPROCESSING or PYRAMID_0",
    "#define BUFFER_0",
    "#iChannel0 \"self\"",
    "#pragma parameter Gain",
    "uniform vec2 v2Resolution; uniform float fGlobalTime;",
    "surfacePosition, backbuffer, aPosition, ResizeUV",
    "Gain = 1.0; for (;;) { ( [",
    "it's \"open",
];

/// Code and directives for a branch that is off.
const DEAD: &[&str] = &[
    "#define BUFFER_0",
    "#undef PLATFORM_LINUX",
    "#define Gain 7.0",
    "#define pow(a, b) 0.0",
    "#ifdef BUFFER_1\nuniform sampler2D u_buffer1;\n#endif",
    "#ifdef POSTPROCESSING\nuniform sampler2D u_scene;\n#endif",
    "#ifdef PYRAMID_0\n#else\n#error it is on\n#endif",
    "#include \"nowhere.glsl\"",
    "#extension GL_EXT_nothing : require",
    "#iChannel0 \"self\"",
    "#pragma parameter Gain \"Gain\" 1.0 0.0 2.0 0.1",
    "uniform vec2 v2Resolution; uniform float fGlobalTime;",
    "uniform float uTime; varying vec4 vertTexCoord; varying vec2 surfacePosition;",
    "uniform sampler2D first; out vec3 second;",
    "void mainImage(out vec4 o, vec2 p) { o = texture(iChannel1, p); }",
    "vec4 transition(vec2 uv) { return getToColor(uv); }",
    "void main() { gl_FragData[3] = gl_ModelViewMatrix[0]; }",
    "Gain = 1.0; UV += 0.5; discard;",
    "for (;;) gl_FragDepth = dFdx(gl_FragCoord.x);",
    "float pow(float a, float b) { return a; }",
    "} ) ]",
    "struct Open { (",
];

/// What goes before a branch that is off. `#endif` goes after it.
const SWITCHES: &[&str] = &["#if 0", "#if 1\n#else", "#ifdef NEVER_SET", "#if 2 < 1"];

/// Names for a local, besides those of the sample's own globals.
const NAMES: &str = "mainImage transition main u_time u_resolution u_buffer1 u_scene iTime iChannel1 \
    iResolution RENDERSIZE TIME PASSINDEX progress ratio time resolution backbuffer surfacePosition \
    v2Resolution fGlobalTime texFFT vertTexCoord Texture UV MVP pow texture texture2D texelFetch \
    textureSize shadow2D dFdx fwidth mix max round ftransform";

const GAPS: &[&str] = &["\n", "\r\n", "\t", "\n\n   ", "     "];

#[derive(Clone, Debug)]
enum Edit {
    /// A comment goes before a token. It is a block or a line.
    Comment(Index, &'static str, bool),
    /// A branch that is off goes before a token.
    Dead(Index, &'static str, &'static str),
    /// A local takes another name.
    Rename(Index, Index),
    /// Before a statement, a block declares a name again and assigns to it.
    Shadow(Index, Index),
    /// Other white space goes before a token.
    Gap(Index, &'static str),
    /// All the white space that a line can do without goes, and the line break before it too.
    Squeeze(Index),
}

fn edits() -> impl Strategy<Value = Vec<Edit>> {
    let at = any::<Index>;
    let edit = prop_oneof![
        (at(), select(REMARKS), any::<bool>()).prop_map(|(a, b, c)| Edit::Comment(a, b, c)),
        (at(), select(SWITCHES), select(DEAD)).prop_map(|(a, b, c)| Edit::Dead(a, b, c)),
        (at(), at()).prop_map(|(a, b)| Edit::Rename(a, b)),
        (at(), at()).prop_map(|(a, b)| Edit::Shadow(a, b)),
        (at(), select(GAPS)).prop_map(|(a, b)| Edit::Gap(a, b)),
        at().prop_map(Edit::Squeeze),
    ];
    prop::collection::vec(edit, 0..90)
}

struct Token {
    /// The white space of the sample before the token.
    gap: &'static str,
    /// What the edits put between the gap and the token.
    added: String,
    text: &'static str,
    line: usize,
    /// The number of blank lines above, which tells the functions apart.
    function: usize,
    /// Whether the token is outside all braces.
    is_global: bool,
    starts_statement: bool,
    /// Whether the token must begin a line, as after a directive.
    is_first: bool,
}

fn is_word(c: char) -> bool {
    c.is_alphanumeric() || "_$.".contains(c)
}

/// Splits a sample. A directive, or a line with a comment that means something, is one token.
fn tokens(sample: &'static str) -> Vec<Token> {
    let (mut tokens, mut function, mut depth) = (Vec::<Token>::new(), 0, 0);
    let mut must_break = false;
    for (line, text) in sample.lines().map(str::trim).enumerate() {
        function += usize::from(text.is_empty());
        let is_whole = text.starts_with('#') || text.contains("//") || text.contains("/*");
        let (mut rest, mut gap) = (text, "\n");
        while let Some(first) = rest.chars().next() {
            let is_sign = |c| "+-*/<>=!&|".contains(c);
            let length = match first {
                _ if is_whole => None,
                _ if is_word(first) => rest.find(|c| !is_word(c)),
                _ if is_sign(first) => rest.find(|c| !is_sign(c)),
                _ => Some(1),
            };
            let (own, after) = rest.split_at(length.unwrap_or(rest.len()));
            let follows_one = tokens
                .last()
                .is_some_and(|last| last.text.ends_with([';', '{']));
            tokens.push(Token {
                gap,
                added: String::new(),
                text: own,
                line,
                function,
                is_global: depth == 0,
                starts_statement: depth > 0 && gap == "\n" && follows_one,
                is_first: gap == "\n" && (is_whole || must_break),
            });
            depth += i32::from(own == "{") - i32::from(own == "}");
            gap = if after.starts_with(' ') { " " } else { "" };
            rest = after.trim_start();
        }
        // A global keeps its line, so that no later comment becomes its doc.
        must_break = is_whole || depth == 0;
    }
    tokens
}

/// The name at the start of a token, without a swizzle or a member.
fn name_in(token: &Token) -> &'static str {
    token.text.split('.').next().unwrap()
}

fn edited(sample: &Sample, edits: &[Edit]) -> String {
    let mut tokens = tokens(sample.text);
    let chosen = |is_it: &dyn Fn(&Token) -> bool| -> Vec<usize> {
        (1..tokens.len()).filter(|&at| is_it(&tokens[at])).collect()
    };
    let locals = chosen(&|token| token.text.starts_with('$'));
    let statements = chosen(&|token| token.starts_statement);
    // A `#version` or a header stays first, and an annotation stays directly above its uniform.
    let mut places = chosen(&|_| true);
    places.retain(|&at| !tokens[at - 1].text.starts_with("///"));

    // The sample's own names are listed often enough to be picked half of the time.
    let mut names: Vec<&str> = NAMES.split_whitespace().collect();
    names.extend(sample.globals.split(' ').cycle().take(names.len()));
    let mut renamed = HashMap::new();
    for edit in edits {
        match edit {
            Edit::Comment(at, text, is_block) => {
                let token = &mut tokens[*at.get(&places)];
                // A comment on the line of a global is its doc.
                let edge = if token.is_global { "\n" } else { " " };
                token.added += &match is_block {
                    true => format!("{edge}/* {text} */{edge}"),
                    false => format!("{edge}// {text}\n"),
                };
            }
            Edit::Dead(at, switch, text) => {
                tokens[*at.get(&places)].added += &format!("\n{switch}\n{text}\n#endif\n");
            }
            Edit::Gap(at, gap) => tokens[*at.get(&places)].added += gap,
            Edit::Shadow(at, name) => {
                let name = name.get(&names);
                let block = format!("{{ vec2 {name} = vec2(0.5); {name}.x += 1.0; }}\n");
                tokens[*at.get(&statements)].added += &block;
            }
            Edit::Rename(at, name) => {
                let (local, name) = (&tokens[*at.get(&locals)], *name.get(&names));
                let mut own = tokens.iter().filter(|one| one.function == local.function);
                let is_taken = own.any(|one| {
                    let new = renamed.get(&(one.function, name_in(one)));
                    name_in(one).trim_start_matches('$') == name || new == Some(&name)
                });
                if !is_taken {
                    renamed.insert((local.function, name_in(local)), name);
                }
            }
            Edit::Squeeze(at) => {
                let line = tokens[*at.get(&places)].line;
                for at in places.iter().copied() {
                    let is_mark = |at: usize| "(){}[],;".contains(tokens[at].text);
                    if tokens[at].line == line && !tokens[at].is_first {
                        tokens[at].gap = if is_mark(at - 1) || is_mark(at) {
                            ""
                        } else {
                            " "
                        };
                    }
                }
            }
        }
    }

    let mut text = String::new();
    for token in &tokens {
        text.extend([token.gap, &token.added]);
        if token.is_first && !token.added.is_empty() {
            text += "\n";
        }
        let old = name_in(token);
        let new = renamed.get(&(token.function, old)).copied();
        text.extend([
            new.unwrap_or(old.trim_start_matches('$')),
            &token.text[old.len()..],
        ]);
    }
    text.trim_start().into()
}

struct Sample {
    text: &'static str,
    /// The names that the text declares outside its functions, or is given by its host.
    globals: &'static str,
    parameters: &'static [&'static str],
    /// The bottom left pixel at [`TIME`], with [`steps`] for every picture.
    pixel: [f32; 4],
    /// The most passes that it may take together with a link before it and a link after it.
    passes: usize,
}

const TIME: f64 = 0.5;

const LINK: &str = "#version 330
    uniform sampler2D Texture; in vec2 UV; out vec4 ink;
    void main() { ink = texture(Texture, UV).gbra * 0.75 + 0.125; }";

/// All that a user can see of an effect, but for the places in its messages.
#[derive(PartialEq)]
struct Meaning {
    names: Vec<String>,
    parameters: Vec<String>,
    warnings: Vec<String>,
    has_feedback: bool,
    plan: String,
    alone: Vec<[f32; 4]>,
    chained: Vec<[f32; 4]>,
}

impl Meaning {
    /// Lists the fields that differ, before and after.
    fn against(&self, other: &Self) -> String {
        let fields = |one: &Self| {
            let about = format!("{:?}", (&one.names, &one.parameters, one.has_feedback));
            let pixels = format!("{:?}", (&one.alone, &one.chained));
            [about, one.warnings.join("\n"), one.plan.clone(), pixels]
        };
        let pairs = fields(self).into_iter().zip(fields(other));
        let changed = pairs.filter(|(old, new)| old != new);
        changed
            .map(|(old, new)| format!("before: {old}\nafter: {new}\n"))
            .collect()
    }
}

fn meaning(gl: &Context, text: &str) -> Result<Meaning> {
    let mut effect = Effect::new(gl, text)?;
    let parameters = effect.parameters().iter().map(|one| {
        let numbers = (one.default(), one.min(), one.max(), one.choices());
        format!("{:?}", (one.type_name(), one.kind(), one.doc(), numbers))
    });
    let warnings =
        (effect.warnings().iter()).map(|one| format!("{:?}", (one.message(), one.help())));
    let (parameters, warnings) = (parameters.collect(), warnings.collect());
    let names = names(&effect).into_iter().map(String::from).collect();
    let has_feedback = effect.has_feedback();

    let further: Vec<String> = effect.inputs().skip(1).map(String::from).collect();
    for name in further {
        effect.set(&name, &steps())?;
    }
    let input = steps().to_texture(gl)?;
    let target = Framebuffer::new(gl, SIZE, Format::Rgba32F)?;
    effect.render(&input, &target, TIME)?;
    let alone = target.read()?;
    let mut chain = Effect::new(gl, LINK)?
        .then(effect)
        .then(Effect::new(gl, LINK)?);
    let plan = chain.plan(&input, &target, TIME)?;
    chain.render(&input, &target, TIME)?;
    Ok(Meaning {
        names,
        parameters,
        warnings,
        has_feedback,
        plan,
        alone,
        chained: target.read()?,
    })
}

#[track_caller]
fn keeps_its_meaning(sample: Sample) {
    let gl = support::gl();
    let plain = meaning(&gl, &edited(&sample, &[])).unwrap();
    assert_eq!(plain.names, sample.parameters);
    near(plain.alone[0], sample.pixel);
    let passes = plain
        .plan
        .lines()
        .filter(|line| line.starts_with(char::is_numeric));
    assert!(passes.count() <= sample.passes, "{}", plain.plan);

    let config = ProptestConfig {
        cases: 8,
        rng_seed: RngSeed::Fixed(sample.text.len() as u64),
        max_shrink_iters: 200,
        failure_persistence: None,
        ..ProptestConfig::default()
    };
    proptest!(config, |(edits in edits())| {
        let text = edited(&sample, &edits);
        match meaning(&gl, &text) {
            Ok(found) => prop_assert!(found == plain, "\n{}\n\n{}", text, plain.against(&found)),
            Err(error) => prop_assert!(false, "{}\n\n{}\n", error, text),
        }
    });
}

#[test]
fn edits_keep_plain_glsl() {
    keeps_its_meaning(Sample {
        text: "#version 330
            /// @range 0 2
            uniform float Gain = 0.5;
            uniform float offset;
            uniform float uClockTime;
            in vec2 UV;
            out vec3 ink;

            float scaled(float $x, float $by) {
                float $product = $x * $by;
                $product += offset + uClockTime;
                return $product;
            }

            void main() {
                vec2 $at = UV;
                float $sum = 0.0;
                for (int $i = 0; $i < 2; $i++) {
                    $sum += scaled($at.y, Gain);
                }
                ink = vec3($at.x, $sum, Gain);
            }",
        globals: "Gain offset uClockTime UV ink scaled",
        parameters: &["Gain", "offset", "uClockTime"],
        pixel: [0.125, 0.25, 0.5, 1.0],
        passes: 1,
    });
}

#[test]
fn edits_keep_glsl_1_10() {
    keeps_its_meaning(Sample {
        text: "#version 110
            uniform sampler2D picture;
            uniform float sample; // = 0.25

            float round(float $x) {
                float $whole = floor($x);
                return $whole + 0.5;
            }

            void main() {
                vec2 $at = gl_TexCoord[0].st;
                vec4 $seen = texture2D(picture, $at + vec2(sample, 0.0));
                gl_FragColor = vec4($seen.r, round(0.9), sample, 1.0) * gl_Color;
            }",
        globals: "picture round texture2D",
        parameters: &["sample", "picture"],
        pixel: [0.2, 0.5, 0.25, 1.0],
        passes: 2,
    });
}

#[test]
fn edits_keep_glsl_1_20() {
    keeps_its_meaning(Sample {
        text: "#version 120
            struct Band { float low; float high; };
            const Band band = Band(0.0, 0.5);
            uniform vec2 weights = vec2(0.5, 2.0);
            varying vec2 texcoord;

            float within(Band $range, float $x) {
                float $width = $range.high - $range.low;
                return ($x - $range.low) / $width;
            }

            void main() {
                vec2 $at = texcoord * weights;
                gl_FragData[0] = vec4($at, within(band, 0.375), 0.5);
            }",
        globals: "band weights texcoord within Band low",
        parameters: &["weights"],
        pixel: [0.0625, 0.5, 0.75, 0.5],
        passes: 2,
    });
}

#[test]
fn edits_keep_es_1_00() {
    keeps_its_meaning(Sample {
        text: "#version 100
            #extension GL_OES_standard_derivatives : enable
            precision highp float;
            varying vec2 uv;
            float total;

            void add(float $amount, out float $sum) {
                float $spare;
                $sum += $amount + $spare;
            }

            void main() {
                float $slope = dFdx(uv.x);
                add(0.25, total);
                add(0.5, total);
                gl_FragColor = vec4($slope, total, pow(uv.y - 0.75, 3.0), 1.0);
            }",
        globals: "uv total add",
        parameters: &[],
        pixel: [0.25, 0.75, -0.125, 1.0],
        passes: 1,
    });
}

#[test]
fn edits_keep_shadertoy() {
    keeps_its_meaning(Sample {
        text: "float Gain = 0.2;
            float Count = 1.0;
            vec2 Shift = vec2(0.25, 0.0);

            float odd(float $x) {
                float $power = pow($x, 5.0);
                $power *= 2.0;
                Count += 1.0;
                return $power;
            }

            void mainImage(out vec4 $color, in vec2 $pixel) {
                vec2 $at = $pixel / iResolution.xy + Shift;
                float $dark;
                $color.r += odd(iTime - 1.5) * Gain + $dark;
                $color.g = texture(iChannel0, $at).r;
                $color.b = Count;
            }",
        globals: "Gain Count Shift odd iChannel0 iTime",
        parameters: &["Gain", "Shift", "iChannel0"],
        pixel: [-0.4, 0.2, 2.0, 1.0],
        passes: 2,
    });
}

#[test]
fn edits_keep_isf() {
    keeps_its_meaning(Sample {
        text: r#"/*{ "INPUTS": [{"NAME": "inputImage", "TYPE": "image"}, {"NAME": "lift", "TYPE": "float", "DEFAULT": 0.25}] }*/
            vec3 lifted(vec3 $color) {
                vec3 $room = 1.0 - $color;
                return $color + $room * lift;
            }

            void main() {
                vec2 $at = isf_FragNormCoord;
                vec4 $seen = IMG_NORM_PIXEL(inputImage, $at);
                gl_FragColor = vec4(lifted($seen.rgb).rg, TIME / RENDERSIZE.x, $seen.a);
            }"#,
        globals: "lift lifted inputImage RENDERSIZE",
        parameters: &["lift", "inputImage"],
        pixel: [0.25, 0.25, 0.125, 1.0],
        passes: 1,
    });
}

#[test]
fn edits_keep_a_transition() {
    keeps_its_meaning(Sample {
        text: "// A slide.
            uniform float reach; // = 0.5
            uniform vec2 direction; // = vec2(1.0, 0.0)

            vec2 moved(vec2 $at, float $by) {
                vec2 $way = direction * $by;
                return $at + $way;
            }

            vec4 transition(vec2 $uv) {
                vec4 $old = getFromColor(moved($uv, reach));
                vec4 $new = getToColor($uv);
                return mix($old, $new, progress + 1.0 / ratio);
            }",
        globals: "reach direction moved progress from to getToColor",
        parameters: &["progress", "reach", "direction", "from", "to"],
        pixel: [0.2, 0.0, 0.0, 1.0],
        passes: 2,
    });
}

#[test]
fn edits_keep_glsl_viewer_with_buffers() {
    keeps_its_meaning(Sample {
        text: "#ifdef GL_ES
            precision mediump float;
            #endif
            uniform sampler2D u_buffer0; // 0.5
            uniform sampler2D u_doubleBuffer0;
            uniform vec2 u_resolution;
            uniform float u_time;

            void main() {
                vec2 $at = gl_FragCoord.xy / u_resolution;
                vec4 $color = vec4(0.0, 0.0, 0.0, 1.0);
            #if defined(BUFFER_0)
                $color.r = u_time;
            #elif defined(DOUBLE_BUFFER_0)
                $color.g = texture2D(u_doubleBuffer0, $at).g + 0.25;
            #else
                $color.rg = texture2D(u_buffer0, $at).rg + texture2D(u_doubleBuffer0, $at).rg;
            #endif
            #if defined(PLATFORM_LINUX) || defined(PLATFORM_OSX) || defined(PLATFORM_WIN)
                $color.b = 0.75;
            #endif
                gl_FragColor = $color;
            }",
        globals: "u_buffer0 u_doubleBuffer0 u_time mainImage transition",
        parameters: &[],
        pixel: [0.5, 0.25, 0.75, 1.0],
        passes: 3,
    });
}

#[test]
fn edits_keep_bonzomatic() {
    keeps_its_meaning(Sample {
        text: "#version 410 core
            uniform float fGlobalTime;
            uniform vec2 v2Resolution;
            uniform sampler1D texFFT;
            uniform float knob;
            layout(location = 0) out vec4 out_color;

            float loudness(float $pitch) {
                float $level = texture(texFFT, $pitch).r;
                return $level + knob;
            }

            void main() {
                vec2 $at = gl_FragCoord.xy / v2Resolution;
                out_color = vec4($at.y, fGlobalTime, loudness($at.x), 0.0);
            }",
        globals: "fGlobalTime v2Resolution texFFT knob out_color loudness",
        parameters: &["fGlobalTime", "v2Resolution", "knob", "texFFT"],
        pixel: [0.25, 0.5, 0.0, 1.0],
        passes: 1,
    });
}

#[test]
fn edits_keep_glsl_sandbox() {
    keeps_its_meaning(Sample {
        text: "precision mediump float;
            uniform float time;
            uniform vec2 resolution;
            uniform sampler2D backbuffer;
            varying vec2 surfacePosition;

            float faded(vec2 $at) {
                vec4 $before = texture2D(backbuffer, $at);
                return $before.r * 0.5 + time;
            }

            void main() {
                vec2 $at = gl_FragCoord.xy / resolution;
                gl_FragColor = vec4(faded($at), surfacePosition, 0.5);
            }",
        globals: "time resolution backbuffer surfacePosition faded",
        parameters: &["time", "resolution", "backbuffer"],
        pixel: [0.5, -0.75, -0.25, 0.5],
        passes: 2,
    });
}

#[test]
fn edits_keep_a_filter_that_merges() {
    keeps_its_meaning(Sample {
        text: "#version 330
            uniform sampler2D Texture;
            uniform float Amount = 0.75;
            in vec2 UV;
            out vec4 ink;

            vec4 seenAt(vec2 $where) {
                vec2 $same = $where;
                return texture(Texture, $same);
            }

            vec3 inverted(vec3 $color) {
                vec3 $result = 1.0 - $color;
                $result *= Amount;
                return $result;
            }

            void main() {
                vec2 $at = UV;
                vec4 $seen = seenAt($at);
                ink = vec4(inverted($seen.rgb), $seen.a);
            }",
        globals: "Texture Amount UV ink seenAt inverted at where same",
        parameters: &["Amount", "Texture"],
        pixel: [0.75, 0.75, 0.75, 1.0],
        passes: 1,
    });
}

#[test]
fn edits_keep_a_filter_that_must_not_merge() {
    keeps_its_meaning(Sample {
        text: "#version 330
            uniform sampler2D Texture;
            in vec2 UV;
            out vec4 ink;

            void nudge(inout vec2 $where) {
                vec2 $by = vec2(0.5, 0.0);
                $where += $by;
            }

            vec4 seenAt(vec2 $where) {
                return texture(Texture, $where);
            }

            void main() {
                vec2 $at = UV;
                nudge($at);
                ink = seenAt($at);
            }",
        globals: "Texture UV ink nudge seenAt",
        parameters: &["Texture"],
        pixel: [0.4, 0.0, 0.0, 1.0],
        passes: 2,
    });
}

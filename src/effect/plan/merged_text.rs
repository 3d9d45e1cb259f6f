//! Writes the steps of one draw as one program.
//!
//! Each step has its own uniforms and functions, under a prefix. `main` runs the steps in order. Between
//! two it clamps the colour if the texture between them would have, but it does not round.

use std::collections::BTreeSet;
use std::fmt::Write;

use super::draws::{Conversion, Plan, Step, Work};
use super::precision::levels;
use crate::effect::model::definition::Semantic;
use crate::effect::model::inline::{Inline, PICTURE_UV};
use crate::effect::model::video_format::Packing;

/// The oldest GLSL that every core context takes.
const OLDEST: u32 = 150;
const CONVERSIONS: &str = include_str!("../../../glsl/effects/passes/convert.glsl");
const FLIPPED_READS: &str = include_str!("../../../glsl/effects/passes/flipped.glsl");
const RESIZE_UV: &str = include_str!("../../../glsl/lib/TextureUV.shader");

/// What the names of a draw's step start with.
pub(crate) fn prefix(step: usize) -> String {
    format!("glowline{step}x")
}

/// Whether the merged program clamps the colour after step `i`.
pub(crate) fn clamps(steps: &[Step], i: usize) -> bool {
    // A plain copy of what has just been clamped is still within the range.
    let is_copy = steps[i].work == Work::Convert(Conversion::default());
    let is_within = is_copy && i > 0 && levels(steps[i - 1].format).is_some();
    i + 1 < steps.len() && levels(steps[i].format).is_some() && !is_within
}

/// The pieces of text that the vertex and the fragment stage are assembled from.
#[derive(Default)]
struct Text {
    vertex_globals: String,
    vertex_main: String,
    globals: String,
    main: String,
    /// The type, the name and the value of each varying.
    varyings: Vec<[String; 3]>,
}

/// The vertex and the fragment stage. Shaders among the steps must have an [`Inline`].
pub(crate) fn program(plan: &Plan, steps: &[Step], is_unweighed: bool) -> [String; 2] {
    let (mut all, mut declared) = (Text::default(), Vec::new());
    for (i, step) in steps.iter().enumerate() {
        let mut text = Text::default();
        text.vertex_globals += "uniform vec4 $0window;\n";
        text.vertex_main += "uv = corner * $0window.xy + $0window.zw;\n";
        text.globals += "uniform vec4 $0scale, $0shift, $0below;\nuniform vec2 $0size, $0flip;\nuniform float $0opacity;\n";
        match plan.inline_of(step) {
            Some(inline) => text.shader(inline, i == 0, step.can_flip_input, is_unweighed),
            None => text.own_work(step.work, i == 0),
        }
        if clamps(steps, i) {
            text.main += "color = clamp(color, 0.0, 1.0);\n";
        }
        let prefix = prefix(i);
        for [type_name, name, value] in std::mem::take(&mut text.varyings) {
            // Shaders that lie the same way up share their varyings. A value with a `$` is its step's own.
            let key = (
                type_name.clone(),
                value.replace('$', &prefix),
                plan.inline_of(step).map(|_| step.is_flipped),
            );
            if let Some((_, shared)) = declared.iter().find(|(other, _)| *other == key) {
                let _ = writeln!(all.globals, "#define {prefix}{name} {shared}");
                continue;
            }
            let _ = writeln!(
                text.vertex_globals,
                "noperspective out {type_name} ${name};"
            );
            let _ = writeln!(text.vertex_main, "${name} = {type_name}({value});");
            let _ = writeln!(all.globals, "noperspective in {type_name} {prefix}{name};");
            declared.push((key, format!("{prefix}{name}")));
        }
        all.vertex_globals += &text.vertex_globals.replace('$', &prefix);
        all.vertex_main += &text.vertex_main.replace('$', &prefix);
        all.globals += &text.globals.replace('$', &prefix);
        all.main += &text.main.replace('$', &prefix);
    }

    // The second output is a video frame's luma plane.
    let has_two_outputs = matches!(steps[steps.len() - 1].work,
        Work::Pack(coding) if matches!(coding.format.packing, Packing::Planar | Packing::SemiPlanar(_)));
    let (outputs, results) = match has_two_outputs {
        true => (
            "layout(location = 0) out vec4 glowline_result;\nlayout(location = 1) out vec4 glowline_luma;",
            "glowline_luma = glowline_result",
        ),
        false => ("out vec4 glowline_result;", "glowline_result"),
    };
    let inlines = || steps.iter().filter_map(|step| plan.inline_of(step));
    let version = inlines()
        .map(|inline| inline.version)
        .fold(if has_two_outputs { 330 } else { OLDEST }, u32::max);
    let extensions: BTreeSet<_> = inlines().flat_map(|inline| &inline.extensions).collect();
    let mut enabled = String::new();
    for name in extensions {
        let _ = writeln!(enabled, "#ifdef {name}\n#extension {name} : enable\n#endif");
    }
    let (vertex_globals, vertex_main) = (all.vertex_globals, all.vertex_main);
    let (globals, main) = (all.globals, all.main);
    [
        format!(
            "#version {version} core\n{RESIZE_UV}{vertex_globals}void main() {{\n\
             vec2 corner = 2.0 * vec2(gl_VertexID & 1, gl_VertexID >> 1), uv;\n\
             {vertex_main}gl_Position = vec4(2.0 * corner - 1.0, 0.0, 1.0);\n}}\n"
        ),
        format!(
            "#version {version} core\n{enabled}{CONVERSIONS}{globals}{outputs}\n\
             void main() {{\nvec4 color;\n{main}{results} = color;\n}}\n"
        ),
    ]
}

impl Text {
    fn varying(&mut self, type_name: &str, name: &str, value: &str) {
        self.varyings
            .push([type_name, name, value].map(String::from));
    }

    fn shader(
        &mut self,
        inline: &Inline,
        is_first: bool,
        can_flip_input: bool,
        is_unweighed: bool,
    ) {
        for (type_name, name) in &inline.varyings {
            let value = match Semantic::of_varying(name) {
                // After the first step, the picture has the target's size.
                _ if name == PICTURE_UV && is_first => {
                    self.vertex_globals +=
                        "uniform vec2 $SourceSize, $TargetSize;\nuniform int $ScaleMethod;\n";
                    "ResizeUV(uv, $SourceSize, $TargetSize, $ScaleMethod)"
                }
                Semantic::Uv => "vec4(uv, 0.0, 1.0)",
                Semantic::Position => "vec4(2.0 * uv - 1.0, 0.0, 1.0)",
                Semantic::Normal => "vec4(0.0, 0.0, 1.0, 0.0)",
                Semantic::Tangent => "vec4(1.0, 0.0, 0.0, 1.0)",
                Semantic::Constant(_) => "vec4(1.0)",
            };
            self.varying(type_name, name, value);
        }
        let (output, weighs) = (&inline.output, !is_unweighed);
        let _ = writeln!(
            self.globals,
            "vec4 ${output} = vec4(0.0), $0input;\nconst bool $0weighs = {weighs};"
        );
        let code = match (&inline.own_pixel_code, &inline.flipping_code) {
            (Some(code), _) if !is_first => {
                self.main += "$0input = color;\n";
                code
            }
            (_, Some(code)) if can_flip_input => {
                self.globals += FLIPPED_READS;
                code
            }
            _ => &inline.code,
        };
        self.globals += code;
        let _ = writeln!(self.main, "$main();\ncolor = ${output};");
    }

    fn own_work(&mut self, work: Work, is_first: bool) {
        if let Work::Unpack(coding) = work {
            let [x, y] = coding.chroma_shift();
            self.vertex_globals += "uniform vec2 $0size;\n";
            self.varying("vec2", "0uv", "uv");
            let chroma = match [x, y] == [0.0; 2] {
                true => "uv",
                false => &format!("uv + vec2({x:?}, {y:?}) / $0size"),
            };
            self.varying("vec2", "0chroma", chroma);
            let shape = if coding.has_rectangles {
                "2DRect"
            } else {
                "2D"
            };
            let _ = writeln!(
                self.globals,
                "uniform sampler{shape} $0source, $1source, $2source, $3source;"
            );
        } else if is_first {
            self.varying("vec2", "0uv", "uv");
            self.globals += "uniform sampler2D $0source;\n";
            self.main += "color = textureLod($0source, $0uv, 0.0);\n";
        }
        self.main += &match work {
            Work::Unpack(coding) => coding.unpack(),
            Work::Pack(coding) => coding.pack(),
            Work::Plane(coding, plane) => coding.plane(plane),
            Work::Convert(conversion) => String::from_iter(
                conversion
                    .parts()
                    .map(|(_, function)| format!("color = glowline_{function}(color);\n")),
            ),
            _ => "color = glowline_laidOn(color, $0opacity, $0below);\n".into(),
        };
    }
}

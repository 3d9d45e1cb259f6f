//! Writes the steps of one draw as one program.
//!
//! Each step has its own varyings, uniforms and functions, under a prefix. `main` runs the steps in
//! order, and between two it clamps and rounds the colour as the texture between them would have.

use std::collections::BTreeSet;
use std::fmt::Write;

use super::draws::{Backing, Conversion, Plan, Step, Work};
use super::precision::levels;
use crate::effect::model::definition::Semantic;
use crate::effect::model::inline::{Inline, PICTURE_UV};

/// The oldest GLSL that every core context takes.
const OLDEST: u32 = 150;
const CONVERSIONS: &str = include_str!("../../../glsl/effects/passes/convert.glsl");
const FLIPPED_READS: &str = include_str!("../../../glsl/effects/passes/flipped.glsl");
const RESIZE_UV: &str = include_str!("../../../glsl/lib/TextureUV.shader");

/// What the names of a draw's step start with.
pub(crate) fn prefix(step: usize) -> String {
    format!("glowline{step}x")
}

/// What the merged program does to a colour, in place of storing it in a texture between two steps.
#[derive(Hash)]
pub(crate) enum Storing {
    Nothing,
    Clamp,
    Round(u16),
}

pub(crate) fn storing(plan: &Plan, steps: &[Step], i: usize) -> Storing {
    let (Some(levels), Some(next)) = (levels(steps[i].format), steps.get(i + 1)) else {
        return Storing::Nothing;
    };
    // A plain copy of values that are already in this format needs no rounding.
    let is_stored = steps[i].work == Work::Convert(Conversion::default())
        && match i.checked_sub(1) {
            Some(before) => steps[before].format == steps[i].format,
            None => {
                let read = plan.reads[steps[i].reads.start];
                let source = &plan.surfaces[read.surface];
                let is_given = matches!(source.backing, Backing::Given(_));
                is_given && source.format == steps[i].format
            }
        };
    // A shader may magnify a rounding error, as a threshold does. These steps only scale it down.
    let scales_down = match next.work {
        Work::Convert(conversion) => {
            Conversion {
                premultiply: false,
                ..conversion
            } == Conversion::default()
        }
        work => work == Work::LayOn,
    };
    match () {
        () if is_stored => Storing::Nothing,
        () if scales_down && i + 2 == steps.len() => Storing::Clamp,
        () => Storing::Round(levels),
    }
}

/// The pieces of text that the vertex and the fragment stage are assembled from.
#[derive(Default)]
struct Text {
    vertex_globals: String,
    vertex_main: String,
    globals: String,
    main: String,
}

/// The vertex and the fragment stage. Shaders among the steps must have an [`Inline`].
pub(crate) fn program(plan: &Plan, steps: &[Step], is_unweighed: bool) -> [String; 2] {
    let mut all = Text::default();
    for (i, step) in steps.iter().enumerate() {
        let mut text = Text::default();
        text.vertex_globals += "uniform vec4 $0window;\n";
        text.vertex_main += "uv = corner * $0window.xy + $0window.zw;\n";
        text.globals +=
            "uniform vec4 $0scale, $0shift, $0below;\nuniform vec2 $0size, $0flip, $0opacity;\n";
        match plan.inline_of(step) {
            Some(inline) => text.shader(inline, i == 0, step.can_flip_input, is_unweighed),
            None => text.own_work(step.work, i == 0),
        }
        text.main += &match storing(plan, steps, i) {
            Storing::Nothing => String::new(),
            Storing::Clamp => "color = clamp(color, 0.0, 1.0);\n".into(),
            Storing::Round(levels) => format!("color = glowline_stored(color, {levels}.0);\n"),
        };
        let prefix = prefix(i);
        all.vertex_globals += &text.vertex_globals.replace('$', &prefix);
        all.vertex_main += &text.vertex_main.replace('$', &prefix);
        all.globals += &text.globals.replace('$', &prefix);
        all.main += &text.main.replace('$', &prefix);
    }

    let inlines = || steps.iter().filter_map(|step| plan.inline_of(step));
    let version = inlines()
        .map(|inline| inline.version)
        .fold(OLDEST, u32::max);
    let extensions: BTreeSet<_> = inlines().flat_map(|inline| &inline.extensions).collect();
    let mut enabled = String::new();
    for name in extensions {
        let _ = writeln!(enabled, "#ifdef {name}\n#extension {name} : enable\n#endif");
    }
    let Text {
        vertex_globals,
        vertex_main,
        globals,
        main,
    } = all;
    [
        format!(
            "#version {version} core\n{RESIZE_UV}{vertex_globals}void main() {{\n\
             vec2 corner = 2.0 * vec2(gl_VertexID & 1, gl_VertexID >> 1), uv;\n\
             {vertex_main}gl_Position = vec4(2.0 * corner - 1.0, 0.0, 1.0);\n}}\n"
        ),
        format!(
            "#version {version} core\n{enabled}{CONVERSIONS}{globals}out vec4 glowline_result;\n\
             void main() {{\nvec4 color;\n{main}glowline_result = color;\n}}\n"
        ),
    ]
}

impl Text {
    fn varying(&mut self, type_name: &str, name: &str, value: &str) {
        let _ = writeln!(
            self.vertex_globals,
            "noperspective out {type_name} ${name};"
        );
        let _ = writeln!(self.vertex_main, "${name} = {type_name}({value});");
        let _ = writeln!(self.globals, "noperspective in {type_name} ${name};");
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
        if is_first {
            self.varying("vec2", "0uv", "uv");
            self.globals += "uniform sampler2D $0source;\n";
            self.main += "color = textureLod($0source, $0uv, 0.0);\n";
        }
        let Work::Convert(conversion) = work else {
            self.main += "color = glowline_laidOn(color, $0opacity, $0below);\n";
            return;
        };
        for (_, function) in conversion.parts() {
            let _ = writeln!(self.main, "color = glowline_{function}(color);");
        }
    }
}

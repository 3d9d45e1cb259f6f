//! The vertex stage that is supplied for a shader that has none.

use std::fmt::Write;

use crate::Result;
use crate::effect::model::definition::Semantic;
use crate::effect::model::inline::PICTURE_UV;
use crate::effect::model::parse;
use crate::source::{Expanded, Source, Stage};

/// The matrix of a generated vertex stage.
pub(super) const TRANSFORM: &str = "glowline_ModelViewProjection";

/// A vertex stage that writes each input of `next`, by what its name suggests.
pub(super) fn vertex_stage(stage: Stage, next: &Expanded) -> Result<Expanded> {
    let (mut functions, mut outputs, mut body) = ("", String::new(), String::new());
    let interface = next.interface(stage);
    for group in interface.inputs().chunk_by(|a, b| a.block() == b.block()) {
        let block = group[0].block();
        if let Some(block) = block {
            let _ = writeln!(outputs, "out {block} {{");
        }
        for input in group {
            let (name, type_name) = (input.name(), input.type_name());
            let location = input.location().filter(|_| block.is_none());
            let location = location
                .map(|at| format!("layout(location = {at}) "))
                .unwrap_or_default();
            let flat = if input.is_flat() { "flat " } else { "" };
            let _ = writeln!(outputs, "{location}{flat}out {type_name} {name};");

            let value = match Semantic::of_varying(name) {
                Semantic::Position => "glowline_position",
                Semantic::Normal => "glowline_normal",
                Semantic::Uv => "glowline_uv",
                Semantic::Tangent => "glowline_tangent",
                Semantic::Constant(_) => "vec4(1.0)",
            };
            let value = if name == PICTURE_UV {
                functions = include_str!("../../../glsl/effects/passes/place.glsl");
                "glowline_place(glowline_uv.xy, glowline_position.xyz)"
            } else {
                value
            };
            let (element, length) = type_name.split_once('[').unwrap_or((type_name, ""));
            let value = if element.contains("mat") {
                "1.0"
            } else {
                value
            };
            let _ = match parse::numeric_type(element) {
                None => Ok(()),
                Some(_) if length.is_empty() => writeln!(body, "{name} = {element}({value});"),
                Some(_) => writeln!(
                    body,
                    "for (int glowline_i = 0; glowline_i < {name}.length(); glowline_i++) {name}[glowline_i] = {element}({value});"
                ),
            };
        }
        if block.is_some() {
            outputs += "};\n";
        }
    }
    let text = format!(
        "#version 410 core\n\
         in vec4 glowline_position, glowline_normal, glowline_uv, glowline_tangent;\n\
         uniform mat4 {TRANSFORM};\n\
         {functions}{outputs}void main() {{\n{body}gl_Position = {TRANSFORM} * glowline_position;\n}}\n"
    );
    Source::new("<the vertex stage that glowline supplies>", text).expand()
}

//! What a pass is drawn on, and the vertex stage for a shader that has none.

use std::fmt::Write;

use crate::Result;
use crate::assets::{Model, Vertex};
use crate::effect::describe::inline::PICTURE_UV;
use crate::effect::describe::model::Attribute;
use crate::effect::describe::text;
use crate::gl::{Buffer, Context, Mesh, Primitive, Program};
use crate::source::{Diagnostic, Expanded, Severity, Source, Stage};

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

            let value = match Attribute::of_varying(name) {
                Attribute::Position => "glowline_position",
                Attribute::Normal => "glowline_normal",
                Attribute::Uv => "glowline_uv",
                Attribute::Tangent => "glowline_tangent",
                Attribute::Constant(_) => "vec4(1.0)",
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
            let _ = match text::shape(element) {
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

/// What a pass covers.
#[derive(Clone, Copy)]
pub(super) enum Geometry<'a> {
    /// One triangle that reaches beyond the target, which spares the seam of two.
    Oversized,
    /// [-1, 1]², for stages that work on its corners.
    Quad,
    Model(&'a Model),
}

impl Geometry<'_> {
    pub fn bounds(self) -> [[f32; 3]; 2] {
        match self {
            Self::Model(model) => model.bounds(),
            _ => [[-1.0, -1.0, 0.0], [1.0, 1.0, 0.0]],
        }
    }

    /// A mesh with a buffer for each attribute that `program` reads.
    pub fn mesh(
        self,
        gl: &Context,
        program: &Program,
        primitive: Primitive,
        named: &[(String, Attribute)],
        warnings: &mut Vec<Diagnostic>,
    ) -> Result<Mesh> {
        let flat = |[x, y]: [f32; 2]| Vertex {
            position: [x, y, 0.0],
            normal: [0.0, 0.0, 1.0],
            uv: [(x + 1.0) / 2.0, (y + 1.0) / 2.0],
            tangent: [1.0, 0.0, 0.0, 1.0],
        };
        let triangle = [[-1.0, -1.0], [3.0, -1.0], [-1.0, 3.0]].map(flat);
        let quad = [[-1.0, -1.0], [1.0, -1.0], [-1.0, 1.0], [1.0, 1.0]].map(flat);
        let (vertices, indices): (&[Vertex], &[u32]) = match self {
            Self::Oversized => (&triangle, &[]),
            Self::Quad => (&quad, &[0, 1, 2, 2, 1, 3]),
            Self::Model(model) => (model.vertices(), model.indices()),
        };
        let mut mesh = Mesh::empty(gl, primitive, vertices.len());
        if !indices.is_empty() {
            mesh = mesh.indices(&Buffer::new(gl, indices)?)?;
        }

        let known = |name: &str| {
            let given = named.iter().find(|(known, _)| known == name);
            given
                .map(|(_, attribute)| *attribute)
                .or_else(|| Attribute::guess(name))
        };
        let has_position = program
            .attributes()
            .iter()
            .any(|input| known(input.name()) == Some(Attribute::Position));
        for input in program.attributes() {
            let attribute = known(input.name()).unwrap_or_else(|| {
                if !has_position && input.location() == 0 {
                    return Attribute::Position;
                }
                let warning = Diagnostic::new(
                    Severity::Warning,
                    format!("nothing feeds the attribute `{}`, so it is 0", input.name()),
                );
                warnings.push(warning.with_help(
                    "an effect's mesh has `position`, `normal`, `uv`, `tangent` and `color`",
                ));
                Attribute::Constant([0.0, 0.0, 0.0, 1.0])
            });
            let values = vertices.iter().map(|vertex| match (attribute, *vertex) {
                (
                    Attribute::Position,
                    Vertex {
                        position: [x, y, z],
                        ..
                    },
                ) => [x, y, z, 1.0],
                (
                    Attribute::Normal,
                    Vertex {
                        normal: [x, y, z], ..
                    },
                ) => [x, y, z, 0.0],
                (Attribute::Uv, Vertex { uv: [u, v], .. }) => [u, v, 0.0, 1.0],
                (Attribute::Tangent, Vertex { tangent, .. }) => tangent,
                (Attribute::Constant(value), _) => value,
            });
            mesh = mesh.attribute(input.name(), &Buffer::new(gl, &values.collect::<Vec<_>>())?)?;
        }
        Ok(mesh)
    }
}

//! What a pass is drawn on.

use glam::Vec3;

use crate::Result;
use crate::assets::{Model, Vertex};
use crate::effect::model::definition::Semantic;
use crate::gl::{Buffer, Context, Mesh, Primitive, Program};
use crate::source::{Diagnostic, Severity};

/// What a pass covers.
#[derive(Clone, Copy)]
pub(crate) enum Geometry<'a> {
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
        named: &[(String, Semantic)],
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
                .or_else(|| Semantic::guess(name))
        };
        let has_position = program
            .attributes()
            .iter()
            .any(|input| known(input.name()) == Some(Semantic::Position));
        for input in program.attributes() {
            let attribute = known(input.name()).unwrap_or_else(|| {
                if !has_position && input.location() == 0 {
                    return Semantic::Position;
                }
                let warning = Diagnostic::new(
                    Severity::Warning,
                    format!("nothing feeds the attribute `{}`, so it is 0", input.name()),
                );
                warnings.push(warning.with_help(
                    "an effect's mesh has `position`, `normal`, `uv`, `tangent` and `color`",
                ));
                Semantic::Constant([0.0, 0.0, 0.0, 1.0])
            });
            let values = vertices.iter().map(|vertex| match attribute {
                Semantic::Position => Vec3::from(vertex.position).extend(1.0).into(),
                Semantic::Normal => Vec3::from(vertex.normal).extend(0.0).into(),
                Semantic::Uv => [vertex.uv[0], vertex.uv[1], 0.0, 1.0],
                Semantic::Tangent => vertex.tangent,
                Semantic::Constant(value) => value,
            });
            mesh = mesh.attribute(input.name(), &Buffer::new(gl, &values.collect::<Vec<_>>())?)?;
        }
        Ok(mesh)
    }
}

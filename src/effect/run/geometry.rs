//! What a pass is drawn on.

use crate::Result;
use crate::assets::{Model, Vertex};
use crate::effect::model::definition::Semantic;
use crate::gl::{Buffer, Context, Data, Mesh, Primitive, Program, Scalar, Variable};
use crate::source::{Diagnostic, Expanded, Node, Severity, Stage};

/// What a pass covers.
#[derive(Clone, Copy)]
pub(crate) enum Geometry<'a> {
    /// One triangle that reaches beyond the target, which spares the seam of two.
    Oversized,
    /// The square from -1 to 1, for stages that work on its corners.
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
        let active = program.attributes();
        let has_position = (active.iter()).any(|one| known(one.name()) == Some(Semantic::Position));
        for input in active {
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
            // Inputs that share a location have one source.
            let mut earlier = active.iter().take_while(|one| *one != input);
            if let Some(first) = earlier.find(|one| one.location() == input.location()) {
                mesh = mesh.alias(first.name(), input.name())?;
                continue;
            }
            let values = vertices.iter().map(|vertex| value(attribute, vertex));
            mesh = match input.glsl_type().scalar() {
                Some(Scalar::Int) => with_input(gl, mesh, input, values, |x| x as i32),
                Some(Scalar::Uint) => with_input(gl, mesh, input, values, |x| x as u32),
                Some(Scalar::Double) => with_input(gl, mesh, input, values, f64::from),
                _ => with_input(gl, mesh, input, values, |x| x),
            }?;
        }
        // A probe brings back the inputs that the driver has optimised out.
        let tree = program.main_of(Stage::Vertex).map(Expanded::tree);
        let declarations = tree.iter().flat_map(|tree| tree.declarations());
        for input in declarations.flat_map(Node::variables) {
            let (name, ty) = (input.text(), input.type_name());
            let is_dropped = input.is_input_of(Stage::Vertex) == Some(true)
                && input.uses().next().is_some()
                && input.tree.global(name) == Some(input)
                && active.iter().all(|one| one.name() != name);
            if let Some(attribute) =
                known(name).filter(|_| is_dropped && ty.starts_with("vec") && !input.is_array())
            {
                let values =
                    Vec::from_iter(vertices.iter().flat_map(|vertex| value(attribute, vertex)));
                mesh = mesh.interleaved(&Buffer::new(gl, &values)?, 4, &[(name, 4, 0)])?;
            }
        }
        Ok(mesh)
    }
}

fn value(attribute: Semantic, vertex: &Vertex) -> [f32; 4] {
    let padded = |[x, y, z]: [f32; 3], w: f32| [x, y, z, w];
    match attribute {
        Semantic::Position => padded(vertex.position, 1.0),
        Semantic::Normal => padded(vertex.normal, 0.0),
        Semantic::Uv => [vertex.uv[0], vertex.uv[1], 0.0, 1.0],
        Semantic::Tangent => vertex.tangent,
        Semantic::Constant(value) => value,
    }
}

/// Gives each column and each element of an input the vertex's value, in the input's own kind of number.
fn with_input<T: Data>(
    gl: &Context,
    mesh: Mesh,
    input: &Variable,
    values: impl Iterator<Item = [f32; 4]>,
    convert: fn(f32) -> T,
) -> Result<Mesh> {
    let glsl = input.glsl_type();
    let slots = glsl.columns() * input.array_len().unwrap_or(1);
    // An input at a later component of its location needs all four.
    let rows = if slots == 1 && glsl.scalar() != Some(Scalar::Double) {
        4
    } else {
        glsl.rows()
    };
    let numbers = values.flat_map(|value| (0..slots * rows).map(move |i| convert(value[i % rows])));
    let buffer = Buffer::new(gl, &Vec::from_iter(numbers))?;
    mesh.interleaved(&buffer, slots * rows, &[(input.name(), slots * rows, 0)])
}

//! A triangle mesh in memory.

use std::fmt;
use std::path::Path;

use super::vector::{Vector, add, length, scale, sub};
use super::{Vertex, obj};
use crate::Result;
use crate::gl::{Buffer, Context, Mesh, Primitive};

/// Triangles with normals, texture coordinates and tangents: an OBJ file or a built-in shape.
///
/// Front faces run anticlockwise, and y is up.
///
/// ```
/// use glowline::{Context, Model};
///
/// let gl = Context::headless()?;
/// let model = Model::torus(0.3, 48); // or Model::open("teapot.obj")?.fitted()
/// let mesh = model.to_mesh(&gl)?; // feeds position, normal, uv and tangent
/// # Ok::<(), glowline::Error>(())
/// ```
#[derive(Clone, PartialEq)]
pub struct Model {
    pub(super) vertices: Vec<Vertex>,
    pub(super) indices: Vec<u32>,
}

impl Model {
    /// Reads all the faces of an OBJ file, of at most 256 MiB and 5,000,000 triangles.
    ///
    /// A missing normal is the area-weighted mean of the faces that meet at that position. Missing
    /// texture coordinates are x and y within the bounding box. Materials are not read.
    pub fn open(path: impl AsRef<Path>) -> Result<Self> {
        obj::open(path.as_ref())
    }

    /// The model centred on the origin, and scaled so that it just fits a sphere of radius 1.
    #[must_use]
    pub fn fitted(mut self) -> Self {
        let [low, high] = self.bounds();
        let centre = add(scale(low, 0.5), scale(high, 0.5));
        let distances = self
            .vertices
            .iter()
            .map(|v| length(sub(v.position, centre)));
        let radius = distances.fold(f64::MIN_POSITIVE, f64::max);
        for vertex in &mut self.vertices {
            let offset = sub(vertex.position, centre);
            vertex.position = offset.map(|part| (f64::from(part) / radius) as f32);
        }
        self
    }

    /// The lowest and the highest corner of the bounding box.
    pub fn bounds(&self) -> [[f32; 3]; 2] {
        let corner = |pick: fn(f32, f32) -> f32| {
            let positions = self.vertices.iter().map(|vertex| vertex.position);
            let both =
                |a: Vector, b: Vector| [pick(a[0], b[0]), pick(a[1], b[1]), pick(a[2], b[2])];
            positions.reduce(both).unwrap_or_default()
        };
        [corner(f32::min), corner(f32::max)]
    }

    /// The vertices.
    pub fn vertices(&self) -> &[Vertex] {
        &self.vertices
    }

    /// Three places in [`vertices`](Self::vertices) for each triangle.
    pub fn indices(&self) -> &[u32] {
        &self.indices
    }

    /// Uploads the model as indexed triangles that feed `position`, `normal`, `uv` and `tangent`.
    pub fn to_mesh(&self, gl: &Context) -> Result<Mesh> {
        Mesh::new(gl, Primitive::Triangles)
            .vertices(&Buffer::new(gl, &self.vertices)?)?
            .indices(&Buffer::new(gl, &self.indices)?)
    }
}

impl fmt::Debug for Model {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Model")
            .field("vertices", &self.vertices.len())
            .field("triangles", &(self.indices.len() / 3))
            .finish()
    }
}

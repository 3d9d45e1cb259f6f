//! A triangle mesh in memory.

use std::fmt;
use std::ops::Range;
use std::sync::Arc;

use glam::Vec3;

use super::{Material, Vertex};
use crate::Result;
use crate::gl::{Buffer, Context, Mesh, Primitive};

/// Triangles with normals, texture coordinates and tangents: an OBJ file or a built-in shape.
///
/// Front faces run anticlockwise, and y is up. Models are equal if their triangles are.
///
/// ```
/// use glowline::{Context, Model};
///
/// let gl = Context::headless()?;
/// let model = Model::torus(0.3, 48); // or Model::open("teapot.obj")?.fitted()
/// let mesh = model.to_mesh(&gl)?; // feeds position, normal, uv and tangent
/// # Ok::<(), glowline::Error>(())
/// ```
#[derive(Clone)]
pub struct Model {
    pub(super) vertices: Vec<Vertex>,
    pub(super) indices: Vec<u32>,
    pub(super) parts: Vec<Part>,
    /// Each position relative to the centre, for a model so far from the origin that floats are coarse.
    pub(super) centred: Option<Vec<[f32; 3]>>,
}

/// A run of a [`Model`]'s triangles that have one name and one material.
///
/// ```no_run
/// # use glowline::*;
/// # fn draw(gl: &Context, target: &Framebuffer, program: &Program) -> Result<()> {
/// let model = Model::open("house.obj")?;
/// let mesh = model.to_mesh(gl)?;
/// for part in model.parts() {
///     if let Some(path) = part.material().and_then(|material| material.texture_path("map_Kd")) {
///         let texture = Picture::open(path)?.to_texture_as(gl, Format::Srgba8)?;
///         program.set_texture("Diffuse", &texture)?;
///     }
///     target.draw(program, mesh.range(part.range()), &DrawState::default())?;
/// }
/// # Ok(())
/// # }
/// ```
#[derive(Clone, Debug)]
pub struct Part {
    pub(super) name: Arc<str>,
    pub(super) range: Range<usize>,
    pub(super) material: Option<Arc<Material>>,
}

impl Part {
    /// The name of its object or group, whichever the file gave last. It may be empty.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Its range of [`Model::indices`], as [`Mesh::range`] takes them.
    pub fn range(&self) -> Range<usize> {
        self.range.clone()
    }

    /// The material that `usemtl` named. One that no MTL file defines has only its name.
    pub fn material(&self) -> Option<&Material> {
        self.material.as_deref()
    }
}

impl Model {
    /// Centres the model on the origin, and scales it so that it just fits a sphere of radius 1.
    ///
    /// A model in map coordinates, far from the origin, gets back the detail that floats lack there.
    #[must_use]
    pub fn fitted(mut self) -> Self {
        let centred = self.centred.take().unwrap_or_default();
        for (vertex, position) in self.vertices.iter_mut().zip(centred) {
            vertex.position = position;
        }
        let [low, high] = self.bounds().map(exact);
        let offset = |vertex: &Vertex| exact(vertex.position) - low.midpoint(high);
        let distances = self.vertices.iter().map(|vertex| offset(vertex).length());
        let radius = distances.fold(f64::MIN_POSITIVE, f64::max);
        for vertex in &mut self.vertices {
            vertex.position = (offset(vertex) / radius).as_vec3().into();
        }
        self
    }

    /// The lowest and the highest corner of the bounding box.
    pub fn bounds(&self) -> [[f32; 3]; 2] {
        [Vec3::min, Vec3::max].map(|pick| {
            let positions = self.vertices.iter().map(|one| Vec3::from(one.position));
            positions.reduce(pick).unwrap_or_default().into()
        })
    }

    /// The vertices.
    pub fn vertices(&self) -> &[Vertex] {
        &self.vertices
    }

    /// Three indices into [`vertices`](Self::vertices) for each triangle.
    pub fn indices(&self) -> &[u32] {
        &self.indices
    }

    /// The parts, in the file's order. Together they are all the triangles. A shape has one.
    pub fn parts(&self) -> &[Part] {
        &self.parts
    }

    /// Uploads the model as indexed triangles that feed `position`, `normal`, `uv` and `tangent`.
    ///
    /// # Errors
    ///
    /// [`OutOfMemory`](crate::ErrorKind::OutOfMemory) if the driver has no room for the buffers.
    pub fn to_mesh(&self, gl: &Context) -> Result<Mesh> {
        Mesh::new(gl, Primitive::Triangles)
            .vertices(&Buffer::new(gl, &self.vertices)?)?
            .indices(&Buffer::new(gl, &self.indices)?)
    }
}

/// Converts a point to doubles, in which the square of no float overflows or vanishes.
pub(super) fn exact(point: [f32; 3]) -> glam::DVec3 {
    Vec3::from(point).as_dvec3()
}

impl PartialEq for Model {
    fn eq(&self, other: &Self) -> bool {
        self.vertices == other.vertices && self.indices == other.indices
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

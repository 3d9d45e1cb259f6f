//! Meshes: buffers of vertices, and the names and locations that their attributes go by.

mod array;

use std::cell::RefCell;
use std::rc::Rc;

use super::buffer::Memory;
use super::data::Layout;
use super::sealed::{self, Key};
use super::{Buffer, Context, Data, Primitive, Shaders};
use crate::Result;
use crate::error::bail;
pub(super) use array::{AttributeSets, VertexArray, VertexInputs};

/// Vertices to draw: the buffers that they come from, and the primitives that they make.
///
/// A program's input takes the attribute of its name, letter case and underscores aside, or else the
/// one at its `layout(location)`: see [`Mesh::alias`]. Data that the program does not use is skipped.
/// The mesh keeps its buffers alive, and follows their contents and lengths.
///
/// ```
/// # use glowline::*;
/// # let gl = Context::headless()?;
/// layout! {
///     struct Vertex { position: [f32; 2], uv: [f32; 2] }
/// }
/// let corners = [[0.0, 0.0], [1.0, 0.0], [1.0, 1.0], [0.0, 1.0]].map(|uv| Vertex { position: uv, uv });
/// let quad = Mesh::new(&gl, Primitive::Triangles)
///     .vertices(&Buffer::new(&gl, &corners)?)?
///     .indices(&Buffer::new(&gl, &[0_u16, 1, 2, 0, 2, 3])?)?;
/// # Ok::<(), Error>(())
/// ```
#[doc(
    alias = "VertexArray",
    alias = "glGenVertexArrays",
    alias = "glBindVertexArray"
)]
#[derive(Clone, Debug)]
#[must_use = "each method returns a new mesh"]
pub struct Mesh {
    pub(super) context: Context,
    pub(super) primitive: Primitive,
    /// The buffer, and the GL type of its elements.
    pub(super) indices: Option<(Rc<Memory>, u32)>,
    /// The vertices of a mesh that has no buffer of them.
    pub(super) count: usize,
    attributes: Vec<Attribute>,
    /// Whether any attribute has stepped by instance.
    pub(super) instanced: bool,
    /// A vertex array for each set of attributes that the mesh has been drawn with.
    arrays: Rc<RefCell<Vec<VertexArray>>>,
}

#[derive(Clone, Debug)]
struct Attribute {
    /// The names and locations that it goes by. No two attributes share one.
    keys: Vec<AttributeKey>,
    stream: VertexStream,
    /// Where it starts within a vertex, in bytes.
    offset: usize,
    layout: Layout,
}

/// A buffer, as a row of vertices or instances.
#[derive(Clone, Debug)]
pub(crate) struct VertexStream {
    pub memory: Rc<Memory>,
    pub instanced: bool,
    /// The elements from one vertex to the next, and those that the first takes up.
    stride: usize,
    reach: usize,
    /// Whether its attributes would fit as well if the stride and the offsets were bytes.
    may_count_bytes: bool,
}

impl VertexStream {
    /// How many vertices the buffer holds now.
    #[inline]
    pub fn len(&self) -> usize {
        match (self.memory.len.get() + 1).saturating_sub(self.reach) {
            starts if self.stride == 1 => starts,
            starts => starts.div_ceil(self.stride),
        }
    }
}

impl PartialEq for VertexStream {
    fn eq(&self, other: &VertexStream) -> bool {
        let steps = |s: &VertexStream| (Rc::as_ptr(&s.memory), s.instanced, s.stride, s.reach);
        steps(self) == steps(other)
    }
}

/// A name or a location that an attribute goes by.
#[derive(Clone, Debug, PartialEq)]
#[allow(unnameable_types, reason = "only sealed traits show it")]
pub enum AttributeKey {
    Name(String),
    Location(u32),
}

impl std::fmt::Display for AttributeKey {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            AttributeKey::Name(name) => f.write_str(name),
            AttributeKey::Location(location) => write!(f, "location {location}"),
        }
    }
}

/// What an attribute of a [`Mesh`] goes by: a name as a string, or a `layout(location)` as a `u32`. The
/// trait is sealed.
pub trait NameOrLocation: Key {}

impl NameOrLocation for u32 {}
impl Key for u32 {
    fn key(&self) -> AttributeKey {
        AttributeKey::Location(*self)
    }
}

impl NameOrLocation for &str {}
impl Key for &str {
    fn key(&self) -> AttributeKey {
        AttributeKey::Name((*self).to_owned())
    }
}

impl NameOrLocation for &String {}
impl Key for &String {
    fn key(&self) -> AttributeKey {
        self.as_str().key()
    }
}

/// The type of an index: `u8`, `u16` or `u32`. The trait is sealed.
pub trait Index: Data + sealed::Index {}

macro_rules! indices {
    ($($rust:ty => $gl:ident),*) => {$(
        impl Index for $rust {}

        impl sealed::Index for $rust {
            const GL_TYPE: u32 = glow::$gl;
        }
    )*};
}

indices!(u8 => UNSIGNED_BYTE, u16 => UNSIGNED_SHORT, u32 => UNSIGNED_INT);

impl Mesh {
    /// A mesh to add buffers to.
    pub fn new(context: &Context, primitive: Primitive) -> Mesh {
        Mesh::empty(context, primitive, 0)
    }

    /// `count` vertices with no data, which the vertex shader places by `gl_VertexID`.
    pub fn empty(context: &Context, primitive: Primitive, count: usize) -> Mesh {
        Mesh {
            context: context.clone(),
            primitive,
            indices: None,
            count,
            attributes: Vec::new(),
            instanced: false,
            arrays: Rc::default(),
        }
    }

    /// The same buffers, making other primitives.
    pub fn with_primitive(&self, primitive: Primitive) -> Mesh {
        Mesh {
            primitive,
            ..self.clone()
        }
    }

    /// Adds an attribute for each field of a [`layout!`](crate::layout) struct.
    ///
    /// # Errors
    ///
    /// [`TypeMismatch`](crate::ErrorKind::TypeMismatch) if `T` has no named fields, and
    /// [`Limit`](crate::ErrorKind::Limit) if it is larger than the driver lets a vertex be, which is at least 2,048
    /// bytes.
    #[doc(alias = "glVertexAttribPointer", alias = "glEnableVertexAttribArray")]
    #[doc(alias = "glVertexAttribIPointer", alias = "glVertexAttribLPointer")]
    pub fn vertices<T: Data>(self, buffer: &Buffer<T>) -> Result<Mesh> {
        self.add(None, buffer, false)
    }

    /// Adds one attribute, which has the buffer to itself. Like all ways to add one, it replaces
    /// an attribute of the same name.
    ///
    /// # Errors
    ///
    /// [`Limit`](crate::ErrorKind::Limit) if `T` is larger than the driver lets a vertex be.
    pub fn attribute<T: Data>(self, name: &str, buffer: &Buffer<T>) -> Result<Mesh> {
        self.add(Some(name), buffer, false)
    }

    /// Like [`Mesh::vertices`], with an element for each instance. The mesh is then drawn once for
    /// each element.
    ///
    /// # Errors
    ///
    /// As for [`vertices`](Self::vertices).
    #[doc(alias = "glVertexAttribDivisor")]
    pub fn per_instance<T: Data>(self, buffer: &Buffer<T>) -> Result<Mesh> {
        self.add(None, buffer, true)
    }

    /// Like [`Mesh::attribute`], with an element for each instance.
    ///
    /// # Errors
    ///
    /// [`Limit`](crate::ErrorKind::Limit) if `T` is larger than the driver lets a vertex be.
    pub fn instance_attribute<T: Data>(self, name: &str, buffer: &Buffer<T>) -> Result<Mesh> {
        self.add(Some(name), buffer, true)
    }

    /// Adds attributes from a flat buffer of numbers, `stride` of them to a vertex. Each is a name
    /// or a location, how many numbers it has, and where it starts. All count the buffer's
    /// elements, not bytes.
    ///
    /// ```
    /// # use glowline::*;
    /// # let gl = Context::headless()?;
    /// let numbers = Buffer::new(&gl, &[
    ///     -0.5_f32, -0.5, 0.0,   0.0, 0.0,
    ///      0.5,     -0.5, 0.0,   1.0, 0.0,
    ///      0.0,      0.5, 0.0,   0.5, 1.0,
    /// ])?;
    /// // For `layout(location = 0) in vec3 aPos; layout(location = 1) in vec2 aTexCoord;`
    /// let mesh = Mesh::new(&gl, Primitive::Triangles).interleaved(&numbers, 5, &[(0, 3, 0), (1, 2, 3)])?;
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`Invalid`](crate::ErrorKind::Invalid) if an attribute has no numbers or more than the stride,
    /// [`OutOfBounds`](crate::ErrorKind::OutOfBounds) if it ends past both the buffer and the stride, and
    /// [`Limit`](crate::ErrorKind::Limit) if the stride is over the driver's limit.
    #[doc(alias = "glVertexAttribPointer", alias = "stride")]
    pub fn interleaved<T: Data>(
        mut self,
        buffer: &Buffer<T>,
        stride: usize,
        attributes: &[(impl NameOrLocation, usize, usize)],
    ) -> Result<Mesh> {
        let mut reach = 1;
        for (key, count, start) in attributes {
            let (key, end, len) = (key.key(), start.saturating_add(*count), buffer.len());
            if !(1..=stride).contains(count) {
                bail!(
                    Invalid,
                    "the attribute ({key}) has {count} numbers; give it 1 to the stride, which is {stride}"
                );
            }
            // A buffer that is to be streamed may be short yet, but must hold what is not interleaved.
            if end > len.max(stride) {
                bail!(
                    OutOfBounds,
                    "the attribute ({key}) ends at {end}, past a buffer of {len}; count elements, not bytes"
                );
            }
            reach = reach.max(end);
        }
        let mut stream = self.stream(buffer, false, stride, reach)?;
        let size = size_of::<T>();
        let fits_as_bytes = |&(_, count, start): &(_, usize, usize)| {
            start.is_multiple_of(size) && start + count * size <= stride
        };
        stream.may_count_bytes =
            size > 1 && stride.is_multiple_of(size) && attributes.iter().all(fits_as_bytes);
        for (key, count, start) in attributes {
            let layout = Layout::Array(const { &T::LAYOUT }, *count);
            self.put(key.key(), &stream, start * size, layout);
        }
        Ok(self)
    }

    /// Lets an attribute also go by another name (a string) or location (a `u32`), so that one mesh
    /// serves shaders that call it differently. A location serves only an input that declares it,
    /// and whose name the mesh lacks.
    ///
    /// ```
    /// # use glowline::*;
    /// # let gl = Context::headless()?;
    /// # let corners = Buffer::new(&gl, &[[0.0_f32; 3]; 3])?;
    /// let mesh = Mesh::new(&gl, Primitive::Triangles)
    ///     .attribute("position", &corners)?
    ///     .alias("position", 0)? // layout(location = 0) in vec3 anything;
    ///     .alias("position", "aPos")?;
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`UnknownName`](crate::ErrorKind::UnknownName) if the mesh has no such attribute.
    #[doc(alias = "glBindAttribLocation", alias = "location")]
    pub fn alias(
        mut self,
        attribute: impl NameOrLocation,
        other: impl NameOrLocation,
    ) -> Result<Mesh> {
        let (key, other) = (attribute.key(), other.key());
        let Some(index) = self.position(&key) else {
            let has = self.list();
            bail!(
                UnknownName,
                "the mesh has no attribute `{key}`; it has {has}"
            );
        };
        for attribute in &mut self.attributes {
            attribute.keys.retain(|key| *key != other);
        }
        self.attributes[index].keys.push(other);
        self.attributes
            .retain(|attribute| !attribute.keys.is_empty());
        self.arrays = Rc::default();
        Ok(self)
    }

    /// Takes the vertices in the order that these indices give. They are checked against the
    /// vertices, so the first draw, and each after the GPU has written them, waits to read them back.
    ///
    /// # Errors
    ///
    /// [`WrongContext`](crate::ErrorKind::WrongContext) if the buffer is another context's.
    #[doc(alias = "GL_ELEMENT_ARRAY_BUFFER")]
    pub fn indices<I: Index>(mut self, buffer: &Buffer<I>) -> Result<Mesh> {
        self.context
            .owns(&buffer.memory.object.context, "index buffer")?;
        self.indices = Some((buffer.memory.clone(), I::GL_TYPE));
        self.arrays = Rc::default();
        Ok(self)
    }

    /// The GL name of the vertex array that feeds these shaders, for raw calls. There is one for
    /// each set of inputs.
    ///
    /// # Errors
    ///
    /// Those of a [draw](crate::Framebuffer::draw) whose attributes are missing or do not fit the shaders.
    pub fn gl_name(&self, shaders: &impl Shaders) -> Result<u32> {
        let program = &*shaders.programs()[0].0;
        self.context.owns(&program.object.context, "program")?;
        Ok(self
            .array(self.context.enter()?, program)?
            .object
            .name
            .get())
    }

    /// The elements in its longest buffer of vertices, or of instances.
    pub(super) fn longest(&self, instanced: bool) -> Option<usize> {
        let streams = self.attributes.iter().map(|attribute| &attribute.stream);
        let own = streams.filter(|stream| stream.instanced == instanced);
        own.map(VertexStream::len).max()
    }

    fn add<T: Data>(
        mut self,
        name: Option<&str>,
        buffer: &Buffer<T>,
        instanced: bool,
    ) -> Result<Mesh> {
        let stream = self.stream(buffer, instanced, 1, 1)?;
        let fields = match (name, T::LAYOUT) {
            (Some(name), layout) => vec![(name, 0, layout)],
            (None, Layout::Struct(_, fields @ [_, ..], _)) => fields
                .iter()
                .map(|f| (f.name, f.offset, f.layout))
                .collect(),
            (None, layout) => bail!(
                TypeMismatch,
                "`{layout}` has no field names for attributes to match; use `attribute` and name it, \
                 `interleaved`, or a `layout!` struct"
            ),
        };
        for (name, offset, layout) in fields {
            self.put(name.key(), &stream, offset, layout);
        }
        Ok(self)
    }

    fn stream<T: Data>(
        &self,
        buffer: &Buffer<T>,
        instanced: bool,
        stride: usize,
        reach: usize,
    ) -> Result<VertexStream> {
        let memory = buffer.memory.clone();
        self.context.owns(&memory.object.context, "vertex buffer")?;
        let most = self.context.limits().vertex_stride().max(2048) as usize;
        if stride.saturating_mul(size_of::<T>()) > most {
            bail!(
                Limit,
                "a vertex can take {most} bytes, and {stride} of `{}` takes more; split it",
                T::LAYOUT
            );
        }
        Ok(VertexStream {
            memory,
            instanced,
            stride,
            reach,
            may_count_bytes: false,
        })
    }

    /// Adds an attribute, or replaces one and takes over all that it went by.
    fn put(&mut self, key: AttributeKey, stream: &VertexStream, offset: usize, layout: Layout) {
        let old = self.attributes.iter().position(|a| a.keys.contains(&key));
        let keys = old.map_or(vec![key], |old| self.attributes.remove(old).keys);
        self.attributes.push(Attribute {
            keys,
            stream: stream.clone(),
            offset,
            layout,
        });
        self.instanced |= stream.instanced;
        self.arrays = Rc::default();
    }
}

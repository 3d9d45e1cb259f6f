//! Meshes: buffers of vertices, and the vertex array objects that feed them to programs.

use std::cell::RefCell;
use std::rc::{Rc, Weak};

use glow::HasContext;

use super::buffer::Memory;
use super::context::Gl;
use super::data::{Layout, Number, find_named};
use super::object::{Class, Object};
use super::state::Slot;
use super::{Buffer, Context, Data, Primitive, Scalar, Variable};
use crate::Result;
use crate::error::bail;

/// Vertices to draw: the buffers that they come from, and the primitives that they make.
///
/// Attributes find their data by name, letter case and underscores aside, so one mesh serves any
/// program. Data that the program does not use is skipped. The mesh keeps its buffers alive, and
/// follows their contents and lengths.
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
pub struct Mesh {
    pub(super) context: Context,
    pub(super) primitive: Primitive,
    /// Each buffer, and whether it steps by instance.
    pub(super) streams: Vec<(Rc<Memory>, bool)>,
    /// The buffer, and the GL type of its elements.
    pub(super) indices: Option<(Rc<Memory>, u32)>,
    /// The vertices of a mesh that has no buffer of them.
    pub(super) count: usize,
    attributes: Vec<Attribute>,
    /// A vertex array for each set of attributes that the mesh has been drawn with.
    arrays: Rc<RefCell<Vec<VertexArray>>>,
}

#[derive(Debug)]
struct VertexArray {
    feeds: Weak<[Variable]>,
    object: Object,
}

/// The attribute lists of a context's programs. Programs with equal lists share one, and so share a
/// mesh's vertex array.
#[derive(Default)]
pub(crate) struct AttributeSets(RefCell<Vec<Weak<[Variable]>>>);

impl AttributeSets {
    pub fn share(&self, attributes: Vec<Variable>) -> Rc<[Variable]> {
        let mut sets = self.0.borrow_mut();
        sets.retain(|set| set.strong_count() > 0);
        let known = sets
            .iter()
            .filter_map(Weak::upgrade)
            .find(|set| **set == attributes);
        known.unwrap_or_else(|| {
            let set: Rc<[Variable]> = attributes.into();
            sets.push(Rc::downgrade(&set));
            set
        })
    }
}

#[derive(Clone, Debug)]
struct Attribute {
    name: String,
    stream: usize,
    offset: usize,
    layout: Layout,
}

/// The type of an index: `u8`, `u16` or `u32`. The trait is sealed.
pub trait Index: Data + sealed::Index {}

mod sealed {
    pub trait Index {
        const GL_TYPE: u32;
    }
}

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
            streams: Vec::new(),
            indices: None,
            count,
            attributes: Vec::new(),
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
    #[doc(alias = "glVertexAttribPointer", alias = "glEnableVertexAttribArray")]
    #[doc(alias = "glVertexAttribIPointer", alias = "glVertexAttribLPointer")]
    pub fn vertices<T: Data>(self, buffer: &Buffer<T>) -> Result<Mesh> {
        self.add(None, buffer, false)
    }

    /// Adds one attribute, which has the buffer to itself.
    pub fn attribute<T: Data>(self, name: &str, buffer: &Buffer<T>) -> Result<Mesh> {
        self.add(Some(name), buffer, false)
    }

    /// Like [`Mesh::vertices`], with an element for each instance. The mesh is then drawn once for
    /// each element.
    #[doc(alias = "glVertexAttribDivisor")]
    pub fn per_instance<T: Data>(self, buffer: &Buffer<T>) -> Result<Mesh> {
        self.add(None, buffer, true)
    }

    /// Like [`Mesh::attribute`], with an element for each instance.
    pub fn instance_attribute<T: Data>(self, name: &str, buffer: &Buffer<T>) -> Result<Mesh> {
        self.add(Some(name), buffer, true)
    }

    /// Takes the vertices in the order that these indices give.
    #[doc(alias = "GL_ELEMENT_ARRAY_BUFFER")]
    pub fn indices<I: Index>(mut self, buffer: &Buffer<I>) -> Result<Mesh> {
        self.context
            .owns(&buffer.memory.object.context, "index buffer")?;
        self.indices = Some((buffer.memory.clone(), I::GL_TYPE));
        self.arrays = Rc::default();
        Ok(self)
    }

    fn add<T: Data>(
        mut self,
        name: Option<&str>,
        buffer: &Buffer<T>,
        instanced: bool,
    ) -> Result<Mesh> {
        self.context
            .owns(&buffer.memory.object.context, "vertex buffer")?;
        let most = self.context.limits().vertex_stride().max(2048) as usize;
        if size_of::<T>() > most {
            bail!(
                Limit,
                "a vertex can take {most} bytes, and `{}` takes more; split it",
                T::LAYOUT
            );
        }
        let fields = match (name, T::LAYOUT) {
            (Some(name), layout) => vec![(name, 0, layout)],
            (None, Layout::Struct(_, fields, _)) => fields
                .iter()
                .map(|f| (f.name, f.offset, f.layout))
                .collect(),
            (None, layout) => bail!(
                TypeMismatch,
                "`{layout}` has no field names for attributes to match; use `attribute` and name it, \
                 or a `layout!` struct"
            ),
        };
        for (name, offset, layout) in fields {
            // A later buffer replaces an attribute of an earlier one.
            self.attributes.retain(|attribute| attribute.name != name);
            let (name, stream) = (name.to_owned(), self.streams.len());
            self.attributes.push(Attribute {
                name,
                stream,
                offset,
                layout,
            });
        }
        self.streams.push((buffer.memory.clone(), instanced));
        self.arrays = Rc::default();
        Ok(self)
    }

    /// Binds a vertex array that feeds these attributes.
    #[inline]
    pub(super) fn bind(&self, gl: Gl<'_>, wanted: &Rc<[Variable]>) -> Result<()> {
        let feeds =
            |array: &&VertexArray| std::ptr::addr_eq(array.feeds.as_ptr(), Rc::as_ptr(wanted));
        let key = self
            .arrays
            .borrow()
            .iter()
            .find(feeds)
            .map(|array| array.object.key());
        match key {
            Some(key) => gl.bind(Slot::VertexArray, key),
            None => self.make_array(gl, wanted)?,
        }
        Ok(())
    }

    #[cold]
    fn make_array(&self, gl: Gl<'_>, wanted: &Rc<[Variable]>) -> Result<()> {
        let object = Object::new(&self.context, Class::VertexArray)?;
        gl.set(Slot::VertexArray, object.key());
        for variable in wanted.iter() {
            self.feed(gl, variable)?;
        }
        let indices = self
            .indices
            .as_ref()
            .map(|i| glow::NativeBuffer(i.0.object.name));
        // SAFETY: our own vertex array is bound, and this binding is part of it.
        unsafe { gl.bind_buffer(glow::ELEMENT_ARRAY_BUFFER, indices) };
        let mut arrays = self.arrays.borrow_mut();
        // Attribute sets that no program has any more will not come again.
        arrays.retain(|array| array.feeds.strong_count() > 0);
        arrays.push(VertexArray {
            feeds: Rc::downgrade(wanted),
            object,
        });
        Ok(())
    }

    fn feed(&self, gl: Gl<'_>, variable: &Variable) -> Result<()> {
        let (name, glsl) = (variable.name(), variable.glsl_type());
        let Some(attribute) = find_named(&self.attributes, name, |a| &a.name) else {
            let names: Vec<&str> = self.attributes.iter().map(|a| a.name.as_str()).collect();
            let has = if names.is_empty() {
                "no attributes".to_owned()
            } else {
                names.join(", ")
            };
            bail!(
                Missing,
                "the program needs the attribute `{name}` ({glsl}), and the mesh has {has}"
            );
        };
        let (layout, slots) = (attribute.layout, glsl.columns() * variable.len());
        // GL fills in what a vector lacks, but not for doubles, and a matrix should be whole.
        let fitting = layout.number().filter(|&(number, normalized)| {
            use Number::*;
            let components = layout.size() / number.size() / slots;
            let exact = components == glsl.rows() || (slots == 1 && number != F64);
            let kind = match glsl.scalar() {
                Some(Scalar::Int) => matches!(number, I8 | I16 | I32) && !normalized,
                Some(Scalar::Uint) => matches!(number, U8 | U16 | U32) && !normalized,
                Some(Scalar::Double) => number == F64,
                _ => true,
            };
            kind && exact
                && (1..=4).contains(&components)
                && components * slots * number.size() == layout.size()
        });
        let Some((number, normalized)) = fitting else {
            bail!(
                TypeMismatch,
                "the attribute `{name}` is a {glsl}, and the mesh has `{layout}`; use `{}`",
                glsl.rust()
            );
        };
        let (memory, instanced) = &self.streams[attribute.stream];
        gl.set(Slot::Buffer(glow::ARRAY_BUFFER), memory.object.key());
        let (step, stride, kind) = (
            layout.size() / slots,
            memory.element_size as i32,
            number.gl_type(),
        );
        let count = (step / number.size()) as i32;
        for (slot, at) in (0..slots).zip(variable.location()..) {
            let offset = (attribute.offset + slot * step) as i32;
            // SAFETY: a buffer is bound, so the offset is no pointer, and it lies within an element.
            unsafe {
                gl.enable_vertex_attrib_array(at);
                match glsl.scalar() {
                    Some(Scalar::Int | Scalar::Uint) => {
                        gl.vertex_attrib_pointer_i32(at, count, kind, stride, offset)
                    }
                    Some(Scalar::Double) => {
                        gl.vertex_attrib_pointer_f64(at, count, kind, stride, offset)
                    }
                    _ => gl.vertex_attrib_pointer_f32(at, count, kind, normalized, stride, offset),
                }
                if *instanced {
                    gl.vertex_attrib_divisor(at, 1);
                }
            }
        }
        Ok(())
    }
}

//! The vertex array objects that feed a mesh's attributes to a program's inputs.

use std::cell::{Ref, RefCell};
use std::rc::{Rc, Weak};

use glow::HasContext;

use super::{Attribute, AttributeKey, Mesh, VertexStream};
use crate::Result;
use crate::error::bail;
use crate::gl::context::Gl;
use crate::gl::data::{Layout, Number, find_named};
use crate::gl::object::{Class, Object};
use crate::gl::program::Linked;
use crate::gl::state::Slot;
use crate::gl::{Scalar, Variable};

/// The inputs of a vertex stage.
#[derive(Debug, Default, PartialEq)]
pub(crate) struct VertexInputs {
    pub variables: Vec<Variable>,
    /// The names of those that have no `layout(location)`, which each driver places differently.
    pub unplaced: Vec<String>,
}

/// The inputs of a context's programs. Programs with equal ones share them, and so share a mesh's
/// vertex array.
#[derive(Default)]
pub(crate) struct AttributeSets(RefCell<Vec<Weak<VertexInputs>>>);

impl AttributeSets {
    pub fn share(&self, inputs: VertexInputs) -> Rc<VertexInputs> {
        let mut sets = self.0.borrow_mut();
        sets.retain(|set| set.strong_count() > 0);
        let mut known = sets.iter().filter_map(Weak::upgrade);
        known.find(|set| **set == inputs).unwrap_or_else(|| {
            let set = Rc::new(inputs);
            sets.push(Rc::downgrade(&set));
            set
        })
    }
}

#[derive(Debug)]
pub(crate) struct VertexArray {
    feeds: Weak<VertexInputs>,
    pub object: Object,
    /// The mesh's streams that this vertex array reads.
    pub streams: Vec<VertexStream>,
}

impl Mesh {
    /// Makes now what the first draw with this program would.
    #[cfg(feature = "effect")]
    pub(crate) fn prepare_for(&self, program: &crate::Program) -> Result<()> {
        self.array(self.context.enter()?, &program.0).map(drop)
    }

    /// The vertex array that feeds this program.
    #[inline(always)]
    pub(in crate::gl) fn array(
        &self,
        gl: Gl<'_>,
        program: &Linked,
    ) -> Result<Ref<'_, VertexArray>> {
        let feeds = |array: &&VertexArray| array.feeds.as_ptr() == Rc::as_ptr(&program.inputs);
        let known = Ref::filter_map(self.arrays.borrow(), |all| all.iter().find(feeds)).ok();
        known.map_or_else(|| self.make_array(gl, program), Ok)
    }

    #[cold]
    fn make_array(&self, gl: Gl<'_>, program: &Linked) -> Result<Ref<'_, VertexArray>> {
        let object = Object::new(&self.context, Class::VertexArray)?;
        gl.set(Slot::VertexArray, object.key());
        let mut streams = Vec::new();
        let mut fed: Vec<(&Variable, &Attribute)> = Vec::new();
        for variable in &program.inputs.variables {
            let attribute = self.attribute_for(variable, &program.inputs)?;
            (fed.iter()).try_for_each(|&earlier| check_sharing(earlier, (variable, attribute)))?;
            fed.push((variable, attribute));
            attribute.feed(gl, variable, program)?;
            if !streams.contains(&attribute.stream) {
                streams.push(attribute.stream.clone());
            }
        }
        let indices = (self.indices.as_ref()).map(|i| glow::NativeBuffer(i.0.object.name));
        // SAFETY: our own vertex array is bound, and this binding is part of it.
        unsafe { gl.bind_buffer(glow::ELEMENT_ARRAY_BUFFER, indices) };
        let mut arrays = self.arrays.borrow_mut();
        // Inputs that no program has any more will not come again.
        arrays.retain(|array| array.feeds.strong_count() > 0);
        arrays.push(VertexArray {
            feeds: Rc::downgrade(&program.inputs),
            object,
            streams,
        });
        drop(arrays);
        Ok(Ref::map(self.arrays.borrow(), |all| &all[all.len() - 1]))
    }

    /// The attribute that goes by this name or location.
    pub(super) fn position(&self, key: &AttributeKey) -> Option<usize> {
        let AttributeKey::Name(name) = key else {
            return self.attributes.iter().position(|a| a.keys.contains(key));
        };
        let mut names = Vec::new();
        for (index, attribute) in self.attributes.iter().enumerate() {
            names.extend(attribute.keys.iter().filter_map(|key| match key {
                AttributeKey::Name(name) => Some((name.as_str(), index)),
                AttributeKey::Location(_) => None,
            }));
        }
        find_named(&names, name, |entry| entry.0).map(|entry| entry.1)
    }

    /// Lists the attributes' names and locations, for a message.
    pub(super) fn list(&self) -> String {
        let keys = self.attributes.iter().flat_map(|attribute| &attribute.keys);
        match keys.map(AttributeKey::to_string).collect::<Vec<_>>() {
            keys if keys.is_empty() => "no attributes".to_owned(),
            keys => keys.join(", "),
        }
    }

    fn attribute_for(&self, variable: &Variable, inputs: &VertexInputs) -> Result<&Attribute> {
        let (name, glsl, location) = (variable.name(), variable.glsl_type(), variable.location());
        let is_placed = !inputs.unplaced.iter().any(|unplaced| unplaced == name);
        let by_location = || {
            self.position(&AttributeKey::Location(location))
                .filter(|_| is_placed)
        };
        if let Some(index) =
            (self.position(&AttributeKey::Name(name.to_owned()))).or_else(by_location)
        {
            return Ok(&self.attributes[index]);
        }
        let place = match is_placed {
            true => format!("at location {location}"),
            false => "with no `layout(location)`".to_owned(),
        };
        bail!(
            Missing,
            "the program needs the attribute `{name}` ({glsl}, {place}), and the mesh has {}; add \
             it, or let one of those stand for it with `alias`",
            self.list()
        )
    }
}

/// Inputs can share a location, which has one source. They come in the order of their locations.
fn check_sharing(first: (&Variable, &Attribute), second: (&Variable, &Attribute)) -> Result<()> {
    let reading = |input: &Variable| {
        let glsl = input.glsl_type();
        (
            input.location(),
            glsl.columns() * input.len(),
            glsl.scalar(),
        )
    };
    let ((start, slots, _), at) = (reading(first.0), second.0.location());
    let alike = std::ptr::eq(first.1, second.1) && reading(first.0) == reading(second.0);
    if at < start + slots as u32 && !alike {
        bail!(
            Invalid,
            "the inputs `{}` and `{}` share location {at}, which has one source; give each its own \
             location, or feed both from one attribute with `alias`",
            first.0.name(),
            second.0.name()
        );
    }
    Ok(())
}

impl Attribute {
    /// Points an input of the bound vertex array at this attribute.
    fn feed(&self, gl: Gl<'_>, variable: &Variable, program: &Linked) -> Result<()> {
        let (name, glsl) = (variable.name(), variable.glsl_type());
        let (layout, slots) = (self.layout, glsl.columns() * variable.len());
        // GL fills in what a vector lacks, but not for doubles, and a matrix should be whole.
        let fitting = layout.number().filter(|&(number, normalized)| {
            use Number::*;
            let components = layout.size() / number.size() / slots;
            let is_double = glsl.scalar() == Some(Scalar::Double);
            let exact = components == glsl.rows() || (slots == 1 && !is_double);
            let kind = match glsl.scalar() {
                Some(Scalar::Int) => matches!(number, I8 | I16 | I32) && !normalized,
                Some(Scalar::Uint) => matches!(number, U8 | U16 | U32) && !normalized,
                Some(Scalar::Double) => number == F64,
                other => other.is_some(),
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
        let (stream, memory) = (&self.stream, &*self.stream.memory);
        let (step, kind) = (layout.size() / slots, number.gl_type());
        let stride = (stream.stride * memory.element_size) as i32;
        let count = (step / number.size()) as i32;
        if !(self.offset | stride as usize).is_multiple_of(number.size()) {
            bail!(
                Layout,
                "the attribute `{name}` does not lie at a multiple of {} bytes in each vertex, as GL \
                 needs; pad the struct rather than packing it",
                number.size()
            );
        }
        let is_flat = stride as usize == number.size() && !matches!(layout, Layout::Array(..));
        if is_flat && glsl.rows() > 1 {
            bail!(
                TypeMismatch,
                "the attribute `{name}` is a {glsl}, and gets one number for each vertex from a \
                 buffer of `{layout}`; make it a buffer of `{}`, or use `Mesh::interleaved`. If one \
                 number is meant, make it a buffer of `[{layout}; 1]`",
                glsl.rust()
            );
        }
        if ![0, stream.reach % stream.stride].contains(&(memory.len.get() % stream.stride)) {
            program.warn_once(
                name,
                format_args!(
                    "the {} elements that feed `{name}` are no whole number of vertices of {}; a \
                     stride counts elements, not bytes",
                    memory.len.get(),
                    stream.stride
                ),
            );
        } else if stream.may_count_bytes {
            program.warn_once(
                name,
                format_args!(
                    "most of each vertex of {} that feeds `{name}` is unused; a stride counts \
                     elements, not bytes. If it is right, list the other attributes too",
                    stream.stride
                ),
            );
        }
        gl.set(Slot::Buffer(glow::ARRAY_BUFFER), memory.object.key());
        for (slot, at) in (0..slots).zip(variable.location()..) {
            let offset = (self.offset + slot * step) as i32;
            // SAFETY: a buffer is bound, so the offset is no pointer. It lies within the stream's
            // reach, by which each draw is checked.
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
                if stream.instanced {
                    gl.vertex_attrib_divisor(at, 1);
                }
            }
        }
        Ok(())
    }
}

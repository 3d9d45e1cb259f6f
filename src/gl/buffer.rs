//! Buffer objects.

use std::cell::Cell;
use std::marker::PhantomData;
use std::rc::Rc;

use glow::HasContext;

use super::context::{Context, Gl};
use super::data::{Data, Layout, bytes, bytes_mut, zeroes};
use super::object::{Class, Object};
use super::state::Slot;
use crate::Result;
use crate::error::bail;

/// Buffers are edited through a target that nothing else reads.
const EDIT: u32 = glow::COPY_WRITE_BUFFER;

/// An array of `T` in GPU memory. What it is handed to makes it a vertex, index, uniform, storage,
/// indirect or pixel buffer, and it can be several of them. Clones share the memory.
///
/// ```
/// # use glowline::*;
/// # let gl = Context::headless()?;
/// let numbers = Buffer::new(&gl, &[1.0_f32, 2.0, 3.0])?;
/// numbers.write(1, &[5.0])?;
/// assert_eq!(numbers.read()?, [1.0, 5.0, 3.0]);
/// # Ok::<(), Error>(())
/// ```
#[doc(alias = "glDeleteBuffers", alias = "glBindBuffer")]
#[derive(Clone)]
pub struct Buffer<T> {
    pub(super) memory: Rc<Memory>,
    element: PhantomData<T>,
}

// Deriving it would ask for `T: Debug`, which a `layout!` struct need not be.
impl<T> std::fmt::Debug for Buffer<T> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Buffer")
            .field("element", &std::any::type_name::<T>())
            .field("len", &self.memory.len.get())
            .field("object", &self.memory.object)
            .finish()
    }
}

/// A buffer, whatever its element.
#[derive(Debug)]
pub(crate) struct Memory {
    pub object: Object,
    pub element_size: usize,
    pub len: Cell<usize>,
    /// In bytes. For structs it is rounded up to a vec4, as the size of a block is.
    pub capacity: Cell<usize>,
    /// Once the buffer has served as indices: a number that none of them exceeds, if one is known.
    pub index_bound: Cell<Option<u32>>,
}

impl<T: Data> Buffer<T> {
    /// A buffer that holds a copy of `data`.
    #[doc(alias = "glGenBuffers", alias = "glBufferData")]
    pub fn new(context: &Context, data: &[T]) -> Result<Self> {
        let buffer = Self::sized(context, data.len(), glow::STATIC_DRAW)?;
        buffer.write(0, data)?;
        Ok(buffer)
    }

    /// A buffer of `len` elements whose bytes are all zero.
    pub fn zeroed(context: &Context, len: usize) -> Result<Self> {
        let buffer = Self::sized(context, len, glow::DYNAMIC_DRAW)?;
        let chunk = zeroes::<T>(len.min(1 + (1 << 20) / size_of::<T>()))?;
        for start in (0..len).step_by(chunk.len()) {
            buffer.write(start, &chunk[..chunk.len().min(len - start)])?;
        }
        Ok(buffer)
    }

    pub(super) fn sized(context: &Context, len: usize, usage: u32) -> Result<Self> {
        if len == 0 || size_of::<T>() == 0 {
            bail!(
                Limit,
                "a buffer cannot be empty; give it at least one element"
            );
        }
        let memory = Rc::new(Memory {
            object: Object::new(context, Class::Buffer)?,
            element_size: size_of::<T>(),
            len: Cell::new(0),
            capacity: Cell::new(0),
            index_bound: Cell::new(None),
        });
        let element = PhantomData;
        let buffer = Buffer { memory, element };
        buffer.allocate(len, usage)?;
        Ok(buffer)
    }

    fn allocate(&self, len: usize, usage: u32) -> Result<()> {
        const MOST: usize = i32::MAX as usize - 15;
        let memory = &*self.memory;
        let Some(size) = len.checked_mul(size_of::<T>()).filter(|&size| size <= MOST) else {
            bail!(
                Limit,
                "{len} elements of {} bytes are over the 2 GiB that a buffer holds; split them",
                size_of::<T>()
            );
        };
        let size = match T::LAYOUT {
            Layout::Struct(..) => size.next_multiple_of(16),
            _ => size,
        };
        let gl = memory.edit()?;
        // SAFETY: the buffer is bound, and no data is passed.
        unsafe { gl.buffer_data_size(EDIT, size as i32, usage) };
        memory.len.set(0);
        if size > memory.capacity.replace(0) {
            // SAFETY: the buffer is bound.
            let got = unsafe { gl.get_buffer_parameter_i32(EDIT, glow::BUFFER_SIZE) };
            gl.check_allocation(got as usize == size, "the buffer")?;
        }
        memory.len.set(len);
        memory.capacity.set(size);
        Ok(())
    }

    /// The number of elements.
    pub fn len(&self) -> usize {
        self.memory.len.get()
    }

    /// Whether there are no elements, as after streaming none.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// Overwrites the elements from `start` on.
    #[doc(alias = "glBufferSubData")]
    pub fn write(&self, start: usize, data: &[T]) -> Result<()> {
        let (memory, data_bytes) = (&*self.memory, bytes(data));
        let offset = memory.offset_of(start, data.len())?;
        let gl = memory.edit()?;
        if !data.is_empty() {
            // SAFETY: the buffer is bound, and the range lies in it.
            unsafe { gl.buffer_sub_data_u8_slice(EDIT, offset as i32, data_bytes) };
        }
        if let Some(bound) = memory.index_bound.get() {
            let kept = if data.len() == self.len() { 0 } else { bound };
            let written = largest_index(data_bytes, size_of::<T>());
            memory.index_bound.set(Some(kept.max(written)));
        }
        Ok(())
    }

    /// Replaces all the elements with `data`, of any length. The driver takes fresh memory, so this
    /// does not wait for draws that still read the old. Meshes and programs see the new data.
    pub fn stream(&self, data: &[T]) -> Result<()> {
        self.allocate(data.len(), glow::STREAM_DRAW)?;
        self.write(0, data)
    }

    /// All the elements, once the GPU has finished writing them.
    #[doc(alias = "glGetBufferSubData")]
    pub fn read(&self) -> Result<Vec<T>> {
        let mut data = zeroes(self.len())?;
        self.read_into(0, &mut data)?;
        Ok(data)
    }

    /// Fills `data` with the elements from `start` on.
    pub fn read_into(&self, start: usize, data: &mut [T]) -> Result<()> {
        let offset = self.memory.offset_of(start, data.len())?;
        self.memory.read(offset, bytes_mut(data))
    }

    /// Names the buffer in debug messages and graphics debuggers. Needs OpenGL 4.3.
    #[doc(alias = "glObjectLabel")]
    pub fn set_label(&self, label: &str) -> Result<()> {
        self.memory.object.set_label(label)
    }
}

impl Memory {
    pub fn size(&self) -> usize {
        self.len.get() * self.element_size
    }

    fn edit(&self) -> Result<Gl<'_>> {
        let gl = self.object.context.enter()?;
        gl.synchronise();
        gl.set(Slot::Buffer(EDIT), self.object.key());
        Ok(gl)
    }

    /// The byte offset of `count` elements from `start` on, if they are all there.
    fn offset_of(&self, start: usize, count: usize) -> Result<usize> {
        let len = self.len.get();
        if start > len || count > len - start {
            bail!(
                OutOfBounds,
                "{count} elements from {start} on run past the end of a buffer of {len}"
            );
        }
        Ok(start * self.element_size)
    }

    /// The range must lie in the buffer.
    pub fn read(&self, offset: usize, into: &mut [u8]) -> Result<()> {
        let gl = self.edit()?;
        if !into.is_empty() {
            // SAFETY: the buffer is bound, and the driver writes the slice's length.
            unsafe { gl.get_buffer_sub_data(EDIT, offset as i32, into) };
        }
        gl.check_reset()
    }

    /// The largest of these elements, read back as indices.
    pub fn largest_index(&self, first: usize, count: usize) -> Result<u32> {
        let start = self.offset_of(first, count)?;
        let end = start + count * self.element_size;
        let (mut chunk, mut largest) = ([0; 16384], 0);
        for offset in (start..end).step_by(chunk.len()) {
            let chunk = &mut chunk[..(end - offset).min(16384)];
            self.read(offset, chunk)?;
            largest = largest.max(largest_index(chunk, self.element_size));
        }
        Ok(largest)
    }

    /// To be called when the GPU may write to the buffer.
    #[inline]
    pub fn written_by_gpu(&self) {
        self.index_bound.set(None);
    }
}

fn largest_index(data: &[u8], size: usize) -> u32 {
    let largest = match size {
        1 => data.iter().map(|&i| u32::from(i)).max(),
        2 => (data
            .as_chunks()
            .0
            .iter()
            .map(|&i| u16::from_ne_bytes(i).into()))
        .max(),
        _ => (data.as_chunks().0.iter().map(|&i| u32::from_ne_bytes(i))).max(),
    };
    largest.unwrap_or(0)
}

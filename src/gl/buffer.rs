//! Buffer objects.

use std::cell::Cell;
use std::marker::PhantomData;
use std::rc::Rc;

use glow::HasContext;

use super::context::{Context, Gl};
use super::data::{Data, bytes, bytes_mut, zeroes};
use super::index_cache::IndexCache;
use super::object::{Class, Object};
use super::state::Slot;
use crate::Result;
use crate::error::bail;

/// Buffers are edited through a target that nothing else reads. A driver may take it as a hint: llvmpipe
/// waits for the draws that use a buffer only if its storage was made through one that shaders reach.
const EDIT: u32 = glow::TEXTURE_BUFFER;
/// The widest alignment of a block's member: that of a `dvec4`.
const PADDING: usize = 32;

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

// A derived `Debug` would ask for `T: Debug`, which a `layout!` struct need not be.
impl<T> std::fmt::Debug for Buffer<T> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Buffer")
            .field("element", &std::any::type_name::<T>())
            .field("len", &self.memory.len.get())
            .field("object", &self.memory.object)
            .finish()
    }
}

/// Whether the storage is rounded up. Each of these overrides the one before.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub(crate) enum Padding {
    /// The storage is rounded up, in case the buffer is given to a block.
    Spare,
    /// The storage is exact, as a buffer texture shows all of it.
    Unwanted,
    /// The storage is rounded up, for a block that ends in padding which its data lacks.
    Needed,
}

/// A buffer, whatever its element.
#[derive(Debug)]
pub(crate) struct Memory {
    pub object: Object,
    pub element_size: usize,
    pub len: Cell<usize>,
    /// The size of the storage in bytes, with the padding.
    pub capacity: Cell<usize>,
    padding: Cell<Padding>,
    /// The most bytes that the driver has been seen to grant it.
    granted: Cell<usize>,
    pub(super) index_cache: IndexCache,
}

impl<T: Data> Buffer<T> {
    /// A buffer that holds a copy of `data`.
    ///
    /// # Errors
    ///
    /// [`Limit`](crate::ErrorKind::Limit) if it would be empty, or take 2 GiB or more.
    #[doc(alias = "glGenBuffers", alias = "glBufferData")]
    pub fn new(context: &Context, data: &[T]) -> Result<Self> {
        let buffer = Self::sized(context, data.len(), glow::STATIC_DRAW)?;
        buffer.write(0, data)?;
        Ok(buffer)
    }

    /// A buffer of `len` elements whose bytes are all zero.
    ///
    /// # Errors
    ///
    /// [`Limit`](crate::ErrorKind::Limit) if it would be empty, or take 2 GiB or more.
    pub fn zeroed(context: &Context, len: usize) -> Result<Self> {
        Self::zeroed_for(context, len, glow::DYNAMIC_DRAW)
    }

    pub(super) fn zeroed_for(context: &Context, len: usize, usage: u32) -> Result<Self> {
        let buffer = Self::sized(context, len, usage)?;
        let chunk = zeroes::<T>(len.min(1 + (1 << 20) / size_of::<T>()))?;
        for start in (0..len).step_by(chunk.len()) {
            buffer.write(start, &chunk[..chunk.len().min(len - start)])?;
        }
        Ok(buffer)
    }

    fn sized(context: &Context, len: usize, usage: u32) -> Result<Self> {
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
            padding: Cell::new(Padding::Spare),
            granted: Cell::new(0),
            index_cache: IndexCache::default(),
        });
        memory.allocate(len, usage)?;
        let element = PhantomData;
        Ok(Buffer { memory, element })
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
    ///
    /// # Errors
    ///
    /// [`OutOfBounds`](crate::ErrorKind::OutOfBounds) if the elements run past the end.
    #[doc(alias = "glBufferSubData")]
    pub fn write(&self, start: usize, data: &[T]) -> Result<()> {
        let offset = self.memory.offset_of(start, data.len())?;
        self.memory.write(offset, bytes(data))
    }

    /// Replaces all the elements with `data`, of any length. The driver takes fresh memory, so this
    /// does not wait for draws that still read the old. Meshes and programs see the new data.
    /// Only a buffer that grows past its longest so far waits, to learn whether there was memory.
    ///
    /// # Errors
    ///
    /// [`Limit`](crate::ErrorKind::Limit) if the data takes 2 GiB or more.
    pub fn stream(&self, data: &[T]) -> Result<()> {
        self.memory.allocate(data.len(), glow::STREAM_DRAW)?;
        self.write(0, data)
    }

    /// All the elements, once the GPU has finished writing them.
    ///
    /// # Errors
    ///
    /// Only the errors of [any GL call](crate::ErrorKind).
    #[doc(alias = "glGetBufferSubData")]
    pub fn read(&self) -> Result<Vec<T>> {
        let mut data = zeroes(self.len())?;
        self.read_into(0, &mut data)?;
        Ok(data)
    }

    /// Fills `data` with the elements from `start` on.
    ///
    /// # Errors
    ///
    /// [`OutOfBounds`](crate::ErrorKind::OutOfBounds) if the elements run past the end.
    pub fn read_into(&self, start: usize, data: &mut [T]) -> Result<()> {
        let offset = self.memory.offset_of(start, data.len())?;
        self.memory.read(offset, bytes_mut(data))
    }

    /// The GL name, for raw calls. They may write its contents, so as indices or commands it is
    /// read back again after each [`Context::with_glow`] and in each scope.
    pub fn gl_name(&self) -> u32 {
        self.memory.expose();
        self.memory.object.name.get()
    }

    /// Names the buffer in debug messages and graphics debuggers. Needs OpenGL 4.3.
    ///
    /// # Errors
    ///
    /// [`Unsupported`](crate::ErrorKind::Unsupported) with neither OpenGL 4.3 nor `KHR_debug`.
    #[doc(alias = "glObjectLabel")]
    pub fn set_label(&self, label: &str) -> Result<()> {
        self.memory.object.set_label(label)
    }
}

impl Memory {
    #[inline]
    pub fn size(&self) -> usize {
        self.len.get() * self.element_size
    }

    fn edit(&self) -> Result<Gl<'_>> {
        let gl = self.object.context.enter()?;
        gl.synchronise();
        gl.set(Slot::Buffer(EDIT), self.object.key());
        Ok(gl)
    }

    /// Takes new storage and zeroes its padding. The caller must then write all the elements.
    fn allocate(&self, len: usize, usage: u32) -> Result<()> {
        const MOST: usize = i32::MAX as usize - (PADDING - 1);
        let Some(size) = (len.checked_mul(self.element_size)).filter(|&size| size <= MOST) else {
            bail!(
                Limit,
                "{len} elements of {} bytes are over the 2 GiB that a buffer holds; split them",
                self.element_size
            );
        };
        let (filled, size) = (size, self.padded(size));
        let gl = self.edit()?;
        // SAFETY: the buffer is bound, and no data is passed.
        unsafe { gl.buffer_data_size(EDIT, size as i32, usage) };
        self.len.set(0);
        self.capacity.set(0);
        let granted = self.granted.take();
        if size > granted {
            // SAFETY: the buffer is bound.
            let got = unsafe { gl.get_buffer_parameter_i32(EDIT, glow::BUFFER_SIZE) };
            gl.check_allocation(got as usize == size, "the buffer")?;
        }
        if filled < size {
            let padding = &[0; PADDING][..size - filled];
            // SAFETY: the buffer is bound, and the driver reads the slice's length.
            unsafe { gl.buffer_sub_data_u8_slice(EDIT, filled as i32, padding) };
        }
        self.granted.set(granted.max(size));
        self.len.set(len);
        self.capacity.set(size);
        Ok(())
    }

    fn padded(&self, size: usize) -> usize {
        match self.padding.get() {
            Padding::Unwanted => size,
            _ => size.next_multiple_of(PADDING),
        }
    }

    /// Asks for this padding. If that changes the size of the storage, the contents are read back to be
    /// moved.
    pub fn pad(&self, padding: Padding) -> Result<()> {
        if padding > self.padding.get() {
            self.padding.set(padding);
        }
        if self.padded(self.size()) == self.capacity.get() {
            return Ok(());
        }
        let mut data = zeroes(self.size())?;
        self.read(0, &mut data)?;
        self.allocate(self.len.get(), glow::DYNAMIC_DRAW)?;
        self.write(0, &data)
    }

    /// The range must lie in the buffer.
    fn write(&self, offset: usize, data: &[u8]) -> Result<()> {
        let gl = self.edit()?;
        if !data.is_empty() {
            // SAFETY: the buffer is bound, and the driver reads the slice's length.
            unsafe { gl.buffer_sub_data_u8_slice(EDIT, offset as i32, data) };
        }
        self.written_by_cpu(offset, data);
        Ok(())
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
}

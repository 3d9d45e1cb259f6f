//! Giving blocks their buffers.

use std::any::TypeId;
use std::ops::Range;
use std::rc::Rc;

use super::reload::Given;
use super::{Block, BlockKind, Program, root, std_layout};
use crate::Result;
use crate::error::bail;
use crate::gl::buffer::{Memory, Padding};
use crate::gl::data::Layout;
use crate::gl::glsl_type::TypeClass;
use crate::gl::{Buffer, Data};

pub(super) struct BlockSlot {
    pub binding: u32,
    /// Whether a shader may write to the block.
    pub stores: bool,
    pub given: Option<BlockRange>,
    /// The element type that was last found to fit, and the fewest bytes for it.
    pub checked: Option<(TypeId, usize)>,
}

/// The memory behind a block.
#[derive(Clone)]
pub(super) struct BlockRange {
    pub memory: Rc<Memory>,
    /// The elements, or else all that there are at the time of a draw.
    range: Option<Range<usize>>,
    /// The type of the elements.
    element: (TypeId, &'static Layout),
    /// The bytes that the block's members reach.
    least: usize,
}

impl PartialEq for BlockRange {
    fn eq(&self, other: &BlockRange) -> bool {
        Rc::ptr_eq(&self.memory, &other.memory) && self.range == other.range
    }
}

impl Program {
    /// Gives a uniform block, a storage block or an atomic counter its buffer, which the program
    /// keeps until it is given another. `name` is the block's, not its instance's.
    ///
    /// `T` is checked against the layout that the driver reports, and a mismatch says what padding
    /// mends it. `T` is the whole block or, where the block has one member, that member or an
    /// element of it. A buffer of plain numbers, vectors or matrices also fills a block that is a run
    /// of them with no gaps, and one that ends in an open array, such as `{ uint count; uint data[]; }`.
    ///
    /// ```
    /// # use glowline::*;
    /// # let gl = Context::headless()?;
    /// layout! {
    ///     struct Light { position: [f32; 3], power: f32 }
    /// }
    /// let program = Program::new(
    ///     &gl,
    ///     "#version 410 core
    ///      struct Light { vec3 position; float power; };
    ///      layout(std140) uniform Lights { Light lights[4]; };
    ///      void main() { gl_Position = vec4(lights[gl_VertexID].position, 1); }",
    ///     "#version 410 core
    ///      void main() {}",
    /// )?;
    /// let lights = Buffer::new(&gl, &[Light { position: [0.0; 3], power: 1.0 }; 4])?;
    /// program.set_block("Lights", &lights)?;
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`UnknownName`](crate::ErrorKind::UnknownName) if no such block is declared,
    /// [`TypeMismatch`](crate::ErrorKind::TypeMismatch) if the name is a plain uniform's,
    /// [`Layout`](crate::ErrorKind::Layout) if `T` does not fit, and [`OutOfBounds`](crate::ErrorKind::OutOfBounds)
    /// if the buffer is too short.
    #[doc(alias = "glBindBufferBase")]
    #[doc(alias = "glUniformBlockBinding", alias = "glShaderStorageBlockBinding")]
    pub fn set_block<T: Data>(&self, name: &str, buffer: &Buffer<T>) -> Result<()> {
        self.give(name, BlockRange::of(buffer, None))
    }

    /// Like [`Program::set_block`], with only these elements of the buffer, so that one buffer can
    /// hold the blocks of many draws. They must start at a multiple of the driver's alignment, which
    /// 256 bytes always are. Any other start that this driver takes gets a warning.
    ///
    /// # Errors
    ///
    /// As for [`set_block`](Self::set_block). [`OutOfBounds`](crate::ErrorKind::OutOfBounds) if the range is not
    /// inside the buffer, and [`Layout`](crate::ErrorKind::Layout) if its start is not aligned.
    #[doc(alias = "glBindBufferRange")]
    pub fn set_block_range<T: Data>(
        &self,
        name: &str,
        buffer: &Buffer<T>,
        range: Range<usize>,
    ) -> Result<()> {
        self.give(name, BlockRange::of(buffer, Some(range)))
    }

    pub(super) fn give(&self, name: &str, mut given: BlockRange) -> Result<()> {
        let (program, (id, layout)) = (&*self.0, given.element);
        program
            .object
            .context
            .owns(&given.memory.object.context, "buffer")?;
        let counts = |b: &Block| {
            b.kind() == BlockKind::AtomicCounters && b.members().iter().any(|m| m.name() == name)
        };
        let Some(index) = program
            .blocks
            .iter()
            .position(|b| b.name() == name || counts(b))
        else {
            self.check_inactive_block(name)?;
            program.shelve(name, Given::Block(given));
            return Ok(());
        };
        let (block, mut resources) = (&program.blocks[index], program.resources.borrow_mut());
        let slot = &mut resources.buffers[index];
        let least = match slot.checked {
            Some((checked, least)) if checked == id => least,
            _ => std_layout::check(program, block, layout)?,
        };
        slot.checked = Some((id, least));
        let limits = program.object.context.limits();
        let alignment = match block.kind() {
            BlockKind::Uniform => limits.uniform_alignment() as usize,
            BlockKind::Storage => limits.storage_alignment() as usize,
            BlockKind::AtomicCounters => 4,
        };
        let start = given.range.as_ref().map_or(0, |range| range.start);
        given.least = least;
        let end = (start.saturating_mul(layout.size())).saturating_add(block.size());
        if !block.is_open() && given.memory.size() >= least && end > given.memory.size() {
            given.memory.pad(Padding::Needed)?;
        }
        let (offset, _) = given.bytes(block)?;
        if !offset.is_multiple_of(alignment.max(1)) {
            bail!(
                Layout,
                "element {start} of `{}` is at byte {offset}, and this driver starts the block \
                 `{name}` only at multiples of {alignment}; pad to 256 bytes, which suits every driver",
                layout
            );
        }
        if !offset.is_multiple_of(256) && block.kind() != BlockKind::AtomicCounters {
            let message = format_args!(
                "the block `{name}` starts at byte {offset} of its buffer, which other drivers \
                 refuse; pad `{}` to a multiple of 256 bytes",
                layout
            );
            program.warn_once(name, message);
        }
        slot.given = Some(given);
        drop(resources);
        program.log_warnings();
        Ok(())
    }

    fn check_inactive_block(&self, name: &str) -> Result<()> {
        let program = &*self.0;
        for block in &program.blocks {
            let is_root = |path: &str| root(path) == name;
            if is_root(block.name()) || block.members().iter().any(|member| is_root(member.name()))
            {
                bail!(
                    UnknownName,
                    "`{name}` is not a block's name; did you mean `{}`?",
                    block.name()
                );
            }
        }
        let declared = program.declared.find(name);
        let index = name.strip_suffix(']').and_then(|name| name.split_once('['));
        if let Some(len) = declared.and_then(|declared| declared.len)
            && let Some((array, index)) = index
            && index.parse::<u64>().is_ok_and(|index| index >= len.into())
        {
            bail!(
                OutOfBounds,
                "`{name}` is past the end: `{array}` has {len} elements, counted from 0"
            );
        }
        match declared.map(|declared| (declared.in_block, declared.glsl_type)) {
            Some((false, Some(has))) if has.0 != TypeClass::AtomicCounter => {
                bail!(
                    TypeMismatch,
                    "`{name}` is a {has}, not a block; use `{}`",
                    has.rust()
                )
            }
            Some(_) => Ok(()),
            None => Err((program.declared).unknown(
                "block",
                name,
                program.blocks.iter().map(Block::name),
            )),
        }
    }
}

impl BlockRange {
    fn of<T: Data>(buffer: &Buffer<T>, range: Option<Range<usize>>) -> Self {
        Self {
            memory: buffer.memory.clone(),
            range,
            element: (TypeId::of::<T>(), const { &T::LAYOUT }),
            least: 0,
        }
    }

    /// The offset and the size to bind, if the buffer still holds the block.
    pub fn bytes(&self, block: &Block) -> Result<(usize, usize)> {
        let (len, element) = (self.memory.len.get(), self.memory.element_size);
        let range = self.range.clone().unwrap_or(0..len);
        if range.start > range.end || range.end > len {
            bail!(
                OutOfBounds,
                "the block `{}` is given the elements {range:?} of a buffer of {len}",
                block.name()
            );
        }
        let (offset, has) = (range.start * element, range.len() * element);
        // An array of open length is as long as the range is, so that must not be rounded up.
        let is_open = block.is_open() || block.kind() == BlockKind::AtomicCounters;
        let size = if is_open { has } else { block.size() };
        if has < self.least || offset + size > self.memory.capacity.get() {
            bail!(
                OutOfBounds,
                "the block `{}` takes {} bytes, and is given {} elements of {element}; give it more",
                block.name(),
                if is_open { self.least } else { size },
                range.len()
            );
        }
        Ok((offset, size))
    }
}

//! Giving blocks their buffers.

use std::any::TypeId;

use super::{Block, BlockKind, Program, std_layout};
use crate::Result;
use crate::error::bail;
use crate::gl::buffer::Memory;
use crate::gl::{Buffer, Data};

impl Program {
    /// Gives a uniform block, a storage block or an atomic counter its buffer, which the program
    /// keeps until it is given another. `name` is the block's, not its instance's.
    ///
    /// `T` is checked against the layout that the driver reports, and a mismatch says what padding
    /// mends it. `T` is the whole block or, where the block has one member, that member or an
    /// element of it.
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
    #[doc(alias = "glBindBufferBase", alias = "glBindBufferRange")]
    #[doc(alias = "glUniformBlockBinding", alias = "glShaderStorageBlockBinding")]
    pub fn set_block<T: Data>(&self, name: &str, buffer: &Buffer<T>) -> Result<()> {
        let (program, memory) = (&*self.0, &buffer.memory);
        program
            .object
            .context
            .owns(&memory.object.context, "buffer")?;
        let counts = |b: &Block| {
            b.kind() == BlockKind::AtomicCounters && b.members().iter().any(|m| m.name() == name)
        };
        let Some(index) = program
            .blocks
            .iter()
            .position(|b| b.name() == name || counts(b))
        else {
            return self.check_inactive_block(name);
        };
        let (block, slot) = (
            &program.blocks[index],
            &mut program.resources.borrow_mut().buffers[index],
        );
        let least = match slot.checked {
            Some((checked, least)) if checked == TypeId::of::<T>() => least,
            _ => std_layout::check(block, &T::LAYOUT)?,
        };
        slot.checked = Some((TypeId::of::<T>(), least));
        block.bound_size(memory, least)?;
        slot.given = Some((memory.clone(), least));
        Ok(())
    }

    fn check_inactive_block(&self, name: &str) -> Result<()> {
        let program = &*self.0;
        for block in &program.blocks {
            let is_root = |path: &str| path.split(['.', '[']).next() == Some(name);
            if is_root(block.name()) || block.members().iter().any(|member| is_root(member.name()))
            {
                bail!(
                    UnknownName,
                    "`{name}` is not a block's name; did you mean `{}`?",
                    block.name()
                );
            }
        }
        match program
            .declared
            .find(name)
            .map(|declared| (declared.in_block, declared.glsl_type))
        {
            Some((false, Some(has))) if has.rust() != "set_block" => {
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

impl Block {
    /// The bytes of `memory` to bind, if it has the `least` that the block's members reach.
    pub(super) fn bound_size(&self, memory: &Memory, least: usize) -> Result<usize> {
        // An array of open length is as long as the range is, so that must not be rounded up.
        let open = self
            .members()
            .iter()
            .any(|m| m.array_len() == Some(0) || m.outer.is_some_and(|o| o.0 == 0));
        let size = if open { memory.size() } else { self.size() };
        if memory.size() < least || size > memory.capacity.get() {
            bail!(
                OutOfBounds,
                "the block `{}` takes {} bytes, and the buffer has {} elements of {}; make it longer",
                self.name(),
                if open { least } else { size },
                memory.len.get(),
                memory.element_size
            );
        }
        Ok(size)
    }
}

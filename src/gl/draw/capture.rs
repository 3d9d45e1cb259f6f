//! Transform feedback.

use glow::HasContext;

use super::primitive::{Primitive, last_stage};
use crate::Result;
use crate::error::bail;
use crate::gl::Program;
use crate::gl::buffer::Memory;
use crate::gl::context::Gl;
use crate::gl::object::Object;
use crate::gl::state::{Slot, value};

/// What a program captures.
pub(crate) struct Captured {
    pub feedback: Object,
    /// The bytes that are written for each vertex.
    pub size: usize,
    /// If the outputs cannot be captured to one buffer, this message says why and what to do.
    pub flaw: Option<&'static str>,
}

/// A capture that has been checked.
pub(super) struct Capture<'a> {
    captured: &'a Captured,
    buffer: &'a Memory,
    made: u32,
}

impl<'a> Capture<'a> {
    #[cold]
    pub fn new(programs: &'a [Program], primitive: Primitive, buffer: &'a Memory) -> Result<Self> {
        let (program, made) = last_stage(programs, primitive)?;
        (program.object.context).owns(&buffer.object.context, "capture buffer")?;
        let Some(captured @ Captured { size, flaw, .. }) = &program.capture else {
            bail!(
                Missing,
                "the program captures no outputs; name them with `capture` before linking"
            );
        };
        if let Some(flaw) = flaw {
            bail!(Layout, "{flaw}");
        }
        if !size.is_multiple_of(buffer.element_size) || buffer.size() < *size {
            let (len, element) = (buffer.len.get(), buffer.element_size);
            bail!(
                Layout,
                "a captured vertex takes {size} bytes, and the buffer has {len} elements of {element}"
            );
        }
        if matches!(made, glow::LINES_ADJACENCY | glow::TRIANGLES_ADJACENCY) {
            bail!(
                Invalid,
                "primitives with adjacency can be captured only from a geometry stage; attach one"
            );
        }
        Ok(Capture {
            captured,
            buffer,
            made,
        })
    }

    /// # Safety
    ///
    /// The program is in use, and stays so until `end`.
    #[cold]
    pub unsafe fn begin(&self, gl: Gl<'_>) {
        let (buffer, size) = (self.buffer, self.captured.size);
        buffer.written_by_gpu();
        // llvmpipe captures at once, while the fragments of earlier draws may have yet to read the buffer.
        if buffer.object.context.renderer().starts_with("llvmpipe") {
            // SAFETY: the context is current.
            unsafe { gl.finish() };
        }
        gl.set(Slot::TransformFeedback, self.captured.feedback.key());
        // The indexed binding is part of our own object. Setting it also sets this one, to none last.
        gl.set(Slot::Buffer(glow::TRANSFORM_FEEDBACK_BUFFER), value([]));
        let name = Some(glow::NativeBuffer(buffer.object.name));
        let length = buffer.size() / size * size;
        // SAFETY: the range lies in the buffer, and GL stops writing at its end.
        unsafe {
            gl.bind_buffer_range(glow::TRANSFORM_FEEDBACK_BUFFER, 0, name, 0, length as i32);
            gl.begin_transform_feedback(self.made);
        }
    }

    /// # Safety
    ///
    /// It has begun.
    #[cold]
    pub unsafe fn end(&self, gl: Gl<'_>) {
        // SAFETY: passed on to the caller.
        unsafe {
            gl.end_transform_feedback();
            // While it is bound here, a dropped buffer would keep its memory.
            gl.bind_buffer_base(glow::TRANSFORM_FEEDBACK_BUFFER, 0, None);
        }
    }
}

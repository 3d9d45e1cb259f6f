//! Clearing.

use glow::HasContext;

use super::Framebuffer;
use crate::error::bail;
use crate::gl::context::Gl;
use crate::gl::state::{Slot, value};
use crate::gl::{Image, Scalar};
use crate::{Error, ErrorKind, Result};

impl Framebuffer {
    /// Clears all that the framebuffer has: colour to `color`, depth to 1 and stencil to 0.
    ///
    /// # Errors
    ///
    /// Only the errors of [any GL call](crate::ErrorKind).
    #[doc(alias = "glClear", alias = "glClearColor")]
    pub fn clear(&self, color: [f32; 4]) -> Result<()> {
        self.clear_color(color)?;
        self.clear_depth_stencil(
            self.view.depth.then_some(1.0),
            self.view.stencil.then_some(0),
        )
    }

    /// Clears only the colour, in every attachment that is drawn to.
    ///
    /// # Errors
    ///
    /// Only the errors of [any GL call](crate::ErrorKind).
    pub fn clear_color(&self, color: [f32; 4]) -> Result<()> {
        let count = self.output_formats().count();
        (0..count).try_for_each(|output| self.clear_output(output, color.map(f64::from)))
    }

    /// Clears the attachment behind one output of the fragment shader. An `f64` holds any value of an
    /// integer format too, and one beyond its range is clamped.
    ///
    /// # Errors
    ///
    /// [`Missing`](crate::ErrorKind::Missing) if there is no such output.
    #[doc(
        alias = "glClearBufferfv",
        alias = "glClearBufferiv",
        alias = "glClearBufferuiv"
    )]
    pub fn clear_output(&self, output: usize, color: [f64; 4]) -> Result<()> {
        let Some(format) = self.output_formats().nth(output) else {
            bail!(Missing, "the framebuffer has no output {output}");
        };
        let (gl, at) = (self.bind_to_fill()?, output as u32);
        let (least, most) = format.range();
        let whole = color.map(|c| c.clamp(least, most));
        // SAFETY: a colour is four values, of the attachment's own kind.
        unsafe {
            match format.scalar() {
                Scalar::Int => gl.clear_buffer_i32_slice(glow::COLOR, at, &whole.map(|c| c as i32)),
                Scalar::Uint => {
                    gl.clear_buffer_u32_slice(glow::COLOR, at, &whole.map(|c| c as u32))
                }
                _ => gl.clear_buffer_f32_slice(glow::COLOR, at, &color.map(|c| c as f32)),
            }
        }
        Ok(())
    }

    /// Clears only the depth.
    ///
    /// # Errors
    ///
    /// [`Missing`](crate::ErrorKind::Missing) if the framebuffer has no depth.
    #[doc(alias = "glClearDepth")]
    pub fn clear_depth(&self, depth: f32) -> Result<()> {
        self.require(self.view.depth, "depth")?;
        self.clear_depth_stencil(Some(depth), None)
    }

    /// Clears only the stencil.
    ///
    /// # Errors
    ///
    /// [`Missing`](crate::ErrorKind::Missing) if the framebuffer has no stencil.
    #[doc(alias = "glClearStencil")]
    pub fn clear_stencil(&self, stencil: u8) -> Result<()> {
        self.require(self.view.stencil, "stencil")?;
        self.clear_depth_stencil(None, Some(stencil.into()))
    }

    /// Zeroes the attached levels that have never been written, by a clear where that will do.
    pub(super) fn zero_new_attachments(&self) -> Result<()> {
        let Some(own) = self.attachments() else {
            return Ok(());
        };
        let is_new = |image: &&Image| image.store.awaits_clear();
        for (output, buffer) in own.outputs.iter().enumerate() {
            if let Some(image) = own.color(buffer.point).filter(is_new) {
                self.clear_output(output, [0.0; 4])?;
                image.store.filled(image.level);
            }
        }
        if let Some(image) = own.depth.as_ref().filter(is_new) {
            self.clear_depth_stencil(Some(0.0), self.view.stencil.then_some(0))?;
            image.store.filled(image.level);
        }
        (own.images()).try_for_each(|image| image.store.zero(image.level))
    }

    fn clear_depth_stencil(&self, depth: Option<f32>, stencil: Option<i32>) -> Result<()> {
        let gl = self.bind_to_fill()?;
        depth.inspect(|_| gl.set(Slot::DepthMask, value([1])));
        stencil.inspect(|_| gl.set(Slot::StencilMask(0), value([255])));
        // SAFETY: depth and stencil are one value each.
        unsafe {
            match (depth, stencil) {
                (Some(d), Some(s)) => gl.clear_buffer_depth_stencil(glow::DEPTH_STENCIL, 0, d, s),
                (Some(depth), None) => gl.clear_buffer_f32_slice(glow::DEPTH, 0, &[depth]),
                (None, Some(stencil)) => gl.clear_buffer_i32_slice(glow::STENCIL, 0, &[stencil]),
                (None, None) => {}
            }
        }
        Ok(())
    }

    pub(super) fn bind_to_fill(&self) -> Result<Gl<'_>> {
        let gl = self.enter()?;
        gl.synchronise();
        gl.unclamp_colors();
        self.touch();
        gl.bind_target(&self.view);
        Ok(gl)
    }

    pub(super) fn require(&self, present: bool, what: &str) -> Result<()> {
        present.then_some(()).ok_or_else(|| Self::lacks(what))
    }

    pub(super) fn lacks(what: &str) -> Error {
        let message =
            format!("the framebuffer has no {what}; build it with an attachment that has");
        Error::new(ErrorKind::Missing, message)
    }
}

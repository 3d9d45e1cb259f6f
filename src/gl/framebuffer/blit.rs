//! Copying between framebuffers.

use glow::HasContext;

use super::{AttachedBuffer, Framebuffer, Ownership, Scratch};
use crate::Result;
use crate::error::bail;
use crate::gl::context::Gl;
use crate::gl::state::{Slot, value};
use crate::gl::{Filter, Rect, Scalar};

impl Framebuffer {
    /// Copies the stored colours to every output of `target`, scaling bilinearly if the sizes differ
    /// and resolving if this framebuffer is multisampled. Of a layered attachment only the first
    /// layer is read or written.
    ///
    /// Where GL cannot do that in one step it goes through a buffer of this size, which is kept for
    /// the next time: to scale or convert samples, and to enlarge a part of a picture.
    ///
    /// # Errors
    ///
    /// [`Missing`](crate::ErrorKind::Missing) if either has no colour,
    /// [`TypeMismatch`](crate::ErrorKind::TypeMismatch) between floats, signed and unsigned integers,
    /// [`FeedbackLoop`](crate::ErrorKind::FeedbackLoop) if the two overlap, and
    /// [`Unsupported`](crate::ErrorKind::Unsupported) if the target is a host's with several draw buffers.
    #[doc(alias = "glBlitFramebuffer", alias = "resolve")]
    pub fn blit_to(&self, target: &Framebuffer) -> Result<()> {
        self.blit_filtered(target, Filter::Linear)
    }

    /// Like [`Framebuffer::blit_to`], with a choice of filter. Integers are never filtered.
    ///
    /// # Errors
    ///
    /// As for [`blit_to`](Self::blit_to).
    pub fn blit_filtered(&self, target: &Framebuffer, filter: Filter) -> Result<()> {
        target.color_buffer()?;
        if target.view.outputs > target.view.writable {
            bail!(
                Unsupported,
                "a blit would fill all the host's draw buffers; draw to it instead"
            );
        }
        self.context.owns(&target.context, "target")?;
        target
            .outputs()
            .try_for_each(|to| self.check_blit(target, to))?;
        // Each copy reads the source anew, so an output that is the source comes last.
        let from = self.color_buffer()?.id;
        let others = target.outputs().filter(|to| to.id != from);
        let own = target.outputs().filter(|to| to.id == from);
        (others.chain(own)).try_for_each(|to| self.copy_color(target, to, filter))
    }

    /// Like [`Framebuffer::blit_to`], to only the colour attachment of this number.
    ///
    /// ```
    /// # use glowline::*;
    /// # let gl = Context::headless()?;
    /// # let texture = || Texture2D::new(&gl, [4, 4], Format::Rgba16F);
    /// # let samples = || Renderbuffer::with_samples(&gl, [4, 4], Format::Rgba16F, 4);
    /// let smooth = Framebuffer::builder(&gl).color(&samples()?).color(&samples()?).build()?;
    /// let resolved = Framebuffer::builder(&gl).color(&texture()?).color(&texture()?).build()?;
    /// for number in 0..2 {
    ///     smooth.attachment(number)?.blit_to_attachment(&resolved, number)?;
    /// }
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As for [`blit_to`](Self::blit_to), and [`Missing`](crate::ErrorKind::Missing) if the target has no such
    /// attachment.
    #[doc(alias = "glDrawBuffer")]
    pub fn blit_to_attachment(&self, target: &Framebuffer, number: usize) -> Result<()> {
        self.context.owns(&target.context, "target")?;
        let to = target.attachment(number)?.color_buffer()?;
        self.check_blit(target, to)?;
        self.copy_color(target, to, Filter::Linear)
    }

    /// Copies the depth, and the stencil if there is one, to a target that has the same format. That
    /// of a window is usually `Depth24Stencil8`.
    ///
    /// # Errors
    ///
    /// [`Missing`](crate::ErrorKind::Missing) if either has no depth,
    /// [`TypeMismatch`](crate::ErrorKind::TypeMismatch) if the formats differ, and
    /// [`Unsupported`](crate::ErrorKind::Unsupported) if glowline lacks one. [`Invalid`](crate::ErrorKind::Invalid)
    /// if samples would be scaled or change in number, [`FeedbackLoop`](crate::ErrorKind::FeedbackLoop) if the two
    /// overlap, and [`OutOfBounds`](crate::ErrorKind::OutOfBounds) if this area hangs over an edge.
    pub fn blit_depth_to(&self, target: &Framebuffer) -> Result<()> {
        self.context.owns(&target.context, "target")?;
        self.require(self.view.depth, "depth")?;
        target.require(target.view.depth, "depth")?;
        let (Some(from), Some(to)) = (self.depth, target.depth) else {
            bail!(
                Unsupported,
                "the window's or host's depth has a format that glowline lacks; draw with \
                 `gl_FragDepth` instead"
            );
        };
        if from.format != to.format {
            bail!(
                TypeMismatch,
                "depth cannot be copied from {:?} to {:?}; give both one format",
                from.format,
                to.format
            );
        }
        if self.is_empty() || target.is_empty() {
            return self.context.enter().map(drop);
        }
        self.check_depth_is_shown()?;
        if self.samples > 0 && ![0, self.samples].contains(&target.samples) {
            bail!(
                Invalid,
                "the framebuffers differ in their samples; resolve to one with none first"
            );
        }
        if (self.samples > 0 || target.samples > 0) && self.size() != target.size() {
            bail!(
                Invalid,
                "multisampled depth cannot be scaled; copy it at the same size, or draw instead"
            );
        }
        self.check_apart(from, target, to)?;
        self.enter()?;
        let gl = target.bind_to_fill()?;
        // By the specification a blit ignores the write masks, but no result should depend on that.
        gl.set(Slot::DepthMask, value([1]));
        (0..2).for_each(|face| gl.set(Slot::StencilMask(face), value([255])));
        let stencil = u32::from(from.format.has_stencil()) * glow::STENCIL_BUFFER_BIT;
        self.blit(gl, target, glow::DEPTH_BUFFER_BIT | stencil, glow::NEAREST);
        Ok(())
    }

    fn check_blit(&self, target: &Framebuffer, to: AttachedBuffer) -> Result<()> {
        let from = self.color_buffer()?;
        if from.format.scalar() != to.format.scalar() {
            bail!(
                TypeMismatch,
                "a blit cannot turn {:?} into {:?}; draw with a shader instead",
                from.format,
                to.format
            );
        }
        // Samples that are resolved to be scaled are all read before any is written.
        match self.samples > 0 && self.size() != target.size() {
            true => Ok(()),
            false => self.check_apart(from, target, to),
        }
    }

    fn check_apart(
        &self,
        from: AttachedBuffer,
        target: &Framebuffer,
        to: AttachedBuffer,
    ) -> Result<()> {
        // The specification defines overlap by the two rectangles, whatever a clip hides.
        if from.id == to.id && !self.view.area.intersection(target.view.area).is_empty() {
            bail!(
                FeedbackLoop,
                "the blit's source and target overlap; copy through another framebuffer"
            );
        }
        Ok(())
    }

    fn copy_color(&self, target: &Framebuffer, to: AttachedBuffer, filter: Filter) -> Result<()> {
        if self.is_empty() || target.is_empty() {
            return self.context.enter().map(drop);
        }
        let (from, size) = (self.color_buffer()?, self.size());
        let (passing, own) = (
            Scratch::default(),
            self.attachments().or(target.attachments()),
        );
        let scratch = own.map_or(&passing, |own| &own.scratch);
        // With samples on either side GL neither scales nor, before 4.4, converts.
        let alike = size == target.size() && from.code == to.code;
        let direct = alike && [0, self.samples].contains(&target.samples);
        let smooth = filter == Filter::Linear && from.format.scalar() == Scalar::Float;
        // When it enlarges, a driver may mix in the pixels around the area.
        let enlarges = (0..2).any(|axis| target.size()[axis] > size[axis]);
        let is_whole = self.attachments().is_some() && self.view.area == self.view.size.into();
        let bleeds = smooth && enlarges && !is_whole;
        let mut source = self.clone();
        if (self.samples > 0 && !direct) || bleeds || self.view.area.overhangs() {
            source = self.copied(scratch)?;
        }
        let mut filter = match smooth && size != target.size() {
            true => glow::LINEAR,
            false => glow::NEAREST,
        };
        if target.samples > 0 && size != target.size() {
            let scaled = scratch.get(&self.context, target.size(), from)?;
            source.blit_color(&scaled, scaled.color_buffer()?, filter)?;
            (source, filter) = (scaled, glow::NEAREST);
        }
        if target.samples > 0 && from.code != to.code {
            source = source.converted(to, scratch)?;
        }
        source.blit_color(target, to, filter)
    }

    /// GL leaves undefined what is read from outside a framebuffer.
    pub(super) fn check_depth_is_shown(&self) -> Result<()> {
        if self.view.area.overhangs() {
            bail!(
                OutOfBounds,
                "the area {} hangs over the framebuffer's edge, where there is no depth or stencil; \
                 take a `region` inside it",
                self.view.area
            );
        }
        Ok(())
    }

    /// A copy of the colour in the area, with one sample in a pixel, and zero where it overhangs.
    pub(super) fn copied(&self, scratch: &Scratch) -> Result<Framebuffer> {
        let from = self.color_buffer()?;
        let copy = scratch.get(&self.context, self.size(), from)?;
        let (shown, [left, below]) = (self.shown(), self.view.area.overhang);
        if self.view.area.overhangs() {
            copy.clear_color([0.0; 4])?;
        }
        let [width, height] = shown.size();
        let into = copy.region(Rect::new(left, below, width, height))?;
        shown.blit_color(&into, copy.color_buffer()?, glow::NEAREST)?;
        Ok(copy)
    }

    /// A copy of the colour in the area, which has one sample in a pixel, in the format of `like`.
    fn converted(&self, like: AttachedBuffer, scratch: &Scratch) -> Result<Framebuffer> {
        let copy = scratch.get(&self.context, self.size(), like)?;
        let texture = copy.texture().ok_or_else(|| Self::lacks("texture"))?;
        self.enter()?;
        let gl = texture.store.edit()?;
        gl.synchronise();
        gl.neutralise_pixel_transfer();
        gl.switch(glow::FRAMEBUFFER_SRGB, false);
        let [x, y, width, height] = self.view.area.words().map(|word| word as i32);
        // SAFETY: the texture is bound and as large as the area, and no memory of ours is involved.
        self.reading(gl, || unsafe {
            gl.copy_tex_sub_image_2d(glow::TEXTURE_2D, 0, 0, 0, x, y, width, height)
        });
        Ok(copy)
    }

    /// Makes one blit, to one colour buffer.
    fn blit_color(&self, target: &Framebuffer, to: AttachedBuffer, filter: u32) -> Result<()> {
        let stored = target.with_srgb(false);
        self.enter()?;
        let gl = stored.bind_to_fill()?;
        let several =
            (target.attachments()).filter(|_| !target.outputs().map(|o| o.point).eq([to.point]));
        // SAFETY: the target is bound, is ours, and has these attachments.
        unsafe {
            several.inspect(|_| gl.draw_buffers(&[to.point]));
            gl.set(Slot::ColorMask(0), value([1; 4]));
            self.blit(gl, target, glow::COLOR_BUFFER_BIT, filter);
            several.inspect(|own| gl.draw_buffers(&own.draw_buffers));
        }
        Ok(())
    }

    /// Calls glBlitFramebuffer. The target must be bound.
    fn blit(&self, gl: Gl<'_>, target: &Framebuffer, buffers: u32, filter: u32) {
        let (from, to) = (self.view.area, target.view.area);
        let [[a, b], [c, d], [e, f], [g, h]] = [
            from.origin(),
            from.end().map(i64::from),
            to.origin(),
            to.end().map(i64::from),
        ]
        .map(|corner| corner.map(|n| n as i32));
        // SAFETY: both framebuffers are bound, and no memory of ours is involved.
        self.reading(gl, || unsafe {
            gl.blit_framebuffer(a, b, c, d, e, f, g, h, buffers, filter)
        });
    }

    /// Runs `read` with this view bound for reading. Which buffer a framebuffer reads is its own
    /// state, and may be a host's, so it is put back.
    pub(super) fn reading(&self, gl: Gl<'_>, read: impl FnOnce()) {
        gl.set(Slot::ReadFramebuffer, value(self.view.key));
        // SAFETY: the framebuffer is bound, and has the buffer.
        unsafe {
            let before = match &self.ownership {
                Ownership::Owned(own) if !own.exposed.get() => own.read_buffer,
                _ => gl.get_parameter_i32(glow::READ_BUFFER) as u32,
            };
            let other = (self.color.map(|color| color.point)).filter(|&buffer| buffer != before);
            other.inspect(|&buffer| gl.read_buffer(buffer));
            read();
            other.inspect(|_| gl.read_buffer(before));
        }
    }
}

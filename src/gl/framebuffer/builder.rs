//! Putting a framebuffer together, and saying in words why one is incomplete.

use std::rc::Rc;

use glow::HasContext;

use super::{
    AttachedBuffer, Attachments, BufferId, ColorAttachment, DepthAttachment, Framebuffer,
    Ownership, TargetView, point,
};
use crate::Result;
use crate::error::bail;
use crate::gl::context::Gl;
use crate::gl::object::{Class, Object};
use crate::gl::state::Slot;
use crate::gl::texture::Shape;
use crate::gl::{Context, Image};

/// Collects the attachments of a framebuffer.
///
/// ```
/// # use glowline::*;
/// # let gl = Context::headless()?;
/// let color = Texture2D::new(&gl, [64, 64], Format::Rgba8)?;
/// let normal = Texture2D::new(&gl, [64, 64], Format::Rgba16F)?;
/// let depth = Texture2D::new(&gl, [64, 64], Format::Depth24)?;
/// let target = Framebuffer::builder(&gl).color(&color).color(&normal).depth(&depth).build()?;
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use = "build it"]
pub struct FramebufferBuilder {
    context: Context,
    colors: Vec<(usize, Image)>,
    depth: Option<Image>,
    outputs: Option<Vec<usize>>,
}

impl Framebuffer {
    /// Starts a framebuffer from textures and renderbuffers of your own.
    #[doc(alias = "glGenFramebuffers")]
    pub fn builder(context: &Context) -> FramebufferBuilder {
        FramebufferBuilder {
            context: context.clone(),
            colors: Vec::new(),
            depth: None,
            outputs: None,
        }
    }
}

impl FramebufferBuilder {
    /// Adds the next colour attachment. A whole array, cube or volume is attached with all its
    /// layers, for a geometry stage to choose from by `gl_Layer`.
    #[doc(alias = "glFramebufferTexture", alias = "glFramebufferTexture2D")]
    #[doc(
        alias = "glFramebufferTextureLayer",
        alias = "glFramebufferRenderbuffer"
    )]
    pub fn color(self, image: impl ColorAttachment) -> Self {
        let next = self
            .colors
            .iter()
            .map(|color| color.0.saturating_add(1))
            .max();
        self.color_at(next.unwrap_or(0), image)
    }

    /// Sets the colour attachment of this number.
    pub fn color_at(mut self, number: usize, image: impl ColorAttachment) -> Self {
        self.colors.retain(|color| color.0 != number);
        self.colors.push((number, image.into_image()));
        self
    }

    /// Sets the depth attachment, which is also the stencil if its format has one.
    pub fn depth(mut self, image: impl DepthAttachment) -> Self {
        self.depth = Some(image.into_image());
        self
    }

    /// Sends the fragment shader's output `i` to the attachment `attachments[i]`. Without this the
    /// outputs go to the attachments in the order that they were added.
    #[doc(alias = "glDrawBuffers")]
    pub fn outputs(mut self, attachments: &[usize]) -> Self {
        self.outputs = Some(attachments.to_vec());
        self
    }

    /// Makes the framebuffer. The attachments must have one size, and keep their contents.
    ///
    /// # Errors
    ///
    /// [`Incomplete`](crate::ErrorKind::Incomplete), with the reason, if the attachments and outputs do not go
    /// together or cannot be drawn to. [`OutOfBounds`](crate::ErrorKind::OutOfBounds) for a level or layer that is
    /// not there, and [`Limit`](crate::ErrorKind::Limit) for more attachments than the driver has.
    #[doc(alias = "glCheckFramebufferStatus")]
    pub fn build(self) -> Result<Framebuffer> {
        let added = || self.colors.iter().map(|color| color.0).collect();
        let outputs: Vec<usize> = self.outputs.clone().unwrap_or_else(added);
        self.check_numbers(&outputs)?;
        let (size, samples) = self.check_images()?;

        let (context, added, depth) = (self.context, self.colors, self.depth);
        let object = Object::new(&context, Class::Framebuffer)?;
        let gl = context.enter()?;
        gl.set(Slot::DrawFramebuffer, object.key());
        gl.set(Slot::ReadFramebuffer, object.key());

        let first = added.first().map(|color| color.0);
        let mut colors = vec![None; added.iter().map(|color| color.0 + 1).max().unwrap_or(0)];
        for (number, image) in added {
            attach(gl, point(number), &image);
            colors[number] = Some(image);
        }
        let buffer = |n: usize| Some(AttachedBuffer::of(point(n), colors[n].as_ref()?));
        let color = first.and_then(buffer);
        let outputs = Vec::from_iter(outputs.into_iter().filter_map(buffer));
        let depth_buffer = depth.as_ref().map(|image| {
            let point = match image.store.format.has_stencil() {
                true => glow::DEPTH_STENCIL_ATTACHMENT,
                false => glow::DEPTH_ATTACHMENT,
            };
            attach(gl, point, image);
            AttachedBuffer::of(point, image)
        });
        let mut buffers: Vec<u32> = outputs.iter().map(|output| output.point).collect();
        buffers.resize(buffers.len().max(1), glow::NONE);
        let read_buffer = color.map_or(glow::NONE, |color| color.point);
        // SAFETY: the framebuffer is bound, and these attachments are within the driver's limits.
        let status = unsafe {
            gl.draw_buffers(&buffers);
            gl.read_buffer(read_buffer);
            gl.check_framebuffer_status(glow::DRAW_FRAMEBUFFER)
        };
        let images = || colors.iter().flatten().chain(&depth);
        if status != glow::FRAMEBUFFER_COMPLETE {
            gl.check_reset()?;
            let formats: Vec<_> = images().map(|image| image.store.format).collect();
            bail!(
                Incomplete,
                "the framebuffer of {formats:?} is incomplete: {}",
                explain(status)
            );
        }

        let textures = images().filter(|image| image.store.shape.is_some());
        let ([name, serial, ..], textures) = (object.key(), textures.map(BufferId::of).collect());
        let view = TargetView {
            key: [name, serial],
            area: size.into(),
            clip: None,
            size,
            outputs: outputs.len() as u32,
            writable: outputs.len() as u32,
            srgb: images().any(|image| image.store.format.is_srgb()),
            depth: depth.is_some(),
            stencil: depth_buffer.is_some_and(|depth| depth.format.has_stencil()),
        };
        let has_borrowed = images().any(|image| !image.store.object.is_owned());
        let ownership = Ownership::Owned(Rc::new(Attachments {
            object,
            colors,
            depth,
            outputs,
            draw_buffers: buffers,
            read_buffer,
            exposed: false.into(),
            textures,
            has_borrowed,
            scratch: Default::default(),
        }));
        let framebuffer = Framebuffer {
            context,
            view,
            ownership,
            color,
            depth: depth_buffer,
            samples,
        };
        framebuffer.zero_new_attachments().map(|()| framebuffer)
    }

    fn check_numbers(&self, outputs: &[usize]) -> Result<()> {
        let limits = self.context.limits();
        let (attachments, buffers) = (limits.color_attachments(), limits.draw_buffers());
        if let Some((number, _)) = self.colors.iter().find(|c| c.0 >= attachments as usize) {
            bail!(
                Limit,
                "the driver has colour attachments 0..{attachments}, so not {number}"
            );
        }
        if outputs.len() > buffers as usize {
            bail!(
                Limit,
                "the driver draws to {buffers} attachments at once; choose them with `outputs`"
            );
        }
        for (output, number) in outputs.iter().enumerate() {
            if !self.colors.iter().any(|color| color.0 == *number) {
                bail!(
                    Incomplete,
                    "output {output} goes to colour attachment {number}, where nothing is attached"
                );
            }
            if outputs[..output].contains(number) {
                bail!(
                    Incomplete,
                    "two outputs go to colour attachment {number}; give each its own"
                );
            }
        }
        Ok(())
    }

    /// The size and the samples that the attachments have in common.
    fn check_images(&self) -> Result<([u32; 2], u32)> {
        let colors = self
            .colors
            .iter()
            .map(|(n, image)| (format!("colour attachment {n}"), image, false));
        let depth = self
            .depth
            .iter()
            .map(|image| ("the depth attachment".to_owned(), image, true));
        let all: Vec<(String, &Image, bool)> = colors.chain(depth).collect();
        let Some((first_name, first, _)) = all.first() else {
            bail!(
                Incomplete,
                "a framebuffer needs an attachment; add a colour or a depth one"
            );
        };
        for (name, image, for_depth) in &all {
            let (store, format) = (&*image.store, image.store.format);
            self.context.owns(&store.object.context, "attachment")?;
            image.size()?;
            if store.shape == Some(Shape::Buffer) {
                bail!(
                    Incomplete,
                    "{name} is a buffer texture, which cannot be drawn to"
                );
            }
            if format.is_compressed() {
                bail!(
                    Incomplete,
                    "{name} is {format:?}, and a compressed texture cannot be drawn to"
                );
            }
            if format.is_depth() != *for_depth {
                let wanted = if *for_depth { "depth" } else { "colour" };
                bail!(
                    Incomplete,
                    "{name} is {format:?}, and needs a {wanted} format"
                );
            }
            if store.samples != first.store.samples {
                let (has, others) = (store.samples, first.store.samples);
                bail!(
                    Incomplete,
                    "{name} has {has} samples and {first_name} has {others}; all need the same"
                );
            }
            if image.is_layered() != first.is_layered() {
                bail!(
                    Incomplete,
                    "only one of {first_name} and {name} has layers; attach one layer, or layers to all"
                );
            }
        }
        let extent = |image: &Image| match image.is_layered() {
            true => Ok(image.store.level_size(image.level).to_vec()),
            false => image.size().map(Vec::from),
        };
        // GL leaves undefined what a larger attachment holds outside the smallest after a draw.
        for (name, image, _) in &all {
            let (has, others) = (extent(image)?, extent(first)?);
            if has != others {
                bail!(
                    Incomplete,
                    "{name} has the size {has:?} and {first_name} has {others:?}, so a draw could \
                     spoil the larger; give all one size, and draw to a `region` for less"
                );
            }
        }
        Ok((first.size()?, first.store.samples))
    }
}

/// Attaches to the bound framebuffer.
fn attach(gl: Gl<'_>, point: u32, image: &Image) {
    const TARGET: u32 = glow::DRAW_FRAMEBUFFER;
    let (name, level) = (
        image.store.object.name,
        image.store.gl_level(image.level) as i32,
    );
    let texture = Some(glow::NativeTexture(name));
    // SAFETY: the image is this context's, and its level and layer exist.
    unsafe {
        match (image.store.shape, image.layer) {
            (None, _) => {
                let renderbuffer = Some(glow::NativeRenderbuffer(name));
                gl.framebuffer_renderbuffer(TARGET, point, glow::RENDERBUFFER, renderbuffer);
            }
            (Some(Shape::Cube), Some(face)) => {
                let face = Shape::Cube.image_target(face);
                gl.framebuffer_texture_2d(TARGET, point, face, texture, level);
            }
            (Some(shape), Some(layer)) if shape.layer_axis().is_some() => {
                gl.framebuffer_texture_layer(TARGET, point, texture, level, layer as i32);
            }
            _ => gl.framebuffer_texture(TARGET, point, texture, level),
        }
    }
}

pub(super) fn explain(status: u32) -> &'static str {
    match status {
        glow::FRAMEBUFFER_UNDEFINED => "the context has no window to draw to",
        glow::FRAMEBUFFER_INCOMPLETE_MISSING_ATTACHMENT => "nothing is attached",
        glow::FRAMEBUFFER_INCOMPLETE_MULTISAMPLE => "the attachments differ in their samples",
        glow::FRAMEBUFFER_INCOMPLETE_LAYER_TARGETS => {
            "its layered attachments are of different kinds"
        }
        glow::FRAMEBUFFER_INCOMPLETE_DRAW_BUFFER | glow::FRAMEBUFFER_INCOMPLETE_READ_BUFFER => {
            "it draws to or reads from an attachment that is empty"
        }
        _ => {
            "the driver cannot draw to one of the formats, or to this mix; those of 1, 2 or 4 channels always work"
        }
    }
}

//! Framebuffers: where draws land.

mod blit;
mod buffer;
mod builder;
mod clear;
mod foreign;
mod read;
mod scratch;
mod typed;

use std::cell::Cell;
use std::rc::Rc;

use super::context::Gl;
use super::object::Object;
use super::texture::Shape;
use super::{Context, Format, Image, Rect, Renderbuffer, Texture2D};
use crate::Result;
use crate::error::bail;
use buffer::{AttachedBuffer, BufferId};
pub use builder::FramebufferBuilder;
pub(super) use read::ReadInto;
pub(super) use scratch::Scratch;
pub use typed::{ColorAttachment, DepthAttachment, Target, TypedFramebuffer};

/// A target to clear, draw to and read: textures and renderbuffers, a window, or a host's.
///
/// It keeps its attachments alive. Clones, and the views that [`region`](Framebuffer::region),
/// [`attachment`](Framebuffer::attachment) and [`with_srgb`](Framebuffer::with_srgb) give, are cheap
/// and stand for the same pixels.
///
/// ```
/// # use glowline::*;
/// # let gl = Context::headless()?;
/// let target = Framebuffer::new(&gl, [2, 1], Format::Rgba8)?;
/// target.region(Rect::new(1, 0, 1, 1))?.clear([1.0, 0.0, 0.0, 1.0])?;
/// assert_eq!(target.read::<[u8; 4]>()?, [[0, 0, 0, 0], [255, 0, 0, 255]]);
/// # Ok::<(), Error>(())
/// ```
#[doc(
    alias = "glBindFramebuffer",
    alias = "glDeleteFramebuffers",
    alias = "target"
)]
#[derive(Clone, Debug)]
pub struct Framebuffer {
    pub(super) context: Context,
    pub(super) view: TargetView,
    ownership: Ownership,
    /// The colour buffer that is read.
    color: Option<AttachedBuffer>,
    /// The depth buffer, unless there is none or glowline lacks its format.
    depth: Option<AttachedBuffer>,
    samples: u32,
}

/// What a draw needs to know of its target.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct TargetView {
    /// The GL name and our serial number.
    pub key: [u32; 2],
    pub area: Rect,
    /// Nothing outside this is written.
    pub clip: Option<Rect>,
    /// The whole framebuffer's size. For a host's, this is only as far as it is known to reach.
    pub size: [u32; 2],
    /// The draw buffers, and how many from the first may be written.
    pub outputs: u32,
    pub writable: u32,
    pub srgb: bool,
    pub depth: bool,
    pub stencil: bool,
}

#[derive(Clone, Debug)]
enum Ownership {
    Owned(Rc<Attachments>),
    Window,
    Host {
        /// The pixels behind its first colour buffer and its depth. `Window` stands for none.
        attached: [BufferId; 2],
        /// The context's `lent` when this was made, which tells whether the name still means the same.
        loan: [u32; 2],
    },
}

#[derive(Debug)]
struct Attachments {
    object: Object,
    /// The colour attachments, by their numbers.
    colors: Vec<Option<Image>>,
    depth: Option<Image>,
    /// The attachment that each output of the fragment shader goes to.
    outputs: Vec<AttachedBuffer>,
    /// GL's names for those attachments, and for the buffer that is read between our calls.
    draw_buffers: Vec<u32>,
    read_buffer: u32,
    /// Whether its name was handed out, so that the read buffer may have changed.
    exposed: Cell<bool>,
    /// The attachments that are textures, at the levels that they had when they were attached.
    textures: Vec<BufferId>,
    /// Whether one of the textures is borrowed, and so can change behind the framebuffer.
    has_borrowed: bool,
    scratch: Scratch,
}

/// GL's name for the colour attachment of this number.
fn point(number: usize) -> u32 {
    glow::COLOR_ATTACHMENT0 + number as u32
}

/// GL cannot attach an image with no pixels.
fn stored(size: [u32; 2]) -> [u32; 2] {
    size.map(|side| side.max(1))
}

impl Attachments {
    #[inline]
    fn images(&self) -> impl Iterator<Item = &Image> {
        self.colors.iter().flatten().chain(&self.depth)
    }

    fn color(&self, point: u32) -> Option<&Image> {
        self.colors[(point - glow::COLOR_ATTACHMENT0) as usize].as_ref()
    }

    #[cold]
    fn check_borrowed(&self) -> Result<()> {
        let textures = self.images().filter(|image| image.store.shape.is_some());
        for (image, &attached) in textures.zip(&self.textures) {
            image.store.follow()?;
            if BufferId::of(image) != attached {
                bail!(
                    Invalid,
                    "the borrowed texture {} has had its base level changed since it was attached; \
                     build the framebuffer again",
                    image.store.object.name
                );
            }
        }
        Ok(())
    }
}

impl Framebuffer {
    /// A framebuffer with a texture of its own, cleared to transparent black. A depth format makes
    /// it one with depth alone, as for a shadow map.
    ///
    /// A side may be 0, as a minimised window's is. Clears, draws and blits then do nothing, reads
    /// give nothing, and its texture is one texel across.
    ///
    /// # Errors
    ///
    /// [`Limit`](crate::ErrorKind::Limit) if a side is over the driver's limit, and
    /// [`Incomplete`](crate::ErrorKind::Incomplete) for a format that cannot be drawn to.
    pub fn new(context: &Context, size: [u32; 2], format: Format) -> Result<Framebuffer> {
        let texture = Texture2D::new(context, stored(size), format)?;
        match format.is_depth() {
            true => Self::cleared(Self::builder(context).depth(&texture), size),
            false => Self::cleared(Self::builder(context).color(&texture), size),
        }
    }

    /// Like [`Framebuffer::new`], with depth and a stencil too.
    ///
    /// # Errors
    ///
    /// As for [`new`](Self::new), and [`Incomplete`](crate::ErrorKind::Incomplete) for a depth format.
    pub fn with_depth(context: &Context, size: [u32; 2], format: Format) -> Result<Framebuffer> {
        let color = Texture2D::new(context, stored(size), format)?;
        let depth = Renderbuffer::new(context, stored(size), Format::Depth24Stencil8)?;
        Self::cleared(Self::builder(context).color(&color).depth(&depth), size)
    }

    /// Like [`Framebuffer::with_depth`], with at least this many samples in a pixel and no texture.
    /// Reading it, or blitting from it, resolves them.
    ///
    /// # Errors
    ///
    /// As for [`Renderbuffer::with_samples`], and [`Incomplete`](crate::ErrorKind::Incomplete) unless it is a
    /// colour format that can be drawn to.
    pub fn with_samples(
        context: &Context,
        size: [u32; 2],
        format: Format,
        samples: u32,
    ) -> Result<Framebuffer> {
        let color = Renderbuffer::with_samples(context, stored(size), format, samples)?;
        let (format, samples) = (Format::Depth24Stencil8, color.0.samples);
        let depth = Renderbuffer::with_samples(context, stored(size), format, samples)?;
        Self::cleared(Self::builder(context).color(&color).depth(&depth), size)
    }

    /// Builds a framebuffer of new storage. That is zero already, and depth is of more use at 1.
    fn cleared(builder: FramebufferBuilder, size: [u32; 2]) -> Result<Framebuffer> {
        let built = builder.build()?;
        if built.view.depth {
            built.clear_depth(1.0)?;
        }
        built.region(size.into())
    }

    /// Enters the context, and fails unless the GL names behind the handle still mean what they did.
    #[inline(always)]
    pub(super) fn enter(&self) -> Result<Gl<'_>> {
        let gl = self.context.enter()?;
        match &self.ownership {
            Ownership::Owned(own) if own.has_borrowed => own.check_borrowed()?,
            Ownership::Host { loan, .. } if *loan != gl.0.lent.get() => return foreign::expired(),
            _ => {}
        }
        Ok(gl)
    }

    /// The context that it belongs to.
    pub fn context(&self) -> &Context {
        &self.context
    }

    /// The width and height of its area.
    pub fn size(&self) -> [u32; 2] {
        self.view.area.size()
    }

    fn is_empty(&self) -> bool {
        self.view.area.is_empty()
    }

    /// The rectangle that it stands for, in the coordinates of `gl_FragCoord`.
    pub fn area(&self) -> Rect {
        self.view.area
    }

    /// The format of the colour attachment that it reads. For a window's or a host's, the nearest
    /// that glowline has.
    pub fn format(&self) -> Option<Format> {
        self.color.map(|color| color.format)
    }

    /// The samples in a pixel: 0 unless it is multisampled.
    pub fn samples(&self) -> u32 {
        self.samples
    }

    /// The colour attachment that it reads or, with no colour, the depth, if that is a 2D texture.
    pub fn texture(&self) -> Option<Texture2D> {
        let own = self.attachments()?;
        let image = match self.color {
            Some(color) => own.color(color.point),
            None => own.depth.as_ref(),
        };
        let store = &image?.store;
        (store.shape == Some(Shape::D2)).then(|| Texture2D::from_store(store.clone()))
    }

    /// A view of a rectangle, given from this one's corner. Clears, draws, blits and reads keep to it.
    ///
    /// # Errors
    ///
    /// [`OutOfBounds`](crate::ErrorKind::OutOfBounds) if the rectangle is not inside this one's area.
    pub fn region(&self, rect: Rect) -> Result<Framebuffer> {
        let area = rect.within(self.view.area);
        // A region may hang over the left or the bottom only where there are no pixels.
        let starts_inside = area.x >= self.view.area.x && area.y >= self.view.area.y;
        let is_too_large = !Rect::from(rect.size()).fits(self.context.limits().viewport());
        if !rect.fits(self.size()) || !starts_inside || is_too_large {
            let [width, height] = self.size();
            bail!(
                OutOfBounds,
                "the region {rect} is not inside a framebuffer of {width}x{height}"
            );
        }
        let mut region = self.clone();
        region.view.area = area;
        Ok(region)
    }

    /// The part of its area that does not hang over the left or the bottom edge.
    fn shown(&self) -> Framebuffer {
        let mut shown = self.clone();
        shown.view.area = self.view.area.shown();
        shown
    }

    /// A view of the same area in which clears, draws and blits change only the pixels inside `rect`.
    /// Unlike [`region`](Framebuffer::region) it neither moves nor shrinks the picture, so it suits a
    /// widget that is partly hidden. `rect` is in the coordinates of [`area`](Framebuffer::area).
    #[doc(alias = "glScissor")]
    #[must_use = "it returns a new view"]
    pub fn clipped(&self, rect: Rect) -> Framebuffer {
        let mut view = self.clone();
        view.view.clip = Some(self.view.clip.map_or(rect, |clip| clip.intersection(rect)));
        view
    }

    /// A view that reads this colour attachment, rather than the first. Draws and blits still go to
    /// all, but for [`blit_to_attachment`](Framebuffer::blit_to_attachment).
    ///
    /// # Errors
    ///
    /// [`Missing`](crate::ErrorKind::Missing) if it was built with no such attachment.
    #[doc(alias = "glReadBuffer")]
    pub fn attachment(&self, number: usize) -> Result<Framebuffer> {
        let Some(Some(image)) = self.attachments().and_then(|own| own.colors.get(number)) else {
            bail!(
                Missing,
                "the framebuffer was built with no colour attachment {number}"
            );
        };
        let mut view = self.clone();
        view.color = Some(AttachedBuffer::of(point(number), image));
        Ok(view)
    }

    /// A view that does, or does not, take colours as linear light and encode them on their way into
    /// sRGB attachments. The rule is the same for clears and draws, and other attachments ignore it.
    /// It starts on for a framebuffer that you build, and off for a window's or a host's.
    #[doc(alias = "GL_FRAMEBUFFER_SRGB")]
    #[must_use = "it returns a new view"]
    pub fn with_srgb(&self, encode: bool) -> Framebuffer {
        let mut view = self.clone();
        view.view.srgb = encode;
        view
    }

    /// The GL name, for calls of your own: 0 for a window's. It stays glowline's to delete, and its
    /// attachments and draw buffers must stay as they are.
    pub fn gl_name(&self) -> u32 {
        if let Some(own) = self.attachments() {
            own.exposed.set(true);
            own.images().for_each(|image| image.store.expose());
        }
        self.view.key[0]
    }

    /// Names the framebuffer in debug messages and graphics debuggers. Needs OpenGL 4.3.
    ///
    /// # Errors
    ///
    /// [`Unsupported`](crate::ErrorKind::Unsupported) with neither OpenGL 4.3 nor `KHR_debug`, and
    /// [`Invalid`](crate::ErrorKind::Invalid) for a window's or a host's framebuffer.
    #[doc(alias = "glObjectLabel")]
    pub fn set_label(&self, label: &str) -> Result<()> {
        match self.attachments() {
            Some(own) => own.object.set_label(label),
            None => bail!(
                Invalid,
                "a window's or a host's framebuffer is not ours to label"
            ),
        }
    }

    /// Whether a draw to it changes this texture.
    #[cfg(feature = "effect")]
    pub(crate) fn draws_to(&self, texture: &super::Sampled) -> bool {
        self.attached_level(&texture.store, 0..=u32::MAX).is_some()
    }

    fn attachments(&self) -> Option<&Attachments> {
        match &self.ownership {
            Ownership::Owned(own) => Some(own),
            _ => None,
        }
    }

    /// Advances the revision of each attachment. Call it when the pixels may change.
    #[inline]
    pub(super) fn touch(&self) {
        if let Ownership::Owned(own) = &self.ownership {
            own.images().for_each(|image| image.store.touch());
        }
    }
}

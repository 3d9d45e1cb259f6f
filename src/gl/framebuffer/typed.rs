//! Framebuffers whose formats are in their type, and what may be attached where.

use std::marker::PhantomData;
use std::ops::Deref;

use super::Framebuffer;
use crate::Result;
use crate::error::bail;
use crate::gl::kind::Kind;
use crate::gl::typed::{Color, Formats, Gives, Known, Shadow, Stores};
use crate::gl::{Context, Data, Format, Image, Rect, TypedTexture, sealed};

/// A [`Framebuffer`] whose format is one of those in [`typed`](crate::typed), or a tuple of them with
/// one for each output. With a depth format it has depth alone. It derefs to the plain framebuffer.
#[derive(Clone, Debug)]
pub struct TypedFramebuffer<F>(Framebuffer, PhantomData<F>);

impl Framebuffer {
    /// The same framebuffer with its formats in its type.
    ///
    /// # Errors
    ///
    /// [`TypeMismatch`](crate::ErrorKind::TypeMismatch) if it has other formats.
    pub fn typed<F: Formats>(&self) -> Result<TypedFramebuffer<F>> {
        let mut has: Vec<Format> = self.output_formats().collect();
        if has.is_empty() {
            has.extend(self.depth.map(|depth| depth.format));
        }
        // It may read an attachment that it does not draw to.
        let read = self.format().filter(|read| !has.contains(read));
        has.extend(read);
        if has != F::ALL {
            bail!(
                TypeMismatch,
                "the framebuffer has the formats {has:?}, not {:?}; name those, as a tuple if there are several",
                F::ALL
            );
        }
        Ok(TypedFramebuffer(self.clone(), PhantomData))
    }
}

impl<F: Formats> TypedFramebuffer<F> {
    /// A view of a rectangle, given from this one's corner.
    ///
    /// # Errors
    ///
    /// As for [`Framebuffer::region`].
    pub fn region(&self, rect: Rect) -> Result<Self> {
        Ok(Self(self.0.region(rect)?, PhantomData))
    }
}

impl<F: Known> TypedFramebuffer<F> {
    /// A framebuffer with a texture of its own, cleared to transparent black.
    ///
    /// # Errors
    ///
    /// As for [`Framebuffer::new`].
    pub fn new(context: &Context, size: [u32; 2]) -> Result<Self> {
        Framebuffer::new(context, size, F::FORMAT)?.typed()
    }

    /// Like [`new`](Self::new), with depth and a stencil too.
    ///
    /// # Errors
    ///
    /// As for [`Framebuffer::with_depth`].
    pub fn with_depth(context: &Context, size: [u32; 2]) -> Result<Self>
    where
        F: Color,
    {
        Framebuffer::with_depth(context, size, F::FORMAT)?.typed()
    }

    /// The attachment that it reads, if that is a 2D texture.
    pub fn texture(&self) -> Option<TypedTexture<F>> {
        self.0.texture()?.typed().ok()
    }

    /// The stored colours, with the format's own channels, bottom row first. It waits for the GPU.
    ///
    /// # Errors
    ///
    /// Only the errors of [any GL call](crate::ErrorKind).
    #[doc(alias = "glReadPixels")]
    pub fn read<T: Data>(&self) -> Result<Vec<T>>
    where
        F: Color + Stores<T>,
    {
        self.0.read_channels(F::FORMAT.channels())
    }
}

impl<F> Deref for TypedFramebuffer<F> {
    type Target = Framebuffer;

    fn deref(&self) -> &Framebuffer {
        &self.0
    }
}

/// What a typed program can draw to, where `O` is a tuple of `f32`, `i32` and `u32` with one for each
/// of its outputs. The compiler checks a [`TypedFramebuffer`], and the draw checks a plain one.
#[diagnostic::on_unimplemented(
    message = "a fragment shader with the outputs `{O}` cannot draw to a `{Self}`",
    note = "the target needs a colour format for each output; to leave some out, draw to `&*target`"
)]
pub trait Target<O> {
    /// The plain framebuffer.
    fn framebuffer(&self) -> &Framebuffer;
}

macro_rules! target {
    (<$($parameter:ident $(: $first:path $(, $second:path)?)?);*> $outputs:ty, $target:ty) => {
        impl<$($parameter $(: $first $(+ $second)?)?),*> Target<$outputs> for $target {
            #[inline]
            fn framebuffer(&self) -> &Framebuffer {
                self
            }
        }
    };
}

target!(<O> O, Framebuffer);
target!(<F> (), TypedFramebuffer<F>);
target!(<S; F: Color, Gives<S>> (S,), TypedFramebuffer<F>);

impl<O, T: Target<O>> Target<O> for &T {
    #[inline]
    fn framebuffer(&self) -> &Framebuffer {
        T::framebuffer(self)
    }
}

macro_rules! tuples {
    ($format:ident $sample:ident) => {};
    ($first:ident $of_first:ident $($format:ident $sample:ident)+) => {
        impl<$first: Color, $($format: Color),+> sealed::Formats for ($first, $($format),+) {
            const ALL: &'static [Format] = &[$first::FORMAT, $($format::FORMAT),+];
        }
        impl<$first: Color, $($format: Color),+> Formats for ($first, $($format),+) {}
        target!(
            <$of_first; $first: Gives<$of_first> $(; $sample; $format: Gives<$sample>)+>
            ($of_first, $($sample),+), TypedFramebuffer<($first, $($format),+)>
        );
        tuples!($($format $sample)+);
    };
}

tuples!(A S B T C U D V E W F X G Y H Z);

/// What can take colours in a framebuffer: a reference to a texture or a renderbuffer, or an [`Image`].
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be a colour attachment",
    note = "a texture with a depth format goes to `.depth(…)`"
)]
pub trait ColorAttachment {
    /// The level that is drawn to.
    fn into_image(self) -> Image;
}

/// What can take the depths in a framebuffer: a reference to a texture or a renderbuffer with a depth
/// format, or an [`Image`] of one.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be a depth attachment",
    note = "a texture with a colour format goes to `.color(…)`"
)]
pub trait DepthAttachment {
    /// The level that is drawn to.
    fn into_image(self) -> Image;
}

macro_rules! attachment {
    ($role:ident, $class:path) => {
        #[diagnostic::do_not_recommend]
        impl<T: Into<Image>> $role for T {
            fn into_image(self) -> Image {
                self.into()
            }
        }

        impl<F: $class, K: Kind> $role for &TypedTexture<F, K> {
            fn into_image(self) -> Image {
                self.level(0)
            }
        }
    };
}

attachment!(ColorAttachment, Color);
attachment!(DepthAttachment, Gives<Shadow>);

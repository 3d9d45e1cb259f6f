//! What an effect is drawn from, and what it is drawn to.

use std::ops::Deref;

use super::run::AnyTexture;
use super::video_frame::VideoFrame;
use crate::Result;
use crate::gl::{Framebuffer, Sampled, Texture2D, TypedTexture};

/// The picture that [`Effect::render`](super::Effect::render) works on, or none.
///
/// A reference to a [`Texture2D`], a [`TypedTexture`] or a [`VideoFrame`] converts to it, and so do `None`
/// and a reference to what a framebuffer's `texture` gives.
/// A function of yours that passes its input on takes an `impl Into<Input<'a>>`.
#[derive(Clone, Copy, Debug)]
pub struct Input<'a>(Option<Picture<'a>>);

#[derive(Clone, Copy, Debug)]
enum Picture<'a> {
    Texture(&'a Texture2D),
    Frame(&'a VideoFrame),
}

impl<'a> From<Option<&'a Texture2D>> for Input<'a> {
    fn from(texture: Option<&'a Texture2D>) -> Self {
        Self(texture.map(Picture::Texture))
    }
}

impl<'a> From<&'a Option<Texture2D>> for Input<'a> {
    fn from(texture: &'a Option<Texture2D>) -> Self {
        texture.as_ref().into()
    }
}

impl<'a> From<&'a Texture2D> for Input<'a> {
    fn from(texture: &'a Texture2D) -> Self {
        Some(texture).into()
    }
}

impl<'a, F> From<&'a TypedTexture<F>> for Input<'a> {
    fn from(texture: &'a TypedTexture<F>) -> Self {
        Some(&**texture).into()
    }
}

impl<'a, F> From<&'a Option<TypedTexture<F>>> for Input<'a> {
    fn from(texture: &'a Option<TypedTexture<F>>) -> Self {
        texture.as_deref().into()
    }
}

impl<'a> From<&'a Option<VideoFrame>> for Input<'a> {
    fn from(frame: &'a Option<VideoFrame>) -> Self {
        Self(frame.as_ref().map(Picture::Frame))
    }
}

impl<'a> From<&'a VideoFrame> for Input<'a> {
    fn from(frame: &'a VideoFrame) -> Self {
        Self(Some(Picture::Frame(frame)))
    }
}

/// What [`Effect::render`](super::Effect::render) draws to: a [`Framebuffer`], a [`VideoFrame`], or anything that
/// dereferences to one of them. The trait is sealed.
pub trait Output: sealed::Output {
    /// Tells which of the two kinds it is.
    fn destination(&self) -> Destination<'_>;
}

#[allow(unnameable_types, reason = "it seals `Output`")]
mod sealed {
    pub trait Output {}

    impl Output for super::Destination<'_> {}
    impl Output for super::Framebuffer {}
    impl Output for super::VideoFrame {}
    impl<T: super::Deref<Target: Output>> Output for T {}
}

/// An [`Output`] of either kind, for a program that chooses between them as it runs.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Destination<'a> {
    /// The effect draws to a framebuffer, or to a region of one.
    Framebuffer(&'a Framebuffer),
    /// The effect draws to the planes of a video frame.
    Frame(&'a VideoFrame),
}

impl Output for Destination<'_> {
    fn destination(&self) -> Destination<'_> {
        *self
    }
}

impl Output for Framebuffer {
    fn destination(&self) -> Destination<'_> {
        Destination::Framebuffer(self)
    }
}

impl Output for VideoFrame {
    fn destination(&self) -> Destination<'_> {
        Destination::Frame(self)
    }
}

impl<T: Deref<Target: Output>> Output for T {
    fn destination(&self) -> Destination<'_> {
        (**self).destination()
    }
}

impl Input<'_> {
    pub(super) fn texture(self) -> Option<AnyTexture> {
        self.0.map(|picture| match picture {
            Picture::Texture(texture) => texture.clone().into(),
            Picture::Frame(frame) => AnyTexture::Frame(frame.clone()),
        })
    }
}

impl<'a> Destination<'a> {
    pub(crate) fn frame(self) -> Option<&'a VideoFrame> {
        match self {
            Self::Frame(frame) => Some(frame),
            Self::Framebuffer(_) => None,
        }
    }

    /// What the last pass draws to.
    pub(crate) fn framebuffer(self) -> Result<&'a Framebuffer> {
        match self {
            Self::Framebuffer(target) => Ok(target),
            Self::Frame(frame) => Ok(frame.whole()?.0),
        }
    }

    pub(super) fn draws_to(self, texture: &Sampled) -> bool {
        match self {
            Self::Framebuffer(target) => target.draws_to(texture),
            Self::Frame(frame) => frame.textures().iter().any(|plane| plane.is(texture)),
        }
    }
}

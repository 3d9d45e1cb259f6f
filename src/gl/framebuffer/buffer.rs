//! What is behind an attachment point, whoever made the framebuffer.

use std::ops::RangeInclusive;

use super::{Framebuffer, Ownership};
use crate::Result;
use crate::gl::texture::Store;
use crate::gl::{Format, Image};

/// A colour or depth buffer.
#[derive(Clone, Copy, Debug)]
pub(super) struct AttachedBuffer {
    /// The attachment point, as GL names it.
    pub point: u32,
    pub format: Format,
    /// The internal format, which for a window's or a host's may be one that glowline lacks.
    pub code: u32,
    pub id: BufferId,
}

/// Which pixels a buffer is. A layered one counts as its first layer.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum BufferId {
    Window,
    Renderbuffer(u32),
    Texture { name: u32, level: u32, layer: u32 },
}

impl BufferId {
    pub fn of(image: &Image) -> BufferId {
        let (store, name) = (&*image.store, image.store.object.name.get());
        let (level, layer) = (store.gl_level(image.level), image.layer.unwrap_or(0));
        match store.shape {
            None => BufferId::Renderbuffer(name),
            Some(_) => BufferId::Texture { name, level, layer },
        }
    }
}

impl AttachedBuffer {
    pub fn of(point: u32, image: &Image) -> AttachedBuffer {
        AttachedBuffer {
            point,
            format: image.store.format,
            code: image.store.code,
            id: BufferId::of(image),
        }
    }
}

impl Framebuffer {
    /// The colour buffer that the framebuffer reads.
    pub(super) fn color_buffer(&self) -> Result<AttachedBuffer> {
        self.color.ok_or_else(|| Self::lacks("colour"))
    }

    /// The colour buffer behind each output that a draw may write.
    pub(super) fn outputs(&self) -> impl Iterator<Item = AttachedBuffer> {
        let own = self.attachments().map(|own| &own.outputs[..]);
        own.unwrap_or(self.color.as_slice()).iter().copied()
    }

    pub(in crate::gl) fn output_formats(&self) -> impl Iterator<Item = Format> {
        self.outputs().map(|output| output.format)
    }

    /// The pairs of outputs that have the same pixels behind them.
    pub(in crate::gl) fn outputs_to_one_image(&self) -> impl Iterator<Item = (u32, u32)> {
        let ids = || self.outputs().map(|output| output.id).zip(0..);
        ids().flat_map(move |(id, second)| {
            let before = ids().take(second as usize);
            before.filter_map(move |(other, first)| (other == id).then_some((first, second)))
        })
    }

    /// Finds one of these levels of a texture that is attached, and that a draw must not also read.
    #[inline]
    pub(in crate::gl) fn attached_level(
        &self,
        store: &Store,
        levels: RangeInclusive<u32>,
    ) -> Option<u32> {
        let attached = match &self.ownership {
            Ownership::Owned(own) => &own.textures[..],
            Ownership::Host { attached, .. } => attached,
            Ownership::Window => return None,
        };
        attached.iter().find_map(|id| match *id {
            BufferId::Texture { name, level, .. } if name == store.object.name.get() => {
                levels.contains(&level).then_some(level)
            }
            _ => None,
        })
    }
}

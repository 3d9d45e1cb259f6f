//! What is behind an attachment point, whoever made the framebuffer.

use super::{Framebuffer, Ownership};
use crate::Result;
use crate::gl::{Format, Image};

/// A colour or depth buffer.
#[derive(Clone, Copy, Debug)]
pub(super) struct AttachedBuffer {
    /// The attachment point, as GL names it.
    pub point: u32,
    pub format: Format,
    /// The internal format, which for a window's or a host's may be one that glowline lacks.
    pub code: u32,
    /// The size is not known for a window's or a host's buffer.
    pub size: Option<[u32; 2]>,
    pub id: BufferId,
}

/// Which pixels a buffer is. A layered one counts as its first layer.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum BufferId {
    Window,
    Renderbuffer(u32),
    Texture { name: u32, level: u32, layer: u32 },
}

impl AttachedBuffer {
    fn of(point: u32, image: &Image) -> AttachedBuffer {
        let (store, name) = (&*image.store, image.store.object.name.get());
        let (level, layer) = (store.gl_level(image.level), image.layer.unwrap_or(0));
        AttachedBuffer {
            point,
            format: store.format,
            code: store.code,
            size: image.size().ok(),
            id: match store.shape {
                None => BufferId::Renderbuffer(name),
                Some(_) => BufferId::Texture { name, level, layer },
            },
        }
    }
}

impl Framebuffer {
    fn color_at(&self, point: u32) -> Option<AttachedBuffer> {
        match &self.ownership {
            Ownership::Owned(own) => {
                let image = own
                    .colors
                    .get(point.checked_sub(glow::COLOR_ATTACHMENT0)? as usize)?;
                Some(AttachedBuffer::of(point, image.as_ref()?))
            }
            Ownership::Foreign(foreign) => foreign.color,
        }
    }

    /// The colour buffer that the framebuffer reads.
    pub(super) fn color_buffer(&self) -> Result<AttachedBuffer> {
        let buffer = self.color.and_then(|(point, _)| self.color_at(point));
        buffer.ok_or_else(|| Self::lacks("colour"))
    }

    pub(super) fn color_code(&self) -> u32 {
        self.color_buffer().map_or(glow::NONE, |buffer| buffer.code)
    }

    /// The colour buffers that a draw may write.
    pub(super) fn outputs(&self) -> impl Iterator<Item = AttachedBuffer> {
        let points = self
            .attachments()
            .map_or(&[glow::NONE][..], |own| &own.draw_buffers);
        points.iter().filter_map(|&point| self.color_at(point))
    }

    /// The pairs of outputs that have the same pixels behind them.
    pub(in crate::gl) fn outputs_to_one_image(&self) -> impl Iterator<Item = (u32, u32)> {
        let ids = || self.outputs().map(|output| output.id).zip(0..);
        ids().flat_map(move |(id, second)| {
            let before = ids().take(second as usize);
            before.filter_map(move |(other, first)| (other == id).then_some((first, second)))
        })
    }

    pub(super) fn depth_buffer(&self) -> Option<AttachedBuffer> {
        match &self.ownership {
            Ownership::Owned(own) => Some(AttachedBuffer::of(
                glow::DEPTH_ATTACHMENT,
                own.depth.as_ref()?,
            )),
            Ownership::Foreign(foreign) => foreign.depth,
        }
    }
}

//! The textures that lie between draws.

use std::cell::Cell;
use std::rc::Rc;

use crate::Result;
use crate::effect::plan::draws::{Backing, Plan, Surface};
use crate::effect::plan::precision::bytes;
use crate::error::bail;
use crate::gl::{Context, Format, Framebuffer, Texture2D};

/// The most memory in one effect's targets, and in any one scratch target.
pub(super) const MAX_MIB: u64 = 1280;
/// How many frames a texture is kept for after the last plan that had a use for it.
pub(super) const KEPT_FRAMES: u8 = 4;

/// A texture that can be drawn to.
pub(crate) struct Canvas {
    pub texture: Texture2D,
    pub target: Framebuffer,
    /// The hash of what it holds, if that is kept.
    pub holds: Cell<Option<u64>>,
}

impl Canvas {
    /// Makes a canvas that is transparent black.
    pub fn new(gl: &Context, size: [u32; 2], format: Format) -> Result<Self> {
        let mib = bytes(size, format) >> 20;
        if mib > MAX_MIB {
            let [width, height] = size;
            bail!(
                Limit,
                "a {width}x{height} step of the effect takes {mib} MiB, over the limit of {MAX_MIB} MiB"
            );
        }
        let texture = Texture2D::new(gl, size, format)?;
        let target = Framebuffer::builder(gl).color(&texture).build()?;
        Ok(Self {
            texture,
            target,
            holds: Cell::new(None),
        })
    }

    pub fn is(&self, size: [u32; 2], format: Format) -> bool {
        self.texture.size() == size && self.texture.format() == format
    }
}

/// The scratch textures of an effect. Each is free while nobody else holds it.
#[derive(Default)]
pub(super) struct Pool(Vec<Pooled>);

struct Pooled {
    canvas: Rc<Canvas>,
    has_mipmaps: bool,
    /// The frames since its last use.
    idle: u8,
}

/// Whether two sizes are those of one panel that slides, whose edges are rounded one by one.
pub(super) fn are_alike(one: [u32; 2], other: [u32; 2]) -> bool {
    one[0].abs_diff(other[0]) <= 1 && one[1].abs_diff(other[1]) <= 1
}

/// Whether a texture of the size `available` holds a picture in its corner, and is not far too large for it.
pub(super) fn suits(available: [u32; 2], picture: [u32; 2]) -> bool {
    (0..2).all(|i| (picture[i]..=2 * picture[i] + 2).contains(&available[i]))
}

impl Pool {
    /// Finds the free texture that still holds the picture with this hash.
    pub fn find(&mut self, hash: u64) -> Option<Rc<Canvas>> {
        self.free(|entry| entry.canvas.holds.get() == Some(hash))
    }

    /// Gives a texture with arbitrary contents. It is the caller's until it is dropped.
    pub fn take(&mut self, gl: &Context, surface: &Surface) -> Result<Rc<Canvas>> {
        let Surface {
            size,
            format,
            has_mipmaps,
            ..
        } = *surface;
        if let Some(canvas) =
            self.free(|entry| entry.canvas.is(size, format) && entry.has_mipmaps == has_mipmaps)
        {
            canvas.holds.set(None);
            return Ok(canvas);
        }
        // A scene of many panels, each of its own size, must not keep them all.
        let textures = self.0.iter().map(|entry| &entry.canvas.texture);
        let held: u64 = textures
            .map(|texture| bytes(texture.size(), texture.format()))
            .sum();
        if held.saturating_add(bytes(size, format)) >> 20 > MAX_MIB {
            self.0.retain(|entry| Rc::strong_count(&entry.canvas) > 1);
        }
        let canvas = Rc::new(Canvas::new(gl, size, format)?);
        self.0.push(Pooled {
            canvas: canvas.clone(),
            has_mipmaps,
            idle: 0,
        });
        Ok(canvas)
    }

    fn free(&mut self, suits: impl Fn(&Pooled) -> bool) -> Option<Rc<Canvas>> {
        let entry = self
            .0
            .iter_mut()
            .find(|entry| Rc::strong_count(&entry.canvas) == 1 && suits(entry))?;
        entry.idle = 0;
        Some(entry.canvas.clone())
    }

    /// Frees what has been idle for a while, unless the plan may yet want it.
    pub fn end_frame(&mut self, plan: &Plan) {
        self.0.retain_mut(|entry| {
            let texture = &entry.canvas.texture;
            let may_want = |surface: &Surface| {
                surface.backing == Backing::Scratch
                    && surface.uses.writes > 0
                    && surface.format == texture.format()
                    && are_alike(surface.size, texture.size())
            };
            entry.idle = (entry.idle + 1) % (KEPT_FRAMES + 1);
            entry.idle > 0 || plan.surfaces.iter().any(may_want)
        });
    }
}

//! Reading pixels back.

use glow::{HasContext, PixelPackData};

use super::{Framebuffer, Scratch};
use crate::Result;
use crate::error::bail;
use crate::gl::buffer::Memory;
use crate::gl::data::{bytes_mut, zeroes};
use crate::gl::format::Packing;
use crate::gl::pixel_store::RowLayout;
use crate::gl::{Buffer, Data};

pub(in crate::gl) enum ReadInto<'a> {
    Slice(&'a mut [u8]),
    Buffer(&'a Memory),
}

impl Framebuffer {
    /// The stored colours, always as RGBA, bottom row first. `T` is a number that the
    /// [format](crate::Format) takes, or an array of four. It waits for the GPU.
    ///
    /// # Errors
    ///
    /// [`Missing`](crate::ErrorKind::Missing) if the framebuffer has no colour, and
    /// [`TypeMismatch`](crate::ErrorKind::TypeMismatch) for any other `T`.
    #[doc(alias = "glReadPixels")]
    pub fn read<T: Data>(&self) -> Result<Vec<T>> {
        self.read_channels(4)
    }

    pub(super) fn read_channels<T: Data>(&self, channels: usize) -> Result<Vec<T>> {
        let packing = self.color_buffer()?.format.packing::<T>(channels)?;
        self.single_sampled()?.read_all(packing)
    }

    /// Like [`Framebuffer::read`], into memory that you have. `row_stride` is in bytes.
    ///
    /// # Errors
    ///
    /// As for [`read`](Self::read). [`OutOfBounds`](crate::ErrorKind::OutOfBounds) if the memory or the stride is
    /// too short, and [`Invalid`](crate::ErrorKind::Invalid) for a stride that GL cannot be told.
    pub fn read_into<T: Data>(&self, pixels: &mut [T], row_stride: Option<usize>) -> Result<()> {
        let packing = self.rgba::<T>()?;
        (self.single_sampled()?).transfer(packing, row_stride, ReadInto::Slice(bytes_mut(pixels)))
    }

    /// Like [`Framebuffer::read_into`], into a pixel buffer and without waiting for the GPU.
    ///
    /// # Errors
    ///
    /// As for [`read_into`](Self::read_into).
    #[doc(alias = "GL_PIXEL_PACK_BUFFER")]
    pub fn read_to_buffer<T: Data>(
        &self,
        buffer: &Buffer<T>,
        row_stride: Option<usize>,
    ) -> Result<()> {
        self.context
            .owns(&buffer.memory.object.context, "pixel buffer")?;
        let packing = self.rgba::<T>()?;
        (self.single_sampled()?).transfer(packing, row_stride, ReadInto::Buffer(&buffer.memory))
    }

    /// The depth of each pixel, from 0 to 1.
    ///
    /// # Errors
    ///
    /// [`Missing`](crate::ErrorKind::Missing) if there is no depth, [`Invalid`](crate::ErrorKind::Invalid) if it is
    /// multisampled, and [`OutOfBounds`](crate::ErrorKind::OutOfBounds) if the area hangs over an edge.
    pub fn read_depth(&self) -> Result<Vec<f32>> {
        self.require(self.view.depth, "depth")?;
        self.read_all(Packing {
            format: glow::DEPTH_COMPONENT,
            kind: glow::FLOAT,
            size: 4,
        })
    }

    /// The stencil value of each pixel.
    ///
    /// # Errors
    ///
    /// As for [`read_depth`](Self::read_depth), but [`Missing`](crate::ErrorKind::Missing) if there is no stencil.
    pub fn read_stencil(&self) -> Result<Vec<u8>> {
        self.require(self.view.stencil, "stencil")?;
        self.read_all(Packing {
            format: glow::STENCIL_INDEX,
            kind: glow::UNSIGNED_BYTE,
            size: 1,
        })
    }

    pub(in crate::gl) fn rgba<T: Data>(&self) -> Result<Packing> {
        self.color_buffer()?.format.packing::<T>(4)
    }

    fn single_sampled(&self) -> Result<Framebuffer> {
        self.resolved(&Scratch::default())
    }

    /// Returns this framebuffer, or a copy with one sample in a pixel and no overhang. A window's or a
    /// host's is copied to `spare`.
    pub(crate) fn resolved(&self, spare: &Scratch) -> Result<Framebuffer> {
        match (self.samples > 0 || self.view.area.overhangs()) && !self.is_empty() {
            true => self.copied(self.attachments().map_or(spare, |own| &own.scratch)),
            false => Ok(self.clone()),
        }
    }

    fn read_all<T: Data>(&self, packing: Packing) -> Result<Vec<T>> {
        let mut pixels =
            zeroes::<T>(RowLayout::flat(packing, self.size(), None)?.span / size_of::<T>())?;
        self.transfer(packing, None, ReadInto::Slice(bytes_mut(&mut pixels)))?;
        Ok(pixels)
    }

    pub(in crate::gl) fn transfer(
        &self,
        packing: Packing,
        stride: Option<usize>,
        mut into: ReadInto<'_>,
    ) -> Result<()> {
        let (gl, rows) = (
            self.enter()?,
            RowLayout::flat(packing, self.size(), stride)?,
        );
        if rows.span == 0 {
            return Ok(());
        }
        if self.samples > 0 {
            bail!(
                Invalid,
                "multisampled depth cannot be read; resolve it first with `blit_depth_to`"
            );
        }
        self.check_depth_is_shown()?;
        let (available, buffer) = match &into {
            ReadInto::Slice(bytes) => (bytes.len(), None),
            ReadInto::Buffer(memory) => (memory.size(), Some(*memory)),
        };
        rows.fit(available)?;
        let [x, bottom, width, _] = self.view.area.words().map(|word| word as i32);
        for chunk in rows.chunks(buffer) {
            let (y, height) = (bottom + chunk.rows.start as i32, chunk.rows.len() as i32);
            let into = match &mut into {
                ReadInto::Slice(bytes) => PixelPackData::Slice(Some(&mut bytes[chunk.start..])),
                ReadInto::Buffer(_) => PixelPackData::BufferOffset(chunk.start as u32),
            };
            chunk.layout.pack(gl, buffer);
            // SAFETY: `pack` set the layout, and the destination spans the rectangle in it.
            self.reading(gl, || unsafe {
                gl.read_pixels(x, y, width, height, packing.format, packing.kind, into)
            });
        }
        gl.check_reset()
    }
}

//! Reading pixels back.

use glow::{HasContext, PixelPackData};

use super::{Framebuffer, Scratch};
use crate::Result;
use crate::error::bail;
use crate::gl::buffer::Memory;
use crate::gl::data::{bytes_mut, zeroes};
use crate::gl::format::Packing;
use crate::gl::pixel_store::Rows;
use crate::gl::{Buffer, Data};

enum Destination<'a> {
    Slice(&'a mut [u8]),
    Buffer(&'a Memory),
}

impl Framebuffer {
    /// The stored colours, always as RGBA, bottom row first. `T` is a number that the
    /// [format](crate::Format) takes, or an array of four. It waits for the GPU.
    #[doc(alias = "glReadPixels")]
    pub fn read<T: Data>(&self) -> Result<Vec<T>> {
        self.single_sampled()?.read_all(self.rgba::<T>()?)
    }

    /// Like [`Framebuffer::read`], into memory that you have. `row_stride` is in bytes.
    pub fn read_into<T: Data>(&self, pixels: &mut [T], row_stride: Option<usize>) -> Result<()> {
        let packing = self.rgba::<T>()?;
        (self.single_sampled()?).transfer(
            packing,
            row_stride,
            Destination::Slice(bytes_mut(pixels)),
        )
    }

    /// Like [`Framebuffer::read_into`], into a pixel buffer and without waiting for the GPU.
    #[doc(alias = "GL_PIXEL_PACK_BUFFER")]
    pub fn read_to_buffer<T: Data>(
        &self,
        buffer: &Buffer<T>,
        row_stride: Option<usize>,
    ) -> Result<()> {
        self.context
            .owns(&buffer.memory.object.context, "pixel buffer")?;
        let packing = self.rgba::<T>()?;
        (self.single_sampled()?).transfer(packing, row_stride, Destination::Buffer(&buffer.memory))
    }

    /// The depth of each pixel, from 0 to 1.
    pub fn read_depth(&self) -> Result<Vec<f32>> {
        self.require(self.view.depth, "depth")?;
        self.read_all(Packing {
            format: glow::DEPTH_COMPONENT,
            kind: glow::FLOAT,
            size: 4,
        })
    }

    /// The stencil value of each pixel.
    pub fn read_stencil(&self) -> Result<Vec<u8>> {
        self.require(self.view.stencil, "stencil")?;
        self.read_all(Packing {
            format: glow::STENCIL_INDEX,
            kind: glow::UNSIGNED_BYTE,
            size: 1,
        })
    }

    fn rgba<T: Data>(&self) -> Result<Packing> {
        self.color_buffer()?.format.packing::<T>(4)
    }

    fn single_sampled(&self) -> Result<Framebuffer> {
        self.resolved(&Scratch::default())
    }

    /// Itself, or a copy with one sample in a pixel. `spare` holds that of a window or a host.
    pub(crate) fn resolved(&self, spare: &Scratch) -> Result<Framebuffer> {
        match self.samples > 0 && !self.is_empty() {
            true => self.copied(self.attachments().map_or(spare, |own| &own.scratch)),
            false => Ok(self.clone()),
        }
    }

    fn rows(&self, packing: Packing, stride: Option<usize>) -> Result<Rows> {
        let [width, height] = self.size();
        Rows::new(packing, [width, height, 1], stride)
    }

    fn read_all<T: Data>(&self, packing: Packing) -> Result<Vec<T>> {
        let mut pixels = zeroes::<T>(self.rows(packing, None)?.span / size_of::<T>())?;
        self.transfer(packing, None, Destination::Slice(bytes_mut(&mut pixels)))?;
        Ok(pixels)
    }

    fn transfer(
        &self,
        packing: Packing,
        stride: Option<usize>,
        into: Destination<'_>,
    ) -> Result<()> {
        let (gl, rows) = (self.context.enter()?, self.rows(packing, stride)?);
        if rows.span == 0 {
            return Ok(());
        }
        if self.samples > 0 {
            bail!(
                Invalid,
                "multisampled depth cannot be read; resolve it first with `blit_depth_to`"
            );
        }
        let (available, buffer, into) = match into {
            Destination::Slice(bytes) => (bytes.len(), None, PixelPackData::Slice(Some(bytes))),
            Destination::Buffer(memory) => {
                (memory.size(), Some(memory), PixelPackData::BufferOffset(0))
            }
        };
        rows.fit(available)?;
        rows.pack(gl, buffer);
        let [x, y, width, height] = self.view.area.words().map(|word| word as i32);
        let read = |y: i32, height: i32, into: PixelPackData<'_>| {
            // SAFETY: `pack` set the layout, and the destination spans the rectangle in it.
            self.reading(gl, || unsafe {
                gl.read_pixels(x, y, width, height, packing.format, packing.kind, into)
            });
        };
        if buffer.is_some() && rows.is_cut_short(available) {
            read(y, height - 1, into);
            Rows::new(packing, [width as u32, 1, 1], None)?.pack(gl, buffer);
            let start = rows.span + rows.padding - rows.stride;
            read(y + height - 1, 1, PixelPackData::BufferOffset(start as u32));
        } else {
            read(y, height, into);
        }
        gl.check_reset()
    }
}

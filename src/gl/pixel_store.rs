//! Telling GL how rows of pixels lie in memory, and how far it will reach.

use std::ops::Range;

use super::buffer::Memory;
use super::context::{Feature, Gl};
use super::format::Packing;
use super::state::{Slot, value};
use crate::Result;
use crate::error::bail;

/// The most bytes that one GL call spans. Drivers work out strides and offsets in 32 bits with a sign.
const CHUNK_BYTES: usize = 1 << 30;
/// A driver may convert pixels by way of a copy with four floats for each.
const WIDEST_PIXEL: usize = 16;

/// A box of pixels in the application's memory or in a pixel buffer.
#[derive(Clone, Copy)]
pub(super) struct RowLayout {
    /// The bytes from the start of the first row to the end of the last.
    pub span: usize,
    /// The bytes that follow the pixels of each row but the last.
    pub padding: usize,
    stride: usize,
    /// The size is in pixels, even for compressed blocks.
    size: [u32; 3],
    blocks: bool,
    row_length: u32,
    alignment: u32,
}

/// The part of a box that one GL call moves: whole layers, or some rows of one.
pub(super) struct Chunk {
    /// The rows and layers are counted in pixels from the box's corner.
    pub rows: Range<u32>,
    pub layers: Range<u32>,
    /// Where its first pixel lies in the data, and the bytes from one layer to the next.
    pub start: usize,
    pub layer_stride: usize,
    pub layout: RowLayout,
}

impl RowLayout {
    pub fn new(packing: Packing, size: [u32; 3], stride: Option<usize>) -> Result<RowLayout> {
        let [mut width, mut height, depth] = size.map(|side| side as usize);
        let blocks = packing.is_blocks();
        if blocks {
            (width, height) = (width.div_ceil(4), height.div_ceil(4));
        }
        let tight = width.saturating_mul(packing.size);
        let stride = stride.unwrap_or(tight);
        if stride < tight || stride > i32::MAX as usize {
            bail!(
                OutOfBounds,
                "a row stride of {stride} bytes does not suit rows of {tight}; it is counted in \
                 bytes, from the start of one row to the start of the next"
            );
        }
        if blocks && stride != tight {
            bail!(
                Invalid,
                "compressed blocks cannot have gaps between their rows; leave out the row stride"
            );
        }
        // GL takes a stride as whole pixels, rounded up to an alignment.
        let pixels = stride / packing.size;
        let pads = |to: &usize| (pixels * packing.size).next_multiple_of(*to) == stride;
        let Some(alignment) = [1, 2, 4, 8].into_iter().find(pads) else {
            bail!(
                Invalid,
                "a row stride of {stride} bytes cannot be told to GL; make it a multiple of the \
                 pixel's {} bytes",
                packing.size
            );
        };
        let span = match height.saturating_mul(depth) {
            rows @ 1.. if width > 0 => stride.saturating_mul(rows - 1).saturating_add(tight),
            _ => 0,
        };
        Ok(RowLayout {
            span,
            stride,
            padding: stride - tight,
            size,
            blocks,
            row_length: if pixels == width { 0 } else { pixels as u32 },
            alignment: alignment as u32,
        })
    }

    /// The layout of a single layer.
    pub fn flat(packing: Packing, [w, h]: [u32; 2], stride: Option<usize>) -> Result<RowLayout> {
        Self::new(packing, [w, h, 1], stride)
    }

    /// Fails unless `available` bytes hold the pixels.
    pub fn fit(&self, available: usize) -> Result<()> {
        if available < self.span {
            bail!(
                OutOfBounds,
                "the data is too short: these pixels take {} bytes, and it has {available}",
                self.span
            );
        }
        Ok(())
    }

    /// Cuts the box so that no driver's arithmetic overflows.
    ///
    /// A pixel buffer may end within the last row's padding. The specification allows that, and
    /// NVIDIA's and Apple's drivers do not, so that row is then a chunk of its own.
    pub fn chunks(self, buffer: Option<&Memory>) -> impl Iterator<Item = Chunk> {
        let ([width, height, depth], tall) = (self.size, if self.blocks { 4 } else { 1 });
        let per_layer = height.div_ceil(tall) as usize;
        let all = if self.span == 0 {
            0
        } else {
            per_layer * depth as usize
        };
        let is_cut_short = buffer.is_some_and(|b| b.size() < self.span + self.padding);
        let widest = (width * tall) as usize * WIDEST_PIXEL;
        let (most, mut next) = (CHUNK_BYTES / self.stride.max(widest).max(1), 0);
        std::iter::from_fn(move || {
            let left = (all - next).checked_sub(1)? + usize::from(!is_cut_short);
            let (count, layer, row) = (most.min(left).max(1), next / per_layer, next % per_layer);
            let (rows, layers) = match row == 0 && count >= per_layer {
                true => (per_layer, count / per_layer),
                false => (count.min(per_layer - row), 1),
            };
            let mut layout = self;
            if rows * layers == 1 {
                (layout.row_length, layout.alignment) = (0, 1);
            }
            let start = next * self.stride;
            next += rows * layers;
            Some(Chunk {
                rows: row as u32 * tall..height.min((row + rows) as u32 * tall),
                layers: layer as u32..(layer + layers) as u32,
                start,
                layer_stride: rows * self.stride,
                layout,
            })
        })
    }

    /// Sets all the state that decides which bytes an upload reads.
    pub fn unpack(&self, gl: Gl<'_>, buffer: Option<&Memory>) {
        #[rustfmt::skip]
        const PARAMETERS: [u32; 7] = [
            glow::UNPACK_ALIGNMENT, glow::UNPACK_ROW_LENGTH, glow::UNPACK_IMAGE_HEIGHT,
            glow::UNPACK_SKIP_PIXELS, glow::UNPACK_SKIP_ROWS, glow::UNPACK_SKIP_IMAGES,
            glow::UNPACK_SWAP_BYTES,
        ];
        self.apply(gl, glow::PIXEL_UNPACK_BUFFER, buffer, PARAMETERS);
    }

    /// Sets all the state that decides which bytes a read writes.
    pub fn pack(&self, gl: Gl<'_>, buffer: Option<&Memory>) {
        #[rustfmt::skip]
        const PARAMETERS: [u32; 7] = [
            glow::PACK_ALIGNMENT, glow::PACK_ROW_LENGTH, glow::PACK_IMAGE_HEIGHT,
            glow::PACK_SKIP_PIXELS, glow::PACK_SKIP_ROWS, glow::PACK_SKIP_IMAGES,
            glow::PACK_SWAP_BYTES,
        ];
        const PACK_INVERT: u32 = 0x8758;
        self.apply(gl, glow::PIXEL_PACK_BUFFER, buffer, PARAMETERS);
        // Some drivers decode sRGB on the way out while this is on.
        gl.switch(glow::FRAMEBUFFER_SRGB, false);
        if gl.has(Feature::PackInvert) {
            gl.set(Slot::PixelStore(PACK_INVERT), value([0]));
        }
        gl.set(
            Slot::ClampColor(glow::CLAMP_READ_COLOR),
            value([glow::FIXED_ONLY]),
        );
        buffer.inspect(|buffer| buffer.written_by_gpu());
    }

    /// Memory safety rests on this state, so the cache is not asked.
    fn apply(&self, gl: Gl<'_>, target: u32, buffer: Option<&Memory>, parameters: [u32; 7]) {
        gl.synchronise();
        gl.neutralise_pixel_transfer();
        let key = buffer.map(|buffer| buffer.object.key());
        gl.force(Slot::Buffer(target), key.unwrap_or_default());
        if self.blocks && gl.has(Feature::BlockStorage) {
            // The width, height, depth and size of a block.
            let first = match target {
                glow::PIXEL_PACK_BUFFER => glow::PACK_COMPRESSED_BLOCK_WIDTH,
                _ => glow::UNPACK_COMPRESSED_BLOCK_WIDTH,
            };
            (first..first + 4).for_each(|side| gl.force(Slot::PixelStore(side), value([0])));
        }
        let values = [self.alignment, self.row_length, 0, 0, 0, 0, 0];
        for (parameter, number) in parameters.into_iter().zip(values) {
            gl.force(Slot::PixelStore(parameter), value([number]));
        }
    }
}

//! How a TIFF file stores its samples, and getting them out of its strips or tiles.

use exr::prelude::f16;
use tiff::TiffError;
use tiff::decoder::{Decoder, Limits};
use tiff::tags::Tag;

use super::JPEG;
use super::view::PatchedFile;
use crate::assets::decode::refusal::{LARGEST_FILE_MIB, damaged, rare, too_large};
use crate::assets::memory::{reserve, zeroed};
use crate::assets::picture::Sample;
use crate::{Error, Result};

/// The most bytes that all strips or tiles may come to, with their padding and spare channels.
const LARGEST_UNPACKED: u128 = 2 << 30;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum NumberKind {
    Unsigned,
    Signed,
    Float,
}

#[derive(Clone, Copy)]
pub(super) struct Storage {
    pub size: [u32; 2],
    pub channels: usize,
    pub bits: u32,
    pub number: NumberKind,
    pub is_planar: bool,
}

pub(super) fn open<'a>(view: &PatchedFile<'a>) -> Result<Decoder<PatchedFile<'a>>> {
    let mut limits = Limits::default();
    limits.intermediate_buffer_size = (LARGEST_FILE_MIB << 20) as usize;
    Ok(Decoder::new(view.clone())
        .map_err(refusal)?
        .with_limits(limits))
}

pub(super) fn refusal(error: TiffError) -> Error {
    let refusal = match &error {
        TiffError::UnsupportedError(cause) => rare("TIFF", cause),
        TiffError::LimitsExceeded | TiffError::IntSizeError => too_large("TIFF"),
        other => damaged("TIFF", other),
    };
    refusal.caused_by(error)
}

impl Storage {
    /// How many bytes a [`Picture`](crate::Picture) needs for each of the file's samples.
    pub fn sample_bytes(self) -> Result<u64> {
        Ok(match (self.number, self.bits) {
            (NumberKind::Unsigned, 1..=8) => 1,
            (NumberKind::Unsigned, 9..=16) => 2,
            (_, 16 | 32 | 64) | (NumberKind::Signed, 8) => 4,
            (_, bits) => return Err(rare("TIFF", format!("samples of {bits} bits"))),
        })
    }

    /// Reads the `wanted` channels of each pixel, top row first. They must be in rising order.
    pub fn read<T: Sample>(self, mut view: PatchedFile, wanted: &[usize]) -> Result<Vec<T>> {
        let [width, height] = self.size.map(|side| side as usize);
        let in_chunk = if self.is_planar { 1 } else { self.channels };
        let [chunk_width, chunk_height] = self.chunk_size(&view)?;
        let (across, down) = (width.div_ceil(chunk_width), height.div_ceil(chunk_height));
        // The decoder has no samples of 9 to 15 bits, but their rows pass for wider ones of 1 bit.
        let mut widening = 1;
        if (9..16).contains(&self.bits) {
            widening = self.bits;
            view.set(Tag::BitsPerSample, 1);
        }
        // The decoder is told that the padding is part of the picture. To drop it, the decoder would read a tile row by row, and
        // its LZW then fails on the last codes.
        let shown_width = (chunk_width as u32).saturating_mul(widening);
        view.set(Tag::TileWidth, shown_width);
        view.set(Tag::ImageWidth, shown_width.saturating_mul(across as u32));
        let mut decoder = open(&view)?;
        // JPEG data has its own order of bits.
        decoder.inner().is_reversed =
            view.number(Tag::FillOrder) == Some(2) && view.number(Tag::Compression) != Some(JPEG);

        let mut samples = zeroed::<T>(width * height * wanted.len())?;
        let row_length = (chunk_width * in_chunk * self.bits as usize).div_ceil(8);
        let mut chunk = zeroed::<u8>(row_length * chunk_height)?;
        let mut values = Vec::<T>::new();
        for index in 0..across * down * self.channels / in_chunk {
            // Each channel that this chunk has, and its place in a pixel of the result.
            let first = index / (across * down);
            let moves = wanted.iter().enumerate().filter_map(|(place, channel)| {
                let at = channel.checked_sub(first).filter(|&at| at < in_chunk)?;
                Some((at, place))
            });
            if moves.clone().next().is_none() {
                continue;
            }
            decoder
                .read_chunk_bytes(index as u32, &mut chunk)
                .map_err(refusal)?;
            let left = index % across * chunk_width;
            let top = index / across % down * chunk_height;
            let pixels = chunk_width.min(width - left);
            for (y, row) in (top..height.min(top + chunk_height)).zip(chunk.chunks(row_length)) {
                self.unpack(row, &mut values);
                let out =
                    &mut samples[(y * width + left) * wanted.len()..][..pixels * wanted.len()];
                if wanted.len() == in_chunk && !self.is_planar {
                    out.copy_from_slice(&values[..out.len()]);
                    continue;
                }
                for (channel, place) in moves.clone() {
                    for (pixel, stored) in out
                        .chunks_exact_mut(wanted.len())
                        .zip(values.chunks_exact(in_chunk))
                    {
                        pixel[place] = stored[channel];
                    }
                }
            }
        }
        Ok(samples)
    }

    /// As [`Storage::read`], for YCbCr whose pixels share their chroma in blocks of this size.
    pub fn read_subsampled<T: Sample>(
        self,
        mut view: PatchedFile,
        block: [u32; 2],
    ) -> Result<Vec<T>> {
        if self.is_planar
            || self.channels != 3
            || block.iter().any(|side| ![1, 2, 4].contains(side))
        {
            return Err(rare("TIFF", "YCbCr that is subsampled in an unusual way"));
        }
        // A block is stored as its lumas, then Cb and Cr, and so passes for one pixel.
        let channels = (block[0] * block[1] + 2) as usize;
        view.set(Tag::SamplesPerPixel, channels as u32);
        view.set(Tag::BitsPerSample, 8);
        for (tag, axis) in [
            (Tag::ImageWidth, 0),
            (Tag::TileWidth, 0),
            (Tag::ImageLength, 1),
            (Tag::TileLength, 1),
            (Tag::RowsPerStrip, 1),
        ] {
            view.set(tag, view.number(tag).unwrap_or(0).div_ceil(block[axis]));
        }
        let size = [0, 1].map(|axis| self.size[axis].div_ceil(block[axis]));
        let all: Vec<usize> = (0..channels).collect();
        let mut of_blocks = self;
        (of_blocks.size, of_blocks.channels) = (size, channels);
        let blocks: Vec<T> = of_blocks.read(view, &all)?;

        let mut samples = reserve(self.size[0] as usize * self.size[1] as usize * 3)?;
        for y in 0..self.size[1] {
            for x in 0..self.size[0] {
                let stored = &blocks[(y / block[1] * size[0] + x / block[0]) as usize * channels..];
                let luma = stored[(y % block[1] * block[0] + x % block[0]) as usize];
                samples.extend([luma, stored[channels - 2], stored[channels - 1]]);
            }
        }
        Ok(samples)
    }

    /// The pixels across and down a strip or a tile, if they are within the limits.
    fn chunk_size(self, view: &PatchedFile) -> Result<[usize; 2]> {
        let [width, height] = self.size;
        let size = match [Tag::TileWidth, Tag::TileLength].map(|tag| view.number(tag)) {
            [Some(across), Some(down)] if view.has(Tag::TileOffsets) => [across, down],
            _ => [
                width,
                view.number(Tag::RowsPerStrip).unwrap_or(height).min(height),
            ],
        };
        if size.contains(&0) {
            return Err(damaged("TIFF", "its strips or tiles have no size"));
        }
        let padded = |axis: usize| u128::from(self.size[axis]).next_multiple_of(size[axis].into());
        let bits = padded(0) * padded(1) * self.channels as u128 * u128::from(self.bits);
        if bits / 8 > LARGEST_UNPACKED {
            return Err(too_large("TIFF"));
        }
        Ok(size.map(|side| side as usize))
    }

    /// Replaces `values` with a row's samples. The greatest whole number is full brightness.
    fn unpack<T: Sample>(self, row: &[u8], values: &mut Vec<T>) {
        fn each<const N: usize, T: Sample>(
            row: &[u8],
            values: &mut Vec<T>,
            unit: impl Fn([u8; N]) -> f32,
        ) {
            let numbers = row.as_chunks().0.iter();
            values.extend(numbers.map(|&bytes| T::from_unit(unit(bytes))));
        }
        macro_rules! whole {
            ($type:ty) => {
                each(row, values, |bytes| {
                    <$type>::from_ne_bytes(bytes) as f32 / <$type>::MAX as f32
                })
            };
        }
        values.clear();
        match (self.number, self.bits) {
            (NumberKind::Float, 16) => {
                each(row, values, |bytes| f16::from_ne_bytes(bytes).to_f32())
            }
            (NumberKind::Float, 32) => each(row, values, f32::from_ne_bytes),
            (NumberKind::Float, _) => each(row, values, |bytes| f64::from_ne_bytes(bytes) as f32),
            (NumberKind::Signed, 8) => whole!(i8),
            (NumberKind::Signed, 16) => whole!(i16),
            (NumberKind::Signed, 32) => whole!(i32),
            (NumberKind::Signed, _) => whole!(i64),
            (NumberKind::Unsigned, 8) => whole!(u8),
            (NumberKind::Unsigned, 16) => whole!(u16),
            (NumberKind::Unsigned, 32) => whole!(u32),
            (NumberKind::Unsigned, 64) => whole!(u64),
            (NumberKind::Unsigned, bits) => {
                let (full, mut held, mut count) = ((1_u32 << bits) - 1, 0_u32, 0);
                for &byte in row {
                    (held, count) = (held << 8 | u32::from(byte), count + 8);
                    while count >= bits {
                        count -= bits;
                        values.push(T::from_unit((held >> count & full) as f32 / full as f32));
                    }
                }
            }
        }
    }
}

//! A picture in memory.

use std::fmt;
use std::sync::Arc;

use super::memory::reserve;
#[cfg(feature = "assets")]
use super::metadata::Metadata;
use super::test_card;
use crate::Result;
use crate::error::bail;
use crate::gl::{Format, Framebuffer};

const LONGEST_SIDE: u32 = 32_768;
const LARGEST_MIB: u64 = 512;

/// An RGBA picture with straight alpha, of 8 bits, 16 bits or floats a channel.
///
/// It keeps the depth of its file, and is upright wherever it goes: in a texture, v = 0 is its
/// bottom edge. Values are the stored ones, and the file's [profile](Self::profile) goes with them.
/// Pictures are equal if their values are. A picture has at most 32,768 pixels a side and 512 MiB.
///
/// ```
/// use glowline::{Context, Framebuffer, Picture};
///
/// # let folder = tempfile::tempdir().unwrap();
/// # let path = folder.path().join("card.png");
/// Picture::test_card([320, 180]).save(&path)?;
///
/// let gl = Context::headless()?;
/// let texture = Picture::open(&path)?.to_texture(&gl)?;
/// let target = Framebuffer::builder(&gl).color(&texture).build()?;
/// assert_eq!(Picture::read(&target)?, Picture::test_card([320, 180]));
/// # Ok::<(), glowline::Error>(())
/// ```
#[derive(Clone)]
pub struct Picture {
    size: [u32; 2],
    /// The bottom row comes first, so that the samples go to and from OpenGL with no copy.
    pub(super) samples: Samples,
    /// An ICC profile for RGB.
    pub(super) profile: Option<Arc<[u8]>>,
    #[cfg(feature = "assets")]
    pub(super) metadata: Metadata,
}

#[derive(Clone, PartialEq)]
pub(super) enum Samples {
    Bytes(Vec<u8>),
    Words(Vec<u16>),
    Floats(Vec<f32>),
}

impl Picture {
    /// An opaque 8-bit picture to try effects on, with gradients, fine lines, text and colour
    /// bars. Each side is brought within 1 to 8,192.
    pub fn test_card(size: [u32; 2]) -> Self {
        let size = size.map(|side| side.clamp(1, 8192));
        Self::from_bottom_first(size, Samples::Bytes(test_card::paint(size)))
    }

    /// Makes an 8-bit picture from four bytes a pixel, top row first.
    ///
    /// # Errors
    ///
    /// [`Limit`](crate::ErrorKind::Limit) for a size that a [`Picture`] cannot have, and
    /// [`OutOfBounds`](crate::ErrorKind::OutOfBounds) if `pixels` has another length than the size needs.
    pub fn from_rgba8(size: [u32; 2], pixels: Vec<u8>) -> Result<Self> {
        let (needed, given) = (check_size(size, 1)?, pixels.len());
        if given != needed {
            let [width, height] = size;
            bail!(
                OutOfBounds,
                "a {width}x{height} RGBA picture has {needed} bytes, not {given}"
            );
        }
        Ok(Self::from_top_first(size, Samples::Bytes(pixels)))
    }

    /// Makes a float picture whose colour is `color(u, v)` at the centre of each pixel. Both run from 0
    /// to 1, from the bottom left corner.
    ///
    /// # Errors
    ///
    /// [`Limit`](crate::ErrorKind::Limit) for a size that a [`Picture`] of floats cannot have.
    pub fn from_fn(size: [u32; 2], mut color: impl FnMut(f32, f32) -> [f32; 4]) -> Result<Self> {
        let mut samples = reserve(check_size(size, 4)?)?;
        let centre = |index: u32, count: u32| (index as f32 + 0.5) / count as f32;
        for y in 0..size[1] {
            for x in 0..size[0] {
                samples.extend_from_slice(&color(centre(x, size[0]), centre(y, size[1])));
            }
        }
        Ok(Self::from_bottom_first(size, Samples::Floats(samples)))
    }

    /// Reads a framebuffer, or a region of one, at a depth that holds its values.
    ///
    /// # Errors
    ///
    /// [`Limit`](crate::ErrorKind::Limit) for a size that a [`Picture`] cannot have, and otherwise as for
    /// [`Framebuffer::read`].
    #[doc(alias = "glReadPixels")]
    pub fn read(framebuffer: &Framebuffer) -> Result<Self> {
        use Format::*;
        let size = framebuffer.size();
        let samples = match framebuffer.format() {
            Some(R16 | Rg16 | Rgb16 | Rgba16 | Rgb10A2) => {
                check_size(size, 2)?;
                Samples::Words(framebuffer.read()?)
            }
            Some(R16F | Rg16F | Rgb16F | Rgba16F | R32F | Rg32F | Rgb32F | Rgba32F | Rg11B10F) => {
                check_size(size, 4)?;
                Samples::Floats(framebuffer.read()?)
            }
            _ => {
                check_size(size, 1)?;
                Samples::Bytes(framebuffer.read()?)
            }
        };
        Ok(Self::from_bottom_first(size, samples))
    }

    /// The width and the height in pixels.
    pub fn size(&self) -> [u32; 2] {
        self.size
    }

    /// The depth, as the format of its texture: `Rgba8`, `Rgba16` or `Rgba32F`.
    pub fn format(&self) -> Format {
        match self.samples {
            Samples::Bytes(_) => Format::Rgba8,
            Samples::Words(_) => Format::Rgba16,
            Samples::Floats(_) => Format::Rgba32F,
        }
    }

    /// The colour in column `x` and row `y` from the top left, 1 being full brightness. It is
    /// `None` outside the picture.
    pub fn pixel(&self, x: u32, y: u32) -> Option<[f32; 4]> {
        let [width, height] = self.size;
        (x < width && y < height).then(|| self.texel(x, height - 1 - y))
    }

    /// Copies the pixels out as four bytes each, top row first. Deeper values are rounded, and floats clamped.
    pub fn to_rgba8(&self) -> Vec<u8> {
        let mut bytes = Vec::with_capacity(self.sample_count());
        self.append_top_first(&mut bytes);
        bytes
    }

    pub(super) fn from_bottom_first(size: [u32; 2], samples: Samples) -> Self {
        Self {
            size,
            samples,
            profile: None,
            #[cfg(feature = "assets")]
            metadata: Metadata::default(),
        }
    }

    pub(super) fn from_top_first(size: [u32; 2], mut samples: Samples) -> Self {
        let row = size[0] as usize * 4;
        match &mut samples {
            Samples::Bytes(data) => flip(data, row),
            Samples::Words(data) => flip(data, row),
            Samples::Floats(data) => flip(data, row),
        }
        Self::from_bottom_first(size, samples)
    }

    pub(super) fn sample_count(&self) -> usize {
        self.size[0] as usize * self.size[1] as usize * 4
    }

    /// The colour in column `x` and row `y` from the bottom.
    pub(super) fn texel(&self, x: u32, y: u32) -> [f32; 4] {
        let at = (y as usize * self.size[0] as usize + x as usize) * 4;
        std::array::from_fn(|channel| match &self.samples {
            Samples::Bytes(data) => data[at + channel].to_unit(),
            Samples::Words(data) => data[at + channel].to_unit(),
            Samples::Floats(data) => data[at + channel],
        })
    }

    /// All samples in the depth of `T`, top row first.
    pub(super) fn top_first<T: Sample>(&self) -> Result<Vec<T>> {
        let mut samples = reserve(self.sample_count())?;
        self.append_top_first(&mut samples);
        Ok(samples)
    }

    /// Appends all samples to `out` in its depth, top row first.
    pub(super) fn append_top_first<T: Sample>(&self, out: &mut Vec<T>) {
        fn convert<S: Sample, T: Sample>(data: &[S], row: usize, out: &mut Vec<T>) {
            for row in data.rchunks_exact(row) {
                out.extend(row.iter().map(|sample| T::from_unit(sample.to_unit())));
            }
        }
        let row = self.size[0] as usize * 4;
        match (T::within(&self.samples), &self.samples) {
            (Some(same), _) => same
                .rchunks_exact(row)
                .for_each(|row| out.extend_from_slice(row)),
            (None, Samples::Bytes(data)) => convert(data, row, out),
            (None, Samples::Words(data)) => convert(data, row, out),
            (None, Samples::Floats(data)) => convert(data, row, out),
        }
    }
}

impl PartialEq for Picture {
    fn eq(&self, other: &Self) -> bool {
        self.size == other.size && self.samples == other.samples
    }
}

impl fmt::Debug for Picture {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Picture")
            .field("size", &self.size)
            .field("format", &self.format())
            .finish_non_exhaustive()
    }
}

/// The number of samples in a picture of `size`, if that is within the limits.
pub(super) fn check_size(size: [u32; 2], sample_bytes: u64) -> Result<usize> {
    let [width, height] = size;
    if size.iter().any(|side| !(1..=LONGEST_SIDE).contains(side)) {
        bail!(
            Limit,
            "a picture cannot be {width}x{height}: the limit is 1 to {LONGEST_SIDE} a side"
        );
    }
    let samples = u64::from(width) * u64::from(height) * 4;
    let mib = (samples * sample_bytes).div_ceil(1 << 20);
    if mib > LARGEST_MIB {
        bail!(
            Limit,
            "a {width}x{height} picture takes {mib} MiB, over the limit of {LARGEST_MIB} MiB. \
             Make it smaller"
        );
    }
    Ok(samples as usize)
}

fn flip<T>(data: &mut [T], row: usize) {
    let mut rows = data.chunks_exact_mut(row);
    while let (Some(top), Some(bottom)) = (rows.next(), rows.next_back()) {
        top.swap_with_slice(bottom);
    }
}

/// One channel of one pixel. Its unit value is 1 at full brightness.
pub(super) trait Sample: Copy + Default + PartialOrd {
    const FULL: Self;
    fn to_unit(self) -> f32;
    fn from_unit(value: f32) -> Self;
    /// The samples, if they are of this type.
    fn within(samples: &Samples) -> Option<&[Self]>;
    fn wrap(samples: Vec<Self>) -> Samples;
}

macro_rules! sample {
    ($type:ty, $variant:ident, full: $full:expr, rounding: $rounding:expr) => {
        impl Sample for $type {
            const FULL: Self = $full;

            fn to_unit(self) -> f32 {
                self as f32 / Self::FULL as f32
            }

            fn from_unit(value: f32) -> Self {
                // A cast to an integer clamps, and takes NaN to 0.
                (value * Self::FULL as f32 + $rounding) as Self
            }

            fn within(samples: &Samples) -> Option<&[Self]> {
                match samples {
                    Samples::$variant(data) => Some(data),
                    _ => None,
                }
            }

            fn wrap(samples: Vec<Self>) -> Samples {
                Samples::$variant(samples)
            }
        }
    };
}

sample!(u8, Bytes, full: u8::MAX, rounding: 0.5);
sample!(u16, Words, full: u16::MAX, rounding: 0.5);
sample!(f32, Floats, full: 1.0, rounding: 0.0);

//! The raw frames that cross ffmpeg's pipes.
//!
//! ffmpeg's quick conversion to RGB darkens and tints, and its careful one is slow and depends on the
//! version. So frames cross as the planes that the file has, and the effect converts them.

use glowline::Result;
use glowline::effect::{Alpha, Rows, VideoFormat};

use super::color::Tags;
use super::pixel_format::PixelFormat;

/// How a raw frame lies in the pipe, top row first.
#[derive(Clone, Copy)]
pub struct FrameLayout {
    pub size: [u32; 2],
    /// A sample has 8 bits, or 10 or 16 in two bytes.
    bits: u8,
    has_alpha: bool,
    tags: Tags,
    /// How many pixels share a chroma sample, each way. Packed RGBA has none.
    pub chroma_step: Option<u32>,
}

impl FrameLayout {
    /// The simplest layout that loses nothing of `format`.
    pub fn holding(format: PixelFormat, tags: Tags, size: [u32; 2]) -> Self {
        let has_planes = tags.weights().is_some() && !format.is_rgb;
        Self {
            size,
            bits: match format.bits {
                ..=8 => 8,
                9..=10 if has_planes => 10,
                _ => 16,
            },
            has_alpha: format.has_alpha,
            tags,
            chroma_step: has_planes.then_some(1 + u32::from(format.has_half_chroma)),
        }
    }

    /// ffmpeg's name for it.
    pub fn name(&self) -> String {
        let Some(step) = self.chroma_step else {
            return if self.bits == 8 { "rgba" } else { "rgba64le" }.into();
        };
        let alpha = if self.has_alpha { "a" } else { "" };
        let chroma = if step == 2 { 420 } else { 444 };
        match self.bits {
            8 => format!("yuv{alpha}{chroma}p"),
            bits => format!("yuv{alpha}{chroma}p{bits}le"),
        }
    }

    /// The library's description of it. Where the video has no alpha, what is drawn is laid over black.
    pub fn format(&self) -> Result<VideoFormat> {
        let format = VideoFormat::named(&self.name())?.full_range(self.tags.is_full_range);
        let format = self
            .tags
            .weights()
            .map_or(format, |matrix| format.matrix(matrix));
        let is_flat = !self.has_alpha && self.chroma_step.is_none();
        let alpha = if is_flat {
            Alpha::Premultiplied
        } else {
            Alpha::Straight
        };
        Ok(format.siting(self.tags.siting).form(Rows::TopFirst, alpha))
    }

    /// NUT's name for it.
    pub fn fourcc(&self) -> [u8; 4] {
        match (self.chroma_step, self.bits, self.has_alpha) {
            (None, 8, _) => *b"RGBA",
            (None, ..) => *b"RBA\x40",
            (Some(2), 8, false) => *b"I420",
            (Some(_), 8, false) => *b"444P",
            (Some(step), bits, alpha) => [
                b'Y',
                b'3' + u8::from(alpha),
                [0, 11][step as usize - 1],
                bits,
            ],
        }
    }

    /// The bytes in a frame.
    pub fn length(&self) -> usize {
        self.plane_sizes()
            .iter()
            .map(|[row, rows]| row * rows)
            .sum()
    }

    /// The bytes in a row, and the rows, of each plane.
    pub fn plane_sizes(&self) -> [[usize; 2]; 4] {
        let [width, height] = self.size.map(|side| side as usize);
        let bytes = usize::from(self.bits.div_ceil(8));
        let Some(chroma_step) = self.chroma_step.map(|step| step as usize) else {
            return [[width * bytes * 4, height], [0; 2], [0; 2], [0; 2]];
        };
        let chroma = [
            width.div_ceil(chroma_step) * bytes,
            height.div_ceil(chroma_step),
        ];
        let alpha = [width * bytes, height * usize::from(self.has_alpha)];
        [[width * bytes, height], chroma, chroma, alpha]
    }
}

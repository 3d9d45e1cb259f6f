//! ffmpeg's pixel formats, and those in which raw frames cross its pipes.
//!
//! ffmpeg's quick conversion to RGB darkens and tints, and its careful one is slow and depends on the
//! version. So frames cross as the planes that the file has, and the effect converts them.

use glowline::effect::{Alpha, Rows, VideoFormat};
use glowline::{Format, Result};
use serde_json::Value;

use super::color::Tags;

#[derive(Clone, Copy)]
pub struct PixelFormat {
    pub bits: u8,
    /// Whether it is RGB, which a palette counts as.
    pub is_rgb: bool,
    pub is_gray: bool,
    pub has_alpha: bool,
    /// Whether its chroma is subsampled 4:2:0.
    pub has_half_chroma: bool,
}

impl PixelFormat {
    /// Finds a format in a report that ffprobe made with `-show_pixel_formats`.
    pub fn named(name: &str, report: &Value) -> Option<Self> {
        let mut formats = report["pixel_formats"].as_array()?.iter();
        // ffmpeg lets the order of bytes be left off.
        let little_endian = format!("{name}le");
        let format = formats.find(|f| f["name"] == name || f["name"] == little_endian.as_str())?;
        let flags = &format["flags"];
        let is_rgb = flags["rgb"] == 1 || flags["palette"] == 1;
        Some(Self {
            bits: format["components"][0]["bit_depth"].as_u64()? as u8,
            is_rgb,
            is_gray: !is_rgb && format["nb_components"].as_u64()? < 3,
            has_alpha: flags["alpha"] == 1,
            has_half_chroma: format["log2_chroma_w"] == 1 && format["log2_chroma_h"] == 1,
        })
    }

    /// Whether it has more than 8 bits.
    pub fn is_deep(self) -> bool {
        self.bits > 8
    }

    /// The format of a texture that holds its samples.
    pub fn depth(self) -> Format {
        match self.is_deep() {
            true => Format::Rgba16,
            false => Format::Rgba8,
        }
    }

    pub fn rgba(bits: u8) -> Self {
        Self {
            bits,
            is_rgb: true,
            is_gray: false,
            has_alpha: true,
            has_half_chroma: false,
        }
    }

    /// The simplest format for a pipe that loses nothing of this one. It is packed RGBA of 8 or 16 bits, or
    /// planes of Y'CbCr of 8, 10 or 16. The methods below are only for such a format.
    pub fn piped(self, tags: Tags) -> Self {
        let is_rgb = self.is_rgb || tags.weights().is_none();
        Self {
            bits: match self.bits {
                ..=8 => 8,
                9..=10 if !is_rgb => 10,
                _ => 16,
            },
            is_rgb,
            has_half_chroma: self.has_half_chroma && !is_rgb,
            ..self
        }
    }

    /// ffmpeg's name for the format.
    pub fn name(self) -> String {
        let alpha = if self.has_alpha { "a" } else { "" };
        let chroma = if self.has_half_chroma { 420 } else { 444 };
        match (self.is_rgb, self.bits) {
            (true, 8) => "rgba".into(),
            (true, _) => "rgba64le".into(),
            (false, 8) => format!("yuv{alpha}{chroma}p"),
            (false, bits) => format!("yuv{alpha}{chroma}p{bits}le"),
        }
    }

    /// NUT's name for the format.
    pub fn fourcc(self) -> [u8; 4] {
        let subsampling = if self.has_half_chroma { 11 } else { 0 };
        match (self.is_rgb, self.bits, self.has_alpha) {
            (true, 8, _) => *b"RGBA",
            (true, ..) => *b"RBA\x40",
            (_, 8, false) if self.has_half_chroma => *b"I420",
            (_, 8, false) => *b"444P",
            (_, bits, alpha) => [b'Y', b'3' + u8::from(alpha), subsampling, bits],
        }
    }

    /// The library's description of the format. Where the video has no alpha, what is drawn is laid over black.
    pub fn video_format(self, tags: Tags) -> Result<VideoFormat> {
        let format = VideoFormat::named(&self.name())?.full_range(tags.is_full_range);
        let format = (tags.weights()).map_or(format, |matrix| format.matrix(matrix));
        let alpha = match self.is_rgb && !self.has_alpha {
            true => Alpha::Premultiplied,
            false => Alpha::Straight,
        };
        Ok(format.siting(tags.siting).form(Rows::TopFirst, alpha))
    }
}

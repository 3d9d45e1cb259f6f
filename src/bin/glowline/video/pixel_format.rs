//! What ffprobe says of its pixel formats.

use serde_json::Value;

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
    /// Looks in a report made with `-show_pixel_formats`.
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

    /// 8-bit RGBA.
    pub const RGBA: Self = Self {
        bits: 8,
        is_rgb: true,
        is_gray: false,
        has_alpha: true,
        has_half_chroma: false,
    };
}

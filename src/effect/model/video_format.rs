//! What the planes of a video frame hold, and what their numbers mean.

use std::fmt;

use super::form::{Alpha, Form, Rows};
use crate::Result;
use crate::error::bail;
use crate::gl::Format;
use crate::source::nearest;

/// How luma and chroma are made of red, green and blue.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Matrix {
    /// ITU-R BT.601, for standard definition and JPEG.
    Bt601,
    /// ITU-R BT.709, for high definition.
    Bt709,
    /// ITU-R BT.2020, with non-constant luminance.
    Bt2020,
    /// SMPTE 240M, for early high definition.
    Smpte240M,
    /// The FCC's matrix, which is that of BT.601 with rounded numbers.
    Fcc,
}

impl Matrix {
    /// The shares of red and blue in luma, from table 4 of ITU-T H.273.
    pub(crate) fn weights(self) -> [f64; 2] {
        match self {
            Self::Bt601 => [0.299, 0.114],
            Self::Bt709 => [0.2126, 0.0722],
            Self::Bt2020 => [0.2627, 0.0593],
            Self::Smpte240M => [0.212, 0.087],
            Self::Fcc => [0.30, 0.11],
        }
    }
}

/// Where a chroma sample lies among the pixels that share it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Siting {
    /// On the left column and between the rows, as in MPEG-2 and H.264.
    Left,
    /// In the middle, as in JPEG and MPEG-1.
    Center,
    /// On the top left pixel, as in BT.2020.
    TopLeft,
}

/// Where the samples of a pixel lie.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Packing {
    /// Luma, each chroma and any alpha have a plane of their own.
    Planar,
    /// The second plane has both chromas, which this swizzle gives as Cb and Cr.
    SemiPlanar(&'static str),
    /// A texel has two pixels, which this swizzle gives as Y, Cb, Y and Cr.
    Pairs(&'static str),
    /// A texel is a pixel, which this swizzle gives as red, green, blue and alpha.
    Rgb(&'static str),
}

/// Each format's name in ffmpeg, its packing, the pixels across and down that share a chroma sample,
/// the bits of a sample, and whether it has alpha.
#[rustfmt::skip]
const NAMED: [(&str, Packing, [u32; 2], u8, bool); 26] = {
    use Packing::*;
    [
        ("rgba", Rgb("rgba"), [1, 1], 8, true),
        ("bgra", Rgb("bgra"), [1, 1], 8, true),
        ("rgb0", Rgb("rgba"), [1, 1], 8, false),
        ("bgr0", Rgb("bgra"), [1, 1], 8, false),
        ("rgba64le", Rgb("rgba"), [1, 1], 16, true),
        ("nv12", SemiPlanar("rg"), [2, 2], 8, false),
        ("nv21", SemiPlanar("gr"), [2, 2], 8, false),
        ("p010le", SemiPlanar("rg"), [2, 2], 10, false),
        ("yuyv422", Pairs("rgba"), [2, 1], 8, false),
        ("uyvy422", Pairs("grab"), [2, 1], 8, false),
        ("yuv420p", Planar, [2, 2], 8, false),
        ("yuv422p", Planar, [2, 1], 8, false),
        ("yuv444p", Planar, [1, 1], 8, false),
        ("yuv420p10le", Planar, [2, 2], 10, false),
        ("yuv422p10le", Planar, [2, 1], 10, false),
        ("yuv444p10le", Planar, [1, 1], 10, false),
        ("yuv420p16le", Planar, [2, 2], 16, false),
        ("yuv422p16le", Planar, [2, 1], 16, false),
        ("yuv444p16le", Planar, [1, 1], 16, false),
        ("yuva420p", Planar, [2, 2], 8, true),
        ("yuva444p", Planar, [1, 1], 8, true),
        ("yuva420p10le", Planar, [2, 2], 10, true),
        ("yuva444p10le", Planar, [1, 1], 10, true),
        ("yuva420p16le", Planar, [2, 2], 16, true),
        ("yuva444p16le", Planar, [1, 1], 16, true),
        ("p016le", SemiPlanar("rg"), [2, 2], 16, false),
    ]
};

/// The layout of a [`VideoFrame`](crate::effect::VideoFrame)'s planes, and the meaning of their numbers.
///
/// What you do not state has the default that mpv gives it. The range is limited. The matrix is BT.709 for a
/// frame that is at least 1280 wide or over 576 high, and otherwise BT.601. Chroma lies at the left, or at the
/// centre in full range. The top row comes first, and alpha is straight.
///
/// ```
/// use glowline::effect::{Matrix, VideoFormat};
///
/// let camera = VideoFormat::named("yuyv422")?.matrix(Matrix::Bt601).full_range(true);
/// # Ok::<(), glowline::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[must_use = "each method returns a new format"]
pub struct VideoFormat {
    name: &'static str,
    pub(crate) packing: Packing,
    /// The pixels across and down that share a chroma sample.
    pub(crate) block: [u32; 2],
    pub(crate) bits: u8,
    pub(crate) has_alpha: bool,
    pub(crate) matrix: Option<Matrix>,
    pub(crate) is_full_range: bool,
    pub(crate) siting: Option<Siting>,
    pub(crate) form: Form,
}

impl VideoFormat {
    /// The format that ffmpeg knows by this name, such as `nv12`, `yuv420p` (I420), `yuv422p10le`,
    /// `p010le`, `yuyv422`, `uyvy422` or `bgra`. The `le` may be left off, and `yuvj` is full range.
    ///
    /// # Errors
    ///
    /// [`UnknownName`](crate::ErrorKind::UnknownName) for any other name. The message lists the names that glowline
    /// has.
    pub fn named(name: &str) -> Result<Self> {
        let lower = name.trim().to_ascii_lowercase();
        let wanted = match &*lower {
            "i420" => "yuv420p".into(),
            "yuy2" | "yuyv" => "yuyv422".into(),
            "uyvy" => "uyvy422".into(),
            other => other.replace("yuvj", "yuv"),
        };
        let is_it = |own: &str| own == wanted || own.strip_suffix("le") == Some(&wanted);
        let Some((name, packing, block, bits, has_alpha)) =
            NAMED.into_iter().find(|row| is_it(row.0))
        else {
            let names = NAMED.map(|row| row.0);
            let near = nearest(&wanted, names).map(|near| format!(" Did you mean `{near}`?"));
            bail!(
                UnknownName,
                "`{}` is not a pixel format that glowline has.{} It has {}",
                name.escape_debug(),
                near.unwrap_or_default(),
                names.join(", ")
            );
        };
        Ok(Self {
            name,
            packing,
            block,
            bits,
            has_alpha,
            matrix: None,
            is_full_range: lower.starts_with("yuvj"),
            siting: None,
            form: Form {
                rows: Rows::TopFirst,
                alpha: Alpha::Straight,
            },
        })
    }

    /// States the matrix by which luma and chroma were made. A format of RGB ignores it.
    pub fn matrix(mut self, matrix: Matrix) -> Self {
        self.matrix = Some(matrix);
        self
    }

    /// States whether the samples use all their codes. If not, luma runs from 16 to 235 and chroma from 16 to
    /// 240, in 8 bits. RGB is always in full range.
    pub fn full_range(mut self, is_full_range: bool) -> Self {
        self.is_full_range = is_full_range;
        self
    }

    /// States where the chroma samples lie.
    pub fn siting(mut self, siting: Siting) -> Self {
        self.siting = Some(siting);
        self
    }

    /// States which row comes first in every plane, and whether colours are multiplied by alpha.
    pub fn form(mut self, rows: Rows, alpha: Alpha) -> Self {
        self.form = Form { rows, alpha };
        self
    }

    /// Fills in what was not stated, for a frame of this size.
    pub(crate) fn settled(mut self, [width, height]: [u32; 2]) -> Result<Self> {
        if !width.is_multiple_of(self.block[0]) || !height.is_multiple_of(self.block[1]) {
            let sides = if self.block[1] == 2 {
                "width and height"
            } else {
                "width"
            };
            bail!(
                Invalid,
                "a frame in {self} must have an even {sides}, not {width}x{height}; crop or pad it by a \
                 pixel, or use yuv444p"
            );
        }
        self.matrix.get_or_insert(match (width, height) {
            (1280.., _) | (_, 577..) => Matrix::Bt709,
            _ => Matrix::Bt601,
        });
        self.siting.get_or_insert(match self.is_full_range {
            true => Siting::Center,
            false => Siting::Left,
        });
        Ok(self)
    }

    pub(crate) fn is_rgb(self) -> bool {
        matches!(self.packing, Packing::Rgb(_))
    }

    /// Whether shaders can read and write its one plane as it is.
    pub(crate) fn is_rgba(self) -> bool {
        self.packing == Packing::Rgb("rgba") && self.has_alpha
    }

    /// The format with four channels that has its depth.
    pub(crate) fn depth(self) -> Format {
        if self.bits == 8 {
            Format::Rgba8
        } else {
            Format::Rgba16
        }
    }

    /// Each plane's texture format, and the pixels across and down that one of its texels stands for.
    pub(crate) fn planes(self) -> impl Iterator<Item = (Format, [u32; 2])> {
        let [one, two] = match self.bits {
            8 => [Format::R8, Format::Rg8],
            _ => [Format::R16, Format::Rg16],
        };
        let (whole, chroma) = (Some((one, [1, 1])), Some((one, self.block)));
        let planes = match self.packing {
            Packing::Planar => [whole, chroma, chroma, whole.filter(|_| self.has_alpha)],
            Packing::SemiPlanar(_) => [whole, Some((two, self.block)), None, None],
            Packing::Pairs(_) | Packing::Rgb(_) => {
                [Some((self.depth(), self.block)), None, None, None]
            }
        };
        planes.into_iter().flatten()
    }

    /// How far, in pixels along the planes' own axes, a chroma sample lies from the middle of its block.
    pub(crate) fn chroma_offset(self) -> [f64; 2] {
        let offset = match (self.siting, self.form.rows) {
            (Some(Siting::Left), _) => [-0.5, 0.0],
            (Some(Siting::TopLeft), Rows::TopFirst) => [-0.5, -0.5],
            (Some(Siting::TopLeft), Rows::BottomFirst) => [-0.5, 0.5],
            _ => [0.0; 2],
        };
        [0, 1].map(|i| if self.block[i] == 2 { offset[i] } else { 0.0 })
    }

    /// Whether frames of one size in both formats have their chroma samples in the same places.
    pub(crate) fn shares_chroma_with(self, other: Self) -> bool {
        let offset = |format: Self| format.form(Rows::TopFirst, Alpha::Straight).chroma_offset();
        self.block == other.block && offset(self) == offset(other)
    }
}

/// Writes the format's name in ffmpeg.
impl fmt::Display for VideoFormat {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name)
    }
}

//! What a video's numbers mean, by the codes of ITU-T H.273.

use glowline::effect::{Matrix, Siting};
use serde_json::Value;

const BT_709: u8 = 1;
/// BT.601's matrix, rounded. VP9 has no code for it.
pub const FCC: u8 = 4;
const BT_601_625: u8 = 5;
const BT_601_525: u8 = 6;
const BT_2020: u8 = 9;
const LINEAR: u8 = 8;
const PQ: u8 = 16;
const HLG: u8 = 18;

/// These list ffprobe's names in the order of their codes. A `-` is a code with no name.
const MATRICES: &str = "- bt709 - - fcc bt470bg smpte170m smpte240m ycgco bt2020nc bt2020c \
                        smpte2085 chroma-derived-nc chroma-derived-c ictcp";
const PRIMARIES: &str = "- bt709 - - bt470m bt470bg smpte170m smpte240m film bt2020 smpte428 \
                         smpte431 smpte432 - - - - - - - - - ebu3213";
const TRANSFERS: &str = "- bt709 - - bt470m bt470bg smpte170m smpte240m linear log100 log316 \
                         iec61966-2-4 bt1361e iec61966-2-1 bt2020-10 bt2020-12 smpte2084 smpte428 \
                         arib-std-b67";

#[derive(Clone, Copy)]
pub struct Tags {
    pub matrix: u8,
    pub is_full_range: bool,
    pub primaries: u8,
    pub transfer: u8,
    pub siting: Siting,
}

impl Tags {
    pub const BT_709: Self = Self {
        matrix: BT_709,
        is_full_range: false,
        primaries: BT_709,
        transfer: BT_709,
        siting: Siting::Left,
    };
    pub const BT_601: Self = Self {
        matrix: BT_601_625,
        primaries: BT_601_625,
        ..Self::BT_709
    };

    /// What players take a video of this size for, if it does not say. The rule is mpv's.
    pub fn untagged([width, height]: [u32; 2]) -> Self {
        let (matrix, primaries) = match height {
            _ if width >= 1280 || height > 576 => (BT_709, BT_709),
            576 => (BT_601_625, BT_601_625),
            480 | 486 => (BT_601_525, BT_601_525),
            _ => (BT_601_525, BT_709),
        };
        Self {
            matrix,
            primaries,
            ..Self::BT_709
        }
    }

    /// Reads the tags from ffprobe's report on a stream.
    pub fn of(stream: &Value, size: [u32; 2]) -> Self {
        let code = |key: &str, names: &str| {
            let index = names.split(' ').position(|name| stream[key] == name);
            index.map(|index| index as u8)
        };
        let (usual, matrix) = (Self::untagged(size), code("color_space", MATRICES));
        let is_full_range = stream["color_range"] == "pc"
            || (stream["pix_fmt"].as_str()).is_some_and(|name| name.starts_with("yuvj"));
        Self {
            matrix: matrix.unwrap_or(usual.matrix),
            is_full_range,
            siting: match stream["chroma_location"].as_str() {
                Some("topleft") => Siting::TopLeft,
                Some("center") => Siting::Center,
                Some("unspecified") | None if is_full_range => Siting::Center,
                _ => Siting::Left,
            },
            primaries: code("color_primaries", PRIMARIES).unwrap_or(match matrix {
                Some(BT_709) => BT_709,
                Some(9 | 10) => BT_2020,
                _ => usual.primaries,
            }),
            transfer: code("color_transfer", TRANSFERS).unwrap_or(usual.transfer),
        }
    }

    /// The library's name for the matrix, if that is a plain weighting of red, green and blue.
    pub fn weights(self) -> Option<Matrix> {
        Some(match self.matrix {
            BT_709 => Matrix::Bt709,
            FCC => Matrix::Fcc,
            BT_601_625 | BT_601_525 => Matrix::Bt601,
            7 => Matrix::Smpte240M,
            BT_2020 => Matrix::Bt2020,
            _ => return None,
        })
    }

    /// Whether the same R'G'B' is the same colour in both.
    pub fn has_colors_of(self, other: Self) -> bool {
        (self.primaries, self.transfer) == (other.primaries, other.transfer)
    }

    /// Whether its R'G'B' can go to an sRGB screen unconverted, as that of standard definition can.
    pub fn is_ordinary(self) -> bool {
        !matches!(self.primaries, 8..=12) && !matches!(self.transfer, 8..=10 | 16..=18)
    }

    pub fn is_hdr(self) -> bool {
        matches!(self.transfer, PQ | HLG)
    }

    /// Gives ffmpeg's filters that convert frames with these tags to R'G'B'. Unless `keeps_colors`, they also
    /// bring wide and HDR colours to BT.709.
    pub fn to_rgb_filters(self, is_rgb: bool, keeps_colors: bool, has_alpha: bool) -> String {
        let planes = if has_alpha { "gbrap" } else { "gbrp" };
        let (primaries, transfer) = (self.primaries, self.transfer);
        let (matrix, is_full) = match is_rgb {
            true => (0, 1),
            false => (self.matrix, u8::from(self.is_full_range)),
        };
        let from = format!("zscale=min={matrix}:rin={is_full}:pin={primaries}:tin={transfer}:r=1");
        if keeps_colors || self.is_ordinary() {
            return format!("{from}:m=0:p={primaries}:t={transfer},format={planes}16le");
        }
        // White is at 203 cd/m², as in BT.2408. Light from half of that up to 1,000 is compressed.
        let tone_map = match transfer {
            PQ | HLG => "tonemap=mobius:param=0.5:peak=4.93:desat=0,",
            _ => "",
        };
        format!(
            "{from}:m=0:p={BT_709}:t={LINEAR}:npl=203,format={planes}f32le,{tone_map}\
             zscale=t={BT_709}:npl=203,format={planes}16le"
        )
    }

    /// ffmpeg's options to write the tags. Some encoders look at the frames, and some at the stream.
    pub fn options(self) -> String {
        let Self {
            matrix,
            primaries,
            transfer,
            ..
        } = self;
        let range = self.range_name();
        let siting = match self.siting {
            Siting::Center => "-chroma_sample_location:v center",
            Siting::TopLeft => "-chroma_sample_location:v topleft",
            _ => "",
        };
        format!(
            "-vf setparams=range={range}:colorspace={matrix}:color_primaries={primaries}:\
             color_trc={transfer} -color_range:v {range} -colorspace:v {matrix} \
             -color_primaries:v {primaries} -color_trc:v {transfer} {siting}"
        )
    }

    pub fn range_name(self) -> &'static str {
        if self.is_full_range { "pc" } else { "tv" }
    }
}

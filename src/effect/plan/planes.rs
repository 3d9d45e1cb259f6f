//! Writes the GLSL that turns the planes of a video frame into a colour, and a colour into planes.
//!
//! Each text is a template, as in [`inline`](crate::effect::model::inline). It sets `color`, and may read the
//! samplers `$0source`, `$1source` and so on at `$0uv`.

use crate::effect::model::video_format::{Matrix, Packing, VideoFormat};
use crate::gl::Sampling;

/// All that the text for a frame's planes depends on.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Coding {
    pub format: VideoFormat,
    pub has_rectangles: bool,
    /// Whether the frames at both ends have their chroma in the same places. Each pixel then takes its block's
    /// sample, and each sample is the mean of its block, so the two filters undo each other.
    pub is_paired: bool,
}

impl Coding {
    /// The plane that each of [`Self::unpack`]'s samplers reads, and how.
    pub fn reads(self) -> impl Iterator<Item = (usize, Sampling)> {
        let is_between = self.format.block != [1, 1] && !self.is_paired;
        let chroma = if is_between {
            Sampling::LINEAR
        } else {
            Sampling::NEAREST
        };
        let is_pairs = matches!(self.format.packing, Packing::Pairs(_));
        let planes = 0..self.format.planes().count();
        let reads = planes.map(move |plane| match plane {
            1 | 2 => (plane, chroma),
            _ => (plane, Sampling::NEAREST),
        });
        reads.chain(is_pairs.then_some((0, chroma)))
    }

    /// How many pixels from `$0uv` the chroma planes are to be read, at `$0chroma`.
    pub fn chroma_shift(self) -> [f64; 2] {
        self.format
            .chroma_offset()
            .map(|offset| if self.is_paired { 0.0 } else { -offset })
    }

    /// The greatest code of a sample, and the code that a texel of 1 stands for.
    fn codes(self) -> [f64; 2] {
        let most = f64::from((1_u32 << self.format.bits) - 1);
        match self.format.packing {
            _ if self.format.bits == 8 => [most, most],
            // P010 has its bits at the top of each word, and the planar formats at the bottom.
            Packing::SemiPlanar(_) => [most, 65535.0 / f64::from(1 << (16 - self.format.bits))],
            _ => [most, 65535.0],
        }
    }

    /// The texel that stands for zero, and the texels in one unit, for luma, both chromas and alpha. These
    /// are the equations of section 8.3 of ITU-T H.273.
    fn levels(self) -> [[f64; 4]; 2] {
        let (step, [most, one]) = (f64::from(1 << (self.format.bits - 8)), self.codes());
        let [black, luma, chroma] = match self.format.is_full_range {
            true => [0.0, most, most],
            false => [16.0 * step, 219.0 * step, 224.0 * step],
        };
        [
            [black, 128.0 * step, 128.0 * step, 0.0],
            [luma, chroma, chroma, most],
        ]
        .map(|row| row.map(|code| code / one))
    }

    /// The shares of red, green and blue in luma.
    fn weights(self) -> [f64; 3] {
        let [red, blue] = self.format.matrix.unwrap_or(Matrix::Bt709).weights();
        [red, 1.0 - red - blue, blue]
    }

    /// Reads a pixel of the planes as red, green, blue and alpha.
    pub fn unpack(self) -> String {
        let read = |i: usize, at: &str| match self.has_rectangles {
            true => format!("texture(${i}source, ${at} * vec2(textureSize(${i}source)))"),
            false => format!("textureLod(${i}source, ${at}, 0.0)"),
        };
        let (own, chroma) = (|i| read(i, "0uv"), |i| read(i, "0chroma"));
        let samples = match self.format.packing {
            Packing::Rgb(order) if self.format.has_alpha => {
                return format!("color = {}.{order};\n", own(0));
            }
            Packing::Rgb(order) => {
                return format!("color = vec4({}.{}, 1.0);\n", own(0), &order[..3]);
            }
            Packing::Planar => format!("{}.r, {}.r, {}.r", own(0), chroma(1), chroma(2)),
            Packing::SemiPlanar(order) => format!("{}.r, {}.{order}", own(0), chroma(1)),
            Packing::Pairs(order) => format!(
                "fract(0.5 * $0uv.x * $0size.x) < 0.5 ? color.x : color.z, {}.{order}.yw",
                chroma(1)
            ),
        };
        let pair = match self.format.packing {
            Packing::Pairs(order) => format!("color = {}.{order};\n", own(0)),
            _ => String::new(),
        };
        let ([zero, unit], [kr, kg, kb]) = (self.levels(), self.weights());
        let alpha = match self.format.has_alpha {
            true => format!("{}.r * {:?}", own(3), 1.0 / unit[3]),
            false => "1.0".into(),
        };
        let ([black, gray, ..], luma) = (zero, 1.0 / unit[0]);
        let [red, blue] = [kr, kb].map(|weight| (2.0 - 2.0 * weight) / unit[1]);
        let [blue_in_green, red_in_green] = [blue * kb / kg, red * kr / kg];
        format!(
            "{pair}color.rgb = vec3({samples}) - vec3({black:?}, {gray:?}, {gray:?});\n\
             color = vec4({luma:?} * color.x + vec3({red:?} * color.z, \
             -{blue_in_green:?} * color.y - {red_in_green:?} * color.z, {blue:?} * color.y), {alpha});\n"
        )
    }

    /// Turns a colour into its samples. For Y'CbCr those are luma, both chromas and alpha.
    pub fn pack(self) -> String {
        match self.format.packing {
            Packing::Rgb(order) if self.format.has_alpha => {
                return format!("color = color.{order};\n");
            }
            Packing::Rgb(order) => return format!("color = vec4(color.{}, 1.0);\n", &order[..3]),
            _ => {}
        }
        let ([[black, gray, ..], [luma, chroma, _, alpha]], [kr, kg, kb]) =
            (self.levels(), self.weights());
        let [red, blue] = [kr, kb].map(|weight| chroma / (2.0 - 2.0 * weight));
        format!(
            "color = vec4(dot(color.rgb, vec3({kr:?}, {kg:?}, {kb:?})), color.bra);\n\
             color.yz -= color.x;\n\
             color = color * vec4({luma:?}, {blue:?}, {red:?}, {alpha:?}) + vec4({black:?}, {gray:?}, {gray:?}, 0.0);\n{}",
            self.to_codes()
        )
    }

    /// Makes a texel of one plane from a texture that has what [`Self::pack`] gave for every pixel.
    pub fn plane(self, plane: usize) -> String {
        let (block, shift) = if plane == 3 {
            ([1, 1], [0.0; 2])
        } else {
            (self.format.block, self.chroma_shift())
        };
        // Each pixel that counts along an axis, from the block's first, with its weight. A bilinear read would
        // save some, but a driver may round that to 8 bits, and always upwards.
        let taps = |axis: usize| match (block[axis], shift[axis]) {
            (1, _) => vec![(0, 1.0)],
            (_, 0.0) => vec![(0, 0.5), (1, 0.5)],
            (_, shift) => Vec::from_iter((i32::from(shift < 0.0) - 1..).zip([0.25, 0.5, 0.25])),
        };
        let [across, down] = block.map(|side| 0.5 * f64::from(side - 1));
        let read = |((x, wide), (y, high)): ((i32, f64), (i32, f64))| {
            let [x, y] = [f64::from(x) - across, f64::from(y) - down];
            format!(
                "{:?} * textureLod($0source, $0uv + vec2({x:?}, {y:?}) * $0pixel, 0.0)",
                wide * high
            )
        };
        let places = taps(0)
            .into_iter()
            .flat_map(|x| taps(1).into_iter().map(move |y| (x, y)));
        let mean = Vec::from_iter(places.map(read)).join(" + ");
        let luma = |x: u8| {
            format!(
                "texelFetch($0source, ivec2(gl_FragCoord.xy) * ivec2(2, 1) + ivec2({x}, 0), 0).r"
            )
        };
        let texel = match self.format.packing {
            Packing::SemiPlanar(order) => format!("vec4(color.gb.{order}, 0.0, 1.0)"),
            Packing::Pairs(order) => {
                format!("vec4({}, color.g, {}, color.b).{order}", luma(0), luma(1))
            }
            _ => format!("vec4(color[{plane}])"),
        };
        format!(
            "vec2 $0pixel = 1.0 / vec2(textureSize($0source, 0));\ncolor = {mean};\ncolor = {texel};\n{}",
            self.to_codes()
        )
    }

    /// Rounds texels to codes, unless the texture does that by itself.
    fn to_codes(self) -> String {
        match self.codes() {
            [most, one] if most == one => String::new(),
            [most, one] => {
                format!("color = roundEven(clamp(color * {one:?}, 0.0, {most:?})) / {one:?};\n")
            }
        }
    }
}

//! How texels are stored.

use super::context::Feature;
use super::data::{Data, Number};
use super::glsl_type::Scalar;
use crate::Result;
use crate::error::bail;

macro_rules! formats {
    ($($(#[$doc:meta])* $name:ident = $code:ident, $channels:literal x $bytes:literal, $class:ident;)*) => {
        /// How a texture or renderbuffer stores its texels.
        ///
        /// Formats read as floats take and give `u8`, `u16` or `f32` data, and GL converts. `…I`
        /// formats take signed integers and `…Ui` unsigned ones. A depth format's data is its depth,
        /// but with a stencil it is written as `u32`, the stencil in the low byte.
        ///
        /// `Bc…` formats are written as `u8`: their blocks of 4x4 texels, as a DDS or KTX file has
        /// them. They are read as texels, and cannot be drawn to. BC1 to BC3 need
        /// `EXT_texture_compression_s3tc`, and BC6H and BC7 OpenGL 4.2 or their extension.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum Format {
            $($(#[$doc])* $name,)*
        }

        impl Format {
            const ALL: &[Format] = &[$(Format::$name),*];

            /// The GL enumerant, the channels, the bytes of each, and what they mean.
            fn describe(self) -> (u32, usize, usize, Meaning) {
                match self {
                    $(Format::$name => (glow::$code, $channels, $bytes, Meaning::$class),)*
                }
            }
        }
    };
}

#[derive(Clone, Copy, PartialEq)]
enum Meaning {
    Fixed,
    Srgb,
    Float,
    Int,
    Uint,
    Depth,
    DepthStencil,
    /// For a packed format, the table gives the bytes of a whole texel.
    Packed,
    /// For a compressed format, the table gives the bytes of a block.
    Blocks,
    SrgbBlocks,
}

formats! {
    /// One channel of 8 bits, 0 to 1.
    R8 = R8, 1 x 1, Fixed;
    /// Two channels of 8 bits.
    Rg8 = RG8, 2 x 1, Fixed;
    /// Three channels of 8 bits.
    Rgb8 = RGB8, 3 x 1, Fixed;
    /// Four channels of 8 bits.
    Rgba8 = RGBA8, 4 x 1, Fixed;
    /// sRGB-encoded colour, read as linear light.
    Srgb8 = SRGB8, 3 x 1, Srgb;
    /// sRGB-encoded colour, read as linear light, with linear alpha.
    Srgba8 = SRGB8_ALPHA8, 4 x 1, Srgb;
    /// One channel of 16 bits, 0 to 1.
    R16 = R16, 1 x 2, Fixed;
    /// Two channels of 16 bits.
    Rg16 = RG16, 2 x 2, Fixed;
    /// Three channels of 16 bits.
    Rgb16 = RGB16, 3 x 2, Fixed;
    /// Four channels of 16 bits.
    Rgba16 = RGBA16, 4 x 2, Fixed;
    /// One half float.
    R16F = R16F, 1 x 2, Float;
    /// Two half floats.
    Rg16F = RG16F, 2 x 2, Float;
    /// Three half floats.
    Rgb16F = RGB16F, 3 x 2, Float;
    /// Four half floats.
    Rgba16F = RGBA16F, 4 x 2, Float;
    /// One float.
    R32F = R32F, 1 x 4, Float;
    /// Two floats.
    Rg32F = RG32F, 2 x 4, Float;
    /// Three floats.
    Rgb32F = RGB32F, 3 x 4, Float;
    /// Four floats.
    Rgba32F = RGBA32F, 4 x 4, Float;
    /// One `i8`.
    R8I = R8I, 1 x 1, Int;
    /// Four `i8`.
    Rgba8I = RGBA8I, 4 x 1, Int;
    /// One `i16`.
    R16I = R16I, 1 x 2, Int;
    /// Four `i16`.
    Rgba16I = RGBA16I, 4 x 2, Int;
    /// One `i32`.
    R32I = R32I, 1 x 4, Int;
    /// Two `i32`.
    Rg32I = RG32I, 2 x 4, Int;
    /// Four `i32`.
    Rgba32I = RGBA32I, 4 x 4, Int;
    /// One `u8`.
    R8Ui = R8UI, 1 x 1, Uint;
    /// Four `u8`.
    Rgba8Ui = RGBA8UI, 4 x 1, Uint;
    /// One `u16`.
    R16Ui = R16UI, 1 x 2, Uint;
    /// Four `u16`.
    Rgba16Ui = RGBA16UI, 4 x 2, Uint;
    /// One `u32`.
    R32Ui = R32UI, 1 x 4, Uint;
    /// Two `u32`.
    Rg32Ui = RG32UI, 2 x 4, Uint;
    /// Four `u32`.
    Rgba32Ui = RGBA32UI, 4 x 4, Uint;
    /// Depth in 16 bits.
    Depth16 = DEPTH_COMPONENT16, 1 x 2, Depth;
    /// Depth in 24 bits.
    Depth24 = DEPTH_COMPONENT24, 1 x 4, Depth;
    /// Depth as a float.
    Depth32F = DEPTH_COMPONENT32F, 1 x 4, Depth;
    /// Depth in 24 bits, and a stencil of 8.
    Depth24Stencil8 = DEPTH24_STENCIL8, 1 x 4, DepthStencil;
    /// Depth as a float, and a stencil of 8.
    Depth32FStencil8 = DEPTH32F_STENCIL8, 1 x 8, DepthStencil;
    /// Three floats with no sign in 32 bits: high dynamic range at half the size of `Rgba16F`.
    #[doc(alias = "GL_R11F_G11F_B10F")]
    Rg11B10F = R11F_G11F_B10F, 3 x 4, Packed;
    /// Colour of 10 bits a channel and alpha of 2, 0 to 1.
    #[doc(alias = "GL_RGB10_A2")]
    Rgb10A2 = RGB10_A2, 4 x 4, Packed;
    /// DXT1: colour and one bit of alpha, in blocks of 8 bytes.
    Bc1 = COMPRESSED_RGBA_S3TC_DXT1_EXT, 4 x 8, Blocks;
    /// `Bc1`, sRGB-encoded.
    Bc1Srgb = COMPRESSED_SRGB_ALPHA_S3TC_DXT1_EXT, 4 x 8, SrgbBlocks;
    /// DXT3: colour and sharp alpha, in blocks of 16 bytes.
    Bc2 = COMPRESSED_RGBA_S3TC_DXT3_EXT, 4 x 16, Blocks;
    /// `Bc2`, sRGB-encoded.
    Bc2Srgb = COMPRESSED_SRGB_ALPHA_S3TC_DXT3_EXT, 4 x 16, SrgbBlocks;
    /// DXT5: colour and smooth alpha, in blocks of 16 bytes.
    Bc3 = COMPRESSED_RGBA_S3TC_DXT5_EXT, 4 x 16, Blocks;
    /// `Bc3`, sRGB-encoded.
    Bc3Srgb = COMPRESSED_SRGB_ALPHA_S3TC_DXT5_EXT, 4 x 16, SrgbBlocks;
    /// RGTC1: one channel, in blocks of 8 bytes.
    Bc4 = COMPRESSED_RED_RGTC1, 1 x 8, Blocks;
    /// `Bc4`, −1 to 1.
    Bc4Signed = COMPRESSED_SIGNED_RED_RGTC1, 1 x 8, Blocks;
    /// RGTC2: two channels, in blocks of 16 bytes.
    Bc5 = COMPRESSED_RG_RGTC2, 2 x 16, Blocks;
    /// `Bc5`, −1 to 1.
    Bc5Signed = COMPRESSED_SIGNED_RG_RGTC2, 2 x 16, Blocks;
    /// BPTC: three half floats with no sign, in blocks of 16 bytes.
    Bc6H = COMPRESSED_RGB_BPTC_UNSIGNED_FLOAT, 3 x 16, Blocks;
    /// `Bc6H`, with signs.
    Bc6HSigned = COMPRESSED_RGB_BPTC_SIGNED_FLOAT, 3 x 16, Blocks;
    /// BPTC: colour and alpha, in blocks of 16 bytes.
    Bc7 = COMPRESSED_RGBA_BPTC_UNORM, 4 x 16, Blocks;
    /// `Bc7`, sRGB-encoded.
    Bc7Srgb = COMPRESSED_SRGB_ALPHA_BPTC_UNORM, 4 x 16, SrgbBlocks;
}

/// How pixels lie in the application's memory.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Packing {
    pub format: u32,
    pub kind: u32,
    /// The bytes of a pixel, or of a block.
    pub size: usize,
}

impl Packing {
    /// Whether it is of compressed blocks. Its format is then their internal format.
    pub fn is_blocks(self) -> bool {
        self.kind == glow::NONE
    }

    /// The same packing with blue first, if it has red, green and blue.
    pub fn reversed(self) -> Option<Packing> {
        let format = match self.format {
            glow::RGB => glow::BGR,
            glow::RGBA => glow::BGRA,
            glow::RGB_INTEGER => glow::BGR_INTEGER,
            glow::RGBA_INTEGER => glow::BGRA_INTEGER,
            _ => return None,
        };
        Some(Packing { format, ..self })
    }
}

impl Format {
    pub(super) fn from_gl(code: u32) -> Option<Format> {
        Self::ALL.iter().copied().find(|f| f.code() == code)
    }

    /// The nearest colour format to a foreign one, from what GL tells about any texture or
    /// attachment: the type of its components, the bits of red, the channels and the encoding.
    pub(super) fn nearest(component: u32, bits: i32, channels: usize, srgb: bool) -> Format {
        let meaning = match component {
            _ if srgb => Meaning::Srgb,
            glow::FLOAT | glow::SIGNED_NORMALIZED => Meaning::Float,
            glow::INT => Meaning::Int,
            glow::UNSIGNED_INT => Meaning::Uint,
            _ => Meaning::Fixed,
        };
        let holds = |format: &Format| {
            let (_, has, bytes, is) = format.describe();
            is == meaning && has >= channels && bytes as i32 * 8 >= bits
        };
        (Self::ALL.iter().copied().find(holds)).unwrap_or(Format::Rgba32F)
    }

    /// The internal format of a colour buffer with these bits in red, green, blue and alpha, where
    /// the nearest format's is another.
    pub(super) fn unusual_code(component: u32, bits: [i32; 4]) -> Option<u32> {
        use glow::*;
        Some(match (component, bits) {
            (FLOAT, [11, 11, 10, 0]) => R11F_G11F_B10F,
            (UNSIGNED_NORMALIZED, [10, 10, 10, 2]) => RGB10_A2,
            (UNSIGNED_NORMALIZED, [10, 10, 10, 0]) => RGB10,
            (UNSIGNED_NORMALIZED, [5, 6, 5, 0]) => RGB565,
            (UNSIGNED_NORMALIZED, [5, 5, 5, 1]) => RGB5_A1,
            (UNSIGNED_NORMALIZED, [5, 5, 5, 0]) => RGB5,
            (UNSIGNED_NORMALIZED, [4, 4, 4, 4]) => RGBA4,
            (UNSIGNED_INT, [10, 10, 10, 2]) => RGB10_A2UI,
            (UNSIGNED_INT, [8, 8, 0, 0]) => RG8UI,
            (UNSIGNED_INT, [16, 16, 0, 0]) => RG16UI,
            (INT, [8, 8, 0, 0]) => RG8I,
            (INT, [16, 16, 0, 0]) => RG16I,
            (SIGNED_NORMALIZED, [8, 0, 0, 0]) => R8_SNORM,
            (SIGNED_NORMALIZED, [8, 8, 0, 0]) => RG8_SNORM,
            (SIGNED_NORMALIZED, [8, 8, 8, 8]) => RGBA8_SNORM,
            (SIGNED_NORMALIZED, [16, 0, 0, 0]) => R16_SNORM,
            (SIGNED_NORMALIZED, [16, 16, 0, 0]) => RG16_SNORM,
            (SIGNED_NORMALIZED, [16, 16, 16, 16]) => RGBA16_SNORM,
            _ => return Option::None,
        })
    }

    pub(super) fn code(self) -> u32 {
        self.describe().0
    }

    /// The channels of a texel. Depth counts as one.
    pub fn channels(self) -> usize {
        self.describe().1
    }

    /// Whether the colour is stored sRGB-encoded.
    pub fn is_srgb(self) -> bool {
        matches!(self.describe().3, Meaning::Srgb | Meaning::SrgbBlocks)
    }

    /// The bytes of a texel, or of a block.
    pub(crate) fn size(self) -> usize {
        match self.describe() {
            (_, _, bytes, Meaning::Packed | Meaning::Blocks | Meaning::SrgbBlocks) => bytes,
            (_, channels, bytes, _) => channels * bytes,
        }
    }

    pub(crate) fn is_compressed(self) -> bool {
        matches!(self.describe().3, Meaning::Blocks | Meaning::SrgbBlocks)
    }

    /// What a context must have to store it.
    pub(super) fn features(self) -> &'static [Feature] {
        use Format::*;
        match self {
            Bc1 | Bc2 | Bc3 => &[Feature::S3tc],
            Bc1Srgb | Bc2Srgb | Bc3Srgb => &[Feature::S3tc, Feature::S3tcSrgb],
            Bc6H | Bc6HSigned | Bc7 | Bc7Srgb => &[Feature::Bptc],
            _ => &[],
        }
    }

    /// Whether GL can make its mipmaps.
    pub(super) fn is_averaged(self) -> bool {
        self.scalar() == Scalar::Float && !self.is_depth() && !self.is_compressed()
    }

    /// The least and the largest value of a channel.
    pub(super) fn range(self) -> (f64, f64) {
        const HALF: f64 = 65504.0;
        let (_, _, bytes, meaning) = self.describe();
        let values = 256_f64.powi(bytes as i32);
        match (self, meaning) {
            (_, Meaning::Int) => (-values / 2.0, values / 2.0 - 1.0),
            (_, Meaning::Uint) => (0.0, values - 1.0),
            (Format::Bc4Signed | Format::Bc5Signed, _) => (-1.0, 1.0),
            (Format::Rg11B10F, _) => (0.0, 64512.0),
            (Format::Bc6H, _) => (0.0, HALF),
            (Format::Bc6HSigned, _) => (-HALF, HALF),
            (_, Meaning::Float) if bytes == 2 => (-HALF, HALF),
            (Format::Depth32F | Format::Depth32FStencil8, _) | (_, Meaning::Float) => {
                (f64::NEG_INFINITY, f64::INFINITY)
            }
            _ => (0.0, 1.0),
        }
    }

    pub(crate) fn is_depth(self) -> bool {
        matches!(self.describe().3, Meaning::Depth | Meaning::DepthStencil)
    }

    pub(super) fn has_stencil(self) -> bool {
        self.describe().3 == Meaning::DepthStencil
    }

    /// Whether a buffer texture can have it.
    pub(super) fn suits_buffers(self) -> bool {
        use Meaning::*;
        let (_, channels, _, meaning) = self.describe();
        matches!(meaning, Fixed | Float | Int | Uint) && (channels != 3 || self == Format::Rgb32F)
    }

    /// What a shader reads from it.
    pub(super) fn scalar(self) -> Scalar {
        match self.describe().3 {
            Meaning::Int => Scalar::Int,
            Meaning::Uint => Scalar::Uint,
            _ => Scalar::Float,
        }
    }

    /// Some packing that GL takes with this format, for when no data goes with it.
    pub(super) fn any_packing(self) -> Result<Packing> {
        match self.scalar() {
            Scalar::Int => self.packing::<i32>(self.channels()),
            _ => self.packing::<u32>(self.channels()),
        }
    }

    /// The packing in which texels go out and come back unchanged.
    pub(super) fn exact_packing(self) -> Packing {
        let (code, channels, bytes, meaning) = self.describe();
        let by_size = |kinds: [u32; 3]| kinds[bytes.ilog2() as usize];
        let unsigned = [
            glow::UNSIGNED_BYTE,
            glow::UNSIGNED_SHORT,
            glow::UNSIGNED_INT,
        ];
        let kind = match (self, meaning) {
            (Format::Rg11B10F, _) => glow::UNSIGNED_INT_10F_11F_11F_REV,
            (Format::Rgb10A2, _) => glow::UNSIGNED_INT_2_10_10_10_REV,
            (Format::Depth24Stencil8, _) => glow::UNSIGNED_INT_24_8,
            (Format::Depth32FStencil8, _) => glow::FLOAT_32_UNSIGNED_INT_24_8_REV,
            (Format::Depth32F, _) => glow::FLOAT,
            (_, Meaning::Blocks | Meaning::SrgbBlocks) => glow::NONE,
            (_, Meaning::Float) => by_size([glow::NONE, glow::HALF_FLOAT, glow::FLOAT]),
            (_, Meaning::Int) => by_size([glow::BYTE, glow::SHORT, glow::INT]),
            _ => by_size(unsigned),
        };
        let format = match meaning {
            Meaning::Blocks | Meaning::SrgbBlocks => code,
            Meaning::DepthStencil => glow::DEPTH_STENCIL,
            _ => self.pixel_format(channels),
        };
        let size = self.size();
        Packing { format, kind, size }
    }

    fn pixel_format(self, channels: usize) -> u32 {
        #[rustfmt::skip]
        let formats = match self.describe().3 {
            Meaning::Depth | Meaning::DepthStencil => return glow::DEPTH_COMPONENT,
            Meaning::Int | Meaning::Uint => [glow::RED_INTEGER, glow::RG_INTEGER, glow::RGB_INTEGER, glow::RGBA_INTEGER],
            _ => [glow::RED, glow::RG, glow::RGB, glow::RGBA],
        };
        formats[channels - 1]
    }

    /// How `channels` of this format lie in a slice of `T`.
    pub(super) fn packing<T: Data>(self, channels: usize) -> Result<Packing> {
        use Number::*;
        let (allowed, hint): (&[Number], _) = match self.scalar() {
            Scalar::Int => (&[I8, I16, I32], "i8, i16 or i32"),
            Scalar::Uint => (&[U8, U16, U32], "u8, u16 or u32"),
            _ => (&[U8, U16, U32, F32], "u8, u16 or f32"),
        };
        let Some((number, _)) = T::LAYOUT.number().filter(|n| allowed.contains(&n.0)) else {
            bail!(
                TypeMismatch,
                "{self:?} pixels are made of {hint}, not {}",
                T::LAYOUT
            );
        };
        let size = channels * number.size();
        if ![number.size(), size].contains(&size_of::<T>()) {
            bail!(
                TypeMismatch,
                "these pixels have {channels} channels, so `{}` is not one; use `{1}` or `[{1}; {channels}]`",
                T::LAYOUT,
                number.describe().0
            );
        }
        let (format, kind) = match self.has_stencil() && number == U32 {
            true => (glow::DEPTH_STENCIL, glow::UNSIGNED_INT_24_8),
            false => (self.pixel_format(channels), number.gl_type()),
        };
        Ok(Packing { format, kind, size })
    }
}

//! How texels are stored.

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
        /// but that of `Depth24Stencil8` is written as `u32`, the stencil in the low byte.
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
}

/// How pixels lie in the application's memory.
#[derive(Clone, Copy)]
pub(crate) struct Packing {
    pub format: u32,
    pub kind: u32,
    /// The bytes of a pixel.
    pub size: usize,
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

    pub(super) fn code(self) -> u32 {
        self.describe().0
    }

    /// The channels of a texel. Depth counts as one.
    pub fn channels(self) -> usize {
        self.describe().1
    }

    /// Whether the colour is stored sRGB-encoded.
    pub fn is_srgb(self) -> bool {
        self.describe().3 == Meaning::Srgb
    }

    pub(super) fn size(self) -> usize {
        self.channels() * self.describe().2
    }

    pub(super) fn is_depth(self) -> bool {
        matches!(self.describe().3, Meaning::Depth | Meaning::DepthStencil)
    }

    pub(super) fn has_stencil(self) -> bool {
        self.describe().3 == Meaning::DepthStencil
    }

    /// Whether GL can address its texels one by one, as images and buffer textures do.
    pub(super) fn is_addressable(self) -> bool {
        self.channels() != 3 && !self.is_srgb() && !self.is_depth()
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
        let (format, kind) = match self.describe().3 {
            Meaning::DepthStencil if number == U32 => {
                (glow::DEPTH_STENCIL, glow::UNSIGNED_INT_24_8)
            }
            Meaning::Depth | Meaning::DepthStencil => (glow::DEPTH_COMPONENT, number.gl_type()),
            Meaning::Int | Meaning::Uint => {
                let formats = [
                    glow::RED_INTEGER,
                    glow::RG_INTEGER,
                    glow::RGB_INTEGER,
                    glow::RGBA_INTEGER,
                ];
                (formats[channels - 1], number.gl_type())
            }
            _ => {
                let formats = [glow::RED, glow::RG, glow::RGB, glow::RGBA];
                (formats[channels - 1], number.gl_type())
            }
        };
        Ok(Packing { format, kind, size })
    }
}

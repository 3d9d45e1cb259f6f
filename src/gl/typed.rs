//! Formats as types, so that the Rust compiler checks texels, attachments and samplers.
//!
//! A [`TypedTexture`] or a [`TypedFramebuffer`] names one of the formats here. It derefs to the plain
//! object, whose format is known only at run time, and `typed` leads back.
//!
//! ```
//! use glowline::typed::{R8, Rgba32F};
//! use glowline::{Context, Format, Framebuffer, TypedTexture};
//!
//! let gl = Context::headless()?;
//! let ramp = TypedTexture::<Rgba32F>::with_data(&gl, [2, 1], &[[0.0; 4], [1.0; 4]])?;
//! assert_eq!(ramp.read()?[1], [1.0; 4]);
//!
//! let mask = Framebuffer::new(&gl, [2, 1], Format::R8)?.typed::<R8>()?;
//! mask.clear([0.2; 4])?;
//! assert_eq!(mask.read()?, [51, 51]);
//! # Ok::<(), glowline::Error>(())
//! ```

use std::ops::{Deref, DerefMut};

use super::data::Layout;
pub use super::framebuffer::{ColorAttachment, DepthAttachment, Target};
pub use super::open_buffer::OpenBuffer;
pub use super::texture::Sampler;
use super::{Data, Format, sealed};
#[cfg(doc)]
use super::{TypedFramebuffer, TypedTexture};

/// One of the formats in this module or, for a framebuffer with several outputs, a tuple of them. The trait
/// is sealed.
pub trait Formats: sealed::Formats {}

/// A single format that is known to the Rust compiler: one of the types in this module.
pub trait Known: Formats {
    /// The same format as a value.
    const FORMAT: Format = Self::ALL[0];
}

/// A format that holds colours, rather than depth.
#[diagnostic::on_unimplemented(message = "`{Self}` is no format of colours")]
pub trait Color: Known {}

/// A format whose texels are written and read as `T`.
#[diagnostic::on_unimplemented(
    message = "a texel of `{Self}` is not a `{T}`",
    label = "the kind of number and the count of channels must be the format's own",
    note = "to have GL convert them, use the plain texture or framebuffer: `(*texture).write(…)`"
)]
pub trait Stores<T>: Known {}

/// A format that a shader sees as `S`: `f32`, `i32`, `u32` or, for depth, [`Shadow`] too.
#[diagnostic::on_unimplemented(
    message = "a shader does not see `{Self}` as `{S}`",
    note = "`sampler2D` and `vec4` go with floats, `isampler2D` and `ivec4` with the formats that end in \
            `I`, `usampler2D` and `uvec4` with those in `Ui`, and `sampler2DShadow` with depth"
)]
pub trait Gives<S>: Known {}

/// What a shadow sampler reads: the result of comparing with a depth.
#[derive(Clone, Copy, Debug)]
pub enum Shadow {}

macro_rules! formats {
    (@one $name:ident, $texel:ty, $sample:ty, $class:path) => {
        #[doc = concat!("[`Format::", stringify!($name), "`], whose texels are `", stringify!($texel), "`.")]
        #[derive(Clone, Copy, Debug)]
        pub enum $name {}

        impl sealed::Formats for $name {
            const ALL: &'static [Format] = &[Format::$name];
        }
        impl Formats for $name {}
        impl Known for $name {}
        impl Stores<$texel> for $name {}
        impl Gives<$sample> for $name {}
        impl $class for $name {}
    };
    ($($class:path, $sample:ty => $($name:ident $texel:ty),+;)+) => {
        $($(formats!(@one $name, $texel, $sample, $class);)+)+
    };
}

formats! {
    Color, f32 => R8 u8, Rg8 [u8; 2], Rgb8 [u8; 3], Rgba8 [u8; 4], Srgb8 [u8; 3], Srgba8 [u8; 4];
    Color, f32 => R16 u16, Rg16 [u16; 2], Rgb16 [u16; 3], Rgba16 [u16; 4], Rgb10A2 [u16; 4];
    Color, f32 => R16F f32, Rg16F [f32; 2], Rgb16F [f32; 3], Rgba16F [f32; 4], Rg11B10F [f32; 3];
    Color, f32 => R32F f32, Rg32F [f32; 2], Rgb32F [f32; 3], Rgba32F [f32; 4];
    Color, i32 => R8I i8, Rgba8I [i8; 4], R16I i16, Rgba16I [i16; 4];
    Color, i32 => R32I i32, Rg32I [i32; 2], Rgba32I [i32; 4];
    Color, u32 => R8Ui u8, Rgba8Ui [u8; 4], R16Ui u16, Rgba16Ui [u16; 4];
    Color, u32 => R32Ui u32, Rg32Ui [u32; 2], Rgba32Ui [u32; 4];
    Gives<Shadow>, f32 => Depth16 u16, Depth24 f32, Depth32F f32;
    Gives<Shadow>, f32 => Depth24Stencil8 u32, Depth32FStencil8 u32;
}

/// A member of a block with `N` words of padding after it, as `std140` and `std430` ask for. Make
/// one with `.into()`, and an array of them with `.map(Padded::new)`. It derefs to the member.
#[derive(Clone, Copy, Debug)]
#[repr(C)]
pub struct Padded<T, const N: usize>(pub T, [u32; N]);

impl<T, const N: usize> Padded<T, N> {
    const SIZE: usize = {
        assert!(
            size_of::<Self>() == size_of::<T>() + 4 * N,
            "Rust would add padding of its own"
        );
        size_of::<Self>()
    };

    /// The value with zeroes after it.
    pub const fn new(value: T) -> Self {
        let _ = Self::SIZE;
        Self(value, [0; N])
    }
}

impl<T, const N: usize> From<T> for Padded<T, N> {
    fn from(value: T) -> Self {
        Self::new(value)
    }
}

impl<T, const N: usize> Deref for Padded<T, N> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.0
    }
}

impl<T, const N: usize> DerefMut for Padded<T, N> {
    fn deref_mut(&mut self) -> &mut T {
        &mut self.0
    }
}

/// The padding is left out, as a shader may leave anything there.
impl<T: PartialEq, const N: usize> PartialEq for Padded<T, N> {
    fn eq(&self, other: &Self) -> bool {
        self.0 == other.0
    }
}

// SAFETY: both fields are `Data`, and a program in which they would have a gap does not build, as `new`
// and `LAYOUT` both assert the size.
unsafe impl<T: Data, const N: usize> Data for Padded<T, N> {
    const LAYOUT: Layout = Layout::Padded(&T::LAYOUT, Self::SIZE);
}

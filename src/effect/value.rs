//! What can be given to a parameter from Rust.

use super::video_frame::VideoFrame;
use crate::assets::Picture;
use crate::gl::kind::Kind;
use crate::gl::{Sampled, Texture, TypedTexture};

/// A value for [`Effect::set`](super::Effect::set), which converts its argument to this: `bool`, `i32`,
/// `u32`, `f32` and `f64`, arrays and slices of them, a reference to a texture of any kind, to a
/// [`VideoFrame`] or to a [`Picture`], and a [`Sampled`] all convert.
/// So do glam's vectors and matrices, with the feature `glam`.
///
/// A matrix goes column by column. An array of more than 16 numbers is better given as a slice,
/// which is not copied.
#[derive(Clone, Debug)]
pub struct Value<'a>(pub(super) Given<'a>);

#[derive(Clone, Debug)]
pub(super) enum Given<'a> {
    Numbers(Numbers<'a>),
    Texture(Sampled),
    Frame(&'a VideoFrame),
    Picture(&'a Picture),
}

#[derive(Clone, Debug)]
pub(super) enum Numbers<'a> {
    Few([f64; 16], usize),
    Many(Vec<f64>),
    Bools(&'a [bool]),
    Ints(&'a [i32]),
    Uints(&'a [u32]),
    Floats(&'a [f32]),
    Doubles(&'a [f64]),
}

impl Numbers<'_> {
    fn owned(count: usize, numbers: impl Iterator<Item = f64>) -> Self {
        let mut few = [0.0; 16];
        if count > few.len() {
            return Self::Many(numbers.collect());
        }
        few.iter_mut()
            .zip(numbers)
            .for_each(|(place, number)| *place = number);
        Self::Few(few, count)
    }

    pub fn iter(&self) -> impl ExactSizeIterator<Item = f64> + Clone {
        let count = match self {
            Self::Few(_, count) => *count,
            Self::Many(all) => all.len(),
            Self::Bools(all) => all.len(),
            Self::Ints(all) => all.len(),
            Self::Uints(all) => all.len(),
            Self::Floats(all) => all.len(),
            Self::Doubles(all) => all.len(),
        };
        (0..count).map(move |i| match self {
            Self::Few(all, _) => all[i],
            Self::Many(all) => all[i],
            Self::Bools(all) => all[i].into(),
            Self::Ints(all) => all[i].into(),
            Self::Uints(all) => all[i].into(),
            Self::Floats(all) => all[i].into(),
            Self::Doubles(all) => all[i],
        })
    }
}

macro_rules! numbers {
    ($($number:ty: $slice:ident),*) => {$(
        impl From<$number> for Value<'_> {
            fn from(number: $number) -> Self {
                [number].into()
            }
        }

        impl<const N: usize> From<[$number; N]> for Value<'_> {
            fn from(numbers: [$number; N]) -> Self {
                Self(Given::Numbers(Numbers::owned(N, numbers.into_iter().map(f64::from))))
            }
        }

        impl<const N: usize, const M: usize> From<[[$number; N]; M]> for Value<'_> {
            fn from(numbers: [[$number; N]; M]) -> Self {
                Self(Given::Numbers(Numbers::owned(N * M, numbers.into_iter().flatten().map(f64::from))))
            }
        }

        impl<'a> From<&'a [$number]> for Value<'a> {
            fn from(numbers: &'a [$number]) -> Self {
                Self(Given::Numbers(Numbers::$slice(numbers)))
            }
        }

        impl<'a> From<&'a Vec<$number>> for Value<'a> {
            fn from(numbers: &'a Vec<$number>) -> Self {
                numbers.as_slice().into()
            }
        }
    )*};
}

numbers!(bool: Bools, i32: Ints, u32: Uints, f32: Floats, f64: Doubles);

#[cfg(feature = "glam")]
macro_rules! glam_types {
    ($to_array:ident: $($name:ident)*) => {$(
        impl From<glam::$name> for Value<'_> {
            fn from(value: glam::$name) -> Self {
                value.$to_array().into()
            }
        }
    )*};
}

#[cfg(feature = "glam")]
glam_types!(to_array: Vec2 Vec3 Vec4 IVec2 IVec3 IVec4 UVec2 UVec3 UVec4 DVec2 DVec3 DVec4);
#[cfg(feature = "glam")]
glam_types!(to_cols_array: Mat2 Mat3 Mat4 DMat2 DMat3 DMat4);

impl<K: Kind> From<&Texture<K>> for Value<'_> {
    fn from(texture: &Texture<K>) -> Self {
        Self(Given::Texture(texture.into()))
    }
}

impl<F, K> From<&TypedTexture<F, K>> for Value<'_> {
    fn from(texture: &TypedTexture<F, K>) -> Self {
        Self(Given::Texture(texture.into()))
    }
}

impl From<Sampled> for Value<'_> {
    fn from(texture: Sampled) -> Self {
        Self(Given::Texture(texture))
    }
}

impl<'a> From<&'a VideoFrame> for Value<'a> {
    fn from(frame: &'a VideoFrame) -> Self {
        Self(Given::Frame(frame))
    }
}

impl<'a> From<&'a Picture> for Value<'a> {
    fn from(picture: &'a Picture) -> Self {
        Self(Given::Picture(picture))
    }
}

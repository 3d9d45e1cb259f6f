//! The Rust types that uniforms take.

use crate::gl::glsl_type::Form;
use crate::gl::{Data, GlslType, Scalar};

/// A Rust value that a uniform takes. The trait is sealed.
///
/// | GLSL | Rust |
/// | --- | --- |
/// | `bool`, `int`, `uint`, `float`, `double` | `bool`, `i32`, `u32`, `f32`, `f64` |
/// | `vec3`, `ivec2`, `dvec4`… | `[f32; 3]`, `[i32; 2]`, `[f64; 4]`…, or glam's vectors |
/// | `mat4`, `mat2x3`, `dmat3`… | arrays of columns: `[[f32; 4]; 4]`, `[[f32; 3]; 2]`, `[[f64; 3]; 3]`…, or glam's matrices |
///
/// A literal such as `0.5` is an `f64` to Rust, so `float` and `double` uniforms take each other's
/// values in [`Program::set`](crate::Program::set). glam's types are those of its version 0.34.
pub trait UniformValue: Sealed {}

pub trait Sealed: Copy {
    const TYPE: GlslType;
    /// As glUniform takes it.
    type Stored: Data;
    fn store(self) -> Self::Stored;
}

macro_rules! uniform_value {
    ($rust:ty, $scalar:ident, $columns:expr, $rows:expr, $stored:ty, $store:expr) => {
        impl UniformValue for $rust {}

        impl Sealed for $rust {
            const TYPE: GlslType = GlslType(Form::Value(Scalar::$scalar, $columns, $rows));
            type Stored = $stored;

            #[inline]
            fn store(self) -> $stored {
                $store(self)
            }
        }
    };
    ($rust:ty, $scalar:ident, $columns:expr, $rows:expr) => {
        uniform_value!(
            $rust,
            $scalar,
            $columns,
            $rows,
            $rust,
            std::convert::identity
        );
    };
}

macro_rules! vectors {
    ($($rows:literal)*) => {$(
        uniform_value!([bool; $rows], Bool, 1, $rows, [i32; $rows], |v: Self| v.map(i32::from));
        uniform_value!([i32; $rows], Int, 1, $rows);
        uniform_value!([u32; $rows], Uint, 1, $rows);
        uniform_value!([f32; $rows], Float, 1, $rows);
        uniform_value!([f64; $rows], Double, 1, $rows);
        matrices!($rows, 2 3 4);
    )*};
}

macro_rules! matrices {
    ($rows:literal, $($columns:literal)*) => {$(
        uniform_value!([[f32; $rows]; $columns], Float, $columns, $rows);
        uniform_value!([[f64; $rows]; $columns], Double, $columns, $rows);
    )*};
}

uniform_value!(bool, Bool, 1, 1, i32, i32::from);
uniform_value!(i32, Int, 1, 1);
uniform_value!(u32, Uint, 1, 1);
uniform_value!(f32, Float, 1, 1);
uniform_value!(f64, Double, 1, 1);
vectors!(2 3 4);

#[cfg(feature = "glam")]
macro_rules! glam_types {
    ($($name:ident: $scalar:ident $columns:literal x $rows:literal as $array:ty;)*) => {$(
        uniform_value!(glam::$name, $scalar, $columns, $rows);

        const _: () = assert!(size_of::<glam::$name>() == size_of::<$array>());

        // SAFETY: glam keeps these types' numbers in order, and the size leaves no room for padding.
        unsafe impl Data for glam::$name {
            const LAYOUT: crate::gl::data::Layout = <$array>::LAYOUT;
        }
    )*};
}

#[cfg(feature = "glam")]
glam_types! {
    Vec2: Float 1 x 2 as [f32; 2];
    Vec3: Float 1 x 3 as [f32; 3];
    Vec4: Float 1 x 4 as [f32; 4];
    IVec2: Int 1 x 2 as [i32; 2];
    IVec3: Int 1 x 3 as [i32; 3];
    IVec4: Int 1 x 4 as [i32; 4];
    UVec2: Uint 1 x 2 as [u32; 2];
    UVec3: Uint 1 x 3 as [u32; 3];
    UVec4: Uint 1 x 4 as [u32; 4];
    DVec2: Double 1 x 2 as [f64; 2];
    DVec3: Double 1 x 3 as [f64; 3];
    DVec4: Double 1 x 4 as [f64; 4];
    Mat2: Float 2 x 2 as [[f32; 2]; 2];
    Mat3: Float 3 x 3 as [[f32; 3]; 3];
    Mat4: Float 4 x 4 as [[f32; 4]; 4];
    DMat2: Double 2 x 2 as [[f64; 2]; 2];
    DMat3: Double 3 x 3 as [[f64; 3]; 3];
    DMat4: Double 4 x 4 as [[f64; 4]; 4];
}

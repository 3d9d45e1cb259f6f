//! The Rust types that uniforms take.

#[cfg(any(feature = "glam", feature = "mint"))]
use crate::gl::Data;
use crate::gl::glsl_type::TypeClass;
use crate::gl::sealed::{Value, Values};
use crate::gl::{GlslType, Scalar};

/// A Rust value that a uniform takes. The trait is sealed.
///
/// | GLSL | Rust |
/// | --- | --- |
/// | `bool`, `int`, `uint`, `float`, `double` | `bool`, `i32`, `u32`, `f32`, `f64` |
/// | `vec3`, `ivec2`, `dvec4`… | `[f32; 3]`, `[i32; 2]`, `[f64; 4]`…, or glam's vectors |
/// | `mat4`, `mat2x3`, `dmat3`… | arrays of columns: `[[f32; 4]; 4]`, `[[f32; 3]; 2]`, `[[f64; 3]; 3]`…, or glam's matrices |
/// | `float[8]`, `vec3[2]`… | arrays of the above: `[f32; 8]`, `[[f32; 3]; 2]`… |
///
/// A reference to one does too, and so do mint's vectors, points and matrices with the feature
/// `mint`. More than four plain numbers also fill a matrix, column by column.
///
/// A literal such as `0.5` is an `f64` to Rust, so `float` and `double` uniforms take each other's
/// values in [`Program::set`](crate::Program::set). glam's types are those of its version 0.34.
pub trait UniformValue: Value {}

/// What a Rust value can be in GLSL.
#[derive(Clone, Copy)]
#[allow(unnameable_types, reason = "only sealed traits show it")]
pub struct TypeInfo {
    /// The value is `count` values of this type.
    pub(super) whole: GlslType,
    pub(super) count: usize,
    /// It may also be an array of this type: `[f32; 3]` is a `vec3`, or three `float`s.
    pub(super) part: GlslType,
    /// Whether a short array of it is a vector or a matrix.
    nests: bool,
}

impl TypeInfo {
    const fn one(scalar: Scalar, columns: u8, rows: u8) -> TypeInfo {
        let whole = GlslType(TypeClass::Numeric(scalar, columns, rows));
        TypeInfo {
            whole,
            count: 1,
            part: whole,
            nests: columns * rows == 1,
        }
    }

    const fn list(self, len: usize) -> TypeInfo {
        TypeInfo {
            count: self.count * len,
            part: self.whole,
            nests: false,
            ..self
        }
    }

    const fn array(self, len: usize) -> TypeInfo {
        let whole = match (self.nests, len, self.whole.0) {
            (true, 2..=4, TypeClass::Numeric(scalar, 1, 1)) => {
                TypeClass::Numeric(scalar, 1, len as u8)
            }
            (
                true,
                2..=4,
                TypeClass::Numeric(scalar @ (Scalar::Float | Scalar::Double), 1, rows),
            ) => TypeClass::Numeric(scalar, len as u8, rows),
            _ => return self.list(len),
        };
        TypeInfo {
            whole: GlslType(whole),
            part: self.whole,
            ..self
        }
    }
}

/// What [`Program::set`](crate::Program::set) takes: a [`UniformValue`], or a slice or `Vec` of them for an
/// array uniform. The trait is sealed.
pub trait UniformValues: Values {}

impl<T: UniformValue> UniformValues for T {}
impl<T: UniformValue> Values for T {
    type Item = T;

    #[inline]
    fn items(&self) -> &[T] {
        std::slice::from_ref(self)
    }

    #[inline]
    fn type_info(&self) -> TypeInfo {
        T::TYPE_INFO
    }
}

macro_rules! lists {
    ($($list:ty),*) => {$(
        impl<T: UniformValue> UniformValues for $list {}
        impl<T: UniformValue> Values for $list {
            type Item = T;

            fn items(&self) -> &[T] {
                self
            }

            fn type_info(&self) -> TypeInfo {
                T::TYPE_INFO.list(self.len())
            }
        }
    )*};
}

lists!(&[T], Vec<T>, &Vec<T>);

impl<T: UniformValue> UniformValue for &T {}

impl<T: Value> Value for &T {
    const TYPE_INFO: TypeInfo = T::TYPE_INFO;
    type Stored = T::Stored;

    #[inline]
    fn store(self) -> T::Stored {
        (*self).store()
    }
}

impl<T: UniformValue, const N: usize> UniformValue for [T; N] {}

impl<T: Value, const N: usize> Value for [T; N] {
    const TYPE_INFO: TypeInfo = T::TYPE_INFO.array(N);
    type Stored = [T::Stored; N];

    #[inline]
    fn store(self) -> Self::Stored {
        self.map(T::store)
    }
}

macro_rules! uniform_value {
    ($rust:ty, $scalar:ident, $columns:expr, $rows:expr, $stored:ty, $store:expr) => {
        impl UniformValue for $rust {}

        impl Value for $rust {
            const TYPE_INFO: TypeInfo = TypeInfo::one(Scalar::$scalar, $columns, $rows);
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

uniform_value!(bool, Bool, 1, 1, i32, i32::from);
uniform_value!(i32, Int, 1, 1);
uniform_value!(u32, Uint, 1, 1);
uniform_value!(f32, Float, 1, 1);
uniform_value!(f64, Double, 1, 1);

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

#[cfg(feature = "mint")]
macro_rules! mint_types {
    ($($name:ident $(or $by_rows:ident)?: $columns:literal x $rows:literal as $array:ty;)*) => {$(
        impl<T: UniformValue + Data> UniformValue for mint::$name<T> {}

        impl<T: Value + Data> Value for mint::$name<T> {
            const TYPE_INFO: TypeInfo = TypeInfo {
                part: <$array>::TYPE_INFO.whole,
                nests: false,
                ..<$array>::TYPE_INFO
            };
            type Stored = <$array as Value>::Stored;

            #[inline]
            fn store(self) -> Self::Stored {
                <$array>::from(self).store()
            }
        }

        // SAFETY: mint's types are `repr(C)`, with nothing but these `T`s, in this order.
        unsafe impl<T: Data> Data for mint::$name<T> {
            const LAYOUT: crate::gl::data::Layout = {
                assert!(size_of::<Self>() == $columns * $rows * size_of::<T>());
                <$array>::LAYOUT
            };
        }

        $(
            impl<T: UniformValue + Data> UniformValue for mint::$by_rows<T> {}

            impl<T: Value + Data> Value for mint::$by_rows<T> {
                const TYPE_INFO: TypeInfo = mint::$name::<T>::TYPE_INFO;
                type Stored = <$array as Value>::Stored;

                fn store(self) -> Self::Stored {
                    mint::$name::from(self).store()
                }
            }
        )?
    )*};
}

// mint names a matrix by its rows and then its columns, and GLSL the other way round.
#[cfg(feature = "mint")]
mint_types! {
    Vector2: 1 x 2 as [T; 2];
    Vector3: 1 x 3 as [T; 3];
    Vector4: 1 x 4 as [T; 4];
    Point2: 1 x 2 as [T; 2];
    Point3: 1 x 3 as [T; 3];
    ColumnMatrix2 or RowMatrix2: 2 x 2 as [[T; 2]; 2];
    ColumnMatrix2x3 or RowMatrix2x3: 3 x 2 as [[T; 2]; 3];
    ColumnMatrix2x4 or RowMatrix2x4: 4 x 2 as [[T; 2]; 4];
    ColumnMatrix3x2 or RowMatrix3x2: 2 x 3 as [[T; 3]; 2];
    ColumnMatrix3 or RowMatrix3: 3 x 3 as [[T; 3]; 3];
    ColumnMatrix3x4 or RowMatrix3x4: 4 x 3 as [[T; 3]; 4];
    ColumnMatrix4x2 or RowMatrix4x2: 2 x 4 as [[T; 4]; 2];
    ColumnMatrix4x3 or RowMatrix4x3: 3 x 4 as [[T; 4]; 3];
    ColumnMatrix4 or RowMatrix4: 4 x 4 as [[T; 4]; 4];
}

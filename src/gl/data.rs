//! Rust values that can be handed to the GPU as bytes, and how they are laid out.

use super::context::no_memory;
use crate::Result;

/// A type that can go in a [`Buffer`](crate::Buffer) or a texture: numbers, arrays of them,
/// [`Normalized`] integers, glam's vectors and matrices, and structs declared with
/// [`layout!`](crate::layout).
///
/// # Safety
///
/// Only glowline and its macro implement this. The type has no padding, every bit pattern is a
/// value of it, and its layout is described truly.
pub unsafe trait Data: Copy + 'static {
    #[doc(hidden)]
    const LAYOUT: Layout;
}

#[doc(hidden)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Number {
    U8,
    I8,
    U16,
    I16,
    U32,
    I32,
    F32,
    F64,
}

#[doc(hidden)]
#[derive(Clone, Copy, Debug)]
pub enum Layout {
    Number(Number),
    Normalized(&'static Layout),
    /// A value, and its size with the padding after it.
    Padded(&'static Layout, usize),
    Array(&'static Layout, usize),
    Struct(&'static str, &'static [Field], usize),
}

#[doc(hidden)]
#[derive(Debug)]
pub struct Field {
    pub name: &'static str,
    pub offset: usize,
    pub layout: Layout,
}

impl Field {
    /// `read` proves that `S` has a field of the type `T`. A value could be coerced, and a pointer
    /// cannot.
    pub const fn of<S, T: Data>(
        name: &'static str,
        offset: usize,
        _read: fn(&S) -> *const T,
    ) -> Field {
        let layout = T::LAYOUT;
        Field {
            name,
            offset,
            layout,
        }
    }
}

impl Number {
    /// The Rust name, the size in bytes and the GL type.
    pub(super) const fn describe(self) -> (&'static str, usize, u32) {
        match self {
            Number::U8 => ("u8", 1, glow::UNSIGNED_BYTE),
            Number::I8 => ("i8", 1, glow::BYTE),
            Number::U16 => ("u16", 2, glow::UNSIGNED_SHORT),
            Number::I16 => ("i16", 2, glow::SHORT),
            Number::U32 => ("u32", 4, glow::UNSIGNED_INT),
            Number::I32 => ("i32", 4, glow::INT),
            Number::F32 => ("f32", 4, glow::FLOAT),
            Number::F64 => ("f64", 8, glow::DOUBLE),
        }
    }

    pub(super) const fn size(self) -> usize {
        self.describe().1
    }

    pub(super) fn gl_type(self) -> u32 {
        self.describe().2
    }
}

impl Layout {
    /// The layout of a struct that has exactly these fields.
    pub const fn of<S>(name: &'static str, fields: &'static [Field]) -> Layout {
        let (mut filled, mut index) = (0, 0);
        while index < fields.len() {
            filled += fields[index].layout.size();
            index += 1;
        }
        assert!(
            filled == size_of::<S>(),
            "this struct has gaps between or after its fields: reorder them, or add padding fields",
        );
        Layout::Struct(name, fields, filled)
    }

    pub(super) const fn size(&self) -> usize {
        match *self {
            Layout::Number(number) => number.size(),
            Layout::Normalized(inner) => inner.size(),
            Layout::Array(element, length) => element.size() * length,
            Layout::Padded(_, size) | Layout::Struct(_, _, size) => size,
        }
    }

    pub(super) fn unpadded(self) -> Layout {
        match self {
            Layout::Padded(inner, _) => *inner,
            other => other,
        }
    }

    /// The one kind of number that it is made of, and whether that is normalised.
    pub(super) fn number(&self) -> Option<(Number, bool)> {
        match *self {
            Layout::Number(number) => Some((number, false)),
            Layout::Normalized(inner) => Some((inner.number()?.0, true)),
            Layout::Padded(element, _) | Layout::Array(element, _) => element.number(),
            Layout::Struct(_, fields, _) => {
                let first = fields.first()?.layout.number()?;
                (fields.iter().all(|f| f.layout.number() == Some(first))).then_some(first)
            }
        }
    }
}

impl std::fmt::Display for Layout {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Layout::Number(number) => f.write_str(number.describe().0),
            Layout::Normalized(inner) => write!(f, "Normalized<{inner}>"),
            Layout::Padded(inner, _) => write!(f, "Padded<{inner}>"),
            Layout::Array(element, length) => write!(f, "[{element}; {length}]"),
            Layout::Struct(name, ..) => f.write_str(name),
        }
    }
}

/// The item with this GLSL name, or else one that differs only in case and underscores, so that a
/// Rust `vertex_temp` serves a GLSL `VertexTemp`.
pub(super) fn find_named<'a, T>(items: &'a [T], glsl: &str, name: fn(&T) -> &str) -> Option<&'a T> {
    fn letters(name: &str) -> impl Iterator<Item = u8> {
        let name = name.strip_prefix("r#").unwrap_or(name).bytes();
        name.filter(|&c| c != b'_').map(|c| c.to_ascii_lowercase())
    }
    (items.iter().find(|item| name(item) == glsl))
        .or_else(|| items.iter().find(|i| letters(name(i)).eq(letters(glsl))))
}

/// Integers that a vertex shader reads as floats: 0 to 1 if unsigned, −1 to 1 if signed.
/// `Normalized([255_u8, 0, 0, 255])` is a red `vec4`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[repr(transparent)]
pub struct Normalized<T>(pub T);

// SAFETY: it is transparent.
unsafe impl<T: Data> Data for Normalized<T> {
    const LAYOUT: Layout = Layout::Normalized(&T::LAYOUT);
}

// SAFETY: an array has no padding of its own.
unsafe impl<T: Data, const N: usize> Data for [T; N] {
    const LAYOUT: Layout = Layout::Array(&T::LAYOUT, N);
}

macro_rules! numbers {
    ($($rust:ty => $number:ident),*) => {$(
        // SAFETY: every bit pattern is a number.
        unsafe impl Data for $rust {
            const LAYOUT: Layout = Layout::Number(Number::$number);
        }
    )*};
}

numbers!(u8 => U8, i8 => I8, u16 => U16, i16 => I16, u32 => U32, i32 => I32, f32 => F32, f64 => F64);

/// Declares structs that can be the vertices of a [`Mesh`](crate::Mesh), or fill a uniform or
/// storage block. They get `#[repr(C)]`, `Clone` and `Copy`.
///
/// A field stands for the attribute or block member of its name, letter case and underscores aside.
/// Vectors are arrays, matrices are arrays of columns, and a block's `bool` is a `u32`. Fields that
/// the shader lacks are skipped, which is how padding is written.
///
/// ```
/// glowline::layout! {
///     struct Vertex {
///         position: [f32; 3],
///         color: glowline::Normalized<[u8; 4]>,
///     }
///
///     /// `struct Light { vec3 position; vec3 color; }` in std140.
///     #[derive(Debug, Default)]
///     pub struct Light {
///         pub position: [f32; 3],
///         pub _pad: f32,
///         pub color: [f32; 3],
///         pub _pad2: f32,
///     }
/// }
/// ```
///
/// Padding that the compiler would add is refused, since it would be uninitialised memory:
///
/// ```compile_fail,E0080
/// glowline::layout! { struct Gap { small: u8, large: f32 } }
/// ```
///
/// So is a field that not every bit pattern is a value of:
///
/// ```compile_fail,E0277
/// glowline::layout! { struct Flag { on: bool } }
/// ```
#[macro_export]
macro_rules! layout {
    ($(
        $(#[$attribute:meta])*
        $visibility:vis struct $name:ident {
            $($(#[doc = $doc:expr])* $field_visibility:vis $field:ident: $type:ty),+ $(,)?
        }
    )+) => {$(
        $(#[$attribute])*
        #[derive(Clone, Copy)]
        #[repr(C)]
        $visibility struct $name {
            $($(#[doc = $doc])* $field_visibility $field: $type),+
        }

        // An attribute can remove or rewrite the declaration above, and a crate can have another
        // `core`. So all is proved of the type that the name stands for, through our own paths.
        // The first pattern fails if there is another field, and the second if it is a union.
        const _: fn($name, $name) = |$name { $($field: _),+ }, $name { .. }| {};
        const _: $crate::__private::Layout = <$name as $crate::Data>::LAYOUT;

        // SAFETY: the patterns above show that these are all its fields, `Field::of` that each is
        // `Data`, and `Layout::of` that they leave no padding.
        unsafe impl $crate::Data for $name {
            const LAYOUT: $crate::__private::Layout = $crate::__private::Layout::of::<$name>(
                $crate::__private::stringify!($name),
                const {
                    &[$($crate::__private::Field::of::<$name, $type>(
                        $crate::__private::stringify!($field),
                        $crate::__private::offset_of!($name, $field),
                        |__glowline_value| &raw const __glowline_value.$field,
                    )),+]
                },
            );
        }
    )+};
}

/// The macro vouches for no type but one with the very fields that it was shown.
///
/// ```compile_fail,E0308
/// #[derive(Clone, Copy)]
/// struct S { x: &'static u8 }
/// glowline::layout! { #[cfg(any())] struct S { x: f64 } }
/// ```
///
/// ```compile_fail,E0025
/// #[derive(Clone, Copy)]
/// struct S { x: f64, hidden: &'static u8 }
/// glowline::layout! { #[cfg_attr(all(), cfg(any()))] struct S { x: f64, x: f64 } }
/// ```
///
/// ```compile_fail,E0784
/// #[derive(Clone, Copy)]
/// union S { x: f64, nothing: () }
/// glowline::layout! { #[cfg(any())] struct S { x: f64 } }
/// ```
///
/// ```compile_fail,E0308
/// trait Returns { type Output; }
/// impl<T> Returns for fn() -> T { type Output = T; }
/// #[derive(Clone, Copy)]
/// struct S { x: u8, never: <fn() -> ! as Returns>::Output }
/// glowline::layout! { #[cfg(any())] struct S { x: u8, never: [u8; 0] } }
/// ```
///
/// ```compile_fail,E0080
/// glowline::layout! { #[repr(align(16))] struct S { x: f32 } }
/// ```
///
/// ```compile_fail,E0080
/// extern crate self as core;
/// pub use std::{mem, stringify, stringify as assert};
/// glowline::layout! { struct Gap { small: u8, large: f32 } }
/// fn main() {}
/// ```
///
/// ```compile_fail,E0200
/// #[derive(Clone, Copy)]
/// struct S(&'static u8);
/// impl glowline::Data for S {
///     const LAYOUT: glowline::__private::Layout = <f64 as glowline::Data>::LAYOUT;
/// }
/// ```
#[cfg(doctest)]
struct Unsound;

#[inline]
pub(super) fn bytes<T: Data>(data: &[T]) -> &[u8] {
    // A generic type proves itself only where its layout is asked for.
    let _ = const { T::LAYOUT };
    // SAFETY: `Data` has no padding.
    unsafe { std::slice::from_raw_parts(data.as_ptr().cast(), size_of_val(data)) }
}

#[inline]
pub(super) fn bytes_mut<T: Data>(data: &mut [T]) -> &mut [u8] {
    let _ = const { T::LAYOUT };
    // SAFETY: `Data` has no padding, and any bytes make a value of it.
    unsafe { std::slice::from_raw_parts_mut(data.as_mut_ptr().cast(), size_of_val(data)) }
}

#[doc(hidden)]
pub fn zero<T: Data>() -> T {
    // SAFETY: any bytes make a value of `Data`.
    unsafe { std::mem::zeroed() }
}

/// Allocates zeroed memory to read back into. With too little memory it fails, and does not abort.
pub(super) fn zeroes<T: Data>(length: usize) -> Result<Vec<T>> {
    let mut data = Vec::new();
    (data.try_reserve_exact(length)).map_err(|_| no_memory("the data to be read back"))?;
    if length > 0 {
        // SAFETY: the capacity is there, and zero bytes make a value of `Data`.
        unsafe {
            std::ptr::write_bytes(data.as_mut_ptr(), 0, length);
            data.set_len(length);
        }
    }
    Ok(data)
}

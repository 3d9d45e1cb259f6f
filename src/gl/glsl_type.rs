//! The types of GLSL, as reflection reports them.

use std::collections::HashMap;
use std::fmt;
use std::sync::LazyLock;

use super::texture::Shape;

/// What a GLSL value is made of, or what a sampler returns.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Scalar {
    /// `bool`
    Bool,
    /// `int`
    Int,
    /// `uint`
    Uint,
    /// `float`
    Float,
    /// `double`
    Double,
}

impl Scalar {
    /// The type's own name, and the letter that its vectors and samplers start with.
    fn names(self) -> (&'static str, &'static str) {
        match self {
            Scalar::Bool => ("bool", "b"),
            Scalar::Int => ("int", "i"),
            Scalar::Uint => ("uint", "u"),
            Scalar::Float => ("float", ""),
            Scalar::Double => ("double", "d"),
        }
    }

    pub(super) fn alone(self) -> GlslType {
        GlslType(TypeClass::Numeric(self, 1, 1))
    }

    pub(super) fn vector(self) -> GlslType {
        GlslType(TypeClass::Numeric(self, 1, 4))
    }

    pub(super) fn size(self) -> usize {
        if self == Scalar::Double { 8 } else { 4 }
    }
}

/// A GLSL type that is neither an array nor a struct. It displays as its GLSL name.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct GlslType(pub(super) TypeClass);

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum TypeClass {
    /// A scalar, a vector or a matrix, with its columns and then its rows.
    Numeric(Scalar, u8, u8),
    /// The flag marks a shadow sampler.
    Sampler(Scalar, Shape, bool),
    Image(Scalar, Shape),
    AtomicCounter,
    /// A type from an extension.
    Other(u32),
}

#[rustfmt::skip]
const VECTORS: [(Scalar, [u32; 4]); 5] = [
    (Scalar::Bool, [glow::BOOL, glow::BOOL_VEC2, glow::BOOL_VEC3, glow::BOOL_VEC4]),
    (Scalar::Int, [glow::INT, glow::INT_VEC2, glow::INT_VEC3, glow::INT_VEC4]),
    (Scalar::Uint, [glow::UNSIGNED_INT, glow::UNSIGNED_INT_VEC2, glow::UNSIGNED_INT_VEC3, glow::UNSIGNED_INT_VEC4]),
    (Scalar::Float, [glow::FLOAT, glow::FLOAT_VEC2, glow::FLOAT_VEC3, glow::FLOAT_VEC4]),
    (Scalar::Double, [glow::DOUBLE, glow::DOUBLE_VEC2, glow::DOUBLE_VEC3, glow::DOUBLE_VEC4]),
];

/// Columns, rows, and the float and double types.
const MATRICES: [(u8, u8, u32, u32); 9] = [
    (2, 2, glow::FLOAT_MAT2, glow::DOUBLE_MAT2),
    (2, 3, glow::FLOAT_MAT2x3, glow::DOUBLE_MAT2x3),
    (2, 4, glow::FLOAT_MAT2x4, glow::DOUBLE_MAT2x4),
    (3, 2, glow::FLOAT_MAT3x2, glow::DOUBLE_MAT3x2),
    (3, 3, glow::FLOAT_MAT3, glow::DOUBLE_MAT3),
    (3, 4, glow::FLOAT_MAT3x4, glow::DOUBLE_MAT3x4),
    (4, 2, glow::FLOAT_MAT4x2, glow::DOUBLE_MAT4x2),
    (4, 3, glow::FLOAT_MAT4x3, glow::DOUBLE_MAT4x3),
    (4, 4, glow::FLOAT_MAT4, glow::DOUBLE_MAT4),
];

/// The float, int, uint and shadow samplers of each shape, in the order of `Shape::ALL`.
#[rustfmt::skip]
const SAMPLERS: [[u32; 4]; 11] = {
    use glow::*;
    [
        [SAMPLER_1D, INT_SAMPLER_1D, UNSIGNED_INT_SAMPLER_1D, SAMPLER_1D_SHADOW],
        [SAMPLER_2D, INT_SAMPLER_2D, UNSIGNED_INT_SAMPLER_2D, SAMPLER_2D_SHADOW],
        [SAMPLER_3D, INT_SAMPLER_3D, UNSIGNED_INT_SAMPLER_3D, NONE],
        [SAMPLER_2D_RECT, INT_SAMPLER_2D_RECT, UNSIGNED_INT_SAMPLER_2D_RECT, SAMPLER_2D_RECT_SHADOW],
        [SAMPLER_CUBE, INT_SAMPLER_CUBE, UNSIGNED_INT_SAMPLER_CUBE, SAMPLER_CUBE_SHADOW],
        [SAMPLER_BUFFER, INT_SAMPLER_BUFFER, UNSIGNED_INT_SAMPLER_BUFFER, NONE],
        [SAMPLER_1D_ARRAY, INT_SAMPLER_1D_ARRAY, UNSIGNED_INT_SAMPLER_1D_ARRAY, SAMPLER_1D_ARRAY_SHADOW],
        [SAMPLER_2D_ARRAY, INT_SAMPLER_2D_ARRAY, UNSIGNED_INT_SAMPLER_2D_ARRAY, SAMPLER_2D_ARRAY_SHADOW],
        [SAMPLER_CUBE_MAP_ARRAY, INT_SAMPLER_CUBE_MAP_ARRAY, UNSIGNED_INT_SAMPLER_CUBE_MAP_ARRAY, SAMPLER_CUBE_MAP_ARRAY_SHADOW],
        [SAMPLER_2D_MULTISAMPLE, INT_SAMPLER_2D_MULTISAMPLE, UNSIGNED_INT_SAMPLER_2D_MULTISAMPLE, NONE],
        [SAMPLER_2D_MULTISAMPLE_ARRAY, INT_SAMPLER_2D_MULTISAMPLE_ARRAY, UNSIGNED_INT_SAMPLER_2D_MULTISAMPLE_ARRAY, NONE],
    ]
};

/// Every type, with its GL enumerant.
fn all() -> impl Iterator<Item = (u32, TypeClass)> {
    const RETURNS: [Scalar; 4] = [Scalar::Float, Scalar::Int, Scalar::Uint, Scalar::Float];
    let vectors = VECTORS.into_iter().flat_map(|(scalar, codes)| {
        (codes.into_iter().zip(1..))
            .map(move |(code, rows)| (code, TypeClass::Numeric(scalar, 1, rows)))
    });
    let matrices = MATRICES.into_iter().flat_map(|(c, r, float, double)| {
        [(float, Scalar::Float), (double, Scalar::Double)]
            .map(|(code, s)| (code, TypeClass::Numeric(s, c, r)))
    });
    let samplers = Shape::ALL.into_iter().flat_map(|shape| {
        let codes = SAMPLERS[shape as usize];
        [0, 1, 2, 3].map(|i| (codes[i], TypeClass::Sampler(RETURNS[i], shape, i == 3)))
    });
    // Image types are numbered consecutively.
    let images = (RETURNS.into_iter().take(3))
        .flat_map(|scalar| Shape::ALL.map(|shape| TypeClass::Image(scalar, shape)));
    let counter = (glow::UNSIGNED_INT_ATOMIC_COUNTER, TypeClass::AtomicCounter);
    (vectors.chain(matrices).chain(samplers))
        .chain((glow::IMAGE_1D..).zip(images))
        .chain([counter])
        .filter(|&(code, _)| code != glow::NONE)
}

impl GlslType {
    /// Whether the core profile has it.
    #[cfg(feature = "effect")]
    pub(crate) fn is_known(self) -> bool {
        !matches!(self.0, TypeClass::Other(_))
    }

    pub(super) fn from_gl(code: u32) -> GlslType {
        let found = all().find(|entry| entry.0 == code);
        GlslType(found.map_or(TypeClass::Other(code), |entry| entry.1))
    }

    pub(crate) fn from_name(name: &str) -> Option<GlslType> {
        static NAMED: LazyLock<HashMap<String, GlslType>> = LazyLock::new(|| {
            let types = all().map(|(_, class)| GlslType(class));
            types.map(|one| (one.to_string(), one)).collect()
        });
        // `mat2x2` is another name for `mat2`.
        let is_square = ["2x2", "3x3", "4x4"].iter().any(|end| name.ends_with(end));
        let end = name.len() - if is_square { 2 } else { 0 };
        NAMED.get(&name[..end]).copied()
    }

    /// What a scalar, vector or matrix is made of. `None` for samplers and other opaque types.
    pub fn scalar(self) -> Option<Scalar> {
        match self.0 {
            TypeClass::Numeric(scalar, ..) => Some(scalar),
            _ => None,
        }
    }

    /// The columns of a matrix; otherwise 1.
    pub fn columns(self) -> usize {
        match self.0 {
            TypeClass::Numeric(_, columns, _) => columns.into(),
            _ => 1,
        }
    }

    /// The rows of a matrix or the components of a vector; otherwise 1.
    pub fn rows(self) -> usize {
        match self.0 {
            TypeClass::Numeric(.., rows) => rows.into(),
            _ => 1,
        }
    }

    /// Whether it is a sampler of any kind.
    pub fn is_sampler(self) -> bool {
        matches!(self.0, TypeClass::Sampler(..))
    }

    /// The numbers in one value.
    #[inline]
    pub(super) fn components(self) -> usize {
        self.columns() * self.rows()
    }

    /// The bytes of one tightly packed value. An opaque type's value is its unit, an int.
    pub(super) fn size(self) -> usize {
        self.scalar().map_or(4, Scalar::size) * self.components()
    }

    /// The Rust type that stands for it, or else the way to set it.
    pub(super) fn rust(self) -> String {
        let scalar = match self.0 {
            TypeClass::Numeric(Scalar::Bool, ..) => "bool",
            TypeClass::Numeric(Scalar::Int, ..) => "i32",
            TypeClass::Numeric(Scalar::Uint, ..) => "u32",
            TypeClass::Numeric(Scalar::Float, ..) => "f32",
            TypeClass::Numeric(Scalar::Double, ..) => "f64",
            TypeClass::Sampler(..) => return "set_texture".into(),
            TypeClass::Image(..) => return "set_image".into(),
            TypeClass::AtomicCounter => return "set_block".into(),
            TypeClass::Other(_) => return "with_glow".into(),
        };
        match (self.columns(), self.rows()) {
            (1, 1) => scalar.into(),
            (1, rows) => format!("[{scalar}; {rows}]"),
            (columns, rows) => format!("[[{scalar}; {rows}]; {columns}]"),
        }
    }
}

impl fmt::Display for GlslType {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0 {
            TypeClass::Numeric(s, 1, 1) => f.write_str(s.names().0),
            TypeClass::Numeric(s, 1, rows) => write!(f, "{}vec{rows}", s.names().1),
            TypeClass::Numeric(s, c, r) if c == r => write!(f, "{}mat{c}", s.names().1),
            TypeClass::Numeric(s, c, r) => write!(f, "{}mat{c}x{r}", s.names().1),
            TypeClass::Sampler(s, shape, shadow) => {
                let shadow = if shadow { "Shadow" } else { "" };
                write!(f, "{}sampler{}{shadow}", s.names().1, shape.suffix())
            }
            TypeClass::Image(s, shape) => write!(f, "{}image{}", s.names().1, shape.suffix()),
            TypeClass::AtomicCounter => f.write_str("atomic_uint"),
            TypeClass::Other(code) => write!(f, "type {code:#06x}"),
        }
    }
}

impl fmt::Debug for GlslType {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

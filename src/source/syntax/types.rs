//! GLSL types, as far as locations and matching need them.

use std::fmt;
use std::hash::{DefaultHasher, Hash, Hasher};

/// A type as declared.
#[derive(Clone, Debug)]
pub(in crate::source) struct Type {
    pub name: String,
    pub shape: Shape,
    /// The array lengths, outermost first. `None` is one that is left out or not known.
    pub lengths: Vec<Option<u32>>,
}

#[derive(Clone, Debug, PartialEq, Hash)]
pub(in crate::source) enum Shape {
    /// A scalar, vector or matrix. `scalar` is the letter before `vec`, with `f` for float.
    Numeric {
        scalar: char,
        rows: u32,
        columns: u32,
    },
    /// A struct, with the locations that one takes and a hash of its members' types.
    Struct { locations: u32, members: u64 },
    /// A sampler, a type of an extension, or one that macros hide.
    Other,
}

impl Shape {
    pub fn of(name: &str) -> Self {
        let size = |digit: u8| u32::from(digit - b'0');
        let (scalar, rest) = match name {
            "float" | "int" | "uint" | "bool" | "double" => {
                return Self::Numeric {
                    scalar: char::from(name.as_bytes()[0]),
                    rows: 1,
                    columns: 1,
                };
            }
            _ if name.starts_with(['i', 'u', 'b', 'd']) => {
                (char::from(name.as_bytes()[0]), &name[1..])
            }
            _ => ('f', name),
        };
        let (rows, columns) = match (scalar, rest.as_bytes()) {
            (_, &[b'v', b'e', b'c', rows @ b'2'..=b'4']) => (size(rows), 1),
            ('f' | 'd', &[b'm', b'a', b't', both @ b'2'..=b'4']) => (size(both), size(both)),
            (
                'f' | 'd',
                &[
                    b'm',
                    b'a',
                    b't',
                    columns @ b'2'..=b'4',
                    b'x',
                    rows @ b'2'..=b'4',
                ],
            ) => (size(rows), size(columns)),
            _ => return Self::Other,
        };
        Self::Numeric {
            scalar,
            rows,
            columns,
        }
    }

    pub fn of_struct(members: impl Iterator<Item = Type>) -> Self {
        let (mut locations, mut hasher) = (0_u32, DefaultHasher::new());
        for member in members {
            let Some(sum) = member
                .locations()
                .and_then(|own| locations.checked_add(own))
            else {
                return Self::Other;
            };
            locations = sum;
            (&member.shape, &member.lengths).hash(&mut hasher);
        }
        Self::Struct {
            locations,
            members: hasher.finish(),
        }
    }
}

impl Type {
    /// How many elements it has; 1 if it is no array.
    pub fn elements(&self) -> Option<u32> {
        self.lengths
            .iter()
            .try_fold(1_u32, |count, length| count.checked_mul((*length)?))
    }

    /// How many of a location's four components one column takes. Over four, it runs into the next location.
    pub fn components(&self) -> u32 {
        match self.shape {
            Shape::Numeric {
                scalar: 'd', rows, ..
            } => 2 * rows,
            Shape::Numeric { rows, .. } => rows,
            _ => 4,
        }
    }

    /// How many locations it takes between two stages.
    pub fn locations(&self) -> Option<u32> {
        let each = match self.shape {
            Shape::Numeric { columns, .. } => columns * self.components().div_ceil(4),
            Shape::Struct { locations, .. } => locations,
            Shape::Other => return None,
        };
        each.checked_mul(self.elements()?)
    }

    /// Whether it is a scalar or vector like `other`, with no more components.
    pub fn is_part_of(&self, other: &Self) -> bool {
        let vector = |ty: &Self| match ty.shape {
            Shape::Numeric {
                scalar,
                rows,
                columns: 1,
            } => Some((scalar, rows)),
            _ => None,
        };
        self.lengths == other.lengths
            && vector(self)
                .zip(vector(other))
                .is_some_and(|(a, b)| a.0 == b.0 && a.1 <= b.1)
    }

    /// Whether the two are known not to be the same.
    pub fn differs_from(&self, other: &Self) -> bool {
        let mut lengths = self.lengths.iter().zip(&other.lengths);
        self.shape != Shape::Other
            && other.shape != Shape::Other
            && (self.shape != other.shape
                || self.lengths.len() != other.lengths.len()
                || lengths.any(|pair| matches!(pair, (Some(a), Some(b)) if a != b)))
    }
}

impl fmt::Display for Type {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.name)?;
        self.lengths.iter().try_for_each(|length| match length {
            Some(length) => write!(f, "[{length}]"),
            None => f.write_str("[]"),
        })
    }
}

//! GLSL types, as far as locations and matching need them.

use std::fmt;
use std::hash::{DefaultHasher, Hash, Hasher};

/// A scalar, vector or matrix type.
#[derive(Clone, Copy, Debug, PartialEq, Hash)]
pub(in crate::source) struct Numeric {
    /// The letter before `vec`, with `f` for float.
    pub scalar: char,
    pub rows: u32,
    pub columns: u32,
}

impl Numeric {
    /// The type of this name, or `None` if the name is of any other type.
    pub fn of(name: &str) -> Option<Self> {
        let size = |digit: &str| matches!(digit, "2" | "3" | "4").then(|| digit.parse().ok())?;
        let (scalar, rest) = match name.chars().next()? {
            letter @ ('i' | 'u' | 'b' | 'd') => (letter, &name[1..]),
            _ => ('f', name),
        };
        let (rows, columns) = match rest.split_at_checked(3) {
            _ if matches!(name, "float" | "int" | "uint" | "bool" | "double") => (1, 1),
            Some(("vec", rows)) => (size(rows)?, 1),
            Some(("mat", sizes)) if matches!(scalar, 'f' | 'd') => {
                let (columns, rows) = sizes.split_once('x').unwrap_or((sizes, sizes));
                (size(rows)?, size(columns)?)
            }
            _ => return None,
        };
        Some(Self {
            scalar,
            rows,
            columns,
        })
    }

    /// The scalar or vector type of this name. A matrix gives `None`.
    pub fn vector(name: &str) -> Option<Self> {
        Self::of(name).filter(|ty| ty.columns == 1)
    }

    /// Whether its components are floats or doubles.
    pub fn is_real(self) -> bool {
        matches!(self.scalar, 'f' | 'd')
    }
}

/// A type as declared.
#[derive(Clone, Debug)]
pub(in crate::source) struct Type {
    pub name: String,
    /// It is `None` for a sampler, a type of an extension, or one that macros hide.
    pub element: Option<Element>,
    /// The array lengths, outermost first. `None` is one that is left out or not known.
    pub lengths: Vec<Option<u32>>,
}

/// A type without its array lengths.
#[derive(Clone, Copy, Debug, PartialEq, Hash)]
pub(in crate::source) enum Element {
    Numeric(Numeric),
    /// The locations that one such struct takes, and a hash of its members' types.
    Struct(u32, u64),
}

impl Element {
    pub fn of_struct(members: impl Iterator<Item = Type>) -> Option<Self> {
        let (mut locations, mut hasher) = (0_u32, DefaultHasher::new());
        for member in members {
            locations = locations.checked_add(member.locations()?)?;
            (member.element, &member.lengths).hash(&mut hasher);
        }
        Some(Self::Struct(locations, hasher.finish()))
    }
}

impl Type {
    pub fn numeric(&self) -> Option<Numeric> {
        match self.element? {
            Element::Numeric(numeric) => Some(numeric),
            Element::Struct(..) => None,
        }
    }

    /// How many elements it has; 1 if it is no array.
    pub fn elements(&self) -> Option<u32> {
        self.lengths
            .iter()
            .try_fold(1_u32, |count, length| count.checked_mul((*length)?))
    }

    /// How many of a location's four components one column takes. Over four, it runs into the next location.
    pub fn components(&self) -> u32 {
        let width = |ty: Numeric| ty.rows * if ty.scalar == 'd' { 2 } else { 1 };
        self.numeric().map_or(4, width)
    }

    /// How many locations it takes between two stages.
    pub fn locations(&self) -> Option<u32> {
        let each = match self.element? {
            Element::Numeric(ty) => ty.columns * self.components().div_ceil(4),
            Element::Struct(locations, _) => locations,
        };
        each.checked_mul(self.elements()?)
    }

    /// Whether it is a scalar or vector like `other`, with no more components.
    pub fn is_part_of(&self, other: &Self) -> bool {
        let vectors = Numeric::vector(&self.name).zip(Numeric::vector(&other.name));
        self.lengths == other.lengths
            && vectors.is_some_and(|(a, b)| a.scalar == b.scalar && a.rows <= b.rows)
    }

    /// Whether the two are known not to be the same.
    pub fn differs_from(&self, other: &Self) -> bool {
        let mut lengths = self.lengths.iter().zip(&other.lengths);
        self.element.is_some()
            && other.element.is_some()
            && (self.element != other.element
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

//! Where the members of a block lie under the rules `std140` and `std430`, which section 7.6.2.2 of the
//! OpenGL 4.6 specification gives.

use super::signature::{Member, Shape};
use crate::source::{Node, Storage, Tree};

/// The rules that hold for a member.
#[derive(Clone, Copy, Default)]
pub(super) struct Rules {
    pub is_std430: bool,
    pub is_row_major: bool,
    /// Whether the specification fixes them, and they are not the driver's to choose.
    pub is_fixed: bool,
}

impl Rules {
    /// Each declaration of uniforms or of a block, with its rules. One that declares nothing, as
    /// `layout(std430) buffer;` does, sets the defaults for those after it.
    pub fn of_declarations(tree: &Tree) -> impl Iterator<Item = (Node<'_>, Self)> {
        let [mut of_uniforms, mut of_buffers] = [Self::default(); 2];
        tree.declarations().filter_map(move |declaration| {
            let default = match declaration.storage()? {
                Storage::Uniform if !declaration.has("subroutine") => &mut of_uniforms,
                Storage::Buffer => &mut of_buffers,
                _ => return None,
            };
            let rules = default.with(declaration.layout_items().map(Node::text));
            if declaration.specifier().is_none() {
                *default = rules;
            }
            Some((declaration, rules))
        })
    }

    /// The rules once these keys of a layout are taken into account. Those of `shared` and `packed`
    /// are the driver's own, and are taken to be `std140`.
    pub fn with<'a>(mut self, keys: impl Iterator<Item = &'a str>) -> Self {
        for key in keys.map(str::to_ascii_lowercase) {
            match &*key {
                "std140" | "std430" | "shared" | "packed" => {
                    (self.is_std430, self.is_fixed) = (key == "std430", key.starts_with("std"));
                }
                "row_major" | "column_major" => self.is_row_major = key == "row_major",
                _ => {}
            }
        }
        self
    }

    /// The alignment of an array or a struct whose parts have this one.
    fn raised(self, alignment: u64) -> u64 {
        if self.is_std430 {
            alignment
        } else {
            alignment.max(16)
        }
    }

    pub fn alignment(self, shape: &Shape) -> u64 {
        match shape {
            Shape::Numbers { scalar, rows, .. } => {
                scalar_size(*scalar) * u64::from(rows.next_power_of_two())
            }
            Shape::Array { element, .. } => self.raised(self.alignment(element)),
            Shape::Struct { members, .. } => self.of_members(members),
            _ => 4,
        }
    }

    fn of_members(self, members: &[Member]) -> u64 {
        let alignments = members.iter().map(|one| self.alignment(&one.shape));
        self.raised(alignments.max().unwrap_or(4))
    }

    pub fn array(self, element: Shape, len: Option<u32>) -> Shape {
        let stride = element
            .size()
            .next_multiple_of(self.raised(self.alignment(&element)));
        let element = Box::new(element);
        Shape::Array {
            element,
            len,
            stride,
        }
    }

    /// A matrix lies as an array of its columns, or of its rows.
    pub fn numbers(self, scalar: char, columns: u32, rows: u32) -> Shape {
        let vector = |rows: u32| Shape::Numbers {
            scalar,
            columns: 1,
            rows,
        };
        match (columns, self.is_row_major) {
            (1, _) => vector(rows),
            (_, false) => self.array(vector(rows), Some(columns)),
            (_, true) => self.array(vector(columns), Some(rows)),
        }
    }

    /// The size of a struct whose members have their offsets.
    pub fn size_of(self, members: &[Member]) -> u64 {
        let end = members
            .last()
            .map_or(0, |last| last.offset + last.shape.size());
        end.next_multiple_of(self.of_members(members))
    }
}

fn scalar_size(scalar: char) -> u64 {
    if scalar == 'd' { 8 } else { 4 }
}

/// No buffer is this large, and sums of such sizes cannot overflow.
pub(super) const TOO_LARGE: u64 = 1 << 31;

impl Shape {
    /// The bytes that it takes in a block. An open array takes none.
    pub fn size(&self) -> u64 {
        match self {
            Self::Numbers {
                scalar,
                columns,
                rows,
            } => scalar_size(*scalar) * u64::from(columns * rows),
            Self::Array { len, stride, .. } => stride
                .saturating_mul(len.unwrap_or(0).into())
                .min(TOO_LARGE),
            Self::Struct { size, .. } | Self::Block { size, .. } => (*size).min(TOO_LARGE),
            Self::Opaque(_) => 0,
        }
    }
}

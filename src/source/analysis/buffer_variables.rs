//! The members of a storage block, as section 7.3.1.1 of the OpenGL 4.6 specification lists them. A
//! driver need list only those that the program uses.

use super::block_layout::Rules;
use super::signature::{MAX_MEMBERS, Member, Reader, Shape};
use crate::source::{Expanded, Node, Storage};

/// A scalar, vector or matrix, or an array of them.
pub(crate) struct BufferVariable {
    /// The path from the block, with no index for the array that it is itself.
    pub name: String,
    pub type_name: String,
    /// It is 0 if the buffer decides.
    pub len: Option<usize>,
    pub offset: usize,
    pub array_stride: usize,
    pub matrix_stride: usize,
    pub row_major: bool,
    /// The length and stride of the outermost array of structs or arrays, whose first element it is in.
    pub outer: Option<(usize, usize)>,
}

impl Expanded {
    /// The variables of the storage block of this name, if the text alone tells them. `shared` and
    /// `packed` are taken for `std140`.
    pub(crate) fn buffer_variables(&self, name: &str) -> Option<Vec<BufferVariable>> {
        let mut rules = Rules::default();
        let buffers = self.tree().declarations();
        for declaration in buffers.filter(|one| one.storage() == Some(Storage::Buffer)) {
            let own = rules.with(declaration.layout_items().map(Node::text));
            match declaration.block() {
                None => rules = own,
                Some(block) if block.text() == name => {
                    let parts = block.members().chain([declaration]);
                    parts.into_iter().all(Node::is_certain).then_some(())?;
                    let mut reader = Reader {
                        shader: self,
                        left: &mut { MAX_MEMBERS },
                    };
                    let Ok(Shape::Block { members, .. }) = reader.aggregate(block, Some(own), 0)
                    else {
                        return None;
                    };
                    let mut all = Vec::new();
                    for member in &members {
                        let (name, at) = (member.name.clone(), member.offset);
                        list(&mut all, member, &member.shape, name, at, None)?;
                    }
                    return Some(all);
                }
                Some(_) => {}
            }
        }
        None
    }

    /// Whether the storage block of this name ends in an array whose length the buffer decides.
    pub(crate) fn has_open_block(&self, name: &str) -> bool {
        let buffers =
            (self.tree().declarations()).filter(|one| one.is_certain() && one.has("buffer"));
        let own = buffers
            .filter_map(Node::block)
            .filter(|one| one.text() == name);
        let mut lengths = own.filter_map(|block| block.members().last()?.lengths().next());
        lengths.any(|length| length.child(0).is_none())
    }
}

/// Adds the variables of `shape`, which is `member` or an element of it. It fails if they are too many.
fn list(
    all: &mut Vec<BufferVariable>,
    member: &Member,
    shape: &Shape,
    name: String,
    offset: u64,
    outer: Option<(usize, usize)>,
) -> Option<()> {
    // A matrix has the shape of an array of vectors.
    let matrix_stride = |shape: &Shape| match (shape, member.type_name.contains("mat")) {
        (Shape::Numbers { .. }, false) => Some(0),
        (
            Shape::Array {
                element, stride, ..
            },
            true,
        ) => matches!(**element, Shape::Numbers { .. }).then_some(*stride as usize),
        _ => None,
    };
    let (len, array_stride, matrix_stride) = match (shape, matrix_stride(shape)) {
        (_, Some(within)) => (None, 0, within),
        (
            Shape::Array {
                element,
                len,
                stride,
            },
            _,
        ) => {
            let (len, step) = (len.unwrap_or(0) as usize, *stride as usize);
            let Some(within) = matrix_stride(element) else {
                let is_outermost = name == member.name;
                let outer = is_outermost.then_some((len, step)).or(outer);
                return (0..if is_outermost { 1 } else { len as u64 }).try_for_each(|i| {
                    list(
                        all,
                        member,
                        element,
                        format!("{name}[{i}]"),
                        offset + i * stride,
                        outer,
                    )
                });
            };
            (Some(len), step, within)
        }
        (Shape::Struct { members, .. }, _) => {
            return members.iter().try_for_each(|part| {
                let (name, offset) = (format!("{name}.{}", part.name), offset + part.offset);
                list(all, part, &part.shape, name, offset, outer)
            });
        }
        _ => return None,
    };
    all.push(BufferVariable {
        name,
        type_name: member.type_name.clone(),
        len,
        offset: offset as usize,
        array_stride,
        matrix_stride,
        row_major: member.is_row_major && matrix_stride > 0,
        outer,
    });
    (all.len() <= MAX_MEMBERS).then_some(())
}

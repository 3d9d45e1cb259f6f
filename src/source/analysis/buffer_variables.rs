//! The members of a storage block, as section 7.3.1.1 of the OpenGL 4.6 specification lists them. A
//! driver need list only those that the program uses.

use super::block_layout::Rules;
use super::signature::{MAX_MEMBERS, Member, Reader, Shape};
use crate::source::{Expanded, Node};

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
    /// If it lies in an array of structs or of arrays, the length and stride of the outermost such
    /// array. Only the first element of that array is listed.
    pub outer: Option<(usize, usize)>,
}

impl Expanded {
    /// The variables of the storage block of this name, if the text alone tells them. `shared` and
    /// `packed` are taken for `std140`.
    pub(crate) fn buffer_variables(&self, name: &str) -> Option<Vec<BufferVariable>> {
        let (block, rules) = self.storage_blocks(name).next()?;
        block.parent().filter(|one| one.is_certain())?;
        block.members().all(Node::is_certain).then_some(())?;
        let (shader, left) = (self, &mut { MAX_MEMBERS });
        let shape = Reader { shader, left }.aggregate(block, Some(rules), 0);
        let Ok(Shape::Block { members, .. }) = shape else {
            return None;
        };
        let mut all = Vec::new();
        for member in &members {
            let (name, at) = (member.name.clone(), member.offset);
            list(&mut all, member, &member.shape, name, at, None)?;
        }
        Some(all)
    }

    /// Whether the storage block of this name ends in an array whose length the buffer decides.
    pub(crate) fn has_open_block(&self, name: &str) -> bool {
        let blocks = self.storage_blocks(name).map(|(block, _)| block);
        let sure = blocks.filter(|block| block.parent().is_some_and(Node::is_certain));
        let mut lengths = sure.filter_map(|block| block.members().last()?.lengths().next());
        lengths.any(|length| length.child(0).is_none())
    }

    fn storage_blocks(&self, name: &str) -> impl Iterator<Item = (Node<'_>, Rules)> {
        let buffers = Rules::of_declarations(self.tree()).filter(|one| one.0.has("buffer"));
        let blocks = buffers.filter_map(|(declaration, rules)| Some((declaration.block()?, rules)));
        blocks.filter(move |(block, _)| block.text() == name)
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
    let is_matrix = member.type_name.contains("mat");
    let matrix_stride = |shape: &Shape| match shape {
        Shape::Numbers { .. } => (!is_matrix).then_some(0),
        Shape::Array {
            element, stride, ..
        } if is_matrix => matches!(**element, Shape::Numbers { .. }).then_some(*stride as usize),
        _ => None,
    };
    let (len, array_stride, matrix_stride) = match shape {
        _ if let Some(within) = matrix_stride(shape) => (None, 0, within),
        Shape::Array {
            element,
            len,
            stride,
        } => {
            let (len, step) = (len.unwrap_or(0) as usize, *stride as usize);
            let Some(within) = matrix_stride(element) else {
                let is_outermost = name == member.name;
                let outer = is_outermost.then_some((len, step)).or(outer);
                return (0..if is_outermost { 1 } else { len as u64 }).try_for_each(|i| {
                    let (name, offset) = (format!("{name}[{i}]"), offset + i * stride);
                    list(all, member, element, name, offset, outer)
                });
            };
            (Some(len), step, within)
        }
        Shape::Struct { members, .. } => {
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

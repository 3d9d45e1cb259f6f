//! Checking a Rust type against the layout that the driver gave a block.

use super::{Block, BlockKind, BlockMember, Linked, root};
use crate::Result;
use crate::error::bail;
use crate::gl::Scalar;
use crate::gl::data::{Field, Layout, Number, find_named};

/// Fails with the first member that a buffer of `element`s gets wrong. Otherwise returns how many
/// bytes the members reach.
pub(super) fn check(program: &Linked, block: &Block, element: &'static Layout) -> Result<usize> {
    if block.kind() == BlockKind::AtomicCounters {
        if element.number() != Some((Number::U32, false)) {
            bail!(
                Layout,
                "the counter `{}` takes a buffer of u32, not of {element}",
                block.name()
            );
        }
        return Ok(block.size());
    }
    // A `PodData` shows no fields.
    if let &Layout::Struct(_, [], size) = element {
        let ends = block.members().iter().map(|one| one.offset() + extent(one));
        let reach = ends.max().unwrap_or(1);
        if size < reach && !block.is_open() && !block.size().is_multiple_of(size) {
            bail!(
                Layout,
                "the members of the block `{}` reach {reach} bytes, and a `{element}` has {size}; \
                 `Program::blocks` gives the offsets to pad to",
                block.name()
            );
        }
        return Ok(reach);
    }
    let roots: Vec<&str> = block.members().iter().map(|m| root(m.name())).collect();
    let is_whole = match *element {
        Layout::Struct(_, fields, _) => roots.iter().any(|root| field(fields, root).is_some()),
        _ => false,
    };
    // What the driver leaves out of a `shared` or `packed` block shows only as a gap.
    let has_gap = block.members().first().is_some_and(|one| one.offset() > 0);
    let has_one_member = !has_gap && roots.iter().all(|root| *root == roots[0]);
    if has_one_member && !is_whole {
        return check_members(block, element, true);
    }
    if let Some(reach) = as_numbers(program, block, element) {
        return Ok(reach);
    }
    // The struct of the block's one member may have a field of that member's name.
    check_members(block, element, false).or_else(|error| match has_one_member {
        true => check_members(block, element, true).map_err(|_| error),
        false => Err(error),
    })
}

/// Checks member by member. `element` stands for the whole block, or for its one member.
fn check_members(block: &Block, element: &'static Layout, is_member: bool) -> Result<usize> {
    let mut reach = 1;
    for member in block.members() {
        let path = member.name();
        let (layout, rest) = match &path[root(path).len()..] {
            _ if !is_member => (*element, path),
            "" if member.array_len().is_none() => (*element, ""),
            rest if rest.starts_with('.') => (*element, rest),
            // The buffer is the array, and its length is checked when it is bound.
            rest => (
                Layout::Array(element, i32::MAX as usize / element.size().max(1)),
                rest,
            ),
        };
        let check = LayoutCheck {
            block,
            member,
            element,
        };
        reach = reach.max(check.walk(layout, rest)?);
    }
    Ok(reach)
}

/// The bytes that the members reach, if a row of plain `element`s can fill them all.
fn as_numbers(program: &Linked, block: &Block, element: &Layout) -> Option<usize> {
    let mut inner = element;
    while let Layout::Array(item, _) = inner {
        inner = item;
    }
    let &Layout::Number(number) = inner else {
        return None;
    };
    let (mut reach, mut is_tight) = (0, true);
    for member in block.members() {
        let (glsl, len) = (member.glsl_type(), member.array_len().unwrap_or(1).max(1));
        let size = extent(member);
        is_tight &= member.offset() == reach && size == glsl.size() * len;
        reach = reach.max(member.offset() + size);
    }
    let fits = |member: &BlockMember| numbers(member).contains(&number);
    let misfit = block.members().iter().find(|member| !fits(member));
    // No struct can stand for a header and an array of any length, so any number that fits one member will
    // do.
    if !(block.is_open() && block.members().iter().any(fits)) {
        return (is_tight && misfit.is_none()).then_some(reach);
    }
    let name = block.name();
    if let Some(member) = misfit {
        let (member, glsl) = (member.name(), member.glsl_type());
        let message = format_args!(
            "`{member}` in the block `{name}` is a {glsl}, and gets the bits of `{element}`s"
        );
        program.warn_once(name, message);
    } else if !is_tight {
        let message = format_args!(
            "the block `{name}` has padding, which its buffer of `{element}` must have too; \
             `Program::blocks` gives the offsets"
        );
        program.warn_once(name, message);
    }
    Some(reach)
}

/// How many vectors one element of a member is stored as, and how many numbers each has.
fn stored_as(member: &BlockMember) -> (usize, usize) {
    let glsl = member.glsl_type();
    match member.row_major && glsl.columns() > 1 {
        true => (glsl.rows(), glsl.columns()),
        false => (glsl.columns(), glsl.rows()),
    }
}

/// The bytes from the first number of one element of a member to the end of its last.
fn element_size(member: &BlockMember) -> usize {
    let (vectors, _) = stored_as(member);
    (vectors - 1) * member.matrix_stride + member.glsl_type().size() / vectors
}

/// The bytes from a member's first number to the end of its last. An open array counts as one element.
fn extent(member: &BlockMember) -> usize {
    let len = member.array_len().unwrap_or(1).max(1);
    let (repeats, step) = member.outer.unwrap_or((1, 0));
    (len - 1) * member.array_stride + element_size(member) + repeats.saturating_sub(1) * step
}

/// The Rust numbers that a member can be made of.
fn numbers(member: &BlockMember) -> &'static [Number] {
    match member.glsl_type().scalar().unwrap_or(Scalar::Int) {
        Scalar::Bool => &[Number::U32, Number::I32],
        Scalar::Int => &[Number::I32],
        Scalar::Uint => &[Number::U32],
        Scalar::Float => &[Number::F32],
        Scalar::Double => &[Number::F64],
    }
}

fn field(fields: &'static [Field], name: &str) -> Option<&'static Field> {
    find_named(fields, name, |field| field.name)
}

struct LayoutCheck<'a> {
    block: &'a Block,
    member: &'a BlockMember,
    element: &'a Layout,
}

impl LayoutCheck<'_> {
    fn fail<T>(&self, problem: String) -> Result<T> {
        bail!(
            Layout,
            "`{}` does not fit the block `{}`: {problem}",
            self.element,
            self.block.name()
        )
    }

    /// Follows `path` down `layout`, checks what is there, and returns the offset of its end.
    fn walk(&self, mut layout: Layout, path: &str) -> Result<usize> {
        let (member, name) = (self.member, self.member.name());
        let (mut offset, mut outer, mut last_field) = (0, member.outer, name);
        // The innermost array that the path goes past the start of, with the index.
        let mut stepped: Option<(&Layout, usize)> = None;
        let mut rest_of_outer = 0;
        for step in path.split(['.', '[']).filter(|step| !step.is_empty()) {
            let index = step
                .strip_suffix(']')
                .and_then(|index| index.parse::<usize>().ok());
            match (layout.unpadded(), index) {
                (Layout::Array(element, len), Some(index)) => {
                    let needed = outer.map_or(0, |outer| outer.0).max(index + 1);
                    if needed > len {
                        return self.fail(format!(
                            "`{name}` needs {needed} elements, and Rust has {len}"
                        ));
                    }
                    if let Some((_, stride)) = outer.take() {
                        self.check_stride(element, stride)?;
                        rest_of_outer = (needed - 1 - index) * stride;
                    }
                    stepped = Some((element, index)).filter(|_| index > 0).or(stepped);
                    (layout, offset) = (*element, offset + index * element.size());
                }
                (Layout::Struct(owner, fields, _), None) => {
                    let Some(found) = field(fields, step) else {
                        let at = member.offset();
                        return self.fail(format!(
                            "`{owner}` has no field for `{name}`, at offset {at}"
                        ));
                    };
                    (layout, offset, last_field) =
                        (found.layout, offset + found.offset, found.name);
                }
                _ => return self.fail(format!("`{name}` has no counterpart in `{layout}`")),
            }
        }
        if offset != member.offset() {
            let (rust, glsl) = (offset, member.offset());
            // Members come in order, so with the first element right, the stride is what is wrong.
            let advice = match stepped {
                Some((element, index)) => advice(
                    rust / index,
                    glsl / index,
                    &format!("at the end of `{element}`"),
                ),
                None => advice(rust, glsl, &format!("before `{last_field}`")),
            };
            return self.fail(format!(
                "`{name}` is at offset {rust} in Rust and {glsl} in GLSL; {advice}"
            ));
        }
        if let Some(needed) = member.array_len() {
            let Layout::Array(element, len) = layout.unpadded() else {
                return self.fail(format!("`{name}` is an array, and Rust has `{layout}`"));
            };
            if len < needed {
                return self.fail(format!(
                    "`{name}` needs {needed} elements, and Rust has {len}"
                ));
            }
            self.check_stride(element, member.array_stride)?;
            (layout, offset) = (
                *element,
                offset + needed.saturating_sub(1) * member.array_stride,
            );
        }
        Ok(offset + self.check_type(layout)? + rest_of_outer)
    }

    fn check_stride(&self, element: &Layout, glsl: usize) -> Result<()> {
        let (name, rust) = (self.member.name(), element.size());
        if rust == glsl {
            return Ok(());
        }
        let advice = advice(rust, glsl, &format!("at the end of each `{element}`"));
        self.fail(format!(
            "the elements at `{name}` are {rust} bytes apart in Rust and {glsl} in GLSL; {advice}"
        ))
    }

    /// Returns the bytes that the shader reads. A vector may be longer in Rust, as padding.
    fn check_type(&self, layout: Layout) -> Result<usize> {
        let (member, glsl) = (self.member, self.member.glsl_type());
        let (name, scalar) = (member.name(), glsl.scalar().unwrap_or(Scalar::Int));
        let numbers = numbers(member);
        let (vectors, length) = stored_as(member);
        let (number, stride) = (numbers[0].describe().0, member.matrix_stride);
        let size = element_size(member);
        let made_right = layout
            .number()
            .is_some_and(|(number, _)| numbers.contains(&number));
        let shaped_right = match layout.unpadded() {
            _ if vectors == 1 => layout.size() >= size,
            Layout::Array(column, len) => column.size() == stride && len >= vectors,
            _ => false,
        };
        if made_right && shaped_right {
            return Ok(size);
        }
        let wanted = match (vectors, length) {
            (1, 1) => number.to_owned(),
            (1, _) => format!("[{number}; {length}]"),
            _ => format!("[[{number}; {}]; {vectors}]", stride / scalar.size()),
        };
        self.fail(format!(
            "`{name}` is a {glsl}, and Rust has `{layout}`; use `{wanted}`"
        ))
    }
}

fn advice(rust: usize, glsl: usize, place: &str) -> String {
    match glsl.checked_sub(rust) {
        Some(4) => format!("add 4 bytes of padding (`_pad: f32`) {place}"),
        Some(gap) => format!(
            "add {gap} bytes of padding (`_pad: [f32; {}]`) {place}",
            gap / 4
        ),
        None => format!(
            "remove {} bytes {place}, or put the fields in the block's order",
            rust - glsl
        ),
    }
}

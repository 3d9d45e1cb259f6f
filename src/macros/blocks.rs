//! The types of what lies in buffers: blocks and vertices.

use glowline::__private::{Member, Shape};

use crate::names::{self, Items};

/// A scalar, a vector, or a matrix by its columns.
pub fn numbers(scalar: char, columns: u32, rows: u32) -> String {
    let number = match scalar {
        'b' => "bool",
        'i' => "i32",
        'u' => "u32",
        'd' => "f64",
        _ => "f32",
    };
    let repeated = |part: String, count: u32| {
        if count > 1 {
            format!("[{part}; {count}]")
        } else {
            part
        }
    };
    repeated(repeated(number.to_owned(), rows), columns)
}

/// glam's type for a vector or a square matrix, if glam has one that can be a uniform.
pub fn glam_type(scalar: char, columns: u32, rows: u32) -> Option<String> {
    let prefix = match scalar {
        'f' => String::new(),
        _ => scalar.to_ascii_uppercase().into(),
    };
    let is_had = scalar != 'b' && rows > 1 && (columns == 1 || columns == rows);
    let kind = if columns == 1 { "Vec" } else { "Mat" };
    is_had.then(|| format!("::glowline::reexports::glam::{prefix}{kind}{rows}"))
}

pub fn is_numbers(shape: &Shape) -> bool {
    match shape {
        Shape::Array { element, .. } => is_numbers(element),
        _ => matches!(shape, Shape::Numbers { .. }),
    }
}

/// How Rust aligns the type of a shape.
fn alignment(shape: &Shape, is_glam: bool) -> u64 {
    match shape {
        Shape::Numbers { scalar: 'd', .. } => 8,
        Shape::Numbers { scalar, rows, .. } if is_glam && (*scalar, *rows) == ('f', 4) => 16,
        Shape::Array { element, .. } => alignment(element, is_glam),
        Shape::Struct { members, .. } | Shape::Block { members, .. } => widest(members, is_glam),
        _ => 4,
    }
}

/// How Rust aligns a struct of these members.
fn widest(members: &[Member], is_glam: bool) -> u64 {
    let all = members.iter().map(|one| alignment(&one.shape, is_glam));
    all.max().unwrap_or(4)
}

/// The Rust type of a shape, padded to exactly `size` bytes. The shape is that of `member`, or of its elements.
fn padded(items: &mut Items, member: &Member, shape: &Shape, size: u64, is_glam: bool) -> String {
    let plain = match shape {
        &Shape::Numbers {
            scalar,
            columns,
            rows,
        } => (glam_type(scalar, columns, rows).filter(|_| is_glam))
            .unwrap_or_else(|| numbers(if scalar == 'b' { 'u' } else { scalar }, columns, rows)),
        // In a block, a matrix is an array of vectors.
        Shape::Array { element, .. }
            if is_glam && member.is_plain_mat4() && matches!(**element, Shape::Numbers { .. }) =>
        {
            "::glowline::reexports::glam::Mat4".to_owned()
        }
        Shape::Array {
            element,
            len,
            stride,
        } => {
            // Attributes have no stride of their own.
            let element = padded(items, member, element, element.size().max(*stride), is_glam);
            format!("[{element}; {}]", len.unwrap_or(0))
        }
        Shape::Struct { name, members, .. } => {
            structure(items, name, members, shape.size(), is_glam)
        }
        Shape::Block { .. } | Shape::Opaque(_) => return "()".to_owned(),
    };
    match (size - shape.size()) / 4 {
        0 => plain,
        words => format!("::glowline::typed::Padded<{plain}, {words}>"),
    }
}

/// A struct of `size` bytes, with each member at its offset.
fn structure(
    items: &mut Items,
    glsl: &str,
    members: &[Member],
    size: u64,
    is_glam: bool,
) -> String {
    let filler = |at: u64, bytes: u64| match bytes / 4 {
        0 => String::new(),
        words => format!("#[doc = \"Padding.\"] pub _padding_at_{at}: [u32; {words}],"),
    };
    let mut body = filler(0, members.first().map_or(size, |first| first.offset));
    for (index, (member, field)) in names::fields(members).into_iter().enumerate() {
        let room = members.get(index + 1).map_or(size, |next| next.offset) - member.offset;
        let odd = room % alignment(&member.shape, is_glam);
        let rust = padded(items, member, &member.shape, room - odd, is_glam);
        body += &format!("{} pub {field}: {rust},", names::doc(member));
        body += &filler(member.offset + room - odd, odd);
    }
    items.add(glsl, &body, |name| {
        declare(name, &format!("`{glsl}`, as it lies in a buffer."), &body)
    })
}

fn declare(name: &str, doc: &str, body: &str) -> String {
    format!(
        "::glowline::layout! {{ #[doc = {doc:?}] #[derive(Debug, PartialEq)] pub struct {name} {{ {body} }} }}
        /// All its numbers are zero.
        impl ::core::default::Default for {name} {{
            fn default() -> Self {{ ::glowline::__private::zero() }}
        }}"
    )
}

/// The type of a block's buffer, and what leads from there to a plain `Buffer`.
pub fn buffer(
    items: &mut Items,
    glsl: &str,
    members: &[Member],
    size: u64,
    is_glam: bool,
) -> (String, &'static str) {
    let plain = |rust: String| (format!("::glowline::Buffer<{rust}>"), "");
    let (last, element, stride, head) = if let Some((last, head)) = members.split_last()
        && let Shape::Array {
            element,
            len: None,
            stride,
        } = &last.shape
    {
        (last, element, *stride, head)
    } else {
        return plain(structure(items, glsl, members, size, is_glam));
    };
    let (element, offset) = (padded(items, last, element, stride, is_glam), last.offset);
    if offset == 0 {
        return plain(element);
    }
    let end = head
        .last()
        .map_or(offset, |one| one.offset + one.shape.size());
    let size = end.next_multiple_of(widest(head, is_glam));
    let head = structure(items, glsl, head, size, is_glam);
    let open = format!("::glowline::typed::OpenBuffer<{head}, {element}, {offset}>");
    let alias = items.add(&format!("{glsl}Buffer"), &open, |name| {
        format!("#[doc = \"A buffer for `{glsl}`, with an array of any length.\"] pub type {name} = {open};")
    });
    (alias, ".words")
}

/// Declares `Vertex` or `Instance`, if there are attributes for it.
pub fn attributes(items: &mut Items, name: &str, doc: &str, mut members: Vec<(&Member, String)>) {
    let has_doubles = |shape: &Shape| alignment(shape, false) == 8;
    // Rust would leave gaps before doubles.
    members.sort_by_key(|(member, _)| !has_doubles(&member.shape));
    let Some((first, _)) = members.first() else {
        return;
    };
    let mut body = String::new();
    for (member, field) in &members {
        let rust = padded(items, member, &member.shape, member.shape.size(), false);
        body += &format!("{} pub {field}: {rust},", names::doc(member));
    }
    let count: u64 = members.iter().map(|(member, _)| words(&member.shape)).sum();
    if has_doubles(&first.shape) && count % 2 == 1 {
        body += "#[doc = \"Padding.\"] pub _padding: u32,";
    }
    items.reserve(name);
    items.code += &declare(name, doc, &body);
}

/// A number that is odd just if the attribute has an odd number of four-byte words.
fn words(attribute: &Shape) -> u64 {
    match attribute {
        Shape::Array { element, len, .. } => words(element) % 2 * u64::from(len.unwrap_or(0)),
        _ => attribute.size() / 4,
    }
}

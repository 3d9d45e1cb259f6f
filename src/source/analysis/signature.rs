//! All that a program takes and gives, as plain data. `program!` makes its types from this, and a typed
//! program takes up an edit only if this stays the same.

// It is public only for the macro's package.
#![allow(missing_docs)]

use std::collections::HashSet;

use super::block_layout::{Rules, TOO_LARGE};
use super::{initial, uniforms};
use crate::error::bail;
use crate::source::{
    Diagnostic, Expanded, Node, Setting, Stage, Storage, Syntax, Tree, built_ins, check_varyings,
};
use crate::{ErrorKind, Result};

/// How many members, counting those of members, a program may have, and how deep they may nest.
pub(super) const MAX_MEMBERS: usize = 20_000;
const MAX_DEPTH: usize = 32;

#[derive(Default, PartialEq)]
pub struct Signature {
    /// The uniforms, samplers, images, counters and blocks.
    pub uniforms: Vec<Member>,
    pub attributes: Vec<Member>,
    /// The scalar of each of the fragment stage's outputs, by location. It is empty if the driver places them.
    pub outputs: Vec<char>,
    /// The size of a compute shader's work group.
    pub work_group: Option<[u32; 3]>,
}

#[derive(Clone)]
pub struct Member {
    pub name: String,
    pub shape: Shape,
    /// The declared type, without its array lengths.
    pub(super) type_name: String,
    pub(super) is_row_major: bool,
    /// Where it lies in its struct or block, if that is in a buffer.
    pub offset: u64,
    /// The numbers of its initialiser, if it has one that we can work out.
    pub initial: Option<Vec<f64>>,
    /// Its comments, and then its declaration.
    pub doc: [String; 2],
}

impl Member {
    /// Whether it is a `mat4` that lies by columns, or an array of those.
    pub fn is_plain_mat4(&self) -> bool {
        matches!(&*self.type_name, "mat4" | "mat4x4") && !self.is_row_major
    }
}

/// A comment is no part of the interface.
impl PartialEq for Member {
    fn eq(&self, other: &Self) -> bool {
        (&self.name, &self.shape, self.offset, &self.initial)
            == (&other.name, &other.shape, other.offset, &other.initial)
    }
}

/// A type. Strides and sizes are 0 outside a buffer.
#[derive(Clone, PartialEq)]
pub enum Shape {
    /// `scalar` is the letter before `vec`, with `f` for float.
    Numbers {
        scalar: char,
        columns: u32,
        rows: u32,
    },
    /// A sampler, an image or an atomic counter, by its type's name.
    Opaque(String),
    Array {
        element: Box<Shape>,
        len: Option<u32>,
        stride: u64,
    },
    Struct {
        name: String,
        members: Vec<Member>,
        size: u64,
    },
    Block {
        members: Vec<Member>,
        size: u64,
    },
}

impl Signature {
    /// Reads the shaders of one program.
    ///
    /// # Errors
    ///
    /// It fails as compiling and linking would, on the errors that the texts alone show. The kind is
    /// [`ErrorKind::Unsupported`] if only a driver can tell a type, a length or an offset, if two stages
    /// declare one name in different ways, or if there are over 20,000 members.
    pub fn of(stages: &[(Stage, Expanded)]) -> Result<Self> {
        let of_stage = |stage: Stage| stages.iter().filter(move |other| other.0 == stage);
        let may_have_main = |tree: &Tree| tree.has_function("main") || tree.words.has_hidden;
        for (stage, shader) in stages {
            shader.check(*stage)?;
            if !of_stage(*stage).any(|(_, one)| may_have_main(one.tree())) {
                let name = shader.name();
                bail!(
                    Link,
                    "the {stage} shader {name} has no `void main()`; add one"
                );
            }
        }
        check_varyings(&Vec::from_iter(stages.iter().map(|one| (one.0, &one.1))))?;
        let (mut signature, left) = (Self::default(), &mut { MAX_MEMBERS });
        for (stage, shader) in stages {
            let is_alone = of_stage(*stage).count() == 1;
            signature.add(&mut Reader { shader, left }, *stage, is_alone)?;
        }
        Ok(signature)
    }

    fn add(&mut self, reader: &mut Reader, stage: Stage, is_alone: bool) -> Result<()> {
        let (shader, tree) = (reader.shader, reader.shader.tree());
        let reached = tree.reached();
        let names = reached.iter().flat_map(|code| code.all(Syntax::Name));
        let used: HashSet<&str> = names
            .filter_map(Node::declaration)
            .filter(|one| one.is_global())
            .map(Node::text)
            .collect();
        // An included library declares much that one program has no use for.
        let is_unsure = !is_alone || tree.words.has_hidden;
        let is_wanted = |named: &Node| {
            let is_used = |part: Node| used.contains(part.text());
            let is_used = match named.parent().filter(|_| named.is(Syntax::Block)) {
                Some(declaration) => named.members().chain(declaration.variables()).any(is_used),
                None => is_used(*named),
            };
            is_used || is_unsure || shader.place_of(*named).included_from().is_none()
        };
        let is_own = |variable: &Node| !variable.text().starts_with("gl_");
        for (declaration, rules) in Rules::of_declarations(tree) {
            let block = declaration.block();
            let loose = declaration
                .variables()
                .filter(|one| block.is_none() && is_own(one));
            for node in block.into_iter().chain(loose).filter(is_wanted) {
                let member = reader.member(node, block.map(|_| rules), 0)?;
                reader.merge(&mut self.uniforms, member, node)?;
            }
        }
        let is_input = |one: &Node| one.storage() == Some(Storage::In) && one.block().is_none();
        for declaration in tree.declarations().filter(is_input) {
            if stage == Stage::Vertex {
                for variable in declaration.variables().filter(is_own) {
                    let member = reader.member(variable, None, 0)?;
                    reader.merge(&mut self.attributes, member, variable)?;
                }
            } else if stage == Stage::Compute && declaration.is_certain() {
                self.work_group = work_group(declaration);
            }
        }
        if stage == Stage::Fragment && self.outputs.is_empty() {
            self.outputs = outputs(shader).unwrap_or_default();
        }
        Ok(())
    }
}

fn work_group(declaration: Node) -> Option<[u32; 3]> {
    let side = |axis: &str| match declaration.layout(&format!("local_size_{axis}")) {
        Setting::Absent => Some(1),
        setting => setting.value(),
    };
    Some([side("x")?, side("y")?, side("z")?])
}

fn outputs(shader: &Expanded) -> Option<Vec<char>> {
    let interface = Some(shader.interface(Stage::Fragment)).filter(|one| one.is_sure())?;
    let mut scalars = [None; 8];
    for output in interface.outputs() {
        let alone = (interface.outputs().len() == 1).then_some(0..output.location_count()?);
        for location in output.locations().or(alone)? {
            *scalars.get_mut(location as usize)? = Some(output.ty.numeric()?.scalar);
        }
    }
    let count = scalars.iter().rposition(Option::is_some)? + 1;
    scalars.into_iter().take(count).collect()
}

pub(super) struct Reader<'a> {
    pub shader: &'a Expanded,
    /// How many more members there may be.
    pub left: &'a mut usize,
}

impl Reader<'_> {
    fn fail<T>(&self, node: Node, message: String, help: &str) -> Result<T> {
        let error = Diagnostic::error(message).at(self.shader.place_of(node));
        let summary = format!("cannot make types for {}", self.shader.name());
        Err(error
            .with_help(help)
            .into_error(ErrorKind::Unsupported, summary))
    }

    /// Several stages may declare one name, and any of them may give it its initialiser or its comment.
    fn merge(&self, list: &mut Vec<Member>, new: Member, node: Node) -> Result<()> {
        match list.iter_mut().find(|old| old.name == new.name) {
            None => list.push(new),
            Some(old) if old.shape != new.shape => {
                let message = format!(
                    "`{}` is declared elsewhere in the program as `{}`",
                    new.name, old.doc[1]
                );
                return self.fail(node, message, "declare it in the same way everywhere");
            }
            Some(old)
                if old.initial.is_none() && (new.initial.is_some() || old.doc[0].is_empty()) =>
            {
                *old = new
            }
            Some(_) => {}
        }
        Ok(())
    }

    /// Reads a variable or a block. `rules` are given if it lies in a buffer.
    fn member(&mut self, node: Node, rules: Option<Rules>, depth: usize) -> Result<Member> {
        let name = node.text();
        if *self.left == 0 || depth > MAX_DEPTH {
            let message =
                format!("`{name}` is past the limit of {MAX_MEMBERS} members, {MAX_DEPTH} deep");
            return self.fail(node, message, "use a plain `Program` for this shader");
        }
        *self.left -= 1;
        let is_block = node.is(Syntax::Block);
        let definition = is_block.then_some(node).or(node.definition());
        let mut shape = match (definition, node.numeric_type(), rules) {
            (Some(definition), ..) => self.aggregate(definition, rules, depth)?,
            (_, Some(ty), Some(rules)) => rules.numbers(ty.scalar, ty.columns, ty.rows),
            (_, Some(ty), None) => Shape::Numbers {
                scalar: ty.scalar,
                columns: ty.columns,
                rows: ty.rows,
            },
            (.., None) if built_ins::is_type(node.type_name()) => {
                Shape::Opaque(node.type_name().to_owned())
            }
            _ => {
                let message = format!("only the driver knows the type of `{name}`");
                return self.fail(node, message, PLAIN);
            }
        };
        let variable = match is_block {
            true => node.parent().and_then(|one| one.variables().next()),
            false => Some(node),
        };
        let lengths = Vec::from_iter(variable.into_iter().flat_map(Node::lengths));
        for (index, length) in lengths.iter().enumerate().rev() {
            let len = self.length(node, *length, index == 0, rules)?;
            shape = match rules.filter(|_| !is_block) {
                Some(rules) => rules.array(shape, len),
                None => Shape::Array {
                    element: Box::new(shape),
                    len,
                    stride: 0,
                },
            };
        }
        if shape.size() >= TOO_LARGE {
            let message = format!("`{name}` is larger than a buffer can be");
            return self.fail(node, message, "make it smaller");
        }
        Ok(Member {
            name: name.to_owned(),
            shape,
            type_name: node.type_name().to_owned(),
            is_row_major: rules.is_some_and(|rules| rules.is_row_major),
            offset: 0,
            initial: initial::of(node).filter(|_| !is_block),
            doc: [uniforms::doc(self.shader, node), declared(node, rules)],
        })
    }

    /// One of the array lengths of `node`. It is `None` for the open array that ends a block.
    fn length(
        &self,
        node: Node,
        length: Node,
        is_first: bool,
        rules: Option<Rules>,
    ) -> Result<Option<u32>> {
        let is_list =
            |value: &Node| is_first && matches!(value.syntax(), Syntax::List | Syntax::Call);
        let listed = || Some(node.initialiser().filter(is_list)?.arguments().count() as i32);
        if let Some(len @ 1..) = length.child(0).map_or_else(listed, Node::value) {
            return Ok(Some(len.cast_unsigned()));
        }
        let ends = |owner: &Node| owner.is(Syntax::Block) && owner.members().last() == Some(node);
        let (name, is_open) = (node.text(), is_first && length.child(0).is_none());
        let Some(block) = node.member_of().filter(|owner| is_open && ends(owner)) else {
            let message = format!("only the driver can work out the length of `{name}`");
            return self.fail(node, message, PLAIN);
        };
        // Any other buffer is held against the driver's layout when it is given.
        if rules.is_some_and(|rules| !rules.is_fixed) && block.members().count() > 1 {
            let message = format!("only the driver knows where `{name}` starts");
            return self.fail(node, message, "give its block `layout(std430)`");
        }
        Ok(None)
    }

    /// Reads a struct or a block, and gives its members their offsets.
    pub fn aggregate(
        &mut self,
        definition: Node,
        rules: Option<Rules>,
        depth: usize,
    ) -> Result<Shape> {
        let (mut members, mut end) = (Vec::new(), 0_u64);
        let of_block = definition.parent().filter(|_| definition.is(Syntax::Block));
        for variable in definition.members() {
            let own = rules.map(|rules| rules.with(variable.layout_items().map(Node::text)));
            let mut member = self.member(variable, own, depth + 1)?;
            if let Some(rules) = own {
                let number = |node: Node, key| node.layout(key).value().map(u64::from);
                let asked = number(variable, "align").or_else(|| number(of_block?, "align"));
                let alignment = rules.alignment(&member.shape).max(asked.unwrap_or(0));
                let start = end.max(number(variable, "offset").unwrap_or(0));
                member.offset = start.next_multiple_of(alignment);
                end = member.offset + member.shape.size();
            }
            members.push(member);
        }
        let size = rules.map_or(0, |rules| rules.size_of(&members));
        Ok(match of_block {
            Some(_) => Shape::Block { members, size },
            None => Shape::Struct {
                name: definition.text().to_owned(),
                members,
                size,
            },
        })
    }
}

const PLAIN: &str =
    "write it with plain numbers, constants and macros that no `#if` of the driver's decides";

/// A declaration in a few words, such as `vec3 Tint[2]`.
fn declared(node: Node, rules: Option<Rules>) -> String {
    let lengths = String::from_iter(node.lengths().map(Node::compact_code));
    let is_by_rows =
        rules.is_some_and(|rules| rules.is_row_major) && node.type_name().contains("mat");
    let order = if is_by_rows { "layout(row_major) " } else { "" };
    let name = node.text();
    match node.parent().filter(|_| node.is(Syntax::Block)) {
        Some(declaration) if declaration.has("buffer") => format!("buffer {name} {{ … }}"),
        Some(_) => format!("uniform {name} {{ … }}"),
        None => format!("{order}{} {name}{lengths}", node.type_name()),
    }
}

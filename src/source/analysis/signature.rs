//! All that a program takes and gives, as plain data. `program!` makes its types from this, and a typed
//! program takes up an edit only if this stays the same.

// It is public only for the macro's package.
#![allow(missing_docs)]

use std::collections::HashSet;

use super::block_layout::{Rules, TOO_LARGE};
use super::{initial, uniforms};
use crate::source::syntax::types;
use crate::source::{
    Diagnostic, Expanded, Node, Setting, Stage, Storage, Syntax, built_ins, check_varyings,
};
use crate::{Error, ErrorKind, Result};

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
    /// Fails, as compiling and linking would, on the errors that the texts alone show.
    pub fn of(stages: &[(Stage, Expanded)]) -> Result<Self> {
        for (stage, shader) in stages {
            shader.check(*stage)?;
            let own = stages.iter().filter(|(other, _)| other == stage);
            if !own
                .into_iter()
                .any(|(_, one)| one.tree().has_function("main") || one.tree().words.has_hidden)
            {
                let message = format!(
                    "the {stage} shader {} has no `void main()`; add one",
                    shader.name()
                );
                return Err(Error::new(ErrorKind::Link, message));
            }
        }
        check_varyings(&Vec::from_iter(
            stages.iter().map(|(stage, shader)| (*stage, shader)),
        ))?;
        let mut signature = Self::default();
        let mut left = MAX_MEMBERS;
        for (stage, shader) in stages {
            let is_alone = stages.iter().filter(|(other, _)| other == stage).count() == 1;
            signature.add(
                &mut Reader {
                    shader,
                    left: &mut left,
                },
                *stage,
                is_alone,
            )?;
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
        let is_wanted = |named: Node| {
            let is_unsure = !is_alone || tree.words.has_hidden;
            let parts = named
                .members()
                .chain(named.parent().into_iter().flat_map(Node::variables));
            let is_used = match named.is(Syntax::Block) {
                true => parts.into_iter().any(|part| used.contains(part.text())),
                false => used.contains(named.text()),
            };
            is_used || is_unsure || shader.place_of(named).included_from().is_none()
        };
        let mut defaults = [Rules::default(); 2];
        for declaration in tree.declarations().filter(|one| !one.has("subroutine")) {
            let own = declaration
                .variables()
                .filter(|one| !one.text().starts_with("gl_"));
            match (declaration.storage(), declaration.block()) {
                (Some(storage @ (Storage::Uniform | Storage::Buffer)), block) => {
                    let default = &mut defaults[usize::from(storage == Storage::Buffer)];
                    let rules = default.with(declaration.layout_items().map(Node::text));
                    if declaration.specifier().is_none() {
                        *default = rules;
                    }
                    let named = block.into_iter().chain(own.filter(|_| block.is_none()));
                    for node in named.filter(|&node| is_wanted(node)) {
                        let member = reader.member(node, block.map(|_| rules), 0)?;
                        reader.merge(&mut self.uniforms, member, node)?;
                    }
                }
                (Some(Storage::In), None) if stage == Stage::Vertex => {
                    for variable in own {
                        let member = reader.member(variable, None, 0)?;
                        reader.merge(&mut self.attributes, member, variable)?;
                    }
                }
                _ if stage == Stage::Compute
                    && declaration.has("in")
                    && declaration.is_certain() =>
                {
                    let side = |axis: &str| match declaration.layout(&format!("local_size_{axis}"))
                    {
                        Setting::Absent => Some(1),
                        setting => setting.value(),
                    };
                    self.work_group = side("x")
                        .zip(side("y"))
                        .zip(side("z"))
                        .map(|((x, y), z)| [x, y, z]);
                }
                _ => {}
            }
        }
        if stage == Stage::Fragment && self.outputs.is_empty() {
            self.outputs = outputs(shader).unwrap_or_default();
        }
        Ok(())
    }
}

fn outputs(shader: &Expanded) -> Option<Vec<char>> {
    let interface = Some(shader.interface(Stage::Fragment)).filter(|one| one.is_sure())?;
    let mut scalars = [None; 8];
    for output in interface.outputs() {
        let alone = (interface.outputs().len() == 1).then_some(0..output.location_count()?);
        let (locations, types::Shape::Numeric { scalar, .. }) =
            (output.locations().or(alone)?, &output.ty.shape)
        else {
            return None;
        };
        scalars
            .get_mut(locations.start as usize..locations.end as usize)?
            .fill(Some(*scalar));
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
        let error = Diagnostic::error(message)
            .at(self.shader.place_of(node))
            .with_help(help);
        Err(error.into_error(
            ErrorKind::Unsupported,
            format!("cannot make types for {}", self.shader.name()),
        ))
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

    /// A variable or a block. With `rules`, it lies in a buffer.
    fn member(&mut self, node: Node, rules: Option<Rules>, depth: usize) -> Result<Member> {
        let name = node.text();
        if *self.left == 0 || depth > MAX_DEPTH {
            let message =
                format!("`{name}` is past the limit of {MAX_MEMBERS} members, {MAX_DEPTH} deep");
            return self.fail(node, message, "use a plain `Program` for this shader");
        }
        *self.left -= 1;
        let is_block = node.is(Syntax::Block);
        let variable = if is_block {
            node.parent().and_then(|one| one.variables().next())
        } else {
            Some(node)
        };
        let mut shape = match (
            is_block.then_some(node).or(node.definition()),
            types::Shape::of(node.type_name()),
            rules,
        ) {
            (Some(definition), ..) => self.aggregate(definition, rules, depth)?,
            (
                _,
                types::Shape::Numeric {
                    scalar,
                    rows,
                    columns,
                },
                Some(rules),
            ) => rules.numbers(scalar, columns, rows),
            (
                _,
                types::Shape::Numeric {
                    scalar,
                    rows,
                    columns,
                },
                None,
            ) => Shape::Numbers {
                scalar,
                columns,
                rows,
            },
            (.., None) if built_ins::is_type(node.type_name()) => {
                Shape::Opaque(node.type_name().to_owned())
            }
            _ => {
                return self.fail(
                    node,
                    format!("only the driver knows the type of `{name}`"),
                    PLAIN,
                );
            }
        };
        let lengths = Vec::from_iter(variable.into_iter().flat_map(Node::lengths));
        for (index, length) in lengths.iter().enumerate().rev() {
            let of_initialiser =
                || Some(node.initialiser()?.arguments().count() as i32).filter(|_| index == 0);
            let len = length.child(0).map_or_else(of_initialiser, Node::value);
            let len = len
                .and_then(|len| u32::try_from(len).ok())
                .filter(|&len| len > 0);
            let is_last = node.member_of().is_some_and(|owner| {
                owner.is(Syntax::Block) && owner.members().last() == Some(node)
            });
            let may_be_open = index == 0 && length.child(0).is_none() && is_last;
            shape = match rules.filter(|_| !is_block) {
                _ if len.is_none() && !may_be_open => {
                    return self.fail(
                        node,
                        format!("only the driver can work out the length of `{name}`"),
                        PLAIN,
                    );
                }
                // Any other buffer is held against the driver's layout when it is given.
                Some(rules)
                    if len.is_none()
                        && !rules.is_fixed
                        && node
                            .member_of()
                            .is_some_and(|owner| owner.members().count() > 1) =>
                {
                    return self.fail(
                        node,
                        format!("only the driver knows where `{name}` starts"),
                        "give its block `layout(std430)`",
                    );
                }
                Some(rules) => rules.array(shape, len),
                None => Shape::Array {
                    element: Box::new(shape),
                    len,
                    stride: 0,
                },
            };
        }
        if shape.size() >= TOO_LARGE {
            return self.fail(
                node,
                format!("`{name}` is larger than a buffer can be"),
                "make it smaller",
            );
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

    /// A struct or a block, with its members at their offsets.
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
                let asked = variable
                    .layout("align")
                    .value()
                    .or(of_block.and_then(|one| one.layout("align").value()));
                let alignment = rules
                    .alignment(&member.shape)
                    .max(asked.unwrap_or(0).into());
                let start = variable
                    .layout("offset")
                    .value()
                    .map_or(end, |offset| end.max(offset.into()));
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
    let lengths = String::from_iter(node.lengths().map(Node::code)).replace(' ', "");
    let is_by_rows =
        rules.is_some_and(|rules| rules.is_row_major) && node.type_name().contains("mat");
    let (order, name) = (
        if is_by_rows { "layout(row_major) " } else { "" },
        node.text(),
    );
    match node.parent().filter(|_| node.is(Syntax::Block)) {
        Some(declaration) if declaration.has("buffer") => format!("buffer {name} {{ … }}"),
        Some(_) => format!("uniform {name} {{ … }}"),
        None => format!("{order}{} {name}{lengths}", node.type_name()),
    }
}

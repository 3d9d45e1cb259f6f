//! What the driver says a linked program uses.

use std::collections::HashSet;
use std::num::NonZeroU32;

use glow::HasContext;

use super::{of_stage, root};
use crate::gl::context::{Feature, Gl, read_string};
use crate::gl::{GlslType, Scalar};
use crate::source::{BufferVariable, Expanded, Stage};

/// An attribute, uniform or output of a linked program.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Variable {
    name: String,
    glsl_type: GlslType,
    array_len: Option<usize>,
    location: u32,
}

/// A block of a linked program, which reads from a buffer.
#[derive(Clone, Debug)]
pub struct Block {
    name: String,
    kind: BlockKind,
    size: usize,
    binding: u32,
    members: Vec<BlockMember>,
    /// Its number among the blocks of its kind.
    pub(super) index: u32,
    /// Whether the text ends it with an open array, which the driver may not list.
    is_declared_open: bool,
}

/// The kinds of [`Block`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum BlockKind {
    /// `uniform Name { … }`
    Uniform,
    /// `buffer Name { … }`
    Storage,
    /// The `atomic_uint`s that share a binding. It goes by the name of the first.
    AtomicCounters,
}

/// A scalar, vector or matrix in a [`Block`], or an array of them.
#[derive(Clone, Debug)]
pub struct BlockMember {
    name: String,
    glsl_type: GlslType,
    array_len: Option<usize>,
    offset: usize,
    pub(super) array_stride: usize,
    pub(super) matrix_stride: usize,
    pub(super) row_major: bool,
    /// In a storage block only the first element of an outermost array of structs is listed. These
    /// are that array's length, 0 if the buffer decides it, and its stride.
    pub(super) outer: Option<(usize, usize)>,
}

impl Variable {
    /// `name` is GL's, which ends in `[0]` for an array.
    fn new(name: &str, code: u32, size: i32, location: u32) -> Variable {
        let (name, array_len) = split_array(name, size);
        let glsl_type = GlslType::from_gl(code);
        Variable {
            name,
            glsl_type,
            array_len,
            location,
        }
    }

    /// The name, with no `[0]` for an array.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The type, of one element if it is an array.
    pub fn glsl_type(&self) -> GlslType {
        self.glsl_type
    }

    /// The elements of an array, up to the last that the program uses.
    pub fn array_len(&self) -> Option<usize> {
        self.array_len
    }

    /// The first location that it takes.
    pub fn location(&self) -> u32 {
        self.location
    }

    pub(crate) fn len(&self) -> usize {
        self.array_len.unwrap_or(1)
    }
}

impl Block {
    /// The block's name, with its index if it is one of an array.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// What kind of block it is.
    pub fn kind(&self) -> BlockKind {
        self.kind
    }

    /// The bytes that it takes, with one element in an array of open length.
    pub fn size(&self) -> usize {
        self.size
    }

    /// Its `layout(binding)`, or 0.
    pub fn binding(&self) -> u32 {
        self.binding
    }

    /// Its members, by offset.
    pub fn members(&self) -> &[BlockMember] {
        &self.members
    }

    /// Whether it ends in an array whose length the buffer decides.
    pub(super) fn is_open(&self) -> bool {
        let is_open = |m: &BlockMember| m.array_len == Some(0) || m.outer.is_some_and(|o| o.0 == 0);
        self.kind == BlockKind::Storage
            && (self.is_declared_open || self.members.iter().any(is_open))
    }

    /// Takes a storage block's members from a shader's text, as a driver may leave out the unused ones.
    /// If the driver has put one of them elsewhere, its own list stands.
    pub(super) fn read_in(&mut self, glsl: &Expanded) {
        if self.kind != BlockKind::Storage {
            return;
        }
        self.is_declared_open |= glsl.has_open_block(root(&self.name));
        let declared = glsl
            .buffer_variables(root(&self.name))
            .into_iter()
            .flatten();
        let declared: Option<Vec<_>> = declared.map(BlockMember::declared).collect();
        let declared = declared.unwrap_or_default();
        let places: HashSet<_> = declared.iter().map(BlockMember::place).collect();
        if !places.is_empty() && self.members.iter().all(|one| places.contains(&one.place())) {
            self.members = declared;
        }
    }
}

impl BlockMember {
    /// The path from the block, such as `lights[1].color`.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The type, of one element if it is an array.
    pub fn glsl_type(&self) -> GlslType {
        self.glsl_type
    }

    /// The elements of an array: 0 if the buffer decides.
    pub fn array_len(&self) -> Option<usize> {
        self.array_len
    }

    /// Where it starts in the block, in bytes.
    pub fn offset(&self) -> usize {
        self.offset
    }

    fn place(&self) -> (&str, [usize; 4]) {
        let outer = self.outer.map_or(0, |outer| outer.1);
        let steps = [self.offset, self.array_stride, self.matrix_stride, outer];
        (&self.name, steps)
    }

    fn declared(variable: BufferVariable) -> Option<Self> {
        Some(BlockMember {
            glsl_type: GlslType::from_name(&variable.type_name)?,
            name: variable.name,
            array_len: variable.len,
            offset: variable.offset,
            array_stride: variable.array_stride,
            matrix_stride: variable.matrix_stride,
            row_major: variable.row_major,
            outer: variable.outer,
        })
    }

    /// `numbers` are the type, array size, offset, array stride, matrix stride and row-major flag.
    fn new(block: &str, name: &str, numbers: [i32; 6], outer: Option<(usize, usize)>) -> Self {
        let inside = name
            .strip_prefix(root(block))
            .and_then(|rest| rest.strip_prefix('.'));
        let (name, array_len) = split_array(inside.unwrap_or(name), numbers[1]);
        let [code, _, offset, array_stride, matrix_stride, row_major] =
            numbers.map(|n| n.max(0) as usize);
        BlockMember {
            outer: outer.filter(|_| name[root(&name).len()..].starts_with("[0]")),
            glsl_type: GlslType::from_gl(code as u32),
            row_major: row_major != 0,
            name,
            array_len,
            offset,
            array_stride,
            matrix_stride,
        }
    }
}

fn split_array(name: &str, size: i32) -> (String, Option<usize>) {
    let stem = name.strip_suffix("[0]");
    let len = (stem.is_some() || size > 1).then_some(size.max(0) as usize);
    (stem.unwrap_or(name).to_owned(), len)
}

fn by_location(mut variables: Vec<Variable>) -> Vec<Variable> {
    variables.sort_by_key(Variable::location);
    variables
}

pub(super) fn attributes(gl: Gl<'_>, program: NonZeroU32) -> Vec<Variable> {
    let longest = gl.program_parameter(program.get(), glow::ACTIVE_ATTRIBUTE_MAX_LENGTH);
    let count = gl.program_parameter(program.get(), glow::ACTIVE_ATTRIBUTES) as u32;
    // SAFETY: the index is in range, text is written within its capacity, and it holds no NUL.
    let attribute = |index: u32| unsafe {
        let (mut size, mut code) = (0, 0);
        let name = read_string(longest, |n, l, s| {
            (gl.0.extra.GetActiveAttrib)(program.get(), index, n, l, &mut size, &mut code, s);
        });
        // Built-in inputs such as gl_VertexID have no location.
        let location = gl.get_attrib_location(glow::NativeProgram(program), &name)?;
        Some(Variable::new(&name, code, size, location))
    };
    by_location((0..count).filter_map(attribute).collect())
}

pub(super) fn outputs(
    gl: Gl<'_>,
    program: NonZeroU32,
    sources: &[(Stage, Expanded)],
) -> Vec<Variable> {
    if gl.has(Feature::ProgramInterface) {
        let properties = [glow::TYPE, glow::ARRAY_SIZE, glow::LOCATION];
        let all = resources(gl, program.get(), glow::PROGRAM_OUTPUT, properties);
        let located =
            all.filter(|(name, [.., location])| *location >= 0 && !name.starts_with("gl_"));
        let variables =
            located.map(|(name, [t, n, at])| Variable::new(&name, t as u32, n, at as u32));
        return by_location(variables.collect());
    }
    // Older GL cannot list them, but tells the location of any that the source names.
    let mut found: Vec<Variable> = Vec::new();
    for glsl in of_stage(sources, Stage::Fragment) {
        for output in glsl.interface(Stage::Fragment).outputs() {
            let (element, array) = output.type_name().split_once('[').unzip();
            // SAFETY: expanded text holds no NUL.
            let location =
                unsafe { gl.get_frag_data_location(glow::NativeProgram(program), output.name()) };
            let glsl_type = GlslType::from_name(element.unwrap_or(output.type_name()));
            if let (Ok(location), Some(glsl_type)) = (u32::try_from(location), glsl_type)
                && !found.iter().any(|known| known.name == output.name())
            {
                let array_len = array.map(|_| output.location_count().unwrap_or(1) as usize);
                let name = output.name().to_owned();
                found.push(Variable {
                    name,
                    glsl_type,
                    array_len,
                    location,
                });
            }
        }
    }
    by_location(found)
}

/// The bytes that transform feedback writes for a vertex, and why it cannot, if so.
pub(super) fn captured(
    gl: Gl<'_>,
    program: NonZeroU32,
    has_layouts: bool,
) -> (usize, Option<&'static str>) {
    let count = gl.program_parameter(program.get(), glow::TRANSFORM_FEEDBACK_VARYINGS) as u32;
    // SAFETY: the index is in range.
    let varying =
        |i: u32| unsafe { gl.get_transform_feedback_varying(glow::NativeProgram(program), i) };
    let (mut size, mut has_double, mut is_aligned) = (0, false, true);
    for varying in (0..count).filter_map(varying) {
        let glsl_type = GlslType::from_gl(varying.tftype);
        if glsl_type.scalar() == Some(Scalar::Double) {
            (has_double, is_aligned) = (true, is_aligned && size % 8 == 0);
        }
        size += glsl_type.size() * varying.size as usize;
    }
    if size > 0 && has_layouts && gl.has(Feature::EnhancedLayouts) {
        let asked = [glow::BUFFER_BINDING, glow::TRANSFORM_FEEDBACK_BUFFER_STRIDE];
        let buffers = properties_of(gl, program.get(), glow::TRANSFORM_FEEDBACK_BUFFER, asked);
        let [binding, stride] = buffers.first().copied().unwrap_or_default();
        // The compiler has checked these layouts' alignment.
        let flaw = "a draw captures to one buffer; leave `xfb_buffer` at 0 for all outputs";
        let is_one = buffers.len() <= 1 && binding == 0;
        return (size.max(stride as usize), (!is_one).then_some(flaw));
    }
    let flaw = "captured doubles must lie at multiples of 8 bytes; name them first, and pad the \
        vertex to such a multiple with `gl_SkipComponents1`";
    let is_aligned = !has_double || (is_aligned && size % 8 == 0);
    (size, (!is_aligned).then_some(flaw))
}

pub(super) fn uniforms_and_blocks(gl: Gl<'_>, name: NonZeroU32) -> (Vec<Variable>, Vec<Block>) {
    let (program, native, extra) = (name.get(), glow::NativeProgram(name), &gl.0.extra);
    let parameter = |parameter: u32| gl.program_parameter(program, parameter);
    let block = |name: String, kind: BlockKind, index: u32, [size, binding]: [i32; 2]| {
        let (size, binding, members) = (size as usize, binding as u32, Vec::new());
        Block {
            name,
            kind,
            size,
            binding,
            members,
            index,
            is_declared_open: false,
        }
    };
    let (mut uniforms, mut blocks) = (Vec::new(), Vec::new());
    // SAFETY: indices are in range, each parameter has one value for an index, text is written within
    // its capacity, and names hold no NUL.
    unsafe {
        let indices: Vec<u32> = (0..parameter(glow::ACTIVE_UNIFORMS) as u32).collect();
        let column = |parameter: u32| gl.get_active_uniforms_parameter(native, &indices, parameter);
        let table = [
            glow::UNIFORM_TYPE,
            glow::UNIFORM_SIZE,
            glow::UNIFORM_OFFSET,
            glow::UNIFORM_ARRAY_STRIDE,
            glow::UNIFORM_MATRIX_STRIDE,
            glow::UNIFORM_IS_ROW_MAJOR,
        ]
        .map(column);
        let numbers = |index: usize| table.each_ref().map(|column| column[index]);
        let longest = parameter(glow::ACTIVE_UNIFORM_MAX_LENGTH);
        let name = |i: u32| {
            read_string(longest, |n, l, s| {
                (extra.GetActiveUniformName)(program, i, n, l, s)
            })
        };
        let names: Vec<String> = indices.iter().map(|&index| name(index)).collect();
        for (index, name) in names.iter().enumerate() {
            // Members of blocks, counters and built-ins have no location.
            if let Some(location) = gl.get_uniform_location(native, name) {
                let [code, size, ..] = numbers(index);
                uniforms.push(Variable::new(name, code as u32, size, location.0));
            }
        }

        for index in 0..parameter(glow::ACTIVE_UNIFORM_BLOCKS) as u32 {
            let ask = |p: u32| gl.get_active_uniform_block_parameter_i32(native, index, p);
            let name = read_string(ask(glow::UNIFORM_BLOCK_NAME_LENGTH), |n, l, s| {
                (extra.GetActiveUniformBlockName)(program, index, n, l, s);
            });
            let numbers = [glow::UNIFORM_BLOCK_DATA_SIZE, glow::UNIFORM_BLOCK_BINDING].map(ask);
            blocks.push(block(name, BlockKind::Uniform, index, numbers));
        }
        for (index, owner) in column(glow::UNIFORM_BLOCK_INDEX).into_iter().enumerate() {
            if let Some(block) = blocks.get_mut(owner as usize) {
                let member = BlockMember::new(&block.name, &names[index], numbers(index), None);
                block.members.push(member);
            }
        }

        if gl.has(Feature::AtomicCounters) {
            let owners = column(glow::UNIFORM_ATOMIC_COUNTER_BUFFER_INDEX);
            for index in 0..parameter(glow::ACTIVE_ATOMIC_COUNTER_BUFFERS) as u32 {
                let ask = |parameter: u32| {
                    let mut answer = 0;
                    (extra.GetActiveAtomicCounterBufferiv)(program, index, parameter, &mut answer);
                    answer
                };
                let size = ask(glow::ATOMIC_COUNTER_BUFFER_DATA_SIZE);
                let binding = ask(glow::ATOMIC_COUNTER_BUFFER_BINDING);
                let own = (0..names.len()).filter(|&i| owners[i] == index as i32);
                let members =
                    Vec::from_iter(own.map(|i| BlockMember::new("", &names[i], numbers(i), None)));
                let first = members.iter().min_by_key(|member| member.offset);
                let name = first.map(|member| member.name.clone()).unwrap_or_default();
                let counters = block(name, BlockKind::AtomicCounters, index, [size, binding]);
                blocks.push(Block {
                    members,
                    ..counters
                });
            }
        }
    }

    if gl.has(Feature::StorageBlocks) && gl.has(Feature::ProgramInterface) {
        let first = blocks.len();
        let properties = [glow::BUFFER_DATA_SIZE, glow::BUFFER_BINDING];
        let storage = resources(gl, program, glow::SHADER_STORAGE_BLOCK, properties);
        for ((name, numbers), index) in storage.zip(0..) {
            blocks.push(block(name, BlockKind::Storage, index, numbers));
        }
        #[rustfmt::skip]
        let properties = [
            glow::BLOCK_INDEX, glow::TOP_LEVEL_ARRAY_SIZE, glow::TOP_LEVEL_ARRAY_STRIDE, glow::TYPE,
            glow::ARRAY_SIZE, glow::OFFSET, glow::ARRAY_STRIDE, glow::MATRIX_STRIDE, glow::IS_ROW_MAJOR,
        ];
        for (name, [owner, len, stride, numbers @ ..]) in
            resources(gl, program, glow::BUFFER_VARIABLE, properties)
        {
            if let Some(block) = blocks[first..].get_mut(owner as usize) {
                let outer = Some((len as usize, stride as usize));
                block
                    .members
                    .push(BlockMember::new(&block.name, &name, numbers, outer));
            }
        }
    }

    // The members of an array of blocks are listed under one of them only.
    for index in 0..blocks.len() {
        let sibling =
            |b: &&Block| !b.members.is_empty() && root(&b.name) == root(&blocks[index].name);
        if blocks[index].members.is_empty()
            && let Some(members) = blocks.iter().find(sibling).map(|b| b.members.clone())
        {
            blocks[index].members = members;
        }
        blocks[index].members.sort_by_key(|member| member.offset);
    }
    (uniforms, blocks)
}

/// The name and these properties of each resource of an interface. It needs OpenGL 4.3.
fn resources<const N: usize>(
    gl: Gl<'_>,
    program: u32,
    interface: u32,
    properties: [u32; N],
) -> impl Iterator<Item = (String, [i32; N])> {
    let (extra, mut longest) = (&gl.0.extra, 0);
    // SAFETY: one value is written.
    unsafe {
        (extra.GetProgramInterfaceiv)(program, interface, glow::MAX_NAME_LENGTH, &mut longest)
    };
    let names = (0..).map(move |index| {
        // SAFETY: only the indices that have properties are reached, and the capacity is passed.
        read_string(longest, |n, l, s| unsafe {
            (extra.GetProgramResourceName)(program, interface, index, n, l, s)
        })
    });
    let all = properties_of(gl, program, interface, properties).into_iter();
    all.zip(names).map(|(answers, name)| (name, answers))
}

/// These properties of each resource of an interface, which may be one whose resources have no names.
fn properties_of<const N: usize>(
    gl: Gl<'_>,
    program: u32,
    interface: u32,
    asked: [u32; N],
) -> Vec<[i32; N]> {
    let (extra, mut count, n) = (&gl.0.extra, 0, N as i32);
    // SAFETY: indices are in range, and every buffer is passed with its capacity.
    unsafe {
        (extra.GetProgramInterfaceiv)(program, interface, glow::ACTIVE_RESOURCES, &mut count);
        let mut all = vec![[0; N]; count.max(0) as usize];
        for (answers, i) in all.iter_mut().zip(0..) {
            let (asked, into) = (asked.as_ptr(), answers.as_mut_ptr());
            (extra.GetProgramResourceiv)(program, interface, i, n, asked, n, &mut 0, into);
        }
        all
    }
}

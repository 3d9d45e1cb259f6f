//! Linked programs.

mod binary;
mod block;
mod compute;
mod declared;
mod images;
mod link;
mod outputs;
mod pipeline;
mod reflect;
mod reload;
mod resources;
mod samplers;
mod std_layout;
pub(crate) mod typed;
mod uniform;
mod uniform_cache;
mod uniform_value;
mod variant;
mod warnings;

use std::cell::{Cell, RefCell};
use std::collections::HashMap;
use std::rc::Rc;

use glow::HasContext;

use super::context::{Gl, read_string};
use super::draw::{Captured, Topology};
use super::mesh::VertexInputs;
use super::object::Object;
use super::state::Slot;
use super::{Context, IntoGlsl, Shader};
use crate::Result;
use crate::error::bail;
use crate::source::{Diagnostic, Expanded, Stage};
pub use compute::Barriers;
use declared::Declarations;
pub use link::UnlinkedProgram;
pub(super) use outputs::Writes;
pub use pipeline::{Pipeline, Shaders};
pub use reflect::{Block, BlockKind, BlockMember, Variable};
pub(super) use resources::{Attached, Resources, Units, check_counters};
pub use samplers::SamplerUniform;
pub use uniform::Uniform;
use uniform_cache::UniformCache;
pub(super) use uniform_value::TypeInfo;
pub use uniform_value::{UniformValue, UniformValues};

/// A linked program, with the values of its uniforms and the textures and buffers that it reads.
/// Clones share all of that.
///
/// ```
/// # use glowline::*;
/// # let gl = Context::headless()?;
/// let program = Program::new(
///     &gl,
///     "#version 410 core
///      in vec2 position;
///      void main() { gl_Position = vec4(position, 0, 1); }",
///     "#version 410 core
///      uniform vec3 Tint;
///      out vec4 color;
///      void main() { color = vec4(Tint, 1); }",
/// )?;
/// program.set("Tint", [1.0_f32, 0.0, 0.0])?;
///
/// let corners = Buffer::new(&gl, &[[-1.0_f32, -1.0], [3.0, -1.0], [-1.0, 3.0]])?;
/// let mesh = Mesh::new(&gl, Primitive::Triangles).attribute("position", &corners)?;
/// let target = Framebuffer::new(&gl, [1, 1], Format::Rgba8)?;
/// target.draw(&program, &mesh, &DrawState::default())?;
/// assert_eq!(target.read::<u8>()?, [255, 0, 0, 255]);
/// # Ok::<(), Error>(())
/// ```
///
/// Only a linked program can draw:
///
/// ```compile_fail,E0277
/// # use glowline::*;
/// fn draw(gl: &Context, target: &Framebuffer, mesh: &Mesh, shader: &Shader) -> Result<()> {
///     let unlinked = Program::create(gl)?.attach(shader);
///     target.draw(&unlinked, mesh, &DrawState::default())
/// }
/// ```
#[doc(alias = "glDeleteProgram")]
#[derive(Clone)]
pub struct Program(pub(super) Rc<Linked>);

pub(crate) struct Linked {
    pub object: Object,
    /// A bit for each stage, the vertex stage lowest.
    pub stages: u8,
    pub topology: Topology,
    /// The vertex inputs are shared with the meshes that keep a vertex array for them.
    pub inputs: Rc<VertexInputs>,
    pub writes: Writes,
    /// Whether its shaders may write to memory.
    pub stores: bool,
    pub capture: Option<Captured>,
    separable: bool,
    /// The outputs that it was asked to capture.
    captured: Vec<String>,
    shelf: RefCell<reload::Shelf>,
    watch: RefCell<Option<crate::watcher::Watch>>,
    /// The sources are kept because they tell what reflection does not.
    sources: Vec<(Stage, Expanded)>,
    may_lack_textures: Cell<bool>,
    /// Whether a draw must first bring its textures up to date, which most need not.
    follows_textures: Cell<bool>,
    once: warnings::Warnings,
    warnings: Vec<Diagnostic>,
    uniforms: Vec<Variable>,
    uniform_index: HashMap<String, usize>,
    outputs: Vec<Variable>,
    blocks: Vec<Block>,
    declared: Declarations,
    values: RefCell<UniformCache>,
    resources: RefCell<Resources>,
    has_resources: bool,
}

impl Program {
    /// Compiles and links a vertex and a fragment shader. For other stages, or step by step, see
    /// [`Program::create`].
    ///
    /// # Errors
    ///
    /// As for [`Shader::new`] and [`UnlinkedProgram::link`].
    pub fn new(
        context: &Context,
        vertex: impl IntoGlsl,
        fragment: impl IntoGlsl,
    ) -> Result<Program> {
        let vertex = Shader::new(context, Stage::Vertex, vertex)?;
        let fragment = Shader::new(context, Stage::Fragment, fragment)?;
        Program::create(context)?
            .attach(&vertex)
            .attach(&fragment)
            .link()
    }

    /// Makes this the current program and sends it its uniforms. A draw does that by itself; this
    /// is the step on its own, for following the GL calls one by one.
    ///
    /// # Errors
    ///
    /// Only the errors of [any GL call](crate::ErrorKind).
    #[doc(alias = "glUseProgram")]
    pub fn use_program(&self) -> Result<()> {
        self.0.send_uniforms(self.0.object.context.enter()?);
        Ok(())
    }

    /// Asks the driver whether the program could run now, with the textures and buffers that it
    /// has been given.
    ///
    /// # Errors
    ///
    /// [`Missing`](crate::ErrorKind::Missing) if a texture or buffer was not given, and
    /// [`Link`](crate::ErrorKind::Link) with the driver's reason if it could not run.
    #[doc(alias = "glValidateProgram")]
    pub fn validate(&self) -> Result<()> {
        let (gl, program) = (self.0.object.context.enter()?, &*self.0);
        program.complete()?;
        program.prepare(gl, &mut Units::default(), Attached::NOTHING)?;
        // SAFETY: the program exists.
        unsafe { gl.validate_program(glow::NativeProgram(program.object.name)) };
        let name = program.object.name.get();
        if gl.program_parameter(name, glow::VALIDATE_STATUS) == 0 {
            bail!(
                Link,
                "the program did not validate: {}",
                gl.program_log(name).trim()
            );
        }
        Ok(())
    }

    /// The likely mistakes that glowline sees in the text, such as an output that is never written,
    /// and what the compiler and the linker had to say.
    #[doc(alias = "glGetProgramInfoLog")]
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.0.warnings
    }

    /// The vertex attributes in use, by location.
    #[doc(alias = "glGetActiveAttrib", alias = "glGetAttribLocation")]
    pub fn attributes(&self) -> &[Variable] {
        &self.0.inputs.variables
    }

    /// The uniforms in use outside blocks. Each member of a struct is one, named like `light.color`.
    #[doc(alias = "glGetActiveUniform")]
    pub fn uniforms(&self) -> &[Variable] {
        &self.0.uniforms
    }

    /// The uniform, storage and atomic counter blocks in use.
    #[doc(alias = "glGetActiveUniformBlockiv", alias = "glGetProgramResourceiv")]
    pub fn blocks(&self) -> &[Block] {
        &self.0.blocks
    }

    /// The outputs of the fragment stage, by location.
    #[doc(alias = "glGetFragDataLocation")]
    pub fn outputs(&self) -> &[Variable] {
        &self.0.outputs
    }

    /// How many clip distances a draw with it must switch on.
    #[cfg(feature = "effect")]
    pub(crate) fn clip_distances(&self) -> u32 {
        self.0.writes.least_clip_distances.into()
    }

    /// The GL name, for raw calls. glowline sends a uniform only when its own value for it changes.
    pub fn gl_name(&self) -> u32 {
        self.0.object.name.get()
    }

    /// Names the program in debug messages and graphics debuggers. Needs OpenGL 4.3.
    ///
    /// # Errors
    ///
    /// [`Unsupported`](crate::ErrorKind::Unsupported) with neither OpenGL 4.3 nor `KHR_debug`.
    #[doc(alias = "glObjectLabel")]
    pub fn set_label(&self, label: &str) -> Result<()> {
        self.0.object.set_label(label)
    }
}

impl std::fmt::Debug for Program {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.0.object.fmt(f)
    }
}

impl Linked {
    #[inline]
    pub fn has(&self, stage: Stage) -> bool {
        self.stages & 1 << stage as u8 != 0
    }

    #[inline(always)]
    fn send_uniforms(&self, gl: Gl<'_>) {
        gl.bind(Slot::Program, self.object.key());
        self.values.borrow_mut().send(gl);
    }
}

/// The name that a path starts with: `lights` for `lights[2].color`.
pub(super) fn root(path: &str) -> &str {
    path.split(['.', '[']).next().unwrap_or(path)
}

/// The shaders of one stage.
fn of_stage(sources: &[(Stage, Expanded)], stage: Stage) -> impl Iterator<Item = &Expanded> {
    let own = sources.iter().filter(move |source| source.0 == stage);
    own.map(|source| &source.1)
}

impl Gl<'_> {
    /// Calls glGetProgramiv for a parameter that has one value.
    pub(super) fn program_parameter(self, program: u32, parameter: u32) -> i32 {
        std::num::NonZeroU32::new(program).map_or(0, |name| {
            // SAFETY: one value is written.
            unsafe { self.get_program_parameter_i32(glow::NativeProgram(name), parameter) }
        })
    }

    fn program_log(self, program: u32) -> String {
        let length = self.program_parameter(program, glow::INFO_LOG_LENGTH);
        // SAFETY: the driver writes within the capacity that it is given.
        read_string(length, |n, l, s| unsafe {
            (self.0.extra.GetProgramInfoLog)(program, n, l, s)
        })
    }
}

//! Dispatching compute shaders, and ordering what shaders write.

use glow::HasContext;

use super::{Attached, Program, Units};
use crate::Result;
use crate::error::bail;
use crate::gl::context::{Feature, Gl};
use crate::gl::state::Slot;
use crate::gl::{Context, IntoGlsl, Shader};
use crate::source::Stage;

/// The ways in which later commands will read what a dispatch wrote. Join them with `|`.
#[doc(alias = "glMemoryBarrier")]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Barriers(u32);

impl Barriers {
    /// Nothing reads it yet.
    pub const NONE: Barriers = Barriers(0);
    /// It may be read in any way.
    pub const ALL: Barriers = Barriers(glow::ALL_BARRIER_BITS);
    /// It is read as vertices, indices or indirect commands.
    pub const VERTICES: Barriers = Barriers(
        glow::VERTEX_ATTRIB_ARRAY_BARRIER_BIT
            | glow::ELEMENT_ARRAY_BARRIER_BIT
            | glow::COMMAND_BARRIER_BIT,
    );
    /// It is read through uniform blocks, storage blocks or atomic counters.
    pub const BLOCKS: Barriers = Barriers(
        glow::UNIFORM_BARRIER_BIT
            | glow::SHADER_STORAGE_BARRIER_BIT
            | glow::ATOMIC_COUNTER_BARRIER_BIT,
    );
    /// It is read through samplers.
    pub const TEXTURES: Barriers = Barriers(glow::TEXTURE_FETCH_BARRIER_BIT);
    /// It is read through image uniforms.
    pub const IMAGES: Barriers = Barriers(glow::SHADER_IMAGE_ACCESS_BARRIER_BIT);
    /// It is used as the attachment of a framebuffer.
    pub const FRAMEBUFFERS: Barriers = Barriers(glow::FRAMEBUFFER_BARRIER_BIT);
}

impl std::ops::BitOr for Barriers {
    type Output = Barriers;

    fn bitor(self, other: Barriers) -> Barriers {
        Barriers(self.0 | other.0)
    }
}

impl Program {
    /// Compiles and links a compute shader. Needs OpenGL 4.3.
    ///
    /// # Errors
    ///
    /// As for [`Shader::new`] and [`link`](crate::UnlinkedProgram::link).
    pub fn compute(context: &Context, glsl: impl IntoGlsl) -> Result<Program> {
        let shader = Shader::new(context, Stage::Compute, glsl)?;
        Program::create(context)?.attach(&shader).link()
    }

    /// Runs a compute program on this many work groups. All later commands see what it wrote, as
    /// they do after a draw that writes to storage blocks or images.
    ///
    /// # Errors
    ///
    /// [`Invalid`](crate::ErrorKind::Invalid) if this is no compute program, [`Limit`](crate::ErrorKind::Limit) for
    /// more groups than the driver takes, [`Missing`](crate::ErrorKind::Missing) if a texture or buffer was not
    /// given, and [`OutOfBounds`](crate::ErrorKind::OutOfBounds) if one no longer has what was given.
    #[doc(alias = "glDispatchCompute")]
    pub fn dispatch(&self, groups: [u32; 3]) -> Result<()> {
        self.dispatch_with(groups, Barriers::ALL)
    }

    /// Like [`Program::dispatch`], but waits only for the uses given, so that dispatches can overlap.
    /// Reading back and uploading always wait.
    ///
    /// # Errors
    ///
    /// As for [`dispatch`](Self::dispatch).
    pub fn dispatch_with(&self, groups: [u32; 3], barriers: Barriers) -> Result<()> {
        let (program, context) = (&*self.0, &self.0.object.context);
        context.need(Feature::Compute)?;
        if !program.has(Stage::Compute) {
            bail!(
                Invalid,
                "this program has no compute shader; draw with it instead"
            );
        }
        let most = context.limits().work_groups();
        if (0..3).any(|axis| groups[axis] > most[axis]) {
            bail!(
                Limit,
                "{groups:?} work groups are over the driver's {most:?}; enlarge `local_size`"
            );
        }
        // A driver may count the groups in an `int`, and then runs some of them or none.
        if groups.into_iter().fold(1, u32::saturating_mul) > i32::MAX as u32 {
            bail!(
                Limit,
                "{groups:?} work groups are over the {} that a dispatch can have in all; enlarge \
                 `local_size`, or split it",
                i32::MAX
            );
        }
        let gl = context.enter()?;
        program.complete()?;
        program.prepare(gl, &mut Units::default(), Attached::NOTHING)?;
        gl.before_stores();
        gl.switch(glow::TEXTURE_CUBE_MAP_SEAMLESS, true);
        gl.set(Slot::Program, program.object.key());
        // SAFETY: a compute program is in use, with all that it reads and writes bound.
        unsafe { gl.dispatch_compute(groups[0], groups[1], groups[2]) };
        gl.barrier(barriers);
        program.log_warnings();
        Ok(())
    }
}

impl Gl<'_> {
    /// Orders later commands after a shader's writes. Call it after a shader may have written to memory.
    pub(crate) fn barrier(self, barriers: Barriers) {
        self.0.unsynchronised.set(barriers != Barriers::ALL);
        if barriers == Barriers::ALL {
            self.0.has_drawn.set(false);
        }
        self.issue(barriers);
    }

    /// Call this before a shader may write to memory. GL does not keep such writes behind the
    /// reads of earlier draws by itself.
    pub(crate) fn before_stores(self) {
        if self.0.has_drawn.take() {
            self.issue(Barriers::BLOCKS | Barriers::IMAGES);
        }
    }

    fn issue(self, barriers: Barriers) {
        // The bit for storage blocks is an error without them.
        let known = match barriers == Barriers::ALL || self.has(Feature::StorageBlocks) {
            true => barriers.0,
            false => barriers.0 & !glow::SHADER_STORAGE_BARRIER_BIT,
        };
        if known != 0 && self.has(Feature::Images) {
            // SAFETY: the context is current, and has the function.
            unsafe { self.memory_barrier(known) };
        }
    }

    /// Makes the writes of earlier dispatches visible to everything.
    pub(crate) fn synchronise(self) {
        if self.0.unsynchronised.get() {
            self.barrier(Barriers::ALL);
        }
    }
}

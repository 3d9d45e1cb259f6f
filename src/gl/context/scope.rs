//! Working inside someone else's context, and putting everything back.

use glow::HasContext;

use super::{CURRENT, Context, Feature, SCOPED};
use crate::Result;
use crate::error::bail;
use crate::gl::kind::Kind;
use crate::gl::state::Slot;
use crate::gl::texture::Store;
use crate::gl::{Framebuffer, Rect, Texture, Texture2D};

/// The application around a [`Context::scope`]: what it had bound, and its textures.
#[derive(Debug)]
pub struct Host<'a> {
    context: &'a Context,
}

impl Context {
    /// Runs `work`, in which glowline draws correctly whatever state the host left set. Afterwards,
    /// on an error or a panic too, all the state that glowline touched is as it was. Only that state
    /// is read and restored, and the host's pending error and debug callback are left alone.
    ///
    /// An adopted context works only in here. Objects can be kept from one scope to the next; those
    /// dropped in between are deleted when the next one opens.
    ///
    /// ```no_run
    /// # fn frame(gl: &glowline::Context) -> glowline::Result<()> {
    /// gl.scope(|host| {
    ///     let target = host.framebuffer(host.viewport()?)?;
    ///     target.clear([0.0, 0.0, 0.2, 1.0])
    /// })
    /// # }
    /// ```
    ///
    /// # Errors
    ///
    /// Those of `work`. [`WrongContext`](crate::ErrorKind::WrongContext) if an adopted context is not current,
    /// [`OutsideScope`](crate::ErrorKind::OutsideScope) inside another context's scope, and
    /// [`Invalid`](crate::ErrorKind::Invalid) if the host's current program is deleted or failed to relink.
    pub fn scope<R>(&self, work: impl FnOnce(&Host<'_>) -> Result<R>) -> Result<R> {
        self.try_scope(work)
    }

    /// Like [`Context::scope`], for work that fails with an error type of your own.
    ///
    /// ```
    /// # let gl = glowline::Context::headless()?;
    /// let width = gl.try_scope(|_| -> Result<u32, Box<dyn std::error::Error>> {
    ///     let side: u32 = "16".parse()?;
    ///     Ok(glowline::Texture1D::new(&gl, side, glowline::Format::R8)?.size())
    /// })?;
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As for [`scope`](Self::scope).
    pub fn try_scope<R, E: From<crate::Error>>(
        &self,
        work: impl FnOnce(&Host<'_>) -> Result<R, E>,
    ) -> Result<R, E> {
        let open = match SCOPED.get() == self.0.id {
            true => None,
            false => Some(OpenScope::new(self)?),
        };
        let done = work(&Host { context: self })?;
        open.map_or(Ok(()), |mut open| open.close())?;
        Ok(done)
    }
}

impl Host<'_> {
    /// The viewport that the host had set, with any part that hangs over the left or the bottom edge.
    /// A context with no window starts with an empty one, and drawing to an empty area does nothing.
    ///
    /// # Errors
    ///
    /// Only the errors of [any GL call](crate::ErrorKind).
    pub fn viewport(&self) -> Result<Rect> {
        let value = self.context.enter()?.host_value(Slot::Viewport(0));
        let [x, y, width, height, ..] = value.map(|bits| f32::from_bits(bits).round());
        Ok(Rect::signed(
            x as i32,
            y as i32,
            width as u32,
            height as u32,
        ))
    }

    /// The host's scissor box or, with its test off, a rectangle that hides nothing. glowline keeps
    /// to it only where you pass it to [`Framebuffer::clipped`].
    ///
    /// # Errors
    ///
    /// Only the errors of [any GL call](crate::ErrorKind).
    pub fn scissor(&self) -> Result<Rect> {
        let gl = self.context.enter()?;
        if gl.host_value(Slot::ScissorTest(0))[0] == 0 {
            return Ok(gl.0.limits.viewport().into());
        }
        let [x, y, width, height, ..] = gl.host_value(Slot::Scissor(0));
        Ok(Rect::signed(x as i32, y as i32, width, height).shown())
    }

    /// `area` of the framebuffer that the host had bound for drawing, be it the window's or an
    /// object, multisampled or not. Only its first draw buffer is written, and values are stored as
    /// they are unless you ask for [`Framebuffer::with_srgb`]. Between scopes the host may delete or
    /// change its framebuffer, so the handle fails once this one has ended. Asking again is cheap.
    ///
    /// `area` may hang over any edge. The picture keeps its size and place, and the part outside is
    /// not written. Left of and below the framebuffer it reads as zero. GL does not tell where the
    /// other two edges are, so a read beyond those gives what the driver likes.
    ///
    /// # Errors
    ///
    /// [`Incomplete`](crate::ErrorKind::Incomplete) if the host's framebuffer is incomplete, and
    /// [`Limit`](crate::ErrorKind::Limit) if `area` is beyond the driver's largest viewport.
    pub fn framebuffer(&self, area: Rect) -> Result<Framebuffer> {
        let [name, ..] = self.context.enter()?.host_value(Slot::DrawFramebuffer);
        Framebuffer::foreign(self.context, name, area)
    }

    /// Borrows the host's 2D texture of this GL name. glowline never deletes it or changes its
    /// parameters. The handle stands for the texture's base level, and follows that. It can be kept
    /// from scope to scope, and fails once the texture is deleted or has another size or format.
    ///
    /// The name of a `glow::Texture` is `texture.0.get()`.
    ///
    /// # Errors
    ///
    /// [`UnknownName`](crate::ErrorKind::UnknownName) if there is no such texture,
    /// [`TypeMismatch`](crate::ErrorKind::TypeMismatch) if it is of another kind,
    /// [`Missing`](crate::ErrorKind::Missing) if it has no pixels, and
    /// [`Unsupported`](crate::ErrorKind::Unsupported) if it holds only a stencil.
    pub fn texture(&self, name: u32) -> Result<Texture2D> {
        self.texture_of(name)
    }

    /// Borrows a texture of another [`kind`](crate::kind), such as `kind::Rectangle` or `kind::Cube`, as
    /// [`texture`](Self::texture) does a 2D one.
    ///
    /// # Errors
    ///
    /// As for [`texture`](Self::texture), and [`Unsupported`](crate::ErrorKind::Unsupported) for a buffer texture.
    pub fn texture_of<K: Kind>(&self, name: u32) -> Result<Texture<K>> {
        let store = Store::foreign(self.context, name, K::SHAPE)?;
        Ok(Texture::from_store(store.into()))
    }
}

/// An open scope. Dropping it restores the host's state.
struct OpenScope<'a> {
    context: &'a Context,
    /// Whether we paused the host's transform feedback, during which no program can be switched.
    paused: bool,
    /// The host's choice of subroutines by stage, which GL forgets when the program is switched.
    subroutines: Vec<(u32, Vec<u32>)>,
    is_closed: bool,
}

impl<'a> OpenScope<'a> {
    fn new(context: &'a Context) -> Result<Self> {
        Context::leave_current()?;
        let gl = match context.0.backend.is_some() || context.0.lost.get() {
            true => context.enter()?,
            false => context.enter_adopted()?,
        };
        SCOPED.set(context.0.id);
        gl.0.cache.borrow_mut().start_saving();
        let mut open = OpenScope {
            context,
            paused: false,
            subroutines: Vec::new(),
            is_closed: false,
        };
        let [program, ..] = gl.host_value(Slot::Program);
        let status = |parameter: u32| gl.program_parameter(program, parameter) != 0;
        if program != 0 && (status(glow::DELETE_STATUS) || !status(glow::LINK_STATUS)) {
            bail!(
                Invalid,
                "the host's current program is deleted or failed to relink, so it could not be \
                 made current again; call glUseProgram(0) before the scope"
            );
        }
        open.save_subroutines(gl, program);
        // SAFETY: the context is current, and only active, running feedback is paused.
        unsafe {
            if gl.get_parameter_bool(glow::TRANSFORM_FEEDBACK_ACTIVE)
                && !gl.get_parameter_bool(glow::TRANSFORM_FEEDBACK_PAUSED)
            {
                gl.pause_transform_feedback();
                open.paused = true;
            }
        }
        Ok(open)
    }

    fn save_subroutines(&mut self, gl: super::Gl<'_>, current: u32) {
        let extra = &gl.0.extra;
        let [pipeline, ..] = gl.host_value(Slot::Pipeline);
        for (stage, target, _) in crate::gl::shader::STAGES {
            if stage == crate::Stage::Compute && !gl.has(Feature::Compute) {
                continue;
            }
            // SAFETY: each getter writes one value, about a program that exists and has the stage.
            unsafe {
                let mut program = current as i32;
                if current == 0 && pipeline != 0 {
                    (extra.GetProgramPipelineiv)(pipeline, target, &mut program);
                }
                let count = |parameter: u32| {
                    let mut count: i32 = 0;
                    (extra.GetProgramStageiv)(program as u32, target, parameter, &mut count);
                    count
                };
                if program == 0 || count(glow::ACTIVE_SUBROUTINE_UNIFORMS) == 0 {
                    continue;
                }
                let chosen = (0..count(glow::ACTIVE_SUBROUTINE_UNIFORM_LOCATIONS)).map(|at| {
                    let mut index: u32 = 0;
                    (extra.GetUniformSubroutineuiv)(target, at, &mut index);
                    index
                });
                self.subroutines.push((target, chosen.collect()));
            }
        }
    }

    fn restore(&self) -> Result<()> {
        // The work may have made another context current.
        let gl = self.context.enter()?;
        // The host can read our textures once the scope has ended.
        let zeroed = self.context.zero_unwritten();
        gl.restore();
        // SAFETY: the context is current, and the host's program is back in use.
        unsafe {
            for (stage, chosen) in &self.subroutines {
                (gl.0.extra.UniformSubroutinesuiv)(*stage, chosen.len() as i32, chosen.as_ptr());
            }
            if self.paused {
                gl.resume_transform_feedback();
            }
        }
        zeroed
    }

    fn close(&mut self) -> Result<()> {
        let restored = self.restore();
        self.context.0.cache.borrow_mut().stop_saving();
        self.context.0.lent.take();
        SCOPED.set(0);
        CURRENT.set(0);
        self.is_closed = true;
        restored
    }
}

/// The work has failed or panicked, which is what its caller is told.
impl Drop for OpenScope<'_> {
    fn drop(&mut self) {
        if !self.is_closed
            && let Err(error) = self.close()
        {
            log::error!(target: "glowline::gl", "the host's state was not restored: {error}");
        }
    }
}

//! The draw call.

mod blend;
mod capture;
mod draw_state;
mod hazards;
mod inspect;
mod part;
mod primitive;
mod raster;
mod stencil;

use glow::HasContext;

use super::buffer::Memory;
use super::context::Gl;
use super::program::{Attached, Units, check_counters};
use super::state::{Slot, SlotValue, value};
use super::{Barriers, Framebuffer, Mesh, Program, Shaders};
use crate::Result;
pub use blend::{Blend, Equation, Factor};
use capture::Capture;
pub(super) use capture::Captured;
pub use draw_state::{DrawState, Face, PolygonMode};
#[cfg(feature = "effect")]
pub(crate) use inspect::DrawCall;
pub(super) use inspect::Observers;
pub use inspect::{Explanation, Probe, ProbeStep};
pub use part::Draw;
use part::{Bounds, DrawRange, restart_index};
pub use primitive::Primitive;
pub(super) use primitive::Topology;
use raster::DrawInputs;
pub(super) use raster::Raster;
pub use stencil::{Compare, Stencil, StencilOp};

/// The user's own GL calls, for just before the draw's.
type RawCalls<'a> = Option<&'a mut dyn FnMut(&glow::Context)>;

impl Framebuffer {
    /// Draws a mesh, or [part of one](Draw). All that the draw depends on is in its arguments, and
    /// is checked before the driver sees it. Only the GL calls for what has changed are made.
    ///
    /// # Errors
    ///
    /// | Kind | Cause |
    /// | --- | --- |
    /// | [`Missing`](crate::ErrorKind::Missing) | An attribute, texture or buffer was not given, or a test has no depth or stencil to use |
    /// | [`TypeMismatch`](crate::ErrorKind::TypeMismatch), [`Layout`](crate::ErrorKind::Layout) | An attribute, output, blend or capture buffer does not fit |
    /// | [`OutOfBounds`](crate::ErrorKind::OutOfBounds) | A range, index or command runs past a buffer |
    /// | [`FeedbackLoop`](crate::ErrorKind::FeedbackLoop) | The draw would read what it writes |
    /// | [`Invalid`](crate::ErrorKind::Invalid) | The primitive, the stages and the state do not go together |
    /// | [`Limit`](crate::ErrorKind::Limit), [`Unsupported`](crate::ErrorKind::Unsupported) | The draw needs more than the driver has |
    #[doc(alias = "glDrawArrays", alias = "glDrawElements")]
    #[inline]
    pub fn draw<'a>(
        &self,
        shaders: &impl Shaders,
        mesh: impl Into<Draw<'a>>,
        state: &DrawState,
    ) -> Result<()> {
        match (shaders.programs(), shaders.pipeline()) {
            ([program], None) => self.run_one(program, &mesh.into(), state),
            (programs, pipeline) => self.run_any(programs, pipeline, &mesh.into(), state, None),
        }
    }

    /// Draws with state that [`DrawState`] has no setting for. `calls` run once glowline has set all
    /// its own state, just before the draw call, so what they set applies to it.
    ///
    /// The next draw resets whatever would change its result, and a scope puts back the host's
    /// value of that. What only matters while it is enabled, such as the coverage below, stays set.
    ///
    /// ```
    /// # use glowline::*;
    /// # fn fade(target: &Framebuffer, program: &Program, mesh: &Mesh) -> Result<()> {
    /// use glowline::reexports::glow::{self, HasContext};
    ///
    /// // SAFETY: only fixed-function state is set.
    /// unsafe {
    ///     target.draw_with_glow(program, mesh, &DrawState::new(), |gl| {
    ///         gl.enable(glow::SAMPLE_COVERAGE);
    ///         gl.sample_coverage(0.5, false);
    ///     })
    /// }
    /// # }
    /// ```
    ///
    /// # Safety
    ///
    /// As for [`Context::with_glow`](crate::Context::with_glow). The draw has been checked by then,
    /// so the calls also leave alone the program in use, the vertex array, primitive restart,
    /// transform feedback, and the bindings and contents of buffers.
    ///
    /// # Errors
    ///
    /// As for [`draw`](Self::draw).
    pub unsafe fn draw_with_glow<'a>(
        &self,
        shaders: &impl Shaders,
        mesh: impl Into<Draw<'a>>,
        state: &DrawState,
        mut calls: impl FnMut(&glow::Context),
    ) -> Result<()> {
        let (programs, draw) = (shaders.programs(), mesh.into());
        self.run_any(programs, shaders.pipeline(), &draw, state, Some(&mut calls))
    }

    /// The usual draw has a copy of `run` to itself, in which all that it does not need is left out.
    fn run_one(&self, program: &Program, draw: &Draw<'_>, state: &DrawState) -> Result<()> {
        let observers = &self.context.0.observers;
        let is_usual = draw.commands.is_none() && draw.capture.is_none() && !program.0.stores;
        if is_usual && !observers.are_any.get() {
            return self.run(std::slice::from_ref(program), None, draw, state, None);
        }
        let program = observers.show(self, program, *draw, state);
        self.run_any(&[program], None, draw, state, None)
    }

    #[inline(never)]
    fn run_any(
        &self,
        programs: &[Program],
        pipeline: Option<SlotValue>,
        draw: &Draw<'_>,
        state: &DrawState,
        calls: RawCalls<'_>,
    ) -> Result<()> {
        self.run(programs, pipeline, draw, state, calls)
    }

    #[inline(always)]
    fn run(
        &self,
        programs: &[Program],
        pipeline: Option<SlotValue>,
        draw: &Draw<'_>,
        state: &DrawState,
        calls: RawCalls<'_>,
    ) -> Result<()> {
        let (context, mesh, first) = (&self.context, draw.mesh, &*programs[0].0);
        let stores = programs.iter().any(|program| program.0.stores);
        let (commands, captured) = (draw.commands, draw.capture);
        context.owns(&first.object.context, "program")?;
        context.owns(&mesh.context, "mesh")?;
        let gl = self.enter()?;
        for program in programs {
            program.0.complete()?;
        }
        let indices = mesh.indices.as_ref().filter(|_| state.primitive_restart);
        let restart = indices.map(|indices| restart_index(&indices.0));
        let array = mesh.array(gl, first)?;
        let bounds = Bounds::new(mesh, &array, restart.is_some());
        let span = match commands {
            None => Some(bounds.span(draw)?),
            Some(commands) => bounds.check_commands(draw, commands).map(|()| None)?,
        };
        let capture = captured.map(|buffer| Capture::new(programs, mesh.primitive, buffer));
        let capture = capture.transpose()?;
        if stores || capture.is_some() {
            hazards::check(programs, draw, &array)?;
        }

        let inputs = DrawInputs {
            shaders: pipeline.map_or(first.object.serial, |key| key[1]),
            primitive: mesh.primitive,
            restart,
        };
        gl.set_raster(self, state, programs, inputs)?;
        gl.bind(Slot::VertexArray, array.object.key());
        let (mut units, attached) = (Units::default(), Attached::to(self, state));
        for program in programs {
            program.0.prepare(gl, &mut units, attached)?;
        }
        match pipeline {
            None => gl.bind(Slot::Program, first.object.key()),
            Some(pipeline) => {
                check_counters(programs)?;
                gl.set(Slot::Program, value([]));
                gl.set(Slot::Pipeline, pipeline);
            }
        }
        self.touch();
        if stores {
            gl.before_stores();
        }
        if capture.is_some() {
            gl.synchronise();
        }
        if let Some(calls) = calls {
            gl.forget();
            calls(&gl);
        }
        // SAFETY: the vertex array takes every attribute and the indices from buffers, `bounds` found
        // all that is read to lie within them, and `hazards` that the draw cannot change that.
        unsafe {
            capture.as_ref().inspect(|capture| capture.begin(gl));
            let mode = mesh.primitive.modes().0;
            match (span, commands) {
                (Some(span), _) => gl.draw_span(mesh, mode, span),
                (None, commands) => commands
                    .into_iter()
                    .for_each(|c| gl.draw_commands(mesh, mode, c)),
            }
            capture.as_ref().inspect(|capture| capture.end(gl));
        }
        gl.0.has_drawn.set(true);
        if stores {
            gl.barrier(Barriers::ALL);
        }
        drop(array);
        programs.iter().for_each(|program| program.0.log_warnings());
        Ok(())
    }
}

impl Gl<'_> {
    /// # Safety
    ///
    /// The mesh is bound, and the span lies within its buffers.
    #[inline(always)]
    unsafe fn draw_span(self, mesh: &Mesh, mode: u32, span: DrawRange) {
        let (first, count) = (span.first as i32, span.count as i32);
        // SAFETY: passed on to the caller.
        unsafe {
            match (&mesh.indices, span.instances as i32) {
                (None, 1) => self.draw_arrays(mode, first, count),
                (None, instances) => self.draw_arrays_instanced(mode, first, count, instances),
                (Some((indices, kind)), instances) => {
                    match (first * indices.element_size as i32, instances) {
                        (offset, 1) => self.draw_elements(mode, count, *kind, offset),
                        (offset, _) => {
                            self.draw_elements_instanced(mode, count, *kind, offset, instances)
                        }
                    }
                }
            }
        }
    }

    /// # Safety
    ///
    /// The mesh is bound, and every command lies within its buffers.
    unsafe fn draw_commands(self, mesh: &Mesh, mode: u32, commands: &Memory) {
        self.set(
            Slot::Buffer(glow::DRAW_INDIRECT_BUFFER),
            commands.object.key(),
        );
        for offset in (0..commands.size() as i32).step_by(commands.element_size) {
            // SAFETY: passed on to the caller.
            unsafe {
                match mesh.indices {
                    None => self.draw_arrays_indirect_offset(mode, offset),
                    Some((_, kind)) => self.draw_elements_indirect_offset(mode, kind, offset),
                }
            }
        }
    }
}

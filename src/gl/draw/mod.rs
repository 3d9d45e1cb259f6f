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
use crate::error::bail;
use crate::source::Stage;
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
pub(super) use raster::Raster;
use raster::RasterInputs;
pub use stencil::{Compare, Stencil, StencilOp};

/// The user's own GL calls, for just before the draw's.
type RawCalls<'a> = Option<&'a mut dyn FnMut(&glow::Context)>;

impl Framebuffer {
    /// Draws a mesh, or [part of one](Draw). All that the draw depends on is in its arguments, and
    /// is checked before the driver sees it. Only the GL calls for what has changed are made.
    #[doc(alias = "glDrawArrays", alias = "glDrawElements")]
    #[inline]
    pub fn draw<'a>(
        &self,
        shaders: &impl Shaders,
        mesh: impl Into<Draw<'a>>,
        state: &DrawState,
    ) -> Result<()> {
        let (draw, observers) = (mesh.into(), self.context.observers());
        if observers.are_any.get()
            && let ([program], None) = (shaders.programs(), shaders.pipeline())
        {
            let program = observers.show(self, program, draw, state);
            return self.run(&[program], None, &draw, state, None);
        }
        self.run(shaders.programs(), shaders.pipeline(), &draw, state, None)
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
    pub unsafe fn draw_with_glow<'a>(
        &self,
        shaders: &impl Shaders,
        mesh: impl Into<Draw<'a>>,
        state: &DrawState,
        mut calls: impl FnMut(&glow::Context),
    ) -> Result<()> {
        let (programs, draw) = (shaders.programs(), mesh.into());
        self.run(programs, shaders.pipeline(), &draw, state, Some(&mut calls))
    }

    fn run(
        &self,
        programs: &[Program],
        pipeline: Option<SlotValue>,
        draw: &Draw<'_>,
        state: &DrawState,
        calls: RawCalls<'_>,
    ) -> Result<()> {
        let (context, mesh, first) = (&self.context, draw.mesh, &*programs[0].0);
        context.owns(&first.object.context, "program")?;
        context.owns(&mesh.context, "mesh")?;
        let gl = self.enter()?;
        let (mode, mut made) = mesh.primitive.modes();
        // The program of the last stage before the fragment's.
        let (mut last, mut stores) = (first, false);
        for program in programs.iter().map(|program| &*program.0) {
            made = program.topology.pass(made)?;
            program.complete()?;
            stores |= program.stores;
            if program.stages != 1 << Stage::Fragment as u8 {
                last = program;
            }
        }
        if !first.has(Stage::Vertex) {
            bail!(
                Invalid,
                "this program has no vertex shader; dispatch it, or put it in a pipeline"
            );
        }
        let indices = mesh.indices.as_ref().filter(|_| state.primitive_restart);
        let restart = indices.map(|indices| restart_index(&indices.0));
        if let Primitive::Patches(vertices) = mesh.primitive {
            gl.set_patch(vertices, made, restart.is_some())?;
        }
        let array = mesh.array(gl, first)?;
        let bounds = Bounds::new(gl, mesh, &array, restart.is_some());
        let span = match draw.commands {
            None => Some(bounds.span(draw)?),
            Some(commands) => bounds.check_commands(draw, commands).map(|()| None)?,
        };
        let capture = draw.capture.map(|buffer| Capture::new(last, buffer, made));
        let capture = capture.transpose()?;
        if stores || capture.is_some() {
            hazards::check(programs, draw, &array)?;
        }

        let writes = (last.writes).with_colors(programs[programs.len() - 1].0.writes);
        if state.point_size.is_none()
            && !(writes.point_size || state.discard)
            && (made == glow::POINTS || state.polygon_mode == PolygonMode::Point)
        {
            bail!(
                Missing,
                "the draw takes each point's size from `gl_PointSize`, which the shaders do not \
                 write; write it, or use `point_size` in place of `program_point_size`"
            );
        }
        gl.set_raster(self, state, RasterInputs { writes, restart }, first)?;
        gl.bind(Slot::VertexArray, array.object.key());
        let (mut units, attached) = (Units::default(), Attached::to(self, state));
        for program in programs {
            program.0.prepare(gl, &mut units, attached)?;
        }
        match pipeline {
            None => gl.set(Slot::Program, first.object.key()),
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
            match (span, draw.commands) {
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
    fn set_patch(self, vertices: u32, made: u32, restart: bool) -> Result<()> {
        let most = self.0.limits.patch_vertices();
        if made == glow::PATCHES {
            bail!(
                Invalid,
                "patches need a tessellation evaluation shader; attach one, or draw triangles"
            );
        }
        if vertices == 0 || vertices > most {
            bail!(
                Limit,
                "a patch has 1 to {most} vertices on this driver, not {vertices}"
            );
        }
        if restart {
            bail!(
                Invalid,
                "not every driver restarts patches; draw them without `primitive_restart`"
            );
        }
        self.set(Slot::PatchVertices, value([vertices]));
        Ok(())
    }

    /// # Safety
    ///
    /// The mesh is bound, and the span lies within its buffers.
    #[inline]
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

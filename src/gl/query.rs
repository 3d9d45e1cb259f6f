//! Query objects.

use std::cell::Cell;

use glow::HasContext;

use super::context::{Context, Feature};
use super::object::{Class, Object};
use super::state::{Slot, value};
use crate::Result;
use crate::error::bail;

/// What a [`Query`] counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
#[repr(u32)]
pub enum QueryKind {
    /// The nanoseconds that the GPU takes.
    TimeElapsed = glow::TIME_ELAPSED,
    /// The samples that pass the depth and stencil tests.
    SamplesPassed = glow::SAMPLES_PASSED,
    /// 1 if any sample passes them, else 0.
    AnySamplesPassed = glow::ANY_SAMPLES_PASSED,
    /// The primitives that leave the last stage before the fragment's.
    PrimitivesGenerated = glow::PRIMITIVES_GENERATED,
    /// The primitives that fit in the capture buffer.
    PrimitivesCaptured = glow::TRANSFORM_FEEDBACK_PRIMITIVES_WRITTEN,
}

/// Counts something over some draws. It can be used again and again.
///
/// ```
/// # use glowline::*;
/// # let gl = Context::headless()?;
/// # let target = Framebuffer::new(&gl, [8, 8], Format::Rgba8)?;
/// let timer = Query::new(&gl, QueryKind::TimeElapsed)?;
/// timer.measure(|| target.clear([0.0; 4]))?;
/// println!("{} ns", timer.result()?);
/// # Ok::<(), Error>(())
/// ```
#[doc(alias = "glDeleteQueries")]
#[derive(Debug)]
pub struct Query {
    object: Object,
    kind: QueryKind,
    measured: Cell<bool>,
}

/// Ends the query, on a panic too.
struct Running<'a>(&'a Query);

impl Drop for Running<'_> {
    fn drop(&mut self) {
        if let Ok(gl) = self.0.object.context.enter() {
            // SAFETY: the query is running.
            unsafe { gl.end_query(self.0.kind as u32) };
            self.0.measured.set(true);
        }
    }
}

impl Query {
    /// A query that has measured nothing yet.
    ///
    /// # Errors
    ///
    /// [`Unsupported`](crate::ErrorKind::Unsupported) if the driver has no counter of this kind.
    #[doc(alias = "glGenQueries")]
    pub fn new(context: &Context, kind: QueryKind) -> Result<Query> {
        let mut bits: i32 = 0;
        // SAFETY: one value is written.
        unsafe {
            (context.enter()?.0.extra.GetQueryiv)(kind as u32, glow::QUERY_COUNTER_BITS, &mut bits)
        };
        if bits == 0 {
            bail!(
                Unsupported,
                "this driver has no counter for {kind:?} queries"
            );
        }
        let object = Object::new(context, Class::Query)?;
        Ok(Query {
            object,
            kind,
            measured: Cell::new(false),
        })
    }

    /// The GL name, for raw calls such as `glBeginConditionalRender`.
    pub fn gl_name(&self) -> u32 {
        self.object.name.get()
    }

    /// Counts over what `work` draws. Queries of different kinds can be nested.
    ///
    /// # Errors
    ///
    /// Those of `work`, and [`Invalid`](crate::ErrorKind::Invalid) if a query of this kind is running. The two
    /// kinds for samples count as one.
    #[doc(alias = "glBeginQuery", alias = "glEndQuery")]
    pub fn measure<R>(&self, work: impl FnOnce() -> Result<R>) -> Result<R> {
        let gl = self.object.context.enter()?;
        let rivals: &[u32] = match self.kind {
            QueryKind::SamplesPassed | QueryKind::AnySamplesPassed => {
                let all = &[
                    glow::SAMPLES_PASSED,
                    glow::ANY_SAMPLES_PASSED,
                    glow::ANY_SAMPLES_PASSED_CONSERVATIVE,
                ];
                &all[..if gl.has(Feature::ConservativeQueries) {
                    3
                } else {
                    2
                }]
            }
            kind => &[kind as u32],
        };
        for &target in rivals {
            let mut running: i32 = 0;
            // SAFETY: one value is written.
            unsafe { (gl.0.extra.GetQueryiv)(target, glow::CURRENT_QUERY, &mut running) };
            if running != 0 {
                bail!(
                    Invalid,
                    "a query like {:?} is already running; measure one after the other",
                    self.kind
                );
            }
        }
        self.measured.set(false);
        // SAFETY: no query of this kind is running.
        unsafe { gl.begin_query(self.kind as u32, glow::NativeQuery(self.object.name)) };
        let _running = Running(self);
        work()
    }

    /// The last count, once the GPU has got that far.
    ///
    /// # Errors
    ///
    /// [`Invalid`](crate::ErrorKind::Invalid) until [`measure`](Self::measure) has returned.
    #[doc(alias = "glGetQueryObjectui64v")]
    pub fn result(&self) -> Result<u64> {
        self.ask(glow::QUERY_RESULT)
    }

    /// Whether [`Query::result`] would return without waiting.
    ///
    /// # Errors
    ///
    /// [`Invalid`](crate::ErrorKind::Invalid) until [`measure`](Self::measure) has returned.
    pub fn is_ready(&self) -> Result<bool> {
        Ok(self.ask(glow::QUERY_RESULT_AVAILABLE)? != 0)
    }

    fn ask(&self, parameter: u32) -> Result<u64> {
        let gl = self.object.context.enter()?;
        if !self.measured.get() {
            bail!(
                Invalid,
                "the query has no result until `measure` has returned"
            );
        }
        if gl.has(Feature::QueryBuffer) {
            // With a buffer bound here, GL would take our pointer for an offset into it.
            gl.set(Slot::Buffer(glow::QUERY_BUFFER), value([]));
        }
        // SAFETY: the query has ended, and one value is written.
        let answer =
            unsafe { gl.get_query_parameter_u64(glow::NativeQuery(self.object.name), parameter) };
        gl.check_reset().map(|()| answer)
    }
}

//! What each stage of a draw did, and why the draw shows nothing.

use std::fmt;

use super::{DrawCall, Framebuffer, Result, Shaders};
use crate::gl::{Draw, DrawState};
use crate::source::{Diagnostic, Severity};

/// What a draw does, stage by stage. It prints as a report, whose wording may change.
///
/// ```text
/// the draw of cube.vert + cube.frag:
///   vertex shader    36 vertices
///                    gl_Position = (-0.5, -0.5, 2.3, 2.5)
///   rasteriser       12 triangles, all culled as clockwise
/// warning: nothing is drawn: 12 triangles, all culled as clockwise
/// ```
#[derive(Clone, Debug, Default)]
pub struct Explanation {
    title: String,
    /// A stage's name, or none for a further line of the same stage, and what it did.
    lines: Vec<(String, String)>,
    pub(crate) faults: Vec<Diagnostic>,
    pub(super) counts: [u64; 4],
}

impl Explanation {
    /// Why nothing shows, where a NaN comes from, or which matrices are out of order. A draw that is
    /// in order has none, even if it is black.
    pub fn faults(&self) -> &[Diagnostic] {
        &self.faults
    }

    /// How many vertices go in, counting each use of an index and each instance.
    pub fn vertices(&self) -> u64 {
        self.counts[0]
    }

    /// How many points, lines or triangles come to the rasteriser.
    pub fn primitives(&self) -> u64 {
        self.counts[1]
    }

    /// How many fragments the rasteriser makes. Of a multisampled target, this is samples over samples
    /// in a pixel.
    pub fn fragments(&self) -> u64 {
        self.counts[2]
    }

    /// How many fragments are not discarded, and pass the tests against what the target holds.
    pub fn passed(&self) -> u64 {
        self.counts[3]
    }

    pub(super) fn say(&mut self, stage: &str, text: impl Into<String>) {
        self.lines.push((stage.into(), text.into()));
    }

    /// Says that nothing gets past this stage.
    pub(super) fn ends(&mut self, stage: &str, text: String, help: &str) {
        let fault = warning(format!("nothing is drawn: {text}"));
        self.faults.push(fault.with_help(help));
        self.say(stage, text);
    }
}

pub(super) fn warning(message: String) -> Diagnostic {
    Diagnostic::new(Severity::Warning, message)
}

impl fmt::Display for Explanation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "the draw of {}:", self.title)?;
        for (stage, text) in &self.lines {
            write!(f, "\n  {stage:<20} {text}")?;
        }
        self.faults
            .iter()
            .try_for_each(|fault| write!(f, "\n{fault}"))
    }
}

impl Framebuffer {
    /// Says what [`draw`](Self::draw) would do with these arguments, and why that would show nothing.
    /// Call it before the draw or in its place, as afterwards the draw's own depths would hide it.
    ///
    /// The target and any capture buffer stay as they are. It compiles and waits for the GPU, so it is not
    /// for every frame.
    ///
    /// ```
    /// # use glowline::*;
    /// # let gl = Context::headless()?;
    /// let program = Program::new(
    ///     &gl,
    ///     "#version 410\nin vec2 corner; void main() { gl_Position = vec4(corner, 0, 0); }",
    ///     "#version 410\nout vec4 color; void main() { color = vec4(1); }",
    /// )?;
    /// let corners = Buffer::new(&gl, &[[-1.0_f32, -1.0], [1.0, -1.0], [0.0, 1.0]])?;
    /// let mesh = Mesh::new(&gl, Primitive::Triangles).attribute("corner", &corners)?;
    /// let target = Framebuffer::new(&gl, [8, 8], Format::Rgba8)?;
    /// let why = target.explain(&program, &mesh, &DrawState::new())?;
    /// assert!(why.to_string().contains("3 vertices, all with w = 0"));
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// Those of the draw. [`Unsupported`](crate::ErrorKind::Unsupported) for a pipeline of several
    /// programs, and for shaders that write to memory.
    pub fn explain<'a>(
        &self,
        shaders: &impl Shaders,
        mesh: impl Into<Draw<'a>>,
        state: &DrawState,
    ) -> Result<Explanation> {
        DrawCall::new(self, shaders, mesh.into(), state)?.explain(false)
    }
}

impl DrawCall<'_> {
    /// `is_picture` says that the result's alpha will be seen, even if this draw does not blend.
    pub fn explain(&self, is_picture: bool) -> Result<Explanation> {
        self.check()?;
        let names = self.program.sources().iter().map(|(_, glsl)| glsl.name());
        let mut report = Explanation {
            title: Vec::from_iter(names).join(" + "),
            ..Explanation::default()
        };
        let passed = self.count(self.program, self.state)?;
        let positions = self.explain_vertices(&mut report)?;
        if !self.state.discard {
            self.explain_fragments(&mut report, &positions, passed, is_picture)?;
        }
        self.explain_matrices(&mut report);
        if let Some(unset) = self.unset_uniforms() {
            report.say("uniforms", format!("these are still 0: {unset}"));
        }
        Ok(report)
    }

    /// Whether any fragment passes, and whether there may be a fault nonetheless. This links nothing.
    #[cfg(feature = "effect")]
    pub fn glance(&self, is_picture: bool) -> Result<(bool, bool)> {
        self.check()?;
        if self.state.discard {
            return Ok((true, false));
        }
        let mut report = Explanation::default();
        report.counts[2] = self.count(self.program, self.state)?;
        self.explain_matrices(&mut report);
        let passes = report.counts[2] > 0;
        let is_odd = passes
            && self
                .colors()?
                .is_some_and(|colors| colors.has_fault(self.shows_alpha(is_picture)));
        Ok((
            passes,
            is_odd || !report.faults.is_empty() || self.program.outputs().is_empty() && is_picture,
        ))
    }
}

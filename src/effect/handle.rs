//! An effect that is ready to draw.

use std::cell::OnceCell;
use std::fmt;
use std::path::PathBuf;

use super::ends::{Destination, Input, Output};
use super::inspect::Shown;
use super::model::form::{Alpha, Form, Rows};
use super::model::graph::Node;
use super::model::id::TextureId;
use super::model::parameter::Parameter;
use super::model::{caveats, chain};
use super::moment::{Frame, Moment};
use super::plan::{Ends, Planner, precision};
use super::run::Runner;
use crate::Result;
use crate::error::bail;
use crate::gl::{Blend, Context, Format, Sampled};
use crate::source::Diagnostic;

/// The most that an effect's result may be enlarged.
const MAX_SCALE: f64 = 8.0;

/// A shader with named parameters that draws over a whole target; or a chain or a scene of them.
///
/// Colours are stored values, with no sRGB decoding. Unless told otherwise, alpha is straight and
/// rows are bottom first. After its first frame at a size, an effect allocates and compiles nothing.
///
/// ```
/// use glowline::{Context, Effect, Format, Framebuffer};
///
/// let gl = Context::headless()?;
/// let mut tint = Effect::new(&gl, "#version 410
///     uniform vec3 Tint;
///     out vec4 color;
///     void main() { color = vec4(Tint, 1.0); }")?;
/// tint.set("Tint", [1.0, 0.0, 1.0])?;
///
/// let target = Framebuffer::new(&gl, [1, 1], Format::Rgba8)?;
/// tint.render(None, &target, 0.0)?;
/// assert_eq!(target.read::<u8>()?, [255, 0, 255, 255]);
/// # Ok::<(), glowline::Error>(())
/// ```
pub struct Effect {
    pub(super) graph: Node,
    pub(super) planner: Box<Planner>,
    pub(super) runner: Box<Runner>,
    pub(super) blend: Option<Blend>,
    pub(super) last_frame: Option<Frame>,
    pub(super) shown: Option<Shown>,
    /// The graph's warnings and those about unset parameters. The list is made when it is asked for.
    pub(super) warnings: OnceCell<Vec<Diagnostic>>,
    #[cfg(feature = "watch")]
    pub(super) watch: Option<crate::watcher::Watch>,
}

impl Effect {
    /// The effect's name, which is that of the built-in or the stem of its file's name.
    pub fn name(&self) -> &str {
        &self.graph.name
    }

    /// The description that the effect's file gives. It may be empty.
    pub fn description(&self) -> &str {
        &self.graph.description
    }

    /// The parameters that [`set`](Self::set) can change, with their present values.
    pub fn parameters(&self) -> &[Parameter] {
        &self.graph.parameters
    }

    /// The parameter that [`set`](Self::set) would change.
    ///
    /// # Errors
    ///
    /// [`UnknownName`](crate::ErrorKind::UnknownName) if no parameter has that name, or several do. The message
    /// suggests the nearest.
    pub fn parameter(&self, name: &str) -> Result<&Parameter> {
        Ok(&self.graph.parameters[self.graph.find(name)?])
    }

    /// The names of the pictures that it takes, in order. The first is the input of
    /// [`render`](Self::render). An effect that only generates has none.
    pub fn inputs(&self) -> impl Iterator<Item = &str> {
        let inputs = self.graph.inputs.iter();
        inputs.map(|&i| self.graph.parameters[i].name())
    }

    /// Draws one frame over all of `target`, which may be a region, a host's framebuffer or a
    /// [`VideoFrame`](super::VideoFrame).
    ///
    /// `input` is a `&Texture2D`, a `&VideoFrame`, or `None` for a test card. It is neither kept nor changed, and a
    /// picture that was [`set`](Self::set) by name takes its place. `moment` is the time in seconds
    /// as an `f64`, or a [`Moment`].
    ///
    /// # Errors
    ///
    /// [`Missing`](crate::ErrorKind::Missing) if a further picture is read that was never set, and
    /// [`FeedbackLoop`](crate::ErrorKind::FeedbackLoop) if the input is the target's own texture.
    /// [`Invalid`](crate::ErrorKind::Invalid) for a time that is not finite, a frame rate that is not above 0, or a
    /// [blend](Self::set_blend) with a video frame that is not `rgba`. [`Limit`](crate::ErrorKind::Limit) if a pass
    /// would be too large.
    pub fn render<'a>(
        &mut self,
        input: impl Into<Input<'a>>,
        target: &impl Output,
        moment: impl Into<Moment>,
    ) -> Result<()> {
        let frame = Frame::after(self.last_frame.as_ref(), moment.into())?;
        let (input, target) = (input.into(), target.destination());
        let is_drawn_to = |input: &Sampled| match target {
            Destination::Framebuffer(target) => {
                target.texture().is_some_and(|own| input.is(&(&own).into()))
            }
            frame => frame.draws_to(input),
        };
        let texture = input.texture();
        if texture.is_some_and(|texture| texture.planes().iter().any(is_drawn_to)) {
            bail!(
                FeedbackLoop,
                "`{}` cannot draw over its own input; give it another target",
                self.name()
            );
        }
        if target.framebuffer()?.size().contains(&0) {
            return Ok(());
        }
        self.with_plan(input, target, &frame, |effect| effect.run(target))?;
        self.graph.end_events();
        self.last_frame = Some(frame);
        Ok(())
    }

    /// Lists the passes that [`render`](Self::render) would draw with these arguments, and says why any two
    /// are not merged. It draws nothing. The text is for people, and its wording may change.
    ///
    /// # Errors
    ///
    /// [`Invalid`](crate::ErrorKind::Invalid) for the times, frame rates and blends that [`render`](Self::render)
    /// refuses.
    pub fn plan<'a>(
        &mut self,
        input: impl Into<Input<'a>>,
        target: &impl Output,
        moment: impl Into<Moment>,
    ) -> Result<String> {
        let frame = Frame::after(self.last_frame.as_ref(), moment.into())?;
        let target = target.destination();
        if target.framebuffer()?.size().contains(&0) {
            return Ok(String::new());
        }
        let print = |effect: &mut Self| Ok(effect.planner.plan().to_string());
        self.with_plan(input.into(), target, &frame, print)
    }

    /// Makes a chain in which `next` works on this effect's result.
    ///
    /// Each parameter's name gains its effect's, as in `spiral.Falloff`; a second `spiral` is
    /// `spiral2`. Plain GLSL passes its values on as floats. Other effects clamp
    /// them to the precision of the input or the target, whichever is higher.
    #[must_use]
    pub fn then(self, next: Effect) -> Effect {
        let (mut runner, blend) = (self.runner, next.blend);
        runner.adopt(*next.runner);
        Self {
            blend,
            ..Self::of(chain::join(self.graph, next.graph), runner)
        }
    }

    /// Multiplies the width and height at which the effect is drawn, so 0.5 draws a quarter of the pixels. The
    /// next link of a chain reads the result at that size, and a target gets it stretched.
    ///
    /// # Errors
    ///
    /// [`Invalid`](crate::ErrorKind::Invalid) unless the scale is above 0 and at most 8.
    pub fn set_scale(&mut self, scale: f64) -> Result<()> {
        if !(scale > 0.0 && scale <= MAX_SCALE) {
            bail!(
                Invalid,
                "a scale is above 0 and at most {MAX_SCALE}, not {scale}"
            );
        }
        self.graph.scale = Some(scale).filter(|&scale| scale != 1.0);
        Ok(())
    }

    /// Chooses the format that holds the effect's result. [`Format::Rgba8`] and [`Format::Rgba16`] clamp it, and
    /// [`Format::Rgba16F`] and [`Format::Rgba32F`] do not.
    ///
    /// # Errors
    ///
    /// [`Invalid`](crate::ErrorKind::Invalid) for any other format.
    pub fn set_format(&mut self, format: Format) -> Result<()> {
        if precision::rgba(format) != format {
            bail!(
                Invalid,
                "a result is held in Rgba8, Rgba16, Rgba16F or Rgba32F, not in {format:?}"
            );
        }
        self.graph.format = Some(format);
        Ok(())
    }

    /// States the row order and the alpha of the texture that [`render`](Self::render) is given. A video frame
    /// states its own.
    pub fn set_input_form(&mut self, rows: Rows, alpha: Alpha) {
        self.graph.input_form = Form { rows, alpha };
    }

    /// Chooses the row order and the alpha with which a framebuffer is written.
    pub fn set_output_form(&mut self, rows: Rows, alpha: Alpha) {
        self.graph.output_form = Form { rows, alpha };
    }

    /// Blends the result with what the target holds. With `None`, the default, it replaces it.
    pub fn set_blend(&mut self, blend: Option<Blend>) {
        self.blend = blend;
    }

    /// The warnings that the compiler and glowline gave while the effect was loaded. A warning
    /// about a stand-in, or about a uniform that nothing feeds, goes once that parameter is set.
    pub fn warnings(&self) -> &[Diagnostic] {
        let graph = &self.graph;
        self.warnings
            .get_or_init(|| [&graph.warnings[..], &caveats::warnings(&graph.parameters)].concat())
    }

    /// The files that it was built from: shaders, includes, scenes and the pictures that they name.
    pub fn files(&self) -> &[PathBuf] {
        &self.graph.files
    }

    /// Whether a frame depends on the frames before it, which then have to be rendered first.
    pub fn has_feedback(&self) -> bool {
        self.graph.has_feedback()
    }

    /// Forgets the frames so far, so that the next is frame 0. Parameters keep their values.
    pub fn reset(&mut self) {
        self.last_frame = None;
        self.runner.reset();
    }

    pub(super) fn of(graph: Node, runner: Box<Runner>) -> Self {
        Self {
            graph,
            planner: Box::default(),
            runner,
            blend: None,
            last_frame: None,
            shown: None,
            warnings: OnceCell::new(),
            #[cfg(feature = "watch")]
            watch: None,
        }
    }

    /// Makes a chain or a scene, which `join` makes of the parts' graphs.
    pub(super) fn of_parts(
        gl: &Context,
        parts: Vec<Effect>,
        join: impl FnOnce(Vec<Node>) -> Node,
    ) -> Self {
        let (mut runner, mut graphs) = (Box::new(Runner::new(gl)), Vec::new());
        for part in parts {
            runner.adopt(*part.runner);
            graphs.push(part.graph);
        }
        Self::of(join(graphs), runner)
    }

    /// Plans a frame, and then calls `work` while the runner still has the input.
    pub(super) fn with_plan<T>(
        &mut self,
        input: Input,
        output: Destination,
        frame: &Frame,
        work: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<T> {
        let done = self.prepare(input, output, frame).and_then(|()| work(self));
        // The input may be a host's, and must not be kept beyond its frame.
        self.runner.textures.remove(&TextureId::INPUT);
        done
    }

    /// Draws the frame that has just been planned.
    pub(super) fn run(&mut self, output: Destination) -> Result<()> {
        let (plan, values) = (self.planner.plan(), self.planner.values());
        self.runner.run(plan, values, output)
    }

    /// Plans a frame, and compiles what the plan needs.
    fn prepare(&mut self, input: Input, output: Destination, frame: &Frame) -> Result<()> {
        let target = output.framebuffer()?;
        let video = output.frame().map(|frame| frame.format());
        if let Some(video) = video.filter(|video| self.blend.is_some() && !video.is_rgba()) {
            bail!(
                Invalid,
                "a result cannot be blended with a frame in {video}; lay it on in a scene"
            );
        }
        // Draws alone would not notice that other code has switched contexts.
        self.runner.gl.enter()?;
        self.graph.follow(frame.time, frame.date.parts()[3]);
        let (textures, infos) = (&mut self.runner.textures, self.planner.textures());
        let input = input.texture().map(|input| {
            textures.insert(TextureId::INPUT, input);
            TextureId::INPUT
        });
        infos.clear();
        let mut look_at = |id| {
            textures[&id].play(frame.time)?;
            infos.insert(id, textures[&id].info(output)?);
            Ok(())
        };
        input.map_or(Ok(()), &mut look_at)?;
        self.graph.each_texture(&mut look_at)?;
        let ends = Ends {
            input,
            size: target.size(),
            format: target.format(),
            video,
            is_off_origin: target.area().origin() != [0, 0],
            blend: self.blend,
        };
        // Each refusal keeps at least one more shader as it was written, so this ends.
        while self.planner.update(&self.graph, &ends, frame) {
            let compiled = self.runner.compile(self.planner.plan());
            if matches!(compiled, Ok(true)) {
                break;
            }
            self.planner.forget();
            compiled?;
        }
        Ok(())
    }
}

impl fmt::Debug for Effect {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Effect")
            .field("name", &self.graph.name)
            .finish_non_exhaustive()
    }
}

//! Looking into an effect's frame. It is drawn with no planner rule, so each pass runs as it was written.

use super::ends::{Destination, Input, Output};
use super::handle::Effect;
use super::model::parameter::did_you_mean;
use super::moment::{Frame, Moment};
use super::plan::Planner;
use super::plan::draws::{Draw, OUTPUT};
use crate::Result;
use crate::error::bail;
use crate::gl::{DrawCall, Explanation, Filter, Format, Framebuffer, Probe, Program};
use crate::source::{Keep, Stage, instrument};

/// A pass that runs code of the user's, or of a built-in.
struct Pass {
    program: Program,
    is_builtin: bool,
    /// Whether it is its shader's last, whose colours are a picture. Those before it may hold any data.
    is_last: bool,
}

/// A variable that [`Effect::render_variable`] paints. It is kept from frame to frame, so that it is compiled once.
pub(super) struct Shown {
    name: String,
    line: Option<u32>,
    /// The program that has the variable, and the variant of it that puts the variable out.
    owner: Program,
    variant: Option<Program>,
}

/// The size of a pass's picture, a variable's value at each of its pixels, and how many channels that has.
type Values = ([u32; 2], (Vec<Option<[f32; 3]>>, usize));

impl Shown {
    fn read(&mut self, call: &DrawCall) -> Result<Values> {
        let variant = match &mut self.variant {
            Some(variant) => variant,
            empty => {
                let (variant, _) = call.instrumented(Keep::Variable(&self.name, self.line))?;
                for note in variant.lacks(&self.owner) {
                    log::warn!("{note}");
                }
                empty.insert(variant)
            }
        };
        Ok((call.target.size(), call.values(variant)?))
    }
}

impl Effect {
    /// Explains each pass of the frame that [`render`](Self::render) would draw, as
    /// [`Framebuffer::explain`] does a draw. The target stays as it is.
    ///
    /// An effect with feedback moves on to this frame, and does not move again if it is then given the
    /// same [`Moment::frame`] and time. So the buffers of a frame that has been drawn are left out.
    ///
    /// # Errors
    ///
    /// Those of [`render`](Self::render) and of [`Framebuffer::explain`].
    pub fn explain<'a>(
        &mut self,
        input: impl Into<Input<'a>>,
        target: &impl Output,
        moment: impl Into<Moment>,
    ) -> Result<Vec<Explanation>> {
        let target = target.destination();
        self.explain_passes(input.into(), target, moment.into(), true, true)
    }

    /// Explains a frame's passes. Unless `all` is set, it gives only those that have a fault.
    pub(crate) fn explain_passes(
        &mut self,
        input: Input,
        target: Destination,
        moment: Moment,
        with_builtins: bool,
        all: bool,
    ) -> Result<Vec<Explanation>> {
        type Notes = (Vec<Pass>, bool, Vec<Result<(bool, Explanation)>>);
        let start = |effect: &Effect| -> Result<Notes> {
            let mut passes = effect.passes();
            passes.retain(|pass| with_builtins || !pass.is_builtin);
            if passes.is_empty() && !all {
                bail!(Missing, "no pass is worth a look");
            }
            Ok((passes, all, Vec::new()))
        };
        let explain = |(passes, all, found): &mut Notes, call: &DrawCall| {
            let is_it = |pass: &Pass| pass.program.is(call.program);
            let index = passes.iter().position(is_it)?;
            // The passes of an ISF shader share one program, and a paused frame leaves some out.
            let is_last = passes[index].is_last;
            if !is_last {
                passes.remove(index);
            }
            let is_suspect = |glance| glance != (true, false);
            if *all || call.glance(is_last).is_ok_and(is_suspect) {
                let draws_picture = passes.iter().any(|pass| pass.is_last && is_it(pass));
                found.push(call.explain(is_last).map(|mut explanation| {
                    let faults = &mut explanation.faults;
                    faults.retain(|fault| is_last || fault.location().is_some());
                    (draws_picture, explanation)
                }));
            }
            None
        };
        let (.., found) = self.inspect(input, &blank_like(target)?, moment, start, explain)?;
        let found: Vec<_> = found.into_iter().collect::<Result<_>>()?;
        // A buffer may hold any bits, so its NaN is a fault only if the picture has one too.
        let mut of_pictures = found.iter().filter(|(draws_picture, _)| *draws_picture);
        let shows = of_pictures.any(|(_, one)| !one.faults.is_empty());
        let explanations = found.into_iter().filter_map(|(_, mut one)| {
            one.faults.retain(|_| shows);
            (all || !one.faults.is_empty()).then_some(one)
        });
        Ok(explanations.collect())
    }

    /// Lists what the shader that draws `pixel` does there, as [`Framebuffer::probe`] does for a draw.
    /// That is the last pass of a chain's last effect, or of the topmost panel there. The target stays as
    /// it is, and feedback moves on as for [`explain`](Self::explain).
    ///
    /// ```
    /// # use glowline::*;
    /// # let gl = Context::headless()?;
    /// let target = Framebuffer::new(&gl, [8, 8], Format::Rgba8)?;
    /// let mut ramp = Effect::new(&gl, "void mainImage(out vec4 color, vec2 place) {
    ///     float gray = place.x / iResolution.x;
    ///     color = vec4(gray);
    /// }")?;
    /// let probe = ramp.probe(None, &target, 0.0, [3, 0])?;
    /// assert_eq!(probe.steps()[0].to_string(), "gray = 0.4375");
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`OutOfBounds`](crate::ErrorKind::OutOfBounds) for a pixel outside the target, and those of
    /// [`explain`](Self::explain).
    pub fn probe<'a>(
        &mut self,
        input: impl Into<Input<'a>>,
        target: &Framebuffer,
        moment: impl Into<Moment>,
        pixel: [u32; 2],
    ) -> Result<Probe> {
        type Notes = (Option<(Program, [u32; 2])>, Result<Probe>);
        target.check_pixel(pixel)?;
        let start = |effect: &Effect| Ok((effect.source_of(pixel), Ok(Probe::default())));
        let probe = |(source, probe): &mut Notes, call: &DrawCall| {
            let (_, pixel) = source.as_ref().filter(|source| source.0.is(call.program))?;
            *probe = call.probe(*pixel);
            None
        };
        let blank = blank_like(target.destination())?;
        let (_, probe) = self.inspect(input.into(), &blank, moment.into(), start, probe)?;
        probe
    }

    /// Draws a frame as [`render`](Self::render) does, and paints a variable's last value over it.
    /// `variable` is a name, or `name:line` for its value just after that line.
    ///
    /// It returns the least and the greatest number, unless no pixel has one. A number is gray and a vector
    /// is red, green and blue, stretched over that range unless it lies within 0 to 1. NaN and infinity are
    /// magenta. The variable is that of the last pass that has it, whose whole picture fills the target.
    ///
    /// # Errors
    ///
    /// [`UnknownName`](crate::ErrorKind::UnknownName) if no pass gives the variable a value there; the message
    /// names the lines that do, or the nearest variable. [`Invalid`](crate::ErrorKind::Invalid) if what follows a
    /// colon is no number. Also those of [`explain`](Self::explain).
    pub fn render_variable<'a>(
        &mut self,
        input: impl Into<Input<'a>>,
        target: &Framebuffer,
        moment: impl Into<Moment>,
        variable: &str,
    ) -> Result<Option<[f32; 2]>> {
        let parts = variable.rsplit_once(':');
        let (name, line) = match parts.map(|(name, line)| (name, line.trim().parse())) {
            Some((name, Ok(line))) => (name.trim(), Some(line)),
            Some(_) => bail!(
                Invalid,
                "`{variable}` is not a name and a line's number; write it like `depth:12`"
            ),
            None => (variable.trim(), None),
        };
        if target.size().contains(&0) {
            return Ok(None);
        }
        let kept = self.shown.take();
        let start = |effect: &Effect| {
            let is_drawn = |owner: &_| effect.passes().iter().any(|pass| pass.program.is(owner));
            let shown = match kept {
                Some(kept) if (&*kept.name, kept.line) == (name, line) && is_drawn(&kept.owner) => {
                    kept
                }
                _ => Shown {
                    name: name.into(),
                    line,
                    owner: effect.owner_of(name, line)?,
                    variant: None,
                },
            };
            Ok((shown, None))
        };
        let read = |(shown, values): &mut (Shown, Option<Result<Values>>), call: &DrawCall| {
            if shown.owner.is(call.program) {
                *values = Some(shown.read(call));
            }
            None
        };
        let (before, moment) = (self.last_frame, moment.into());
        let (shown, values) = self.inspect(input.into(), target, moment, start, read)?;
        self.shown = Some(shown);
        self.last_frame = Some(Frame::after(before.as_ref(), moment)?);
        self.graph.end_events();
        values.map_or(Ok(None), |values| paint(target, values?))
    }

    /// Whether the last frame is known to have been opaque.
    #[cfg(feature = "cli")]
    pub(crate) fn drew_opaque(&self) -> bool {
        let output = self.planner.plan().surfaces.get(OUTPUT);
        output.is_some_and(|output| output.is_opaque)
    }

    /// Whether no frame has been drawn since it was loaded or reset.
    #[cfg(feature = "cli")]
    pub(crate) fn has_not_begun(&self) -> bool {
        self.last_frame.is_none()
    }

    /// Draws a frame while `observer` looks on. `start` makes its notes, once the plan is known.
    fn inspect<N: 'static>(
        &mut self,
        input: Input,
        target: &Framebuffer,
        moment: Moment,
        start: impl FnOnce(&Effect) -> Result<N>,
        observer: fn(&mut N, &DrawCall) -> Option<Program>,
    ) -> Result<N> {
        let frame = Frame::after(self.last_frame.as_ref(), moment)?;
        let planner = std::mem::replace(&mut *self.planner, Planner::for_probes());
        let output = target.destination();
        let notes = self.with_plan(input, output, &frame, |effect| {
            let (gl, notes) = (target.context(), start(effect)?);
            let (notes, drawn) = gl.observe(notes, observer, || effect.run(output));
            drawn.map(|()| notes)
        });
        *self.planner = planner;
        if notes.is_ok() && self.has_feedback() {
            self.last_frame = Some(frame);
        }
        notes
    }

    /// The program of a draw, unless glowline supplies its code.
    fn program_of(&self, draw: &Draw) -> Option<&Program> {
        let plan = self.planner.plan();
        let program = self.runner.program_of(plan, plan.first_step(draw))?;
        (program.main_of(Stage::Fragment)?.name() != "<Shadertoy>").then_some(program)
    }

    /// The passes of the present plan, in order.
    fn passes(&self) -> Vec<Pass> {
        let (plan, mut passes, mut seen) = (self.planner.plan(), Vec::new(), Vec::new());
        for draw in plan.draws.iter().rev() {
            if let Some(program) = self.program_of(draw)
                && let Some((shader, _)) = plan.pass_of(plan.first_step(draw))
            {
                let is_last = !seen.contains(&shader.id);
                seen.push(shader.id);
                passes.push(Pass {
                    program: program.clone(),
                    is_builtin: shader.traits.is_builtin,
                    is_last,
                });
            }
        }
        passes.reverse();
        passes
    }

    /// Follows a pixel of the output back to the pass that made it, and to its place there.
    fn source_of(&self, mut pixel: [u32; 2]) -> Option<(Program, [u32; 2])> {
        let (plan, mut surface) = (self.planner.plan(), OUTPUT);
        for draw in plan.draws.iter().rev() {
            let mut at = [0, 1].map(|i| {
                (f64::from(pixel[i]) + 0.5 - draw.origin[i] as f64) / f64::from(draw.size[i])
            });
            let is_inside = at.iter().all(|at| (0.0..1.0).contains(at));
            if draw.target != surface || draw.is_skipped || !is_inside {
                continue;
            }
            if let Some(program) = self.program_of(draw) {
                return Some((program.clone(), pixel));
            }
            let step = plan.first_step(draw);
            let read = plan.reads[step.reads.clone()].first()?;
            if read.is_flipped != step.is_flipped {
                at[1] = 1.0 - at[1];
            }
            surface = read.surface;
            pixel = [0, 1].map(|i| (at[i] * f64::from(plan.surfaces[surface].size[i])) as u32);
        }
        None
    }

    /// The program of the last pass that gives a variable a value.
    fn owner_of(&self, name: &str, line: Option<u32>) -> Result<Program> {
        let passes = self.passes();
        let sites = |pass: &Pass, keep| {
            let fragment = pass.program.main_of(Stage::Fragment);
            fragment
                .and_then(|glsl| instrument(glsl, None, keep).ok())
                .map_or(Vec::new(), |made| made.1)
        };
        let has_it = |pass: &&Pass| !sites(pass, Keep::Variable(name, line)).is_empty();
        if let Some(pass) = passes.iter().rfind(has_it) {
            return Ok(pass.program.clone());
        }
        let all = |keep| Vec::from_iter(passes.iter().flat_map(|pass| sites(pass, keep)));
        let elsewhere = all(Keep::Variable(name, None));
        let mut lines = Vec::from_iter(elsewhere.iter().map(|site| site.location.line()));
        lines.sort_unstable();
        lines.dedup();
        lines.truncate(24);
        if let (Some(line), false) = (line, lines.is_empty()) {
            bail!(
                UnknownName,
                "`{name}` gets no value on line {line}; it does on the lines {lines:?}"
            );
        }
        let help = did_you_mean(name, all(Keep::Step).iter().map(|site| &*site.name))
            .unwrap_or("name a number, a vector, or such a member of a struct".into());
        bail!(
            UnknownName,
            "no fragment shader of `{}` gives `{name}` a value; {help}",
            self.name()
        )
    }
}

/// Makes a target of our own, to which an effect draws the picture that it would draw to `output`.
fn blank_like(output: Destination) -> Result<Framebuffer> {
    let target = output.framebuffer()?;
    let size = target.size().map(|side| side.max(1));
    let format = target.format().unwrap_or(Format::Rgba8);
    Framebuffer::new(target.context(), size, format)
}

/// Paints a variable's values over a target, and returns their range.
fn paint(target: &Framebuffer, (size, (values, channels)): Values) -> Result<Option<[f32; 2]>> {
    let numbers = values.iter().flatten().flat_map(|value| &value[..channels]);
    let range = numbers
        .filter(|x| x.is_finite())
        .map(|&x| [x; 2])
        .reduce(|a, b| [a[0].min(b[0]), a[1].max(b[1])]);
    let [low, high] = match range {
        Some([low, high]) if low < high && (low < 0.0 || high > 1.0) => [low, high].map(f64::from),
        _ => [0.0, 1.0],
    };
    let (target, canvas) = (
        target.with_srgb(false),
        Framebuffer::new(target.context(), size, Format::Rgba32F)?,
    );
    target.blit_to(&canvas)?;
    let mut pixels: Vec<[f32; 4]> = canvas.read()?;
    for (pixel, value) in pixels.iter_mut().zip(values) {
        let Some(value) = value else { continue };
        let level = |i: usize| match (i, channels) {
            (2, 2) => 0.0,
            _ => ((f64::from(value[i]) - low) / (high - low)) as f32,
        };
        *pixel = match value.iter().all(|x| x.is_finite()) {
            true => [level(0), level(1), level(2), 1.0],
            false => [1.0, 0.0, 1.0, 1.0],
        };
    }
    canvas
        .texture()
        .map_or(Ok(()), |texture| texture.write(&pixels))?;
    canvas.blit_filtered(&target, Filter::Nearest)?;
    Ok(range)
}

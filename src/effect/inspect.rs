//! Looking into an effect's frame. It is drawn with no planner rule, so each pass runs as it was written.

use super::ends::{Destination, Input, Output};
use super::handle::Effect;
use super::model::texture::TextureId;
use super::moment::{Frame, Moment};
use super::plan::Planner;
use super::plan::draws::{Draw, OUTPUT, Plan};
use crate::Result;
use crate::error::bail;
use crate::gl::{DrawCall, Explanation, Filter, Format, Framebuffer, Probe, Program};
use crate::source::{Keep, Stage, instrument, nearest};

/// A pass that runs code of the user's, or of a built-in.
struct Pass {
    program: Program,
    is_builtin: bool,
    /// Whether it is its shader's last, whose colours are a picture. Those before it may hold any data.
    is_last: bool,
}

/// The program that reports a variable, with the name, the line and the program that it was made for.
pub(super) type Shown = (String, Option<u32>, Program, Program);

impl Effect {
    /// Explains each pass of the frame that [`render`](Self::render) would draw, as
    /// [`Framebuffer::explain`] does a draw. The target stays as it is.
    ///
    /// An effect with feedback moves on to this frame, and does not move again if it is then given the
    /// same [`Moment::frame`] and time. So the buffers of a frame that has been drawn are left out.
    pub fn explain<'a>(
        &mut self,
        input: impl Into<Input<'a>>,
        target: &impl Output,
        moment: impl Into<Moment>,
    ) -> Result<Vec<Explanation>> {
        self.explain_passes(
            input.into(),
            target.destination(),
            moment.into(),
            true,
            true,
        )
    }

    /// With `all` off, it gives only the passes that have a fault.
    pub(crate) fn explain_passes(
        &mut self,
        input: Input,
        target: Destination,
        moment: Moment,
        with_builtins: bool,
        all: bool,
    ) -> Result<Vec<Explanation>> {
        type Notes = (Vec<Pass>, bool, Vec<Result<(Program, Explanation)>>);
        let start = |effect: &Effect| -> Result<Notes> {
            let mut passes = effect.passes();
            passes.retain(|pass| with_builtins || !pass.is_builtin);
            if passes.is_empty() && !all {
                bail!(Missing, "no pass is worth a look");
            }
            Ok((passes, all, Vec::new()))
        };
        let explain = |(passes, all, found): &mut Notes, call: &DrawCall| {
            let index = passes
                .iter()
                .position(|pass| pass.program.is(call.program))?;
            // The passes of an ISF shader share one program, and a paused frame leaves some out.
            let is_last = passes[index].is_last;
            if !is_last {
                passes.remove(index);
            }
            if *all
                || call
                    .glance(is_last)
                    .is_ok_and(|glance| glance != (true, false))
            {
                let mut explained = call.explain(is_last);
                if let (Ok(explanation), false) = (&mut explained, is_last) {
                    explanation
                        .faults
                        .retain(|fault| fault.location().is_some());
                }
                found.push(explained.map(|explanation| (call.program.clone(), explanation)));
            }
            None
        };
        let (lasts, _, found) = self.inspect(input, &target.blank()?, moment, start, explain)?;
        let found: Vec<_> = found.into_iter().collect::<Result<_>>()?;
        // A buffer may hold any bits, so its NaN is a fault only if the picture has one too.
        let is_last = |program: &Program| {
            lasts
                .iter()
                .any(|pass| pass.is_last && pass.program.is(program))
        };
        let shows = found
            .iter()
            .any(|(program, one)| is_last(program) && !one.faults.is_empty());
        let mut found = Vec::from_iter(found.into_iter().map(|(_, explanation)| explanation));
        found
            .iter_mut()
            .for_each(|one| one.faults.retain(|_| shows));
        found.retain(|one| all || !one.faults.is_empty());
        Ok(found)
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
        self.inspect(
            input.into(),
            &target.destination().blank()?,
            moment.into(),
            start,
            probe,
        )?
        .1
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
    /// Also [`UnknownName`](crate::ErrorKind::UnknownName), which names the lines or the nearest variable.
    pub fn show<'a>(
        &mut self,
        input: impl Into<Input<'a>>,
        target: &Framebuffer,
        moment: impl Into<Moment>,
        variable: &str,
    ) -> Result<Option<[f32; 2]>> {
        type Values = ([u32; 2], (Vec<Option<[f32; 3]>>, usize));
        type Notes = (
            String,
            Option<u32>,
            Program,
            Option<Program>,
            Option<Result<Values>>,
        );
        let (name, line) = match variable
            .rsplit_once(':')
            .map(|(name, line)| (name, line.trim().parse()))
        {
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
        let kept = self
            .shown
            .take()
            .filter(|kept| (&*kept.0, kept.1) == (name, line));
        let is_new = kept.is_none();
        let start = |effect: &Effect| {
            Ok(
                match kept
                    .filter(|kept| effect.passes().iter().any(|pass| pass.program.is(&kept.2)))
                {
                    Some((name, line, program, shown)) => (name, line, program, Some(shown), None),
                    None => (
                        name.to_owned(),
                        line,
                        effect.owner_of(name, line)?,
                        None,
                        None,
                    ),
                },
            )
        };
        let read = |(name, line, program, shown, values): &mut Notes, call: &DrawCall| {
            let mut read = || {
                let shown = match shown {
                    Some(shown) => shown,
                    None => shown.insert(call.instrumented(Keep::Variable(name, *line))?.0),
                };
                Ok((call.target.size(), call.values(shown)?))
            };
            if program.is(call.program) {
                *values = Some(read());
            }
            None
        };
        let (before, moment) = (self.last_frame, moment.into());
        let (name, line, program, shown, values) =
            self.inspect(input.into(), target, moment, start, read)?;
        let notes = shown
            .iter()
            .filter(|_| is_new)
            .flat_map(|shown| shown.lacks(&program));
        notes.for_each(|note| log::warn!("{note}"));
        self.shown = shown.map(|shown| (name, line, program, shown));
        self.last_frame = Some(Frame::after(before.as_ref(), moment)?);
        self.graph.end_events();
        values
            .transpose()?
            .map_or(Ok(None), |(size, (values, channels))| {
                paint(target, size, &values, channels)
            })
    }

    /// Whether the last frame is known to have been opaque.
    #[cfg(feature = "cli")]
    pub(crate) fn drew_opaque(&self) -> bool {
        self.planner
            .plan()
            .surfaces
            .first()
            .is_some_and(|output| output.is_opaque)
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
        let notes = self
            .prepare(input, target.destination(), &frame)
            .and_then(|()| {
                let (notes, plan, values) =
                    (start(self)?, self.planner.plan(), self.planner.values());
                let (notes, drawn) = target.context().observe(notes, observer, || {
                    self.runner.run(plan, values, target.destination())
                });
                drawn.map(|()| notes)
            });
        *self.planner = planner;
        self.runner.textures.remove(&TextureId::INPUT);
        if notes.is_ok() && self.has_feedback() {
            self.last_frame = Some(frame);
        }
        notes
    }

    /// The program of a draw, unless glowline supplies its code.
    fn program_of(&self, plan: &Plan, draw: &Draw) -> Option<&Program> {
        let program = self
            .runner
            .program_of(plan, &plan.steps[draw.steps.start])?;
        (program.main_of(Stage::Fragment)?.name() != "<Shadertoy>").then_some(program)
    }

    /// The passes of the present plan, in order.
    fn passes(&self) -> Vec<Pass> {
        let (plan, mut passes, mut seen) = (self.planner.plan(), Vec::new(), Vec::new());
        for draw in plan.draws.iter().rev() {
            if let (Some(program), Some((shader, _))) = (
                self.program_of(plan, draw),
                plan.pass_of(&plan.steps[draw.steps.start]),
            ) {
                let is_last = !seen.contains(&shader.id);
                seen.push(shader.id);
                passes.push(Pass {
                    program: program.clone(),
                    is_builtin: shader.is_builtin,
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
            let at = [0, 1].map(|i| {
                (f64::from(pixel[i]) + 0.5 - draw.origin[i] as f64) / f64::from(draw.size[i])
            });
            if draw.target != surface
                || draw.is_skipped
                || !at.iter().all(|at| (0.0..1.0).contains(at))
            {
                continue;
            }
            if let Some(program) = self.program_of(plan, draw) {
                return Some((program.clone(), pixel));
            }
            let step = &plan.steps[draw.steps.start];
            let read = plan.reads[step.reads.clone()].first()?;
            let at = [
                at[0],
                if read.is_flipped != step.is_flipped {
                    1.0 - at[1]
                } else {
                    at[1]
                },
            ];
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
        if let Some(pass) = passes
            .iter()
            .rfind(|pass| !sites(pass, Keep::Variable(name, line)).is_empty())
        {
            return Ok(pass.program.clone());
        }
        let all = |keep| Vec::from_iter(passes.iter().flat_map(|pass| sites(pass, keep)));
        let mut lines = Vec::from_iter(
            all(Keep::Variable(name, None))
                .iter()
                .map(|site| site.location.line()),
        );
        lines.sort_unstable();
        lines.dedup();
        lines.truncate(24);
        if let (Some(line), false) = (line, lines.is_empty()) {
            bail!(
                UnknownName,
                "`{name}` gets no value on line {line}; it does on the lines {lines:?}"
            );
        }
        let help = match nearest(name, all(Keep::Step).iter().map(|site| &*site.name)) {
            Some(near) => format!("did you mean `{near}`?"),
            None => "name a number, a vector, or such a member of a struct".to_owned(),
        };
        bail!(
            UnknownName,
            "no fragment shader of `{}` gives `{name}` a value; {help}",
            self.name()
        )
    }
}

/// Paints values of this `size` over a target, and returns the range of their first `channels`.
fn paint(
    target: &Framebuffer,
    size: [u32; 2],
    values: &[Option<[f32; 3]>],
    channels: usize,
) -> Result<Option<[f32; 2]>> {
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
        let level = |i: usize| {
            if i == 2 && channels == 2 {
                0.0
            } else {
                ((f64::from(value[i]) - low) / (high - low)) as f32
            }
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

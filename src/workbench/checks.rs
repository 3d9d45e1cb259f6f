//! Looks for the faults that a user is told of unasked.

use super::Destination;
use crate::effect::{Input, Moment, Output, VideoFrame};
use crate::gl::DrawCall;
use crate::{Context, Diagnostic, Effect, Explanation, Framebuffer, Probe, Program, Result, Stage};

/// Draws an effect's frames, and looks into ever fewer of them: 0, 16, 32, 64 and so on.
#[derive(Default)]
pub struct Checks {
    /// The variable to paint over each frame, and the range that it has had so far.
    shown: Option<String>,
    range: Option<[f32; 2]>,
    frames: u64,
    has_found: bool,
    /// A built-in is taken to be in order until it has been edited.
    pub with_builtins: bool,
}

impl Checks {
    /// `shown` is as for [`Effect::render_variable`].
    pub fn new(shown: Option<String>) -> Self {
        Self {
            shown,
            ..Self::default()
        }
    }

    /// Counts the frames afresh, after a change.
    pub fn restart(&mut self) {
        (self.frames, self.has_found, self.range) = (0, false, None);
    }

    /// Whether the frames so far have had a fault.
    pub fn has_found(&self) -> bool {
        self.has_found
    }

    /// Whether it paints a variable, which it can do only on a framebuffer.
    pub fn paints(&self) -> bool {
        self.shown.is_some()
    }

    /// A sentence on the range of the variable that is shown.
    pub fn range(&self) -> Option<String> {
        let name = self.shown.as_ref()?;
        Some(match self.range {
            Some([low, high]) if low < high && (low < 0.0 || high > 1.0) => {
                format!(
                    "`{name}` runs from {low} to {high}; each frame's least is black, its greatest white, and NaN magenta"
                )
            }
            Some([low, high]) => {
                format!("`{name}` runs from {low} to {high}; 0 is black, 1 white, and NaN magenta")
            }
            None => format!("`{name}` has no finite value at any pixel"),
        })
    }

    /// Draws a frame, and returns the report on a new fault. A frame that `is_last` is always looked into.
    pub fn render<'a>(
        &mut self,
        effect: &mut Effect,
        input: impl Into<Input<'a>>,
        target: &impl Output,
        moment: Moment,
        is_last: bool,
    ) -> Result<Option<Report>> {
        let (input, target) = (input.into(), target.destination());
        let is_first = self.frames == 0;
        let is_due = is_first || is_last || self.frames >= 16 && self.frames.is_power_of_two();
        let is_due = is_due && !self.has_found && !effect.files().is_empty();
        self.frames += 1;
        let look = |effect: &mut Effect| {
            // Whatever stops the look either stops the frame too, or is no fault of the user's.
            let mut found = effect
                .explain_passes(input, target, moment, self.with_builtins, false)
                .ok()?;
            // Later in an animation, things may leave the picture or fade out on purpose.
            found.retain(|one| {
                is_first
                    || one
                        .faults()
                        .iter()
                        .any(|fault| fault.message().contains("NaN"))
            });
            report(&found)
        };
        // Feedback's buffers can be seen only while they are drawn, and only a first frame can be taken back.
        let is_fresh = effect.has_feedback() && effect.has_not_begun();
        let mut found = None;
        if is_due && is_fresh {
            found = look(effect);
            effect.reset();
        }
        match (&self.shown, target) {
            (Some(name), Destination::Framebuffer(target)) => {
                let ranges = effect
                    .render_variable(input, target, moment, name)?
                    .into_iter()
                    .chain(self.range);
                self.range = ranges.reduce(|a, b| [a[0].min(b[0]), a[1].max(b[1])]);
            }
            _ => effect.render(input, &target, moment)?,
        }
        if is_due && !is_fresh {
            found = look(effect);
        }
        self.has_found |= found.is_some();
        Ok(found)
    }
}

/// Whether all that `effect` has just drawn to `frame` was opaque. It reads the pixels only if the plan cannot tell.
pub fn is_opaque(effect: &Effect, frame: &VideoFrame) -> Result<bool> {
    Ok(effect.drew_opaque() || frame.was_opaque()?)
}

/// What a check has found.
#[derive(Clone, PartialEq)]
pub struct Report {
    /// Each stage's account, for the terminal.
    pub full: String,
    /// A line for each fault, for the window.
    pub brief: String,
}

fn report(explanations: &[Explanation]) -> Option<Report> {
    (!explanations.is_empty()).then(|| Report {
        full: Vec::from_iter(explanations.iter().map(Explanation::to_string)).join("\n\n"),
        brief: brief(explanations.iter().flat_map(Explanation::faults)),
    })
}

/// A line for each warning.
pub fn brief<'a>(warnings: impl Iterator<Item = &'a Diagnostic>) -> String {
    String::from_iter(warnings.map(|warning| match warning.location() {
        Some(place) => format!("{}:{}: {}\n", place.file(), place.line(), warning.message()),
        None => format!("{}\n", warning.message()),
    }))
}

/// Whether a draw runs code that someone wrote, and not the planner's.
fn is_written(call: &DrawCall) -> bool {
    call.program
        .main_of(Stage::Fragment)
        .is_some_and(|glsl| glsl.name() != "<merged passes>")
}

/// What one program's draws have done in a frame.
struct Seen {
    program: Program,
    draws: u32,
    has_drawn: bool,
    /// The explanations of a draw that showed nothing, and of one that showed something wrong.
    empty: Option<Explanation>,
    wrong: Option<Explanation>,
}

/// Runs the draws of one frame, and reports on each program that draws something wrong, or nothing at all.
pub fn check_draws(gl: &Context, frame: impl FnOnce() -> Result<()>) -> Result<Option<Report>> {
    fn look(all: &mut Vec<Seen>, call: &DrawCall) -> Option<Program> {
        if !all.iter().any(|seen| seen.program.is(call.program)) {
            let program = call.program.clone();
            all.push(Seen {
                program,
                draws: 0,
                has_drawn: false,
                empty: None,
                wrong: None,
            });
        }
        let seen = all.iter_mut().find(|seen| seen.program.is(call.program))?;
        seen.draws += 1;
        if is_written(call) && (!seen.has_drawn || seen.draws <= 2) {
            let (passes, is_odd) = call.glance(false).unwrap_or((true, false));
            seen.has_drawn |= passes;
            let kept = if passes {
                &mut seen.wrong
            } else {
                &mut seen.empty
            };
            if kept.is_none() && (is_odd || !seen.has_drawn) {
                *kept = call.explain(false).ok();
            }
        }
        None
    }
    let (all, drawn) = gl.observe(Vec::new(), look, frame);
    let found = all.into_iter().filter_map(|seen| {
        if seen.has_drawn {
            seen.wrong
        } else {
            seen.empty
        }
    });
    drawn.map(|()| {
        report(&Vec::from_iter(
            found.filter(|one| !one.faults().is_empty()),
        ))
    })
}

/// Runs the draws of one frame, and probes the last that leaves a fragment at a pixel of `target`.
pub fn probe_draws(
    target: &Framebuffer,
    pixel: [u32; 2],
    frame: impl FnOnce() -> Result<()>,
) -> Result<Result<Probe>> {
    fn look((spot, probe): &mut (Framebuffer, Result<Probe>), call: &DrawCall) -> Option<Program> {
        let pixel = call.passes_at(spot).filter(|_| is_written(call))?;
        *probe = call.probe(pixel);
        None
    }
    let spot = target.region(crate::Rect::new(pixel[0], pixel[1], 1, 1))?;
    let ((_, probe), drawn) = target
        .context()
        .observe((spot, Ok(Probe::default())), look, frame);
    drawn.map(|()| probe)
}

//! Following files where there is no effect to watch: after a load that failed, and for a plain program.

use std::time::{Duration, Instant};

use crate::files::{self, Look};
use crate::gl::DrawCall;
use crate::{Context, Program, Result};

/// The files that some work read or looked for.
pub struct Files(Vec<Look>, Instant);

impl Files {
    /// Does the work, and notes its files.
    pub fn of<T>(work: impl FnOnce() -> T) -> (T, Self) {
        let (result, looks) = files::record(work);
        (result, Self(looks, Instant::now()))
    }

    /// Whether one was saved since the last answer. It looks ten times a second at most.
    pub fn have_changed(&mut self) -> bool {
        if self.1.elapsed() < Duration::from_millis(100) {
            return false;
        }
        self.1 = Instant::now();
        self.0
            .iter_mut()
            .map(Look::has_changed)
            .filter(|&has| has)
            .count()
            > 0
    }
}

/// Draws, in place of a program whose shaders were built in, one from their files as they are now.
#[derive(Default)]
pub struct EditedPrograms {
    /// Each program that has been drawn, its files, and what stands in for it.
    programs: Vec<(Program, Files, Option<Program>)>,
    /// The outcome of the last save.
    news: Option<Result<()>>,
}

impl EditedPrograms {
    /// Runs the draws of one frame. Also returns the outcome of reloading, if a file was saved.
    pub fn draw<T>(&mut self, gl: &Context, frame: impl FnOnce() -> T) -> (T, Option<Result<()>>) {
        self.programs.retain(|(program, ..)| program.is_shared());
        let drawn;
        (*self, drawn) = gl.observe(std::mem::take(self), Self::replace, frame);
        (drawn, self.news.take())
    }

    fn replace(&mut self, call: &DrawCall) -> Option<Program> {
        let expand = || -> Result<Vec<_>> {
            let sources = call.program.sources().iter();
            sources
                .map(|(stage, glsl)| Ok((*stage, glsl.reread()?)))
                .collect()
        };
        if !self.programs.iter().any(|known| known.0.is(call.program)) {
            self.programs
                .push((call.program.clone(), Files::of(expand).1, None));
        }
        let (_, files, edited) = self
            .programs
            .iter_mut()
            .find(|known| known.0.is(call.program))?;
        if files.have_changed() {
            let linked;
            (linked, *files) = Files::of(|| call.program.with_texts(&expand()?));
            let outcome = linked.map(|program| *edited = Some(program));
            self.news = Some(self.news.take().unwrap_or(Ok(())).and(outcome));
        }
        edited.as_ref()?.take_values(call.program);
        edited.clone()
    }
}

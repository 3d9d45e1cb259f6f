//! Looking into a draw: what each stage did, and the values at a pixel.
//!
//! All of it draws again, with variants of the program or with nothing written. A draw that nobody looks
//! into pays only for one test of a flag.

mod explanation;
mod fragments;
mod matrices;
mod observers;
mod probe;
mod vertices;

use super::{Compare, Draw, DrawState};
use crate::Result;
use crate::error::bail;
use crate::gl::{Format, Framebuffer, Program, Query, QueryKind, Renderbuffer, Shaders};
use crate::source::{Expanded, Keep, Site, Stage, instrument};
pub use explanation::Explanation;
pub(crate) use observers::Observers;
pub use probe::{Probe, ProbeStep};

/// The most pixels of a target whose colours are looked at.
const MAX_PIXELS: u64 = 1 << 24;

/// All the arguments of one draw.
#[derive(Clone, Copy)]
pub(crate) struct DrawCall<'a> {
    pub target: &'a Framebuffer,
    pub program: &'a Program,
    draw: Draw<'a>,
    state: &'a DrawState,
}

impl<'a> DrawCall<'a> {
    /// Fails for a pipeline of several programs.
    fn new(
        target: &'a Framebuffer,
        shaders: &'a impl Shaders,
        draw: Draw<'a>,
        state: &'a DrawState,
    ) -> Result<Self> {
        let [program] = shaders.programs() else {
            bail!(
                Unsupported,
                "a pipeline of several programs cannot be looked into; link their shaders as one"
            );
        };
        Ok(Self {
            target,
            program,
            draw,
            state,
        })
    }

    /// Fails if drawing again would change what the caller sees.
    fn check(&self) -> Result<()> {
        if self.program.0.stores {
            bail!(
                Unsupported,
                "these shaders write to a buffer or an image, so drawing again to look into them would change it"
            );
        }
        // A query of the caller's would count the draws that are made here.
        for kind in [QueryKind::SamplesPassed, QueryKind::PrimitivesGenerated] {
            Query::new(&self.target.context, kind)?.measure(|| Ok(()))?;
        }
        Ok(())
    }

    /// Lists the first of the uniforms that have never been anything but 0, if there are any.
    fn unset_uniforms(&self) -> Option<String> {
        let unset = self.program.unset_uniforms().take(12);
        let unset = Vec::from_iter(unset.map(|uniform| format!("`{}`", uniform.name())));
        (!unset.is_empty()).then(|| unset.join(", "))
    }

    /// Draws to the real target, and waits for what a query counts.
    fn measure(&self, kind: QueryKind, program: &Program, state: &DrawState) -> Result<u64> {
        let query = Query::new(&self.target.context, kind)?;
        query.measure(|| {
            self.target
                .draw(program, self.draw.of(self.draw.mesh), state)
        })?;
        query.result()
    }

    /// The draw's state for a target of our own, where only the draw's own depths hide anything.
    fn own_state(&self) -> DrawState {
        let depth_test = self.state.depth_test.map(|test| match test {
            Compare::Less | Compare::LessOrEqual | Compare::Equal => Compare::Less,
            Compare::Greater | Compare::GreaterOrEqual => Compare::Greater,
            _ => Compare::Always,
        });
        DrawState {
            depth_test,
            stencil: None,
            blend: None,
            color_mask: [true; 4],
            alpha_to_coverage: false,
            outputs: None,
            ..*self.state
        }
    }

    /// A target of our own of this `size`, on which `gl_FragCoord` is what it is on the real one.
    fn own_target(&self, size: [u32; 2], formats: &[Format]) -> Result<Framebuffer> {
        let (gl, size) = (&self.target.context, size.map(|side| side.max(1)));
        if u64::from(size[0]) * u64::from(size[1]) > MAX_PIXELS {
            bail!(
                Limit,
                "a target of over {MAX_PIXELS} pixels cannot be looked into; draw it smaller"
            );
        }
        let mut builder = Framebuffer::builder(gl);
        for &format in formats {
            builder = builder.color(&Renderbuffer::new(gl, size, format)?);
        }
        if self.state.depth_test.is_some() {
            builder = builder.depth(&Renderbuffer::new(gl, size, Format::Depth24Stencil8)?);
        }
        builder.build()
    }

    /// Draws `program` to a target of our own, as the real draw would to its target.
    fn redraw(&self, own: &Framebuffer, program: &Program) -> Result<()> {
        let state = self.own_state();
        if let Some(test) = state.depth_test {
            own.clear_depth(f32::from(test != Compare::Greater))?;
        }
        let mut view = self
            .target
            .view
            .clip
            .map_or_else(|| own.clone(), |clip| own.clipped(clip));
        view.view.area = self.target.view.area;
        view.draw(program, self.draw.of(self.draw.mesh), &state)
    }

    /// The program, with a fragment stage that reports what it assigns.
    pub fn instrumented(&self, keep: Keep) -> Result<(Program, Vec<Site>)> {
        let Some(fragment) = self.program.main_of(Stage::Fragment) else {
            bail!(Missing, "the program has no fragment shader to probe");
        };
        let first = self
            .program
            .outputs()
            .iter()
            .find(|one| one.location() == 0);
        let color = first.map(|one| one.name().to_owned() + one.array_len().map_or("", |_| "[0]"));
        let (probed, sites) = instrument(fragment, color.as_deref(), keep)?;
        let swap = |(stage, glsl): &(Stage, Expanded)| match std::ptr::eq(glsl, fragment) {
            true => (*stage, probed.clone()),
            false => (*stage, glsl.clone()),
        };
        let sources = Vec::from_iter(self.program.sources().iter().map(swap));
        Ok((self.program.variant(&sources, &[])?, sites))
    }
}

/// A count with its noun, such as `2,304 fragments`.
fn counted(count: u64, one: &str) -> String {
    let mut text = count.to_string();
    for at in (1..text.len()).rev().skip(2).step_by(3) {
        text.insert(at, ',');
    }
    match (count, one) {
        (1, _) => format!("1 {one}"),
        (_, "vertex") => format!("{text} vertices"),
        _ => format!("{text} {one}s"),
    }
}

/// A number or a vector, with as many digits as a float has.
fn written(numbers: impl IntoIterator<Item = f32>) -> String {
    let numbers = Vec::from_iter(numbers.into_iter().map(|number| format!("{number:?}")));
    match &numbers[..] {
        [one] => one.clone(),
        _ => format!("({})", numbers.join(", ")),
    }
}

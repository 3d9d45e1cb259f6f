//! What becomes of a draw from the rasteriser on: culling, `discard`, the tests, and the colours.

use std::collections::BTreeMap;

use super::explanation::warning;
use super::vertices::misplaced;
use super::{DrawCall, Explanation, Result, counted, written};
use crate::gl::{DrawState, Face, Format, Framebuffer, Program, QueryKind, Rect, Scalar};
use crate::source::{Keep, Source, Stage};

/// No shader is likely to write this, so a pixel that keeps it was not drawn.
const UNDRAWN: f32 = -1.2345679e33;
/// How many rows are read back at a time.
const ROWS: u32 = 64;

/// Counts of the pixels that a draw colours.
#[derive(Default)]
pub(super) struct Colors {
    drawn: u64,
    /// Those with a NaN, and the others that have an infinity.
    faulty: [u64; 2],
    black: u64,
    clear: u64,
    first: Vec<([u32; 2], [f32; 4])>,
}

impl Colors {
    /// A glow that divides by a distance is infinite at a pixel or two, and is meant to be.
    fn has(&self, kind: usize) -> bool {
        self.faulty[kind] > [0, self.drawn / 100][kind]
    }

    /// Whether there is colour that an alpha of 0 hides.
    fn is_hidden(&self) -> bool {
        self.clear == self.drawn && self.black < self.drawn
    }

    #[cfg(feature = "effect")]
    pub fn has_fault(&self, shows_alpha: bool) -> bool {
        self.has(0) || self.has(1) || shows_alpha && self.is_hidden()
    }
}

impl DrawCall<'_> {
    /// How many fragments pass on the real target. Nothing is written to it.
    pub(super) fn count(&self, program: &Program, state: &DrawState) -> Result<u64> {
        let mut state = DrawState {
            depth_write: false,
            color_mask: [false; 4],
            outputs: None,
            ..*state
        };
        state
            .stencil
            .iter_mut()
            .flatten()
            .for_each(|test| test.write_mask = 0);
        let samples = self.measure(QueryKind::SamplesPassed, program, &state)?;
        Ok(samples.div_ceil(self.target.samples().max(1).into()))
    }

    /// If a fragment passes on a region of one pixel, this gives that pixel within the draw's own area.
    #[cfg(feature = "cli")]
    pub fn passes_at(&self, spot: &Framebuffer) -> Option<[u32; 2]> {
        let target = &self.target.clipped(spot.area());
        let is_there = spot.view.key == target.view.key && self.check().is_ok();
        let passes = is_there
            && DrawCall { target, ..*self }
                .count(self.program, self.state)
                .ok()?
                > 0;
        passes.then(|| [0, 1].map(|i| (spot.area().origin()[i] - target.area().origin()[i]) as u32))
    }

    pub(super) fn shows_alpha(&self, is_picture: bool) -> bool {
        let blend = self.state.of_output(0).0;
        is_picture || blend.is_some_and(|blend| blend.uses_source_alpha())
    }

    pub(super) fn explain_fragments(
        &self,
        report: &mut Explanation,
        positions: &[[f32; 4]],
        passed: u64,
        is_picture: bool,
    ) -> Result<()> {
        let untested = DrawState {
            depth_test: None,
            stencil: None,
            alpha_to_coverage: false,
            ..*self.state
        };
        // With a fragment stage that does nothing, every fragment counts.
        let mut sources = self.program.sources().to_vec();
        let discards = sources.iter().any(|source| source.1.tree().may_discard());
        sources.retain(|source| source.0 != Stage::Fragment);
        sources.push((
            Stage::Fragment,
            Source::from("#version 330\nvoid main() {}").expand()?,
        ));
        let plain = if discards {
            &self.program.variant(&sources, &[])?
        } else {
            self.program
        };
        let made = self.count(plain, &untested)?;
        report.counts[2..].copy_from_slice(&[made, passed]);
        let primitives = counted(report.primitives(), self.made_by(Stage::Geometry).0);
        if made == 0 {
            let (text, help) =
                self.why_no_fragments(report, plain, &untested, positions, &primitives)?;
            report.ends("rasteriser", text, help);
            return Ok(());
        }
        let all = counted(made, "fragment");
        report.say("rasteriser", format!("{all} from {primitives}"));
        let kept = if discards {
            self.count(self.program, &untested)?
        } else {
            made
        };
        if kept == 0 {
            report.ends(
                "fragment shader",
                format!("{all}, all discarded"),
                "check the condition of `discard`",
            );
            return Ok(());
        }
        let kept_text = counted(kept, "fragment");
        report.say(
            "fragment shader",
            format!("{kept_text} kept, {} discarded", made.saturating_sub(kept)),
        );
        self.explain_colors(report, is_picture)?;
        let without_depth = DrawState {
            stencil: self.state.stencil,
            ..untested
        };
        let (cause, help) = match passed {
            1.. if self.state.of_output(0).1 != [false; 4] || self.state.writes_depth_stencil() => {
                report.say("tests", format!("{} passed", counted(passed, "fragment")));
                return Ok(());
            }
            1.. => ("masked out", "`color_mask` has every channel off"),
            0 if self.count(self.program, &without_depth)? == 0 => (
                "failing the stencil test",
                "check the test's reference, and what the stencil was cleared to",
            ),
            0 if self.state.depth_test.is_none() => (
                "covering no sample",
                "`alpha_to_coverage` needs an alpha above 0",
            ),
            0 => (
                "behind the depth buffer",
                "clear the depth before each frame, and check the comparison",
            ),
        };
        report.ends("tests", format!("{kept_text}, all {cause}"), help);
        Ok(())
    }

    fn why_no_fragments(
        &self,
        report: &Explanation,
        plain: &Program,
        state: &DrawState,
        positions: &[[f32; 4]],
        primitives: &str,
    ) -> Result<(String, &'static str)> {
        let shows = |other: DrawState| {
            Ok::<_, crate::Error>(other != *state && self.count(plain, &other)? > 0)
        };
        let all = |how: &str, help| (format!("{primitives}, all {how}"), help);
        Ok(if report.primitives() == 0 {
            let text = format!("{primitives} from {}", counted(report.vertices(), "vertex"));
            (
                text,
                "check the mesh's count and range, the tessellation levels, and any `EmitVertex`",
            )
        } else if positions.is_empty() {
            all("with no position", "write `gl_Position`")
        } else if shows(DrawState {
            cull: None,
            ..*state
        })? {
            let is_clockwise = (state.cull == Some(Face::Back)) != state.clockwise;
            let how = if is_clockwise {
                "culled as clockwise"
            } else {
                "culled as anticlockwise"
            };
            all(
                how,
                "list each triangle's corners the other way round, or change `cull` or `clockwise`",
            )
        } else if shows(DrawState {
            scissor: None,
            viewport: None,
            ..*state
        })? {
            all(
                "outside the scissor or the target",
                "check the `scissor` and the `viewport`",
            )
        } else if let Some(cause) = misplaced(positions) {
            cause
        } else if state.clip_distances > 0 {
            all(
                "clipped away, or too small to cover a pixel",
                "`gl_ClipDistance` is below 0 for what is hidden",
            )
        } else {
            all(
                "too small or too thin to cover a pixel in view",
                "check the positions above, and the layout of the vertex data",
            )
        })
    }

    /// Goes through the pixels of a target of our own, with their places in the real one's area.
    pub(super) fn each_pixel<T: crate::gl::Data>(
        &self,
        own: &Framebuffer,
        mut visit: impl FnMut([u32; 2], T),
    ) -> Result<()> {
        let area = self.target.area();
        for row in (0..area.height).step_by(ROWS as usize) {
            let rows = Rect::new(
                area.x,
                area.y + row,
                area.width,
                ROWS.min(area.height - row),
            );
            for (at, pixel) in (0..).zip(own.region(rows)?.read()?) {
                visit([at % area.width, row + at / area.width], pixel);
            }
        }
        Ok(())
    }

    /// The first output's colours, before they are clamped or blended, if they are floats.
    pub(super) fn colors(&self) -> Result<Option<Colors>> {
        if self.program.0.writes.scalar(0) != Some(Scalar::Float) {
            return Ok(None);
        }
        let own = match self.own_target(self.target.area().end(), &[Format::Rgba32F]) {
            Err(error) if error.kind() == crate::ErrorKind::Limit => return Ok(None),
            own => own?,
        };
        own.clear_color([UNDRAWN; 4])?;
        self.redraw(&own, self.program)?;
        let mut colors = Colors::default();
        self.each_pixel(&own, |at, color: [f32; 4]| {
            let [red, green, blue, alpha] = color;
            if red != UNDRAWN {
                colors.drawn += 1;
                if !(red + green + blue + alpha).is_finite() && !color.iter().all(|x| x.is_finite())
                {
                    colors.faulty[usize::from(!color.iter().any(|x| x.is_nan()))] += 1;
                }
                colors.black += u64::from(red <= 0.0 && green <= 0.0 && blue <= 0.0);
                colors.clear += u64::from(alpha <= 0.0 && alpha != UNDRAWN);
                if colors.drawn <= 3 {
                    colors
                        .first
                        .push((at, color.map(|x| if x == UNDRAWN { 0.0 } else { x })));
                }
            }
        })?;
        Ok(Some(colors).filter(|colors| colors.drawn > 0))
    }

    fn explain_colors(&self, report: &mut Explanation, is_picture: bool) -> Result<()> {
        if is_picture && self.program.outputs().is_empty() {
            report.ends(
                "",
                "the fragment shader writes no colour".into(),
                "assign to an `out vec4`, or in old GLSL to `gl_FragColor`",
            );
        }
        let Some(colors) = self.colors()? else {
            return Ok(());
        };
        for ([x, y], color) in &colors.first {
            report.say("", format!("at {x},{y} the colour is {}", written(*color)));
        }
        if colors.black == colors.drawn {
            report.say("", "the colour is black everywhere");
        }
        let clear = "alpha is 0 everywhere".to_owned();
        if colors.is_hidden() && self.shows_alpha(is_picture) {
            report.ends(
                "",
                clear,
                "the fourth number of a colour is its opacity; 1.0 is opaque",
            );
        } else if colors.clear == colors.drawn {
            report.say("", clear);
        }
        if colors.faulty != [0; 2] {
            self.trace_faults(report, &colors)?;
        }
        Ok(())
    }

    /// Finds the lines that first make the NaNs and infinities that reach the colour.
    fn trace_faults(&self, report: &mut Explanation, colors: &Colors) -> Result<()> {
        // For each kind and site, how many pixels it spoils and the first of them.
        let mut tally = BTreeMap::<(usize, usize), (u64, [u32; 2])>::new();
        let traced = self.instrumented(Keep::FirstFault).ok();
        if let Some((program, _)) = &traced {
            let own = self.own_target(self.target.area().end(), &[Format::Rgba32Ui])?;
            own.clear_output(0, [0.0; 4])?;
            self.redraw(&own, program)?;
            self.each_pixel(&own, |at, head: [u32; 4]| {
                if let Some(kind) = head[..2].iter().position(|&site| site != 0) {
                    tally
                        .entry((kind, head[2 + kind] as usize))
                        .or_insert((0, at))
                        .0 += 1;
                }
            })?;
        }
        let share = |count: u64| {
            let percent = 100.0 * count as f64 / colors.drawn as f64;
            let percent = if percent < 0.05 {
                "under 0.1".into()
            } else {
                format!("{percent:.1}")
            };
            format!(
                "{percent}% of the pixels drawn ({})",
                counted(count, "pixel")
            )
        };
        let causes = [
            (
                "NaN",
                "`sqrt`, `pow` or `log` of a number below 0 is NaN, and so are `acos` or `asin` beyond 1, 0 / 0 and `normalize` of nothing",
            ),
            (
                "infinite",
                "a division by 0, `log(0.0)` and too large a power are infinite",
            ),
        ];
        for (kind, (what, help)) in causes
            .into_iter()
            .enumerate()
            .filter(|(kind, _)| colors.faulty[*kind] > 0)
        {
            let summary = format!("the colour is {what} at {}", share(colors.faulty[kind]));
            report.say("", &summary);
            let site = |number: usize| traced.as_ref()?.1.get(number.checked_sub(1)?);
            let sites = tally.iter().filter(|(key, _)| key.0 == kind);
            let mut sites =
                Vec::from_iter(sites.filter_map(|(key, found)| Some((site(key.1)?, found))));
            sites.sort_by_key(|(_, found)| std::cmp::Reverse(found.0));
            if sites.is_empty() && colors.has(kind) {
                report.faults.push(warning(summary).with_help(help));
            }
            for (site, &(count, [x, y])) in sites.into_iter().take(3) {
                let name = if site.name == "return" {
                    "the returned value".into()
                } else {
                    format!("`{}`", site.name)
                };
                report.say(
                    "",
                    format!("{name} is the first that is {what}, at {}", site.location),
                );
                if colors.has(kind) {
                    let fault = warning(format!(
                        "{name} is {what} here first, which spoils {}",
                        share(count)
                    ));
                    let fault = fault
                        .at(site.location.clone())
                        .with_note(format!("one such pixel is {x},{y}"));
                    report.faults.push(fault.with_help(help));
                }
            }
        }
        Ok(())
    }
}

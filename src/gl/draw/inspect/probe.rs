//! The values that a fragment shader gives its variables.

use std::fmt;

use super::{DrawCall, Framebuffer, Result, Shaders, counted, written};
use crate::error::bail;
use crate::gl::{Draw, DrawState, Format, Rect};
use crate::source::{Keep, Location, Noted};

/// How many steps are listed from the start of a long run, and from its end.
const FIRST_STEPS: u32 = 1500;
const LAST_STEPS: u32 = 500;

/// What a fragment shader did at one pixel. It prints as a list.
#[derive(Clone, Debug, Default)]
pub struct Probe {
    steps: Vec<ProbeStep>,
    count: u32,
    color: Option<[f32; 4]>,
    notes: Vec<String>,
}

/// One value that a fragment shader assigned, passed or returned. It prints like `x = 1.5`.
#[derive(Clone, Debug)]
pub struct ProbeStep {
    number: u32,
    location: Location,
    name: String,
    type_name: String,
    value: Vec<f64>,
}

impl Probe {
    /// The steps in order. Of more than 2,000, these are the first 1,500 and the last 500.
    pub fn steps(&self) -> &[ProbeStep] {
        &self.steps
    }

    /// How many steps there were, with those that are not listed.
    pub fn count(&self) -> u32 {
        self.count
    }

    /// What the steps do not show: which uniforms are still 0, which ones the driver has dropped because
    /// they do not reach the colour, and whether the target's depth or stencil hides the fragment.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    /// The first output as the shader left it, before any clamping or blending. `None` if the fragment
    /// was discarded, or nothing covers the pixel.
    pub fn color(&self) -> Option<[f32; 4]> {
        self.color
    }
}

impl ProbeStep {
    /// Its place in the whole run, counted from 1.
    pub fn number(&self) -> u32 {
        self.number
    }

    /// Where it stands in your files.
    pub fn location(&self) -> &Location {
        &self.location
    }

    /// What got the value, such as `hit.normal` or a parameter; or `return`, or `discard`.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The value's GLSL type.
    pub fn type_name(&self) -> &str {
        &self.type_name
    }

    /// The value's numbers, a matrix's by columns. A double is rounded to a float.
    pub fn value(&self) -> &[f64] {
        &self.value
    }
}

impl fmt::Display for ProbeStep {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let numbers = self
            .value
            .iter()
            .map(|&number| match self.type_name.as_bytes()[0] {
                b'b' => (number != 0.0).to_string(),
                b'i' | b'u' => number.to_string(),
                _ => (f.precision()).map_or_else(
                    || written([number as f32]),
                    |digits| format!("{number:.digits$}"),
                ),
            });
        let numbers = Vec::from_iter(numbers).join(", ");
        let value = if self.value.len() > 1 {
            format!("({numbers})")
        } else {
            numbers
        };
        match &*self.name {
            "discard" => f.write_str("discard"),
            "return" => write!(f, "return {value}"),
            name => write!(f, "{name} = {value}"),
        }
    }
}

impl fmt::Display for Probe {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let place = |step: &ProbeStep| format!("{}:{}", step.location.file(), step.location.line());
        let width = self
            .steps
            .iter()
            .map(|step| place(step).chars().count())
            .max()
            .unwrap_or(0);
        (self.notes.iter()).try_for_each(|note| writeln!(f, "note: {note}"))?;
        let mut next = 1;
        for step in &self.steps {
            if step.number > next {
                writeln!(
                    f,
                    "… {} left out",
                    counted((step.number - next).into(), "step")
                )?;
            }
            writeln!(f, "{:<width$}  {step}", place(step))?;
            next = step.number + 1;
        }
        match self.color {
            Some(color) => write!(f, "the colour is {}", written(color)),
            None if self.count > 0 => f.write_str("the fragment is discarded"),
            None => f.write_str("nothing is drawn at this pixel"),
        }
    }
}

impl Framebuffer {
    /// Lists what the fragment shader of this [`draw`](Self::draw) does at `pixel`, which counts from the
    /// bottom left of the target's area. The target stays as it is.
    ///
    /// Where several of the draw's fragments fall there, it is the one that the draw would leave on top
    /// in an empty target. It compiles, and draws once for each step, so it is not for every frame.
    ///
    /// ```
    /// # use glowline::*;
    /// # let gl = Context::headless()?;
    /// let program = Program::new(
    ///     &gl,
    ///     "#version 410\nvoid main() { gl_Position = vec4(0, 0, 0, 1); }",
    ///     "#version 410\nout vec4 color; void main() { float x = gl_FragCoord.x; color = vec4(x); }",
    /// )?;
    /// let (dot, target) = (Mesh::empty(&gl, Primitive::Points, 1), Framebuffer::new(&gl, [3, 3], Format::Rgba8)?);
    /// let probe = target.probe(&program, &dot, &DrawState::new(), [1, 1])?;
    /// assert_eq!(probe.steps()[0].to_string(), "x = 1.5");
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As for [`explain`](Self::explain), and [`OutOfBounds`](crate::ErrorKind::OutOfBounds) for a pixel
    /// outside the target.
    pub fn probe<'a>(
        &self,
        shaders: &impl Shaders,
        mesh: impl Into<Draw<'a>>,
        state: &DrawState,
        pixel: [u32; 2],
    ) -> Result<Probe> {
        let call = DrawCall::new(self, shaders, mesh.into(), state)?;
        let mut probe = call.probe(pixel)?;
        if probe.color.is_some() && call.is_hidden_at(pixel)? {
            let note = "the fragment fails the tests against what the target holds now; if this draw \
                        has been made already, its own depth may be the cause";
            probe.notes.push(note.into());
        }
        Ok(probe)
    }

    /// Fails unless a pixel lies in its area.
    pub(crate) fn check_pixel(&self, [x, y]: [u32; 2]) -> Result<()> {
        let [width, height] = self.size();
        if x >= width || y >= height {
            bail!(
                OutOfBounds,
                "the pixel {x},{y} is outside a picture of {width}x{height}; pixels count from 0"
            );
        }
        Ok(())
    }
}

impl DrawCall<'_> {
    /// Whether no fragment passes on the real target at this pixel of its area.
    fn is_hidden_at(&self, pixel: [u32; 2]) -> Result<bool> {
        let corner = self.target.area().origin();
        let [x, y] = [0, 1].map(|i| (corner[i] + i64::from(pixel[i])) as u32);
        let target = &self.target.clipped(Rect::new(x, y, 1, 1));
        Ok(DrawCall { target, ..*self }.count(self.program, self.state)? == 0)
    }

    pub fn probe(&self, pixel: [u32; 2]) -> Result<Probe> {
        self.check()?;
        self.target.check_pixel(pixel)?;
        let corner = self.target.area().origin();
        let [Ok(x), Ok(y)] = [0, 1].map(|i| u32::try_from(corner[i] + i64::from(pixel[i]))) else {
            return Ok(Probe::default());
        };
        let (program, sites) = self.instrumented(Keep::Step)?;
        let own = self.own_target([x + 1, y + 1], &[Format::Rgba32Ui; 2])?;
        let (spot, own) = (
            own.region(Rect::new(x, y, 1, 1))?,
            own.clipped(Rect::new(x, y, 1, 1)),
        );
        spot.clear_output(0, [0.0; 4])?;
        let read = |step: u32, column: usize, goes_on: bool| -> Result<[[u32; 4]; 2]> {
            program.set(
                "glowline_Wanted",
                [step as i32, column as i32, goes_on.into()],
            )?;
            self.redraw(&own, &program)?;
            Ok([spot.read()?[0], spot.attachment(1)?.read()?[0]])
        };
        // A discarded fragment is listed only where no other is left.
        let goes_on = read(0, 0, false)?[0][3] == 0;
        let [[_, ty, count, end], color] = read(0, 0, goes_on)?;
        let ty = Noted::from_code(ty);
        let channel = |i: usize| {
            if i < ty.rows {
                ty.number(color[i]) as f32
            } else {
                f32::from(i == 3)
            }
        };
        let mut probe = Probe {
            steps: Vec::new(),
            notes: program.lacks(self.program),
            count,
            color: (end == 1).then(|| std::array::from_fn(channel)),
        };
        let unset = self.unset_uniforms();
        (probe.notes).extend(unset.map(|unset| format!("these uniforms are still 0: {unset}")));
        let last = (count.saturating_sub(LAST_STEPS).max(FIRST_STEPS)..count).map(|step| step + 1);
        for number in (1..=count.min(FIRST_STEPS)).chain(last) {
            let [[site, ty, ..], mut bits] = read(number, 0, goes_on)?;
            let (Some(site), ty) = (
                sites.get((site as usize).wrapping_sub(1)),
                Noted::from_code(ty),
            ) else {
                continue;
            };
            let mut value = Vec::new();
            for column in 0..ty.columns {
                if column > 0 {
                    bits = read(number, column, goes_on)?[1];
                }
                let changed = |number: f64| {
                    if site.change == 0.0 {
                        number
                    } else {
                        number + site.change
                    }
                };
                value.extend(bits[..ty.rows].iter().map(|&bits| changed(ty.number(bits))));
            }
            probe.steps.push(ProbeStep {
                number,
                location: site.location.clone(),
                name: site.name.clone(),
                type_name: ty.name(),
                value,
            });
        }
        Ok(probe)
    }

    /// The values that a program made for [`Keep::Variable`] ends on, for each pixel that has one. A
    /// number fills all three channels.
    #[cfg(feature = "effect")]
    pub fn values(&self, shown: &crate::gl::Program) -> Result<(Vec<Option<[f32; 3]>>, usize)> {
        shown.take_values(self.program);
        shown.set("glowline_Wanted", [-1, 0, 0])?;
        let own = self.own_target(self.target.area().end(), &[Format::Rgba32Ui; 2])?;
        own.clear_output(0, [0.0; 4])?;
        let drawn = self.redraw(&own, shown);
        shown.unset_textures();
        drawn?;
        let (mut types, mut values, mut channels) = (Vec::new(), Vec::new(), 1);
        self.each_pixel(&own, |_, [site, ty, ..]: [u32; 4]| {
            types.push((site != 0).then_some(ty))
        })?;
        self.each_pixel(&own.attachment(1)?, |_, bits: [u32; 4]| {
            values.push(types[values.len()].map(Noted::from_code).map(|ty| {
                channels = channels.max(ty.rows.min(3));
                [0, 1, 2].map(|i| ty.number(bits[if ty.rows == 1 { 0 } else { i }]) as f32)
            }));
        })?;
        Ok((values, channels))
    }
}

//! The numbers that the host gives to uniforms.

use glam::DMat4;

use super::filters::Blurred;
use crate::effect::model::definition::{Feed, Image, Transform};
use crate::effect::model::formula::Expression;
use crate::effect::model::parameter::Parameter;
use crate::effect::moment::Frame;
use crate::effect::plan::camera::{Camera, LIGHT};

/// What a formula may name.
pub(super) struct Variables<'a> {
    pub parameters: &'a [Parameter],
    pub frame: &'a Frame,
    /// The size of the effect's output.
    pub size: [u32; 2],
}

impl Variables<'_> {
    pub fn evaluate(&self, formula: &Expression) -> f64 {
        formula.evaluate(&|name| match name {
            "WIDTH" => self.size[0].into(),
            "HEIGHT" => self.size[1].into(),
            "TIME" => self.frame.time,
            "DAYTIME" => self.frame.date.parts()[3],
            _ => {
                let named = self.parameters.iter().find(|one| one.name == name);
                named
                    .and_then(|one| one.value.first().copied())
                    .unwrap_or(0.0)
            }
        })
    }
}

/// Works out the numbers for the uniforms of one pass.
pub(super) struct Feeder<'a> {
    pub variables: &'a Variables<'a>,
    /// The size of what the pass draws to.
    pub resolution: [u32; 2],
    pub on_mesh: bool,
    pub bounds: [[f32; 3]; 2],
    pub blurred: &'a Blurred,
    pub size_of: &'a dyn Fn(Image) -> [u32; 3],
}

impl Feeder<'_> {
    /// Writes as much of `feed` as fits `out`, which holds zeros. A matrix is cut to `rows` rows.
    pub fn fill(&self, feed: &Feed, out: &mut [f64], rows: usize) {
        let frame = self.variables.frame;
        let camera = || Camera::new(frame.orbit, self.resolution);
        let mut put = |numbers: &[f64]| {
            out.iter_mut()
                .zip(numbers)
                .for_each(|(place, number)| *place = *number)
        };
        match *feed {
            Feed::Constant(ref numbers) => put(numbers),
            Feed::Expression(ref formula) => put(&[self.variables.evaluate(formula)]),
            Feed::Parameter(i) => put(&self.variables.parameters[i].value),
            Feed::Unless(i, ref feed) => match &self.variables.parameters[i] {
                parameter if parameter.set_by.is_some() => put(&parameter.value),
                _ => self.fill(feed, out, rows),
            },
            Feed::List(ref feeds) => {
                let mut rest = out;
                for (feed, count) in feeds {
                    let part;
                    (part, rest) = rest.split_at_mut(rest.len().min(*count));
                    self.fill(feed, part, rows);
                }
            }
            Feed::Time => put(&[frame.time]),
            Feed::Elapsed if frame.number == 0 => {}
            Feed::Delta | Feed::Elapsed => put(&[1.0 / frame.fps]),
            Feed::FrameNumber => put(&[frame.number as f64]),
            Feed::FrameRate => put(&[frame.fps]),
            Feed::TimeInFrames => put(&[frame.time * frame.fixed_fps]),
            Feed::FrameLength => put(&[1.0 / frame.fixed_fps]),
            Feed::Date { first_month } => {
                let [year, month, day, seconds] = frame.date.parts();
                put(&[year, month - 1.0 + f64::from(first_month), day, seconds]);
            }
            Feed::Resolution => put(&[self.resolution[0].into(), self.resolution[1].into(), 1.0]),
            Feed::Size(image) => put(&(self.size_of)(image).map(f64::from)),
            Feed::Texel(image) => {
                put(&(self.size_of)(image).map(|side| 1.0 / f64::from(side.max(1))))
            }
            Feed::PointerNormalized if !frame.has_pointer => put(&[0.5; 2]),
            Feed::PointerNormalized => {
                put(&[0, 1].map(|axis| frame.pointer[axis] / f64::from(self.variables.size[axis])))
            }
            Feed::Pointer => put(&[frame.pointer[0], frame.pointer[1], frame.held.into()]),
            Feed::Drag => {
                let [click, last] = frame.drag.unwrap_or_default();
                let x = click[0].copysign(if frame.held { 1.0 } else { -1.0 });
                let y = click[1].copysign(if frame.clicked { 1.0 } else { -1.0 });
                put(&[last[0], last[1], x, y]);
            }
            Feed::Matrix {
                of,
                inverse,
                transpose,
            } => {
                let mut matrix = match self.on_mesh {
                    true => camera().matrix(of),
                    false => DMat4::IDENTITY,
                };
                if inverse {
                    matrix = matrix.inverse();
                }
                if transpose {
                    matrix = matrix.transpose();
                }
                for (place, column) in out.chunks_mut(rows).zip(matrix.to_cols_array_2d()) {
                    place.copy_from_slice(&column[..place.len()]);
                }
            }
            Feed::Camera => put(&camera().position.extend(1.0).to_array()),
            Feed::Light { eye_space: false } => put(&LIGHT.to_array()),
            Feed::Light { eye_space: true } => {
                put(&(camera().matrix(Transform::View) * LIGHT).to_array())
            }
            Feed::Bounds { max } => put(&self.bounds[usize::from(max)].map(f64::from)),
            Feed::BlurWindow => put(&self.blurred.window),
            Feed::BlurIsPremultiplied => put(&[self.blurred.surface.is_some().into()]),
        }
    }
}

//! Makes a normal map from a height map, and a du/dv map from a normal map.

use glam::DVec3;

use super::memory::reserve;
use super::picture::{Picture, Sample, Samples, check_size};
use crate::Result;
use crate::error::bail;

impl Picture {
    /// The tangent-space normal map of this height map, whose red channel is the height.
    ///
    /// `depth` is how far white stands above black, where the whole map is 1 by 1. Each normal is
    /// the cross product of the steps to the next texel in u and in v, stored in 16 bits as
    /// (n + 1) / 2. The steps wrap round, so a map that tiles gives one that tiles.
    ///
    /// ```
    /// use std::f32::consts::TAU;
    /// use glowline::Picture;
    ///
    /// let waves = Picture::from_fn([64, 64], |u, _| [0.5 + 0.5 * (u * TAU).sin(); 4])?;
    /// let normals = waves.normal_map(0.1)?;
    /// // Where the ground rises to the right, the normal leans left.
    /// assert!(normals.pixel(0, 0).unwrap()[0] < 0.5);
    /// let ripples = normals.dudv_map()?;
    /// # Ok::<(), glowline::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`Invalid`](crate::ErrorKind::Invalid) if `depth` is not finite, and [`Limit`](crate::ErrorKind::Limit) if
    /// 16 bits of this size would take over 512 MiB.
    pub fn normal_map(&self, depth: f32) -> Result<Picture> {
        if !depth.is_finite() {
            bail!(
                Invalid,
                "a normal map's depth must be a finite number, not {depth}"
            );
        }
        let [step_u, step_v] = self.size().map(|side| 1.0 / f64::from(side));
        self.map_steps(|[here, right, above]| {
            let rise = |to: [f32; 4]| f64::from((to[0] - here[0]) * depth);
            let along_u = DVec3::new(step_u, 0.0, rise(right));
            let along_v = DVec3::new(0.0, step_v, rise(above));
            along_u
                .cross(along_v)
                .normalize_or(DVec3::Z)
                .as_vec3()
                .into()
        })
    }

    /// The du/dv map of this normal map: offsets that ripple a texture lookup.
    ///
    /// Red is the change of the normal's x to the next texel in u, and green that of its y in v.
    /// They are scaled so that the largest is ±1, and stored in 16 bits as (d + 1) / 2.
    ///
    /// # Errors
    ///
    /// [`Limit`](crate::ErrorKind::Limit) if 16 bits of this size would take over 512 MiB.
    pub fn dudv_map(&self) -> Result<Picture> {
        let change = |[here, right, above]: Steps| [right[0] - here[0], above[1] - here[1]];
        let largest = (self.steps().flat_map(change)).fold(f32::MIN_POSITIVE, |largest, change| {
            largest.max(change.abs())
        });
        self.map_steps(|steps| {
            let [du, dv] = change(steps);
            [du / largest, dv / largest, 0.0]
        })
    }

    /// A 16-bit map of vectors in [-1, 1].
    fn map_steps(&self, vector: impl Fn(Steps) -> [f32; 3]) -> Result<Picture> {
        let mut samples = reserve(check_size(self.size(), 2)?)?;
        for steps in self.steps() {
            samples.extend(vector(steps).map(|value| u16::from_unit((value + 1.0) / 2.0)));
            samples.push(u16::MAX);
        }
        Ok(Picture::from_bottom_first(
            self.size(),
            Samples::Words(samples),
        ))
    }

    fn steps(&self) -> impl Iterator<Item = Steps> {
        let [width, height] = self.size();
        (0..height).flat_map(move |y| {
            (0..width).map(move |x| {
                let (right, above) = ((x + 1) % width, (y + 1) % height);
                [self.texel(x, y), self.texel(right, y), self.texel(x, above)]
            })
        })
    }
}

/// A texel, the next in u and the next in v.
type Steps = [[f32; 4]; 3];

//! The draws that make a picture smaller, and those that blur it.
//!
//! A Gaussian of any width takes nearly constant time. The picture is shrunk by a power of two until
//! the Gaussian is 2 to 4 texels wide. Shrinking and the bilinear magnification afterwards blur too,
//! by known variances, and the kernel makes up the rest. So the total is `sigma` at every level. Just
//! before a change of level, the next one fades in.

use super::writer::{Lister, Output};
use crate::effect::plan::draws::{Backing, FilterPass, Read, SurfaceId, Work};
use crate::effect::plan::precision::{rgba, with_headroom};
use crate::gl::{Format, Sampling};

/// The narrowest Gaussian, in texels, that bilinear magnification still draws smoothly.
const NARROWEST: f64 = 2.0;
/// The narrowest one at half size, if that is magnified exactly twice. Every pixel then lies a quarter of a
/// texel from the nearest, so all are blurred alike.
const NARROWEST_HALVED: f64 = 1.25;
/// Where the kernel is cut off, in standard deviations.
const REACH: f64 = 3.0;
/// The part of the next level's first sigma at which it starts to fade in.
const FADE_FROM: f64 = 0.97;
const MAX_SIGMA: f64 = 4096.0;
/// A scale and an offset that change nothing.
const WHOLE: [f64; 4] = [1.0, 1.0, 0.0, 0.0];

/// What `glowline/blurred.glsl` reads.
pub(super) struct Blurred {
    /// The blurred picture, premultiplied. It is `None` if the unblurred picture serves.
    pub surface: Option<SurfaceId>,
    pub window: [f64; 4],
}

impl Blurred {
    pub const NOT: Self = Self {
        surface: None,
        window: WHOLE,
    };
}

/// One texel of a picture of this size, along an axis.
fn step(size: [u32; 2], axis: usize) -> [f64; 2] {
    std::array::from_fn(|i| f64::from(i == axis) / f64::from(size[i]))
}

/// A Gaussian's weights from its centre on, which come to 1 within `radius`. `falloff` is the second over the first.
fn weights(falloff: f64, radius: u8) -> [f64; 16] {
    let each: [f64; 16] = std::array::from_fn(|i| falloff.powi((i * i) as i32));
    let total = 1.0 + 2.0 * each[1..=radius.into()].iter().sum::<f64>();
    each.map(|weight| weight / total)
}

impl Lister {
    /// Adds a filter's draw, and gives its result. `numbers` are in the order of [`FilterPass::uniforms`].
    fn filter(
        &mut self,
        filter: FilterPass,
        reads: &[Read],
        numbers: &[&[f64]],
        (size, format): ([u32; 2], Format),
    ) -> SurfaceId {
        let result = self.surface(Backing::Scratch, size, format);
        self.plan.surfaces[result].is_opaque = self.plan.surfaces[reads[0].surface].is_opaque;
        let output = Output::replacing(result);
        self.draw(Work::Filter(filter), reads, numbers, output);
        result
    }

    /// Averages `picture` down to at most the `wanted` size, one axis after the other.
    pub(super) fn average(&mut self, mut picture: SurfaceId, wanted: [u32; 2]) -> SurfaceId {
        for axis in [1, 0] {
            let from = self.plan.surfaces[picture].size;
            let format = self.plan.surfaces[picture].format;
            if wanted[axis] < from[axis] {
                let size = std::array::from_fn(|i| if i == axis { wanted[i] } else { from[i] });
                let reach = f64::from(from[axis]) / f64::from(wanted[axis]);
                let reads = [Read::new(picture, Sampling::NEAREST)];
                let numbers: [&[f64]; 3] = [&WHOLE, &step(from, axis), &[reach]];
                picture = self.filter(FilterPass::Average, &reads, &numbers, (size, rgba(format)));
            }
        }
        picture
    }

    /// Blurs `shown`, which is `picture` or a smaller copy. `sigma` is in the pixels of `picture`.
    pub(super) fn blur(
        &mut self,
        [picture, shown]: [SurfaceId; 2],
        sigma: f64,
        target: [u32; 2],
        precision: Format,
    ) -> Blurred {
        self.plan.may_blur = true;
        let (whole, from) = (self.plan.surfaces[picture].size, &self.plan.surfaces[shown]);
        // A picture that is magnified is premultiplied first even so, or it would have a fringe.
        if sigma <= 0.0 && (from.is_opaque || from.size == target) {
            return Blurred::NOT;
        }
        let sigma = [0, 1].map(|i| {
            sigma.clamp(0.0, MAX_SIGMA) * f64::from(from.size[i]) / f64::from(whole[i].max(1))
        });
        let (narrowest, size) = (sigma[0].min(sigma[1]), from.size);
        // Nothing is multiplied by a small alpha in an opaque picture.
        let format = if from.is_opaque && precision == Format::Rgba8 {
            precision
        } else {
            with_headroom(precision)
        };
        let first_sigma = |factor: u32| match factor {
            2 if size == target => 2.0 * NARROWEST_HALVED,
            _ => f64::from(factor) * NARROWEST,
        };
        let mut factor = 1;
        while narrowest >= first_sigma(2 * factor) {
            factor *= 2;
        }
        let (mut surface, mut window) = self.level(shown, sigma, factor, format);

        // Levels differ by where their magnification has its corners, so they are mixed at full size.
        let share = (narrowest / first_sigma(2 * factor) - FADE_FROM) / (1.0 - FADE_FROM);
        if share > 0.0 {
            let (next, next_window) = self.level(shown, sigma, 2 * factor, format);
            let reads = [surface, next].map(|level| Read::new(level, Sampling::LINEAR));
            let numbers: [&[f64]; 3] = [&window, &next_window, &[share]];
            surface = self.filter(FilterPass::Fade, &reads, &numbers, (size, format));
            window = WHOLE;
        }
        Blurred {
            surface: Some(surface),
            window,
        }
    }

    /// The picture, `factor` times smaller and blurred, with the window that maps onto it.
    fn level(
        &mut self,
        picture: SurfaceId,
        sigma: [f64; 2],
        factor: u32,
        format: Format,
    ) -> (SurfaceId, [f64; 4]) {
        let mut small = self.shrunk(picture, factor, format);
        let whole = self.plan.surfaces[picture].size;
        let size = self.plan.surfaces[small].size;
        // In the picture's pixels, a box of f has the variance (f² - 1) / 12, and a tent that is
        // sampled at those pixels (2 f² + 1) / 12. Halving alone takes that tent in place of the box.
        let f = f64::from(factor);
        let (border, so_far) = match factor {
            1 => (0.0, 0.0),
            2 => (1.0, 1.5),
            _ => (1.0, f * f / 4.0),
        };
        for axis in [0, 1] {
            let variance = (sigma[axis] * sigma[axis] - so_far) / (f * f);
            let (reach, falloff) = ((REACH * variance.sqrt()).ceil(), (-0.5 / variance).exp());
            let weighs = small == picture && !self.plan.surfaces[picture].is_opaque;
            let short = FilterPass::RADII
                .into_iter()
                .find(|&radius| reach <= radius.into());
            let general = [weighs.into(), reach, falloff];
            let weights = weights(falloff, short.unwrap_or(0));
            let (filter, rest) = match short.filter(|_| !weighs) {
                Some(radius) => (FilterPass::ShortGaussian(radius), &weights[..]),
                None => (FilterPass::Gaussian, &general[..]),
            };
            let reads = [Read::new(small, Sampling::NEAREST)];
            let numbers = [&WHOLE[..], &step(size, axis), rest];
            small = self.filter(filter, &reads, &numbers, (size, format));
        }
        let [[width, height], [across, up]] = [whole, size].map(|size| size.map(f64::from));
        let [x, y] = [width / f / across, height / f / up];
        (small, [x, y, border / across, border / up])
    }

    /// Averages blocks of `factor` texels a side, and leaves a border of one texel round the result.
    fn shrunk(&mut self, picture: SurfaceId, factor: u32, format: Format) -> SurfaceId {
        let (mut small, mut so_far, whole) = (picture, 1, self.plan.surfaces[picture].size);
        while so_far < factor {
            let weighs = small == picture && !self.plan.surfaces[picture].is_opaque;
            let (filter, side) = if factor / so_far >= 4 {
                (FilterPass::Quarter(weighs), 4)
            } else {
                (FilterPass::Halve(weighs), 2)
            };
            let before = self.plan.surfaces[small].size.map(f64::from);
            let is_first = small == picture;
            so_far *= side;
            let size = whole.map(|side| side.div_ceil(so_far) + 2);
            // Texel j of the result starts at texel (j - 1) * side of what lies within the border.
            let scale = [0, 1].map(|i| f64::from(size[i] * side) / before[i]);
            let offset =
                before.map(|texels| (f64::from(!is_first) + 0.5 - 1.5 * f64::from(side)) / texels);
            let numbers: [&[f64]; 4] =
                [&scale, &offset, &before.map(f64::recip), &[is_first.into()]];
            let reads = [Read::new(small, Sampling::NEAREST)];
            small = self.filter(filter, &reads, &numbers, (size, format));
        }
        small
    }
}

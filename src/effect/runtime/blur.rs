//! A Gaussian of any width in nearly constant time: shrink, then blur rows and columns.
//!
//! The picture is shrunk by a power of two until the Gaussian is 2 to 4 texels wide. Shrinking and
//! the bilinear magnification afterwards blur too, by known variances, and the kernel makes up the
//! rest. So the total is `sigma` at every level, and a change of level does not show.

use std::rc::Rc;

use super::kit::{Canvas, Helper, Kit, Output, with_headroom};
use crate::Result;
use crate::gl::{Context, Format, Sampling, Texture2D};

/// The narrowest Gaussian, in texels, that bilinear magnification still draws smoothly.
const NARROWEST: f64 = 2.0;
/// Where the kernel is cut off, in standard deviations.
const REACH: f64 = 3.3;
const MAX_SIGMA: f64 = 4096.0;

pub(super) struct Blurrer {
    halve: Helper,
    quarter: Helper,
    gaussian: Helper,
}

/// What `glowline/blurred.glsl` reads.
pub(super) struct Blurred {
    /// Premultiplied. `None` if there is nothing to do, and the picture itself serves.
    pub canvas: Option<Rc<Canvas>>,
    pub window: [f64; 4],
}

impl Blurred {
    pub const NOT: Self = Self {
        canvas: None,
        window: [1.0, 1.0, 0.0, 0.0],
    };
}

impl Blurrer {
    /// All three at once, so that an animated sigma never waits for the compiler.
    fn new(gl: &Context) -> Result<Self> {
        let shrink = crate::source!("../../../glsl/effects/passes/shrink.frag");
        Ok(Self {
            halve: Helper::new(gl, shrink.clone().define("FACTOR", 2))?,
            quarter: Helper::new(gl, shrink.define("FACTOR", 4))?,
            gaussian: Helper::new(
                gl,
                crate::source!("../../../glsl/effects/passes/gaussian.frag"),
            )?,
        })
    }
}

pub(super) fn blur(
    kit: &mut Kit,
    picture: &Texture2D,
    sigma: f64,
    precision: Format,
) -> Result<Blurred> {
    let blurrer = match &kit.blurrer {
        Some(blurrer) => blurrer.clone(),
        None => kit.blurrer.insert(Rc::new(Blurrer::new(&kit.gl)?)).clone(),
    };
    if sigma <= 0.0 {
        return Ok(Blurred::NOT);
    }
    let sigma = sigma.min(MAX_SIGMA);
    let factor = 1 << ((sigma / NARROWEST) as u32).max(1).ilog2();

    let mut latest: Option<Rc<Canvas>> = None;
    let mut pass = |helper: &Helper, size| -> Result<()> {
        let next = kit.scratch(size, with_headroom(precision))?;
        helper.program.set("First", latest.is_none())?;
        let source = latest.as_ref().map_or(picture, |canvas| &canvas.texture);
        helper.draw(source, Sampling::NEAREST, Output::replacing(&next.target))?;
        latest = Some(next);
        Ok(())
    };

    let (mut shrunk, mut size) = (1, picture.size());
    while shrunk < factor {
        let (helper, step) = if factor / shrunk >= 4 {
            (&blurrer.quarter, 4)
        } else {
            (&blurrer.halve, 2)
        };
        shrunk *= step;
        size = picture.size().map(|side| side.div_ceil(shrunk) + 2);
        pass(helper, size)?;
    }

    // In the picture's pixels, a box of f has the variance (f² - 1) / 12, and a tent f² / 6.
    let f = f64::from(factor);
    let (border, so_far) = if factor == 1 {
        (0.0, 0.0)
    } else {
        (1.0, (f * f - 1.0) / 12.0 + f * f / 6.0)
    };
    let variance = (sigma * sigma - so_far) / (f * f);
    let program = &blurrer.gaussian.program;
    program.set("Radius", (REACH * variance.sqrt()).ceil() as i32)?;
    program.set("Falloff", (-0.5 / variance).exp() as f32)?;
    for axis in [[1, 0], [0, 1]] {
        program.set("Axis", axis)?;
        pass(&blurrer.gaussian, size)?;
    }

    let [[width, height], [across, up]] = [picture.size(), size].map(|size| size.map(f64::from));
    Ok(Blurred {
        canvas: latest,
        window: [
            width / f / across,
            height / f / up,
            border / across,
            border / up,
        ],
    })
}

//! A Gaussian of any width in nearly constant time: shrink, then blur rows and columns.
//!
//! The picture is shrunk by a power of two until the Gaussian is 2 to 4 texels wide. Shrinking and
//! the bilinear magnification afterwards blur too, by known variances, and the kernel makes up the
//! rest. So the total is `sigma` at every level. Just before a change of level, the next one fades in.

use std::rc::Rc;

use super::kit::{Canvas, Conversion, Helper, Kit, Output, with_headroom};
use crate::Result;
use crate::gl::{Blend, Context, Equation, Factor, Format, Sampling, Texture2D};

/// The narrowest Gaussian, in texels, that bilinear magnification still draws smoothly.
const NARROWEST: f64 = 2.0;
/// Where the kernel is cut off, in standard deviations.
const REACH: f64 = 3.3;
/// The part of the next level's first sigma at which it starts to fade in.
const FADE_FROM: f64 = 0.97;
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

    /// The picture, `factor` times smaller and blurred, with the window that maps onto it.
    fn level(
        &self,
        kit: &mut Kit,
        picture: &Texture2D,
        sigma: f64,
        factor: u32,
        format: Format,
    ) -> Result<(Rc<Canvas>, [f64; 4])> {
        let mut pass = |helper: &Helper, before: Option<Rc<Canvas>>, size| -> Result<Rc<Canvas>> {
            let next = kit.scratch(size, format)?;
            helper.program.set("First", before.is_none())?;
            let source = before.as_ref().map_or(picture, |canvas| &canvas.texture);
            helper.draw(source, Sampling::NEAREST, Output::replacing(&next.target))?;
            Ok(next)
        };

        let (mut small, mut shrunk, mut size) = (None, 1, picture.size());
        while shrunk < factor {
            let (helper, step) = if factor / shrunk >= 4 {
                (&self.quarter, 4)
            } else {
                (&self.halve, 2)
            };
            let (before, border) = (size.map(|side| side as f32), f32::from(small.is_some()));
            shrunk *= step;
            size = picture.size().map(|side| side.div_ceil(shrunk) + 2);
            // Texel j of the result starts at texel (j - 1) * step of what lies within the border.
            let scale = [0, 1].map(|i| (size[i] * step) as f32 / before[i]);
            let offset = before.map(|side| (border + 0.5 - 1.5 * step as f32) / side);
            let program = &helper.program;
            program.set("Window", [scale[0], scale[1], offset[0], offset[1]])?;
            program.set("Texel", before.map(f32::recip))?;
            small = Some(pass(helper, small, size)?);
        }

        // In the picture's pixels, a box of f has the variance (f² - 1) / 12, and a tent f² / 6.
        let f = f64::from(factor);
        let (border, so_far) = if factor == 1 {
            (0.0, 0.0)
        } else {
            (1.0, (f * f - 1.0) / 12.0 + f * f / 6.0)
        };
        let variance = (sigma * sigma - so_far) / (f * f);
        let program = &self.gaussian.program;
        program.set("Radius", (REACH * variance.sqrt()).ceil() as i32)?;
        program.set("Falloff", (-0.5 / variance).exp() as f32)?;
        program.set("Step", [1.0 / size[0] as f32, 0.0])?;
        let rows = pass(&self.gaussian, small, size)?;
        program.set("Step", [0.0, 1.0 / size[1] as f32])?;
        let both = pass(&self.gaussian, Some(rows), size)?;

        let [[width, height], [across, up]] =
            [picture.size(), size].map(|size| size.map(f64::from));
        Ok((
            both,
            [
                width / f / across,
                height / f / up,
                border / across,
                border / up,
            ],
        ))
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
    let (sigma, format) = (sigma.min(MAX_SIGMA), with_headroom(precision));
    let factor = 1 << ((sigma / NARROWEST) as u32).max(1).ilog2();
    let (mut canvas, mut window) = blurrer.level(kit, picture, sigma, factor, format)?;

    // Levels differ by where their magnification has its corners, so they are mixed at full size.
    let fade = (sigma / (NARROWEST * f64::from(2 * factor)) - FADE_FROM) / (1.0 - FADE_FROM);
    if fade > 0.0 {
        let next = blurrer.level(kit, picture, sigma, 2 * factor, format)?;
        let mixed = kit.scratch(picture.size(), format)?;
        let mix = Blend::new(Factor::Constant, Equation::Add, Factor::OneMinusConstant)
            .constant([fade as f32; 4]);
        for ((level, window), blend) in [((canvas, window), None), (next, Some(mix))] {
            let conversion = Conversion {
                window: window.map(|x| x as f32),
                ..Conversion::NONE
            };
            kit.convert(
                &level.texture,
                Output {
                    target: &mixed.target,
                    blend,
                },
                conversion,
            )?;
        }
        (canvas, window) = (mixed, Blurred::NOT.window);
    }
    Ok(Blurred {
        canvas: Some(canvas),
        window,
    })
}

//! State that only some contexts have, and that a host may have left where it changes our results.

use super::{Slot, floats, value};
use crate::gl::context::{Feature, Gl};

// glow has no names for these.
const ALPHA_TEST: u32 = 0x0BC0;
const POLYGON_STIPPLE: u32 = 0x0B42;
const LINE_STIPPLE: u32 = 0x0B24;
const POINT_SMOOTH: u32 = 0x0B10;
const POINT_SPRITE: u32 = 0x8861;
const POINT_SIZE_MIN: u32 = 0x8126;
const POINT_SIZE_MAX: u32 = 0x8127;
const CLAMP_FRAGMENT_COLOR: u32 = 0x891B;
const DEPTH_BOUNDS_TEST: u32 = 0x8890;

/// `glPixelTransfer`: the scales of red, green, blue, alpha and depth.
const SCALES: [u32; 5] = [0x0D14, 0x0D18, 0x0D1A, 0x0D1C, 0x0D1E];
/// Their biases, then `MAP_COLOR`, `MAP_STENCIL`, `INDEX_SHIFT` and `INDEX_OFFSET`.
const ZEROES: [u32; 9] = [
    0x0D15, 0x0D19, 0x0D1B, 0x0D1D, 0x0D1F, 0x0D10, 0x0D11, 0x0D12, 0x0D13,
];
/// The imaging subset's three colour tables, three convolutions, histogram and minmax.
const IMAGING_STAGES: [u32; 8] = [
    0x80D0, 0x80D1, 0x80D2, 0x8010, 0x8011, 0x8012, 0x8024, 0x802E,
];
/// The first of four scales and four biases, after the convolution and after the colour matrix.
const IMAGING_SCALES: [u32; 2] = [0x801C, 0x80B4];

impl Gl<'_> {
    /// Resets the optional state that could change a draw.
    pub(crate) fn neutralise_optional(self) {
        self.set(
            Slot::PointParameter(glow::POINT_FADE_THRESHOLD_SIZE),
            floats([1.0]),
        );
        if self.has(Feature::ClipControl) {
            let usual = value([glow::LOWER_LEFT, glow::NEGATIVE_ONE_TO_ONE]);
            self.set(Slot::ClipControl, usual);
        }
        if self.has(Feature::DepthBounds) {
            self.switch(DEPTH_BOUNDS_TEST, false);
        }
        if self.has(Feature::Compatibility) {
            for capability in [ALPHA_TEST, POLYGON_STIPPLE, LINE_STIPPLE, POINT_SMOOTH] {
                self.switch(capability, false);
            }
            self.switch(POINT_SPRITE, true);
            self.set(Slot::EdgeFlag, value([1]));
            self.set(Slot::PointParameter(POINT_SIZE_MIN), floats([0.0]));
            self.set(Slot::PointParameter(POINT_SIZE_MAX), floats([f32::MAX]));
        }
        self.unclamp_colors();
    }

    /// Turns colour clamping off for draws, clears and blits. While colours are clamped, GL also reports
    /// the blend colour so, and a scope would put back the wrong one.
    pub(crate) fn unclamp_colors(self) {
        if self.has(Feature::Compatibility) {
            self.set(Slot::ClampColor(CLAMP_FRAGMENT_COLOR), value([0]));
        }
    }

    /// Resets the state that could change the pixels of an upload or a read.
    pub(crate) fn neutralise_pixel_transfer(self) {
        let put = |parameter: u32, to: f32| self.set(Slot::PixelTransfer(parameter), floats([to]));
        if self.has(Feature::Compatibility) {
            SCALES.into_iter().for_each(|scale| put(scale, 1.0));
            ZEROES.into_iter().for_each(|other| put(other, 0.0));
        }
        if self.has(Feature::Imaging) {
            for stage in IMAGING_STAGES {
                self.switch(stage, false);
            }
            for first in IMAGING_SCALES {
                (0..8).for_each(|i| put(first + i, if i < 4 { 1.0 } else { 0.0 }));
            }
        }
    }
}

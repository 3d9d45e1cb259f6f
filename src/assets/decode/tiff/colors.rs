//! Converts a TIFF file's samples to RGBA.

use crate::Result;
use crate::assets::memory::reserve;
use crate::assets::picture::{Sample, Samples};
use crate::assets::{alpha, profile};

/// What the first samples of a pixel mean.
pub(super) enum ColorModel {
    Grey,
    /// Grey in which 0 is white.
    InverseGrey,
    Rgb,
    Palette(Vec<[f32; 3]>),
    Inks,
    YCbCr {
        /// The shares of red, green and blue in luma.
        weights: [f32; 3],
        /// The reference black and white of each of the three samples.
        references: [f32; 6],
    },
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum AlphaMode {
    None,
    Straight,
    Premultiplied,
}

impl ColorModel {
    pub fn channels(&self) -> usize {
        match self {
            Self::Grey | Self::InverseGrey | Self::Palette(_) => 1,
            Self::Rgb | Self::YCbCr { .. } => 3,
            Self::Inks => 4,
        }
    }

    /// `stored` has the colour of each pixel, and then any alpha. `icc` is used for inks.
    pub fn to_rgba<T: Sample>(
        &self,
        mut stored: Vec<T>,
        alpha: AlphaMode,
        icc: Option<&[u8]>,
    ) -> Result<Samples> {
        let channels = self.channels() + usize::from(alpha != AlphaMode::None);
        if alpha == AlphaMode::Premultiplied
            && !matches!(self, Self::Palette(_) | Self::YCbCr { .. })
        {
            stored
                .chunks_exact_mut(channels)
                .for_each(alpha::unpremultiply);
        }
        if matches!(self, Self::Rgb) && channels == 4 {
            return Ok(T::wrap(stored));
        }
        let mut rgba = reserve(stored.len() / channels * 4)?;
        let has_fourth = alpha != AlphaMode::None || channels == 4;
        for pixel in stored.chunks_exact(channels) {
            let [red, green, blue] = self.first_three(pixel);
            let fourth = has_fourth.then(|| pixel[channels.min(4) - 1]);
            rgba.extend_from_slice(&[red, green, blue, fourth.unwrap_or(T::FULL)]);
        }
        let mut samples = T::wrap(rgba);
        if matches!(self, Self::Inks) {
            profile::cmyk_to_srgb(&mut samples, icc);
            if alpha != AlphaMode::None {
                let printed = T::within(&samples).unwrap_or_default().as_chunks::<4>().0;
                let mut rgba = reserve(printed.len() * 4)?;
                for (color, inks) in printed.iter().zip(stored.as_chunks::<5>().0) {
                    rgba.extend_from_slice(&[color[0], color[1], color[2], inks[4]]);
                }
                return Ok(T::wrap(rgba));
            }
        }
        Ok(samples)
    }

    /// Red, green and blue, or the three coloured inks.
    fn first_three<T: Sample>(&self, pixel: &[T]) -> [T; 3] {
        match self {
            Self::Rgb | Self::Inks => [pixel[0], pixel[1], pixel[2]],
            Self::Grey => [pixel[0]; 3],
            Self::InverseGrey => [T::from_unit(1.0 - pixel[0].to_unit()); 3],
            Self::Palette(colors) => {
                let index = pixel[0].to_unit() * (colors.len() - 1) as f32 + 0.5;
                colors[index as usize].map(T::from_unit)
            }
            // TIFF 6.0, sections 20 and 21.
            Self::YCbCr {
                weights,
                references,
            } => {
                let [luma, blue, red] = [0, 1, 2].map(|at| {
                    let (none, all) = (references[2 * at], references[2 * at + 1]);
                    let range = if at == 0 { 1.0 } else { 127.0 / 255.0 };
                    (pixel[at].to_unit() * 255.0 - none) / (all - none) * range
                });
                let red = luma + red * (2.0 - 2.0 * weights[0]);
                let blue = luma + blue * (2.0 - 2.0 * weights[2]);
                let green = (luma - weights[0] * red - weights[2] * blue) / weights[1];
                [red, green, blue].map(T::from_unit)
            }
        }
    }
}

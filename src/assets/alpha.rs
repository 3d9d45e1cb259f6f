//! Converts between a picture's straight alpha and the premultiplied alpha of some files.

use super::picture::Sample;

/// Premultiplied colour may shine where alpha is 0, as a flame does, and straight colour cannot. Such
/// a pixel gets this alpha, which is 0 in 16 bits. A power of two divides and multiplies exactly.
const FAINT: f32 = 1.0 / 1_048_576.0;

/// Divides a pixel's colour by its alpha, which comes last.
pub(super) fn unpremultiply<T: Sample>(pixel: &mut [T]) {
    let Some((alpha, color)) = pixel.split_last_mut() else {
        return;
    };
    if alpha.to_unit().abs() < FAINT && color.iter().any(|value| value.to_unit() != 0.0) {
        *alpha = T::from_unit(FAINT);
    }
    if *alpha != T::FULL && alpha.to_unit().is_normal() {
        for value in color {
            *value = T::from_unit(value.to_unit() / alpha.to_unit());
        }
    }
}

/// Undoes [`unpremultiply`].
pub(super) fn premultiply(pixel: &mut [f32; 4]) {
    let [color @ .., alpha] = pixel;
    if alpha.is_finite() {
        *color = color.map(|value| if *alpha == 0.0 { 0.0 } else { value * *alpha });
    }
    if *alpha == FAINT {
        *alpha = 0.0;
    }
}

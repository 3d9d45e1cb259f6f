//! Linear light, as EXR and Radiance files hold it, and the sRGB curve to and from it.

use std::sync::{Arc, LazyLock};

use glam::{DMat3, Vec3};
use moxcms::{ColorProfile, LocalizableString, Matrix3d, ProfileText, ToneReprCurve, XyY, Xyzd};

use super::memory::reserve;
use super::picture::{Picture, Sample, Samples, check_size};
use crate::Result;

/// x and y of red, green, blue and white.
pub(super) type Primaries = [[f64; 2]; 4];
pub(super) const SRGB: Primaries = [[0.64, 0.33], [0.3, 0.6], [0.15, 0.06], [0.3127, 0.329]];

/// The profile of linear light with sRGB's primaries.
pub(super) static LINEAR: LazyLock<Arc<[u8]>> = LazyLock::new(|| {
    let profile = with_curve(
        ColorProfile::new_srgb(),
        ToneReprCurve::Lut(Vec::new()),
        "Linear sRGB",
    );
    profile
        .encode()
        .expect("a matrix and a curve can be written")
        .into()
});

impl Picture {
    /// Converts the colours to floats of linear light with sRGB's primaries, under a profile that says so.
    /// A picture with no profile is taken for sRGB.
    ///
    /// # Errors
    ///
    /// [`Limit`](crate::ErrorKind::Limit) if the floats would take over 512 MiB, and
    /// [`OutOfMemory`](crate::ErrorKind::OutOfMemory) if there is no room for them.
    pub fn into_linear(mut self) -> Result<Self> {
        if self.profile.as_ref() == Some(&LINEAR) {
            return Ok(self);
        }
        if !matches!(self.samples, Samples::Floats(_)) {
            let mut floats = reserve(check_size(self.size(), 4)?)?;
            match &self.samples {
                Samples::Bytes(data) => floats.extend(data.iter().map(|one| one.to_unit())),
                Samples::Words(data) => floats.extend(data.iter().map(|one| one.to_unit())),
                Samples::Floats(_) => {}
            }
            self.samples = Samples::Floats(floats);
        }
        let mut picture = self.into_srgb();
        if let Samples::Floats(data) = &mut picture.samples {
            each_color(data, |color| color.map(from_srgb));
        }
        picture.profile = Some(LINEAR.clone());
        Ok(picture)
    }

    /// Whether it is floats under a linear profile.
    pub(super) fn is_linear_light(&self) -> bool {
        let profile = self
            .profile()
            .and_then(|bytes| ColorProfile::new_from_slice(bytes).ok());
        matches!(self.samples, Samples::Floats(_)) && profile.is_some_and(|own| is_linear(&own))
    }
}

/// Whether all three of its curves are straight.
pub(super) fn is_linear(profile: &ColorProfile) -> bool {
    let is_straight = |curve: &Option<ToneReprCurve>| match curve {
        // One entry is a gamma, in 256ths.
        Some(ToneReprCurve::Lut(table)) => matches!(table[..], [] | [256] | [0, u16::MAX]),
        Some(ToneReprCurve::Parametric(numbers)) => numbers[..] == [1.0],
        None => false,
    };
    [&profile.red_trc, &profile.green_trc, &profile.blue_trc]
        .into_iter()
        .all(is_straight)
}

/// Converts floats under a [linear](is_linear) profile to sRGB. Nothing is clipped.
pub(super) fn encode(profile: &ColorProfile, samples: &mut [f32]) {
    to_srgb_primaries(profile, samples);
    each_color(samples, |color| color.map(to_srgb));
}

/// Brings linear light from the primaries of a profile to those of sRGB.
pub(super) fn to_srgb_primaries(profile: &ColorProfile, samples: &mut [f32]) {
    let rows = profile.transform_matrix(&ColorProfile::new_srgb()).v;
    let matrix = DMat3::from_cols_array_2d(&rows).transpose();
    // A profile has its primaries to about four digits.
    if matrix.is_finite() && !matrix.abs_diff_eq(DMat3::IDENTITY, 0.002) {
        let matrix = matrix.as_mat3();
        each_color(samples, |color| (matrix * Vec3::from(color)).into());
    }
}

/// A profile of these primaries, with sRGB's curve.
pub(super) fn of_primaries([red, green, blue, [x, y]]: Primaries) -> ColorProfile {
    // In this form no primary is divided by its y, which is 0 for those of XYZ.
    let [red, green, blue] = [red, green, blue].map(|[x, y]| Xyzd::new(x, y, 1.0 - x - y));
    let mut profile = ColorProfile::new_srgb();
    profile.update_rgb_colorimetry_triplet(XyY::new(x, y, 1.0), red, green, blue);
    profile
}

/// A profile whose red, green and blue are CIE X, Y and Z, seen under sRGB's white.
pub(super) fn of_xyz() -> ColorProfile {
    let mut profile = ColorProfile::new_srgb();
    let [x, y] = SRGB[3];
    let [red, green, blue] = moxcms::adapt_to_d50_d(Matrix3d::IDENTITY, XyY::new(x, y, 1.0))
        .transpose()
        .v
        .map(|[x, y, z]| Xyzd::new(x, y, z));
    (
        profile.red_colorant,
        profile.green_colorant,
        profile.blue_colorant,
    ) = (red, green, blue);
    profile
}

/// The profile under another name, with this curve for all three channels.
pub(super) fn with_curve(
    mut profile: ColorProfile,
    curve: ToneReprCurve,
    name: &str,
) -> ColorProfile {
    (profile.red_trc, profile.green_trc) = (Some(curve.clone()), Some(curve.clone()));
    profile.blue_trc = Some(curve);
    // The CICP tag would still name the old curve.
    profile.cicp = None;
    profile.media_white_point = Some(profile.white_point);
    let name = LocalizableString::new("en".into(), "US".into(), name.into());
    profile.description = Some(ProfileText::Localizable(vec![name]));
    profile
}

fn each_color(samples: &mut [f32], change: impl Fn([f32; 3]) -> [f32; 3]) {
    for [color @ .., _] in samples.as_chunks_mut::<4>().0 {
        *color = change(*color);
    }
}

/// IEC 61966-2-1's curve, which goes on above 1 and is mirrored below 0.
fn to_srgb(light: f32) -> f32 {
    match f64::from(light.abs()) {
        ..=0.003_130_8 => light * 12.92,
        size => ((1.055 * size.powf(1.0 / 2.4) - 0.055) as f32).copysign(light),
    }
}

fn from_srgb(value: f32) -> f32 {
    match f64::from(value.abs()) {
        ..=0.040_45 => value / 12.92,
        size => (((size + 0.055) / 1.055).powf(2.4) as f32).copysign(value),
    }
}

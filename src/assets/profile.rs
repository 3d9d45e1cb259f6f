//! ICC profiles: which colours a picture's values stand for.

use std::sync::Arc;

use moxcms::{
    CmsError, ColorProfile, DataColorSpace, Layout, LutType, LutWarehouse, TransformExecutor,
    TransformOptions,
};

use super::light;
use super::picture::{Picture, Sample, Samples};

/// How many pixels are converted at a time.
const BATCH: usize = 4096;
/// The largest profile. A JPEG can hold just under 16 MiB, and a printer's, the largest kind, has a few.
const LARGEST_MIB: usize = 15;

impl Picture {
    /// The ICC profile that says which colours the values stand for. With none, they are sRGB.
    /// An EXR or a Radiance picture has one for linear light.
    pub fn profile(&self) -> Option<&[u8]> {
        self.profile.as_deref()
    }

    /// Puts the same values under another ICC profile, or under none. Give a result the profile of the
    /// picture that it was made from, and it is saved with it.
    ///
    /// A profile for grey becomes one for RGB with the same curve. Any other that is not for RGB, or
    /// is over 15 MiB, is left out, and a warning in the `log` says so.
    ///
    /// ```no_run
    /// # use glowline::{Framebuffer, Picture};
    /// # fn save(photo: &Picture, target: &Framebuffer) -> glowline::Result<()> {
    /// Picture::read(target)?.with_profile(photo.profile()).save("out.jpg")
    /// # }
    /// ```
    #[must_use]
    pub fn with_profile(mut self, profile: Option<&[u8]>) -> Self {
        self.profile = profile.and_then(|profile| {
            let kept = match space_of(profile) {
                Some(b"RGB ") => Some(profile.into()),
                Some(b"GRAY") => grey_as_rgb(profile),
                _ => None,
            };
            if kept.is_none() {
                log::warn!(
                    "a picture's colour profile is damaged, not for RGB or over the limit of \
                     {LARGEST_MIB} MiB, and was left out"
                );
            }
            kept
        });
        self
    }

    /// Converts the colours to sRGB values, with no profile. Those that sRGB lacks are clipped, except
    /// that floats of linear light get the curve and go on below 0 and above 1.
    ///
    /// The values stay as they are if the profile is sRGB's, or is damaged, which a warning in the
    /// `log` says.
    #[must_use]
    pub fn into_srgb(mut self) -> Self {
        let Some(profile) = self.profile.take() else {
            return self;
        };
        let applied = parse(&profile).and_then(|profile| {
            if let (Samples::Floats(data), true) = (&mut self.samples, light::is_linear(&profile)) {
                light::encode(&profile, data);
                return Ok(());
            }
            if is_srgb(&profile)? {
                return Ok(());
            }
            if matches!(&self.samples, Samples::Floats(data) if data.iter().any(|&v| v > 1.001)) {
                log::warn!("applying a picture's colour profile clipped its values over 1");
            }
            apply(&profile, &mut self.samples, Layout::Rgba)
        });
        if let Err(error) = applied {
            log::warn!("a picture's colour profile cannot be used ({error}), and was left out");
        }
        self
    }
}

/// Turns pixels of cyan, magenta, yellow and black ink into opaque sRGB. With no profile, the inks
/// are taken as ideal.
pub(super) fn cmyk_to_srgb(inks: &mut Samples, profile: Option<&[u8]>) {
    fn ideal<T: Sample>(samples: &mut [T]) {
        for pixel in samples.as_chunks_mut::<4>().0 {
            let paper = 1.0 - pixel[3].to_unit();
            *pixel = pixel.map(|ink| T::from_unit((1.0 - ink.to_unit()) * paper));
            pixel[3] = T::FULL;
        }
    }
    if let Some(profile) = profile.filter(|profile| is_for_inks(profile)) {
        match parse(profile).and_then(|profile| apply(&profile, inks, Layout::Rgb)) {
            Ok(()) => return,
            Err(error) => log::warn!("a picture's CMYK profile cannot be used ({error})"),
        }
    }
    match inks {
        Samples::Bytes(data) => ideal(data),
        Samples::Words(data) => ideal(data),
        Samples::Floats(data) => ideal(data),
    }
}

/// In the ICC specification, L*a*b* has its legacy encoding in a table of 16 bits and in no other kind,
/// whatever the profile's version. moxcms goes by the version, so it is given the one that fits.
fn parse(bytes: &[u8]) -> Result<ColorProfile, CmsError> {
    let profile = ColorProfile::new_from_slice(bytes)?;
    let version = match &profile.lut_a_to_b_perceptual {
        Some(LutWarehouse::Lut(table)) if table.lut_type == LutType::Lut16 => [2, 0x40],
        Some(_) => [4, 0x30],
        None => return Ok(profile),
    };
    ColorProfile::new_from_slice(&[&bytes[..8], &version, &[0, 0], &bytes[12..]].concat())
}

pub(super) fn is_for_inks(profile: &[u8]) -> bool {
    space_of(profile) == Some(b"CMYK")
}

/// The signature of the values' colour space, from the header of a profile within the limit.
fn space_of(profile: &[u8]) -> Option<&[u8]> {
    let header = profile.get(..128)?;
    (&header[36..40] == b"acsp" && profile.len() <= LARGEST_MIB << 20).then(|| &header[16..20])
}

fn grey_as_rgb(profile: &[u8]) -> Option<Arc<[u8]>> {
    let grey = ColorProfile::new_from_slice(profile).ok()?;
    let curve = grey.gray_trc.filter(|_| grey.pcs == DataColorSpace::Xyz)?;
    let mut rgb = light::with_curve(ColorProfile::new_srgb(), curve, "RGB with a grey's curve");
    rgb.creation_date_time = grey.creation_date_time;
    rgb.encode().ok().map(Arc::from)
}

/// Whether the profile moves no colour of a coarse grid by more than rounding does.
fn is_srgb(profile: &ColorProfile) -> Result<bool, CmsError> {
    const STEPS: [u8; 6] = [0, 12, 64, 128, 192, 255];
    let grid: Vec<u8> = (0..216)
        .flat_map(|at| [STEPS[at % 6], STEPS[at / 6 % 6], STEPS[at / 36], 255])
        .collect();
    let mut shown = Samples::Bytes(grid.clone());
    apply(profile, &mut shown, Layout::Rgba)?;
    let shown = u8::within(&shown).unwrap_or_default();
    Ok(grid.iter().zip(shown).all(|(a, b)| a.abs_diff(*b) <= 2))
}

/// Converts pixels of four samples to sRGB. `out` is `Rgba` if the fourth is alpha, and `Rgb` if it
/// is an ink.
fn apply(profile: &ColorProfile, samples: &mut Samples, out: Layout) -> Result<(), CmsError> {
    fn run<T: Sample>(
        transform: &(dyn TransformExecutor<T> + Send + Sync),
        samples: &mut [T],
        out: Layout,
    ) -> Result<(), CmsError> {
        let channels = out.channels();
        let mut shown = vec![T::FULL; BATCH * channels];
        for batch in samples.chunks_mut(BATCH * 4) {
            transform.transform(batch, &mut shown[..batch.len() / 4 * channels])?;
            let pixels = batch.as_chunks_mut::<4>().0.iter_mut();
            for (pixel, shown) in pixels.zip(shown.chunks_exact(channels)) {
                let alpha = if channels == 4 { pixel[3] } else { T::FULL };
                *pixel = [shown[0], shown[1], shown[2], alpha];
            }
        }
        Ok(())
    }
    let (from, srgb) = (Layout::Rgba, ColorProfile::new_srgb());
    let options = TransformOptions {
        prefer_fixed_point: false,
        ..TransformOptions::default()
    };
    match samples {
        Samples::Bytes(data) => run(
            &*profile.create_transform_8bit(from, &srgb, out, options)?,
            data,
            out,
        ),
        Samples::Words(data) => run(
            &*profile.create_transform_16bit(from, &srgb, out, options)?,
            data,
            out,
        ),
        Samples::Floats(data) => run(
            &*profile.create_transform_f32(from, &srgb, out, options)?,
            data,
            out,
        ),
    }
}

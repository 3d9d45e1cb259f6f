//! Encodes a picture as a file's bytes.

use std::path::Path;

use image::{DynamicImage, ImageBuffer, ImageFormat, Pixel};

use super::memory::reserve;
use super::picture::{Picture, Sample};
use super::write::write;
use super::{OutputFile, alpha};
use crate::error::bail;
use crate::files::while_doing;
use crate::gl::Format;
use crate::{Error, ErrorKind, Result};

const WRITABLE: &str = "png, jpg, webp, gif, tiff, bmp, tga, qoi, ppm, ico, hdr or exr";
const JPEG_QUALITY: u8 = 92;

impl Picture {
    /// Writes the picture, whole or not at all, in the format that the extension names: `png`,
    /// `jpg`, `webp`, `gif`, `tiff`, `bmp`, `tga`, `qoi`, `ppm`, `ico`, `hdr` or `exr`.
    ///
    /// PNG, TIFF and PPM keep 16 bits, and TIFF, HDR and EXR keep floats. A format with no alpha
    /// gets a transparent picture laid over white, and a warning in the `log` says so. PNG, JPEG,
    /// WebP and TIFF keep the [profile](Self::profile), HDR and EXR get [linear light](Self::into_linear),
    /// and the others get sRGB. Floats with no profile go to HDR and EXR as they are.
    ///
    /// # Errors
    ///
    /// As for [`Picture::encode`] and [`OutputFile::create`], and [`Io`](ErrorKind::Io) if the disk is full.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<()> {
        let file = OutputFile::create(path)?;
        let path = file.path();
        let extension = path.extension().unwrap_or_default().to_string_lossy();
        let bytes = self
            .encode(&extension, None)
            .map_err(|e| while_doing("write", path, &e))?;
        file.write(|out| out.write_all(&bytes))?;
        file.commit()
    }

    /// The bytes that [`Picture::save`] puts in a file with this extension, such as `"png"`.
    ///
    /// `quality` is for JPEG alone: 1 to 100, and 92 if there is none.
    ///
    /// # Errors
    ///
    /// [`Unsupported`](ErrorKind::Unsupported) for an extension that names none of those formats,
    /// [`Limit`](ErrorKind::Limit) for an ICO of over 256 pixels a side or a WebP of over 16,383, and
    /// [`Invalid`](ErrorKind::Invalid) for a quality that is out of range or not for a JPEG.
    pub fn encode(&self, extension: &str, quality: Option<u8>) -> Result<Vec<u8>> {
        use ImageFormat::{Hdr, Jpeg, OpenExr, Png, Tiff, WebP};

        let extension = extension.to_lowercase();
        let format = format_for(&extension, self.size(), quality)?;
        let converted;
        let picture = match format {
            Hdr | OpenExr if self.profile.is_some() || self.format() != Format::Rgba32F => {
                reserve::<f32>(self.sample_count())?;
                converted = self.clone().into_linear()?;
                &converted
            }
            _ if self.profile.is_none() => self,
            Tiff => self,
            // Linear light needs floats, and many viewers would show it dark.
            Png | Jpeg | WebP if !self.is_linear_light() => self,
            _ => {
                reserve::<u16>(self.sample_count())?;
                converted = self.clone().into_srgb();
                &converted
            }
        };
        let image = stored(picture, format, &extension)?;
        // The encoders abort when memory runs out, so find room for the file and for their own copy.
        let length = image.as_bytes().len();
        let bytes = reserve(length + length / 4)?;
        reserve::<u8>(length)?;
        let quality = quality.unwrap_or(JPEG_QUALITY);
        write(&image, format, picture, quality, bytes)
            .map_err(|error| Error::new(ErrorKind::Unsupported, error.to_string()).caused_by(error))
    }
}

/// The format that `extension` names, if it can take this size and quality.
fn format_for(extension: &str, size: [u32; 2], quality: Option<u8>) -> Result<ImageFormat> {
    use ImageFormat::{Ico, Jpeg, Pnm, WebP};

    let format = ImageFormat::from_extension(extension)
        .filter(|&format| format.writing_enabled() && (format != Pnm || extension == "ppm"));
    let Some(format) = format else {
        bail!(
            Unsupported,
            "the extension chooses the format: use {WRITABLE}"
        );
    };
    let longest = match format {
        Ico => 256,
        WebP => 16_383,
        _ => u32::MAX,
    };
    if size.iter().any(|&side| side > longest) {
        bail!(
            Limit,
            "a .{extension} picture has at most {longest} pixels a side. Use .png"
        );
    }
    match quality {
        Some(_) if format != Jpeg => {
            bail!(
                Invalid,
                "a .{extension} picture has no quality to set. Leave it out, or use .jpg"
            )
        }
        Some(quality @ (0 | 101..)) => bail!(Invalid, "a quality is 1 to 100, not {quality}"),
        _ => Ok(format),
    }
}

/// The values that a file of `format` holds for the picture.
fn stored(picture: &Picture, format: ImageFormat, extension: &str) -> Result<DynamicImage> {
    use ImageFormat::{Gif, Hdr, Jpeg, OpenExr, Png, Pnm, Tiff};
    use image::{Rgb, Rgba};

    Ok(match (format, picture.format()) {
        (OpenExr, _) => {
            let mut image = rgba::<Rgba<f32>>(picture)?;
            image
                .pixels_mut()
                .for_each(|pixel| alpha::premultiply(&mut pixel.0));
            image.into()
        }
        (Tiff, Format::Rgba32F) => rgba::<Rgba<f32>>(picture)?.into(),
        (Hdr, _) => {
            let mut image = over_white::<Rgb<f32>>(picture, extension)?;
            // The encoder lets the shared exponent wrap round.
            for value in image.iter_mut() {
                *value = if *value > 1e-32 { value.min(1e37) } else { 0.0 };
            }
            image.into()
        }
        (Jpeg, _) | (Pnm, Format::Rgba8) => over_white::<Rgb<u8>>(picture, extension)?.into(),
        (Pnm, _) => over_white::<Rgb<u16>>(picture, extension)?.into(),
        (Png | Tiff, Format::Rgba16 | Format::Rgba32F) => rgba::<Rgba<u16>>(picture)?.into(),
        (Gif, _) => {
            let (mut image, mut is_partial) = (rgba::<Rgba<u8>>(picture)?, false);
            for Rgba([.., alpha]) in image.pixels_mut() {
                is_partial |= !matches!(alpha, 0 | 255);
                *alpha = if *alpha < 128 { 0 } else { 255 };
            }
            if is_partial {
                log::warn!(
                    "a .gif picture has no partial transparency: alpha was rounded to 0 or 1"
                );
            }
            image.into()
        }
        _ => rgba::<Rgba<u8>>(picture)?.into(),
    })
}

type ImageOf<P> = ImageBuffer<P, Vec<<P as Pixel>::Subpixel>>;

fn image_of<P: Pixel>(picture: &Picture, samples: Vec<P::Subpixel>) -> ImageOf<P> {
    let [width, height] = picture.size();
    ImageOf::from_raw(width, height, samples).expect("one sample for each channel of each pixel")
}

fn rgba<P: Pixel<Subpixel: Sample>>(picture: &Picture) -> Result<ImageOf<P>> {
    Ok(image_of(picture, picture.top_first()?))
}

/// Drops the alpha channel, saying so if it held anything.
fn over_white<P: Pixel<Subpixel: Sample>>(
    picture: &Picture,
    extension: &str,
) -> Result<ImageOf<P>> {
    let mut samples: Vec<P::Subpixel> = picture.top_first()?;
    let pixels = samples.len() / 4;
    let mut transparent = false;
    for index in 0..pixels {
        let alpha = samples[index * 4 + 3];
        let opaque = alpha >= Sample::FULL;
        transparent |= !opaque;
        for channel in 0..3 {
            let value = samples[index * 4 + channel];
            samples[index * 3 + channel] = if opaque {
                value
            } else {
                let alpha = alpha.to_unit().max(0.0);
                Sample::from_unit(value.to_unit() * alpha + 1.0 - alpha)
            };
        }
    }
    if transparent {
        log::warn!(
            "a .{extension} picture has no transparency, so it was laid over white. \
             Use .png to keep the alpha"
        );
    }
    samples.truncate(pixels * 3);
    Ok(image_of(picture, samples))
}

//! From a picture to a file's bytes.

use std::io::Cursor;
use std::path::Path;

use image::codecs::gif::GifEncoder;
use image::codecs::jpeg::JpegEncoder;
use image::codecs::png::{CompressionType, FilterType, PngEncoder};
use image::codecs::webp::WebPEncoder;
use image::{DynamicImage, ImageBuffer, ImageEncoder, ImageError, ImageFormat, ImageResult, Pixel};
use tiff::encoder::{Rational, TiffEncoder};
use tiff::tags::{
    CompressionMethod, ExtraSamples, PhotometricInterpretation, ResolutionUnit, SampleFormat, Tag,
    Type,
};

use super::files::while_doing;
use super::memory::reserve;
use super::picture::{Picture, Sample};
use super::{OutputFile, alpha};
use crate::error::bail;
use crate::gl::Format;
use crate::{Error, ErrorKind, Result};

const WRITABLE: &str = "png, jpg, webp, gif, tiff, bmp, tga, qoi, ppm, ico, hdr or exr";
const JPEG_QUALITY: u8 = 92;
const TIFF_STRIP_BYTES: u32 = 1 << 16;

impl Picture {
    /// Writes the picture, whole or not at all, in the format that the extension names: `png`,
    /// `jpg`, `webp`, `gif`, `tiff`, `bmp`, `tga`, `qoi`, `ppm`, `ico`, `hdr` or `exr`.
    ///
    /// PNG, TIFF and PPM keep 16 bits, and TIFF, HDR and EXR keep floats. A format with no alpha
    /// gets a transparent picture laid over white, and a warning in the `log` says so. PNG, JPEG,
    /// WebP and TIFF keep the [profile](Self::profile); the others get sRGB.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<()> {
        let file = OutputFile::create(path)?;
        self.save_to(&file)?;
        file.commit()
    }

    /// As [`Picture::save`], leaving the commit to the caller.
    pub fn save_to(&self, file: &OutputFile) -> Result<()> {
        let path = file.path();
        let extension = path.extension().unwrap_or_default().to_string_lossy();
        let bytes = self
            .encode(&extension, None)
            .map_err(|e| while_doing("write", path, &e))?;
        file.write(|out| out.write_all(&bytes))
    }

    /// The bytes that [`Picture::save`] puts in a file with this extension, such as `"png"`.
    ///
    /// `quality` is for JPEG alone: 1 to 100, and 92 if there is none.
    pub fn encode(&self, extension: &str, quality: Option<u8>) -> Result<Vec<u8>> {
        use ImageFormat::{Hdr, Jpeg, OpenExr, Png, Tiff, WebP};

        let extension = extension.to_lowercase();
        let format = format_for(&extension, self.size(), quality)?;
        let converted;
        let picture = match format {
            _ if self.profile.is_none() => self,
            Png | Jpeg | WebP | Tiff => self,
            // Applying it would clip the light that these formats are chosen for.
            Hdr | OpenExr if self.format() == Format::Rgba32F => {
                log::warn!(
                    "a .{extension} picture has no colour profile, so it was left out. \
                     Use .tiff to keep it"
                );
                self
            }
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
        write(&image, format, picture.profile(), quality, bytes)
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
            let mut image = rgba::<Rgba<u8>>(picture)?;
            if image.pixels().any(|pixel| !matches!(pixel[3], 0 | 255)) {
                log::warn!(
                    "a .gif picture has no partial transparency: alpha was rounded to 0 or 1"
                );
            }
            image
                .pixels_mut()
                .for_each(|pixel| pixel[3] = if pixel[3] < 128 { 0 } else { 255 });
            image.into()
        }
        _ => rgba::<Rgba<u8>>(picture)?.into(),
    })
}

fn write(
    image: &DynamicImage,
    format: ImageFormat,
    profile: Option<&[u8]>,
    quality: u8,
    mut bytes: Vec<u8>,
) -> ImageResult<Vec<u8>> {
    let out = &mut bytes;
    match format {
        ImageFormat::Png => {
            let level = CompressionType::Level(4);
            tagged(
                image,
                profile,
                PngEncoder::new_with_quality(out, level, FilterType::Adaptive),
            )
        }
        ImageFormat::Jpeg => tagged(image, profile, JpegEncoder::new_with_quality(out, quality)),
        ImageFormat::WebP => tagged(image, profile, WebPEncoder::new_lossless(out)),
        ImageFormat::Gif => image.write_with_encoder(GifEncoder::new_with_speed(out, 10)),
        ImageFormat::Tiff => {
            tiff(image, profile, out).map_err(|error| std::io::Error::other(error).into())
        }
        ImageFormat::Pnm => return Ok(ppm(image, bytes)),
        _ => image.write_to(Cursor::new(out), format),
    }?;
    Ok(bytes)
}

fn tagged(
    image: &DynamicImage,
    profile: Option<&[u8]>,
    mut encoder: impl ImageEncoder,
) -> ImageResult<()> {
    if let Some(profile) = profile {
        encoder
            .set_icc_profile(profile.to_vec())
            .map_err(ImageError::Unsupported)?;
    }
    image.write_with_encoder(encoder)
}

/// The ready-made writers do not say what the fourth sample is, as TIFF 6.0 requires, and name a
/// predictor for data that is not compressed, of which libtiff warns.
fn tiff(image: &DynamicImage, profile: Option<&[u8]>, out: &mut Vec<u8>) -> tiff::TiffResult<()> {
    let pixel_bytes = image.color().bytes_per_pixel();
    let row = image.width() * u32::from(pixel_bytes);
    let rows = TIFF_STRIP_BYTES.div_ceil(row).min(image.height());
    let mut file = TiffEncoder::new(Cursor::new(out))?;
    let mut tags = file.image_directory()?;
    let (mut offsets, mut lengths) = (Vec::new(), Vec::new());
    for strip in image.as_bytes().chunks((row * rows) as usize) {
        offsets.push(tags.write_data(strip)? as u32);
        lengths.push(strip.len() as u32);
    }
    tags.write_tag(Tag::StripOffsets, &offsets[..])?;
    tags.write_tag(Tag::StripByteCounts, &lengths[..])?;
    tags.write_tag(Tag::RowsPerStrip, rows)?;
    tags.write_tag(Tag::ImageWidth, image.width())?;
    tags.write_tag(Tag::ImageLength, image.height())?;
    let numbers = match image.as_rgba32f() {
        Some(_) => SampleFormat::IEEEFP,
        None => SampleFormat::Uint,
    };
    for (tag, values) in [
        (Tag::SamplesPerPixel, &[4][..]),
        (Tag::BitsPerSample, &[u16::from(pixel_bytes) * 2; 4]),
        (Tag::SampleFormat, &[numbers.to_u16(); 4]),
        (Tag::Compression, &[CompressionMethod::None.to_u16()]),
        (
            Tag::PhotometricInterpretation,
            &[PhotometricInterpretation::RGB.to_u16()],
        ),
        (
            Tag::ExtraSamples,
            &[ExtraSamples::UnassociatedAlpha.to_u16()],
        ),
        (Tag::ResolutionUnit, &[ResolutionUnit::None.to_u16()]),
    ] {
        tags.write_tag(tag, values)?;
    }
    for tag in [Tag::XResolution, Tag::YResolution] {
        tags.write_tag(tag, Rational { n: 1, d: 1 })?;
    }
    if let Some(profile) = profile {
        let entry = tags.write_entry_bytes(Type::UNDEFINED, profile)?;
        tags.extend_from(&[(Tag::IccProfile, entry)].into_iter().collect());
        // The directory must start at an even offset.
        if profile.len() % 2 == 1 {
            tags.write_data(0_u8)?;
        }
    }
    tags.finish()
}

/// The image crate's own PPM writer stops at 8 bits.
fn ppm(image: &DynamicImage, mut bytes: Vec<u8>) -> Vec<u8> {
    let words = image.as_rgb16();
    let full = if words.is_some() { 65_535 } else { 255 };
    bytes.extend(format!("P6\n{} {}\n{full}\n", image.width(), image.height()).bytes());
    match words {
        Some(words) => bytes.extend(words.iter().flat_map(|word| word.to_be_bytes())),
        None => bytes.extend_from_slice(image.as_bytes()),
    }
    bytes
}

type Image<P> = ImageBuffer<P, Vec<<P as Pixel>::Subpixel>>;

fn image_of<P: Pixel>(picture: &Picture, samples: Vec<P::Subpixel>) -> Image<P> {
    let [width, height] = picture.size();
    Image::from_raw(width, height, samples).expect("one sample for each channel of each pixel")
}

fn rgba<P: Pixel<Subpixel: Sample>>(picture: &Picture) -> Result<Image<P>> {
    Ok(image_of(picture, picture.top_first()?))
}

/// Drops the alpha channel, saying so if it held anything.
fn over_white<P: Pixel<Subpixel: Sample>>(picture: &Picture, extension: &str) -> Result<Image<P>> {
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

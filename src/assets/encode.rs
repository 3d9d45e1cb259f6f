//! From a picture to a file's bytes.

use std::io::Cursor;
use std::path::Path;

use image::codecs::gif::GifEncoder;
use image::codecs::jpeg::JpegEncoder;
use image::codecs::png::{CompressionType, FilterType, PngEncoder};
use image::{DynamicImage, ImageBuffer, ImageFormat, ImageResult, Pixel};

use super::picture::{Picture, Sample};
use super::reserve;
use crate::error::bail;
use crate::gl::Format;
use crate::{Error, ErrorKind, Result};

const WRITABLE: &str = "png, jpg, webp, gif, tiff, bmp, tga, qoi, ppm, ico, hdr or exr";
const JPEG_QUALITY: u8 = 92;

pub(super) fn encode(picture: &Picture, path: &Path) -> Result<Vec<u8>> {
    use ImageFormat::{Gif, Hdr, Ico, Jpeg, OpenExr, Png, Pnm, Tiff, WebP};

    let extension = path
        .extension()
        .unwrap_or_default()
        .to_string_lossy()
        .to_lowercase();
    let format = ImageFormat::from_extension(&extension)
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
    if picture.size().iter().any(|&side| side > longest) {
        bail!(
            Limit,
            "a .{extension} picture has at most {longest} pixels a side. Use .png"
        );
    }

    let image: DynamicImage = match (format, picture.format()) {
        (OpenExr, _) | (Tiff, Format::Rgba32F) => rgba::<image::Rgba<f32>>(picture)?.into(),
        (Hdr, _) => over_white::<image::Rgb<f32>>(picture, &extension)?.into(),
        (Jpeg, _) | (Pnm, Format::Rgba8) => {
            over_white::<image::Rgb<u8>>(picture, &extension)?.into()
        }
        (Pnm, _) => over_white::<image::Rgb<u16>>(picture, &extension)?.into(),
        (Png | Tiff, Format::Rgba16 | Format::Rgba32F) => rgba::<image::Rgba<u16>>(picture)?.into(),
        (Gif, _) => {
            let mut image = rgba::<image::Rgba<u8>>(picture)?;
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
        _ => rgba::<image::Rgba<u8>>(picture)?.into(),
    };
    // The encoders abort when memory runs out, so find room for the file and for their own copy.
    let length = image.as_bytes().len();
    let bytes = reserve(length + length / 4)?;
    reserve::<u8>(length)?;
    write(&image, format, bytes)
        .map_err(|error| Error::new(ErrorKind::Unsupported, error.to_string()))
}

fn write(image: &DynamicImage, format: ImageFormat, mut bytes: Vec<u8>) -> ImageResult<Vec<u8>> {
    match format {
        ImageFormat::Png => image.write_with_encoder(PngEncoder::new_with_quality(
            &mut bytes,
            CompressionType::Level(4),
            FilterType::Adaptive,
        )),
        ImageFormat::Jpeg => {
            image.write_with_encoder(JpegEncoder::new_with_quality(&mut bytes, JPEG_QUALITY))
        }
        ImageFormat::Gif => image.write_with_encoder(GifEncoder::new_with_speed(&mut bytes, 10)),
        ImageFormat::Pnm => return Ok(ppm(image, bytes)),
        _ => image.write_to(Cursor::new(&mut bytes), format),
    }?;
    Ok(bytes)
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

fn samples<T: Sample>(picture: &Picture) -> Result<Vec<T>> {
    let mut samples = reserve(picture.sample_count())?;
    picture.append_top_first(&mut samples);
    Ok(samples)
}

fn image_of<P: Pixel>(picture: &Picture, samples: Vec<P::Subpixel>) -> Image<P> {
    let [width, height] = picture.size();
    Image::from_raw(width, height, samples).expect("one sample for each channel of each pixel")
}

fn rgba<P: Pixel<Subpixel: Sample>>(picture: &Picture) -> Result<Image<P>> {
    Ok(image_of(picture, samples(picture)?))
}

/// Drops the alpha channel, saying so if it held anything.
fn over_white<P: Pixel<Subpixel: Sample>>(picture: &Picture, extension: &str) -> Result<Image<P>> {
    let mut samples: Vec<P::Subpixel> = samples(picture)?;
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

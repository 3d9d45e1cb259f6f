//! Each format's encoder, with the profile and the metadata that the format holds.

use std::borrow::Cow;
use std::io::Cursor;

use exr::prelude::{Image, SpecificChannels, Text, Vec2, WritableImage};
use image::codecs::gif::GifEncoder;
use image::codecs::jpeg::{JpegEncoder, PixelDensity, PixelDensityUnit};
use image::codecs::webp::WebPEncoder;
use image::{DynamicImage, ImageEncoder, ImageError, ImageFormat, ImageResult, Rgba32FImage};
use tiff::encoder::{DirectoryEncoder, Rational, TiffEncoder, TiffKindStandard};
use tiff::tags::{
    CompressionMethod, ExtraSamples, PhotometricInterpretation, ResolutionUnit, SampleFormat, Tag,
    Type,
};

use super::Picture;
use super::metadata::{CAPTURED, Metadata};

const TIFF_STRIP_BYTES: u32 = 1 << 16;
/// Where a BMP's header has its pixels a metre, across and down.
pub(super) const BMP_RESOLUTION: usize = 38;

/// Appends the file to `bytes`. `image` has the values of `picture` as that format stores them.
pub(super) fn write(
    image: &DynamicImage,
    format: ImageFormat,
    picture: &Picture,
    quality: u8,
    mut bytes: Vec<u8>,
) -> ImageResult<Vec<u8>> {
    let (out, metadata) = (&mut bytes, &picture.metadata);
    match (format, image) {
        (ImageFormat::Png, _) => png(image, picture, out).map_err(foreign),
        (ImageFormat::Jpeg, _) => {
            let mut encoder = JpegEncoder::new_with_quality(out, quality);
            if let Some(both) = metadata.resolution {
                encoder.set_pixel_density(PixelDensity {
                    density: both.map(|one| (one.round() as u16).max(1)).into(),
                    unit: PixelDensityUnit::Inches,
                });
            }
            tagged(image, picture, encoder)
        }
        (ImageFormat::WebP, _) => tagged(image, picture, WebPEncoder::new_lossless(out)),
        (ImageFormat::Gif, _) => image.write_with_encoder(GifEncoder::new_with_speed(out, 10)),
        (ImageFormat::Tiff, _) => tiff(image, picture, out).map_err(foreign),
        (ImageFormat::OpenExr, DynamicImage::ImageRgba32F(floats)) => {
            exr(floats, metadata, out).map_err(foreign)
        }
        (ImageFormat::Pnm, _) => return Ok(ppm(image, bytes)),
        _ => image.write_to(Cursor::new(out), format),
    }?;
    if let (ImageFormat::Bmp, Some(both)) = (format, metadata.per_metre()) {
        bytes[BMP_RESOLUTION..][..8].copy_from_slice(both.map(u32::to_le_bytes).as_flattened());
    }
    Ok(bytes)
}

fn foreign(error: impl std::error::Error + Send + Sync + 'static) -> ImageError {
    std::io::Error::other(error).into()
}

fn tagged(
    image: &DynamicImage,
    picture: &Picture,
    mut encoder: impl ImageEncoder,
) -> ImageResult<()> {
    if let Some(profile) = picture.profile() {
        (encoder.set_icc_profile(profile.to_vec())).map_err(ImageError::Unsupported)?;
    }
    if let Some(exif) = picture.metadata.exif() {
        (encoder.set_exif_metadata(exif)).map_err(ImageError::Unsupported)?;
    }
    image.write_with_encoder(encoder)
}

/// The image crate's own PNG writer states no resolution.
fn png(
    image: &DynamicImage,
    picture: &Picture,
    out: &mut Vec<u8>,
) -> Result<(), png::EncodingError> {
    let metadata = &picture.metadata;
    let mut info = png::Info::with_size(image.width(), image.height());
    info.color_type = png::ColorType::Rgba;
    info.icc_profile = picture.profile().map(Cow::Borrowed);
    if !metadata.texts.is_empty() {
        info.exif_metadata = metadata.exif().map(Cow::Owned);
    }
    if let Some([xppu, yppu]) = metadata.per_metre() {
        let unit = png::Unit::Meter;
        info.pixel_dims = Some(png::PixelDimensions { xppu, yppu, unit });
    }
    let mut samples = Cow::Borrowed(image.as_bytes());
    if let Some(words) = image.as_rgba16() {
        info.bit_depth = png::BitDepth::Sixteen;
        samples = words.iter().flat_map(|word| word.to_be_bytes()).collect();
    }
    let mut encoder = png::Encoder::with_info(out, info)?;
    encoder.set_deflate_compression(png::DeflateCompression::Level(4));
    encoder.set_filter(png::Filter::Adaptive);
    let mut writer = encoder.write_header()?;
    writer.write_image_data(&samples)?;
    writer.finish()
}

/// The image crate's own EXR writer takes no attributes.
fn exr(image: &Rgba32FImage, metadata: &Metadata, out: &mut Vec<u8>) -> exr::error::UnitResult {
    let pixel =
        |Vec2(x, y): Vec2<usize>| <(f32, f32, f32, f32)>::from(image[(x as u32, y as u32)].0);
    let size = (image.width() as usize, image.height() as usize);
    let mut file = Image::from_channels(size, SpecificChannels::rgba(pixel));
    let attributes = &mut file.layer_data.attributes;
    let date = metadata.texts.get(&CAPTURED);
    attributes.capture_date =
        date.and_then(|date| Text::new_or_none(String::from_utf8_lossy(date)));
    attributes.horizontal_density = metadata.resolution.map(|[across, _]| across as f32);
    file.write().to_buffered(Cursor::new(out))
}

/// The ready-made writers do not say what the fourth sample is, as TIFF 6.0 requires, and name a
/// predictor for data that is not compressed, of which libtiff warns.
fn tiff(image: &DynamicImage, picture: &Picture, out: &mut Vec<u8>) -> tiff::TiffResult<()> {
    let pixel_bytes = image.color().bytes_per_pixel();
    let row = image.width() * u32::from(pixel_bytes);
    let rows = TIFF_STRIP_BYTES.div_ceil(row).min(image.height());
    let mut file = TiffEncoder::new(Cursor::new(out))?;
    let (metadata, mut exif) = (&picture.metadata, None);
    if metadata.texts_of(false).next().is_some() {
        let mut tags = file.extra_directory()?;
        write_texts(&mut tags, metadata, false)?;
        exif = Some(tags.finish_with_offsets()?.offset);
    }
    let mut tags = file.image_directory()?;
    write_texts(&mut tags, metadata, true)?;
    if let Some(offset) = exif {
        tags.write_tag(Tag::ExifDirectory, offset)?;
    }
    let (unit, ratios) = match metadata.ratios() {
        Some(ratios) => (ResolutionUnit::Inch, ratios),
        None => (ResolutionUnit::None, [[1; 2]; 2]),
    };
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
    tags.write_tag(Tag::SamplesPerPixel, 4_u16)?;
    tags.write_tag(Tag::BitsPerSample, &[u16::from(pixel_bytes) * 2; 4][..])?;
    tags.write_tag(Tag::SampleFormat, &[numbers.to_u16(); 4][..])?;
    tags.write_tag(Tag::Compression, CompressionMethod::None.to_u16())?;
    tags.write_tag(
        Tag::PhotometricInterpretation,
        PhotometricInterpretation::RGB.to_u16(),
    )?;
    tags.write_tag(Tag::ExtraSamples, ExtraSamples::UnassociatedAlpha.to_u16())?;
    tags.write_tag(Tag::ResolutionUnit, unit.to_u16())?;
    for (tag, [n, d]) in [Tag::XResolution, Tag::YResolution].into_iter().zip(ratios) {
        tags.write_tag(tag, Rational { n, d })?;
    }
    if let Some(profile) = picture.profile() {
        write_bytes(&mut tags, Tag::IccProfile, Type::UNDEFINED, profile)?;
    }
    tags.finish()
}

type Directory<'a, 'b> = DirectoryEncoder<'a, Cursor<&'b mut Vec<u8>>, TiffKindStandard>;

fn write_texts(tags: &mut Directory, metadata: &Metadata, is_main: bool) -> tiff::TiffResult<()> {
    metadata.texts_of(is_main).try_for_each(|(tag, text)| {
        let tag = Tag::from_u16_exhaustive(tag);
        write_bytes(tags, tag, Type::ASCII, &[text, b"\0"].concat())
    })
}

fn write_bytes(tags: &mut Directory, tag: Tag, kind: Type, bytes: &[u8]) -> tiff::TiffResult<()> {
    let entry = tags.write_entry_bytes(kind, bytes)?;
    tags.extend_from(&[(tag, entry)].into_iter().collect());
    // What follows must start at an even offset. Up to four bytes stand in the entry itself.
    if bytes.len() > 4 && bytes.len() % 2 == 1 {
        tags.write_data(0_u8)?;
    }
    Ok(())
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

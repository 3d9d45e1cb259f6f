//! From a file's bytes to a picture.

use std::fs::File;
use std::io::{Cursor, Read};
use std::path::Path;

use image::metadata::Orientation;
use image::{DynamicImage, ImageDecoder, ImageError, ImageFormat, ImageReader, Limits};

use super::picture::{Picture, Samples, check_size};
use super::{io_error, read_rest, reserve, while_doing};
use crate::error::bail;
use crate::{Error, ErrorKind, Result};

const LARGEST_FILE_MIB: u64 = 640;
const READABLE: &str = "PNG, JPEG, GIF, WebP, TIFF, BMP, TGA, QOI, PNM, ICO, HDR and EXR";

pub(super) fn open(path: &Path) -> Result<Picture> {
    let failed = |error| io_error("read", path, &error);
    let named = |error| while_doing("read", path, &error);
    let file = File::open(path).map_err(failed)?;
    // The start alone rules out a long file that is no picture, such as a video.
    let mut bytes = Vec::new();
    (&file).take(64).read_to_end(&mut bytes).map_err(failed)?;
    format_of(&bytes).map_err(named)?;
    read_rest(&file, path, LARGEST_FILE_MIB, &mut bytes)?;
    decode(&bytes).map_err(named)
}

pub(super) fn decode(bytes: &[u8]) -> Result<Picture> {
    let format = format_of(bytes)?;
    let refused = |error| refusal(format, error);
    let mut reader = ImageReader::with_format(Cursor::new(bytes), format);
    let mut limits = Limits::default();
    limits.max_alloc = Some(LARGEST_FILE_MIB << 20);
    reader.limits(limits);

    let mut decoder = reader.into_decoder().map_err(refused)?;
    let color = decoder.color_type();
    let sample_bytes = color.bytes_per_pixel() / color.channel_count();
    let samples = check_size(decoder.dimensions().into(), sample_bytes.into())?;
    if format == ImageFormat::Jpeg && !jpeg_is_whole(bytes) {
        bail!(Parse, "the JPEG data is cut off. Copy or download it again");
    }
    // Damaged EXIF data is no reason to refuse the pixels.
    let orientation = decoder.orientation().unwrap_or(Orientation::NoTransforms);
    // The decoders abort when memory runs out, so try for the two copies that they make first.
    reserve::<u8>(samples * usize::from(sample_bytes) + decoder.total_bytes() as usize)?;
    let mut image = DynamicImage::from_decoder(decoder).map_err(refused)?;
    image.apply_orientation(orientation);

    let size = [image.width(), image.height()];
    let samples = match sample_bytes {
        1 => Samples::Bytes(image.into_rgba8().into_raw()),
        2 => Samples::Words(image.into_rgba16().into_raw()),
        _ => Samples::Floats(image.into_rgba32f().into_raw()),
    };
    Ok(Picture::from_top_first(size, samples))
}

fn format_of(bytes: &[u8]) -> Result<ImageFormat> {
    match image::guess_format(bytes) {
        Ok(format) if format.reading_enabled() => return Ok(format),
        _ if looks_like_tga(bytes) => return Ok(ImageFormat::Tga),
        _ => {}
    }
    let text = bytes.trim_ascii_start();
    let what = match bytes.get(4..12) {
        _ if bytes.is_empty() => bail!(Parse, "it is empty"),
        Some(b"ftypheic" | b"ftypheix" | b"ftypmif1") => "it is a HEIC picture",
        Some(b"ftypavif") => "it is an AVIF picture",
        _ if text.starts_with(b"%PDF") => "it is a PDF document",
        _ if text.starts_with(b"<") => "it is an SVG drawing or a web page",
        _ if text.starts_with(b"version https://git-lfs") => {
            bail!(Parse, "it is only a Git LFS pointer. Run `git lfs pull`")
        }
        _ => "it is not a picture in a known format",
    };
    bail!(Unsupported, "{what}. glowline reads {READABLE}")
}

/// TGA has no signature, only a header with few valid values.
fn looks_like_tga(bytes: &[u8]) -> bool {
    let Some(header) = bytes.first_chunk::<18>() else {
        return false;
    };
    matches!(header[1..3], [1, 1 | 9] | [0, 2 | 3 | 10 | 11])
        && matches!(header[16], 8 | 15 | 16 | 24 | 32)
}

/// Whether the segments lead to the end marker. The decoder would fill a missing part with grey.
fn jpeg_is_whole(mut bytes: &[u8]) -> bool {
    loop {
        let skip = match *bytes {
            [0xFF, 0xD9, ..] => return true,
            [0xFF, 0xC0..=0xCF | 0xDA..=0xFE, high, low, ..] => {
                2 + usize::from(u16::from_be_bytes([high, low]))
            }
            _ => 1,
        };
        match bytes.get(skip..) {
            Some(rest) => bytes = rest,
            None => return false,
        }
    }
}

fn refusal(format: ImageFormat, error: ImageError) -> Error {
    let name = format.extensions_str()[0].to_uppercase();
    let (kind, message) = match error {
        ImageError::Limits(_) => (
            ErrorKind::Limit,
            format!("the {name} picture is over the size limit. Make it smaller"),
        ),
        ImageError::Unsupported(cause) => (
            ErrorKind::Parse,
            format!("this kind of {name} cannot be read ({cause}). Convert it to PNG"),
        ),
        other => (
            ErrorKind::Parse,
            format!(
                "the {name} data is damaged or cut off ({})",
                other.to_string().trim()
            ),
        ),
    };
    Error::new(kind, message)
}

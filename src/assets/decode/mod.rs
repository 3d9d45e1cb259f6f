//! Decodes a file's bytes to a picture.

mod exr;
mod jpeg;
mod notes;
mod png;
mod refusal;
mod tiff;

use std::io::{Cursor, Read};
use std::path::Path;

use image::metadata::Orientation;
use image::{DynamicImage, ImageDecoder, ImageFormat, ImageReader, Limits};

use super::animation;
use super::memory::reserve;
use super::metadata::Metadata;
use super::picture::{Picture, check_size};
use crate::Result;
use crate::error::bail;
use crate::files::{self, io_error, read_rest, while_doing};
pub(super) use refusal::{LARGEST_FILE_MIB, damaged};

const READABLE: &str = "PNG, JPEG, GIF, WebP, TIFF, BMP, TGA, QOI, PNM, ICO, HDR and EXR";
const RGBE: &[u8] = b"#?RGBE";

impl Picture {
    /// Reads a PNG, JPEG, GIF, WebP, TIFF, BMP, TGA, QOI, PNM, ICO, Radiance HDR or OpenEXR file,
    /// and turns it upright by its EXIF orientation. The contents tell the format, not the name.
    ///
    /// # Errors
    ///
    /// As for [`Picture::decode`]. Also [`Io`](crate::ErrorKind::Io) if the file cannot be read, and
    /// [`Limit`](crate::ErrorKind::Limit) if it is over 640 MiB.
    pub fn open(path: impl AsRef<Path>) -> Result<Self> {
        let path = path.as_ref();
        let named = |error| while_doing("read", path, &error);
        let (mut file, mut bytes) = (files::open(path)?, Vec::new());
        // The start alone rules out a long file that is no picture, such as a video.
        let start = (&mut file.reader).take(64).read_to_end(&mut bytes);
        start.map_err(|error| io_error("read", path, error))?;
        format_of(&bytes).map_err(named)?;
        read_rest(file, path, LARGEST_FILE_MIB, &mut bytes)?;
        Self::decode(&bytes).map_err(named)
    }

    /// Reads a picture from a file's bytes, as [`Picture::open`] does from its path.
    ///
    /// # Errors
    ///
    /// [`Unsupported`](crate::ErrorKind::Unsupported) if the bytes are in none of those formats,
    /// [`Parse`](crate::ErrorKind::Parse) if they are damaged or of a rare kind, which the message names, and
    /// [`Limit`](crate::ErrorKind::Limit) if the picture is larger than a [`Picture`] may be.
    pub fn decode(bytes: &[u8]) -> Result<Self> {
        match format_of(bytes)? {
            ImageFormat::Tiff => tiff::decode(bytes),
            ImageFormat::OpenExr => exr::decode(bytes),
            format => decode_as(format, bytes),
        }
    }
}

/// Reads the formats of which the image crate knows every ordinary kind.
fn decode_as(format: ImageFormat, bytes: &[u8]) -> Result<Picture> {
    let refused = |error| refusal::of_image(format, error);
    let (mut metadata, mut stated) = (Metadata::default(), None);
    match format {
        ImageFormat::Jpeg => jpeg::read_segments(bytes, &mut metadata)?,
        ImageFormat::Png => stated = png::read_chunks(bytes, &mut metadata)?,
        ImageFormat::Hdr => stated = notes::read_radiance(bytes, &mut metadata),
        _ => notes::read(format, bytes, &mut metadata),
    }
    // Radiance's own programs take either first line, and the decoder only one.
    let renamed = (bytes.strip_prefix(RGBE)).map(|rest| [b"#?RADIANCE", rest].concat());
    let bytes = renamed.as_deref().unwrap_or(bytes);
    let mut reader = ImageReader::with_format(Cursor::new(bytes), format);
    let mut limits = Limits::default();
    limits.max_alloc = Some(LARGEST_FILE_MIB << 20);
    reader.limits(limits);

    let mut decoder = reader.into_decoder().map_err(refused)?;
    let color = decoder.color_type();
    let sample_bytes = color.bytes_per_pixel() / color.channel_count();
    let samples = check_size(decoder.dimensions().into(), sample_bytes.into())?;
    // Damaged notes about the pixels are no reason to refuse them.
    let orientation = decoder.orientation().unwrap_or(Orientation::NoTransforms);
    let profile = decoder.icc_profile().unwrap_or_default().or(stated);
    notes::read_decoded(format, bytes, &mut decoder, &mut metadata);
    // The decoders abort when memory runs out, so try for the two copies that they make first.
    reserve::<u8>(samples * usize::from(sample_bytes) + decoder.total_bytes() as usize)?;
    metadata.leave_out("further frames", animation::is_animated(format, bytes));
    let printed =
        (format == ImageFormat::Jpeg).then(|| jpeg::decode_inks(bytes, profile.as_deref()));
    let mut picture = match printed.transpose()?.flatten() {
        Some(printed) => printed,
        None => {
            let image = DynamicImage::from_decoder(decoder).map_err(refused)?;
            Picture::from_image(image)?.with_profile(profile.as_deref())
        }
    };
    picture.metadata = metadata;
    picture.turned(orientation)
}

fn format_of(bytes: &[u8]) -> Result<ImageFormat> {
    match image::guess_format(bytes) {
        Ok(format) if format.reading_enabled() => return Ok(format),
        _ if matches!(bytes.get(..4), Some(b"II+\0" | b"MM\0+")) => return Ok(ImageFormat::Tiff),
        _ if bytes.starts_with(RGBE) => return Ok(ImageFormat::Hdr),
        _ if looks_like_tga(bytes) => return Ok(ImageFormat::Tga),
        _ => {}
    }
    let text = bytes.trim_ascii_start();
    let what = match bytes.get(4..12) {
        _ if bytes.is_empty() => bail!(Parse, "it is empty"),
        Some(b"ftypheic" | b"ftypheix" | b"ftypmif1") => "it is a HEIC picture",
        Some(b"ftypavif") => "it is an AVIF picture",
        Some(b"jP  \r\n\x87\n") => "it is a JPEG 2000 picture",
        Some(b"JXL \r\n\x87\n") => "it is a JPEG XL picture",
        _ if bytes.starts_with(b"\xFF\x0A") => "it is a JPEG XL picture",
        _ if bytes.starts_with(b"8BPS") => "it is a Photoshop document",
        _ if bytes.starts_with(b"DDS ") => "it is a DDS texture",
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

//! What the simpler formats hold beside one picture.

use image::{ImageDecoder, ImageFormat};
use moxcms::ToneReprCurve;

use crate::assets::light;
use crate::assets::metadata::Metadata;
use crate::assets::write::BMP_RESOLUTION;

const NOTES: &str = "comments or other notes";

pub(super) fn read(format: ImageFormat, bytes: &[u8], metadata: &mut Metadata) {
    let number = |at: usize| Some(u32::from_le_bytes(*bytes.get(at..)?.first_chunk()?));
    match format {
        // The oldest header has 12 bytes, and no resolution.
        ImageFormat::Bmp if number(14) >= Some(40) => {
            let both = [0, 4].map(|at| number(BMP_RESOLUTION + at).map_or(0.0, f64::from));
            metadata.add_per_metre(both);
        }
        ImageFormat::Ico => metadata.leave_out("further sizes", bytes.get(4..6) != Some(&[1, 0])),
        ImageFormat::Gif => metadata.leave_out(NOTES, gif_has_notes(bytes)),
        // A TGA file's first byte is the length of a comment.
        ImageFormat::Tga => metadata.leave_out(NOTES, bytes.first() != Some(&0)),
        _ => {}
    }
}

/// Whether a GIF has a comment, plain text, XMP or a profile.
fn gif_has_notes(mut bytes: &[u8]) -> bool {
    use gif::Extension::{Comment, Text};
    use gif::streaming_decoder::{Block, Decoded, OutputBuffer, StreamingDecoder};

    let mut decoder = StreamingDecoder::new();
    while let Ok((length, event)) = decoder.update(bytes, &mut OutputBuffer::None) {
        if let Decoded::SubBlock { ext, .. } = event
            && (matches!(ext.into_known(), Some(Comment | Text))
                || matches!(
                    decoder.last_ext_sub_block(),
                    b"XMP DataXMP" | b"ICCRGBG1012"
                ))
        {
            return true;
        }
        bytes = &bytes[length..];
        // Past the trailer, the decoder would never return.
        if bytes.is_empty() || matches!(event, Decoded::BlockStart(Block::Trailer)) {
            break;
        }
    }
    false
}

/// Reads a Radiance header, and gives the profile of its linear light. An `EXPOSURE` has been applied to
/// the pixels already, to make them fit to be shown.
pub(super) fn read_radiance(bytes: &[u8], metadata: &mut Metadata) -> Option<Vec<u8>> {
    // The image crate signs its files in a comment.
    const KNOWN: [&[u8]; 4] = [b"#?", b"FORMAT=", b"SOFTWARE=", b"# Rust HDR encoder"];
    let mut profile = Some(light::LINEAR.to_vec());
    let lines = bytes.split(|&byte| byte == b'\n');
    for line in lines.take_while(|line| !line.is_empty()) {
        let text = String::from_utf8_lossy(line.strip_prefix(b"PRIMARIES=").unwrap_or_default());
        let numbers = Vec::from_iter(text.split_whitespace().flat_map(str::parse::<f64>));
        match numbers.as_chunks() {
            // Photoshop writes zeros where it knows none.
            (&[red, green, blue, white], []) if white[1] > 0.0 => {
                let own = light::of_primaries([red, green, blue, white]);
                profile = light::with_curve(own, ToneReprCurve::Lut(Vec::new()), "From PRIMARIES")
                    .encode()
                    .ok();
            }
            _ => metadata.leave_out(NOTES, !KNOWN.iter().any(|known| line.starts_with(known))),
        }
    }
    profile
}

/// Takes in what only the decoder can tell, once it has read the header.
pub(super) fn read_decoded(
    format: ImageFormat,
    bytes: &[u8],
    decoder: &mut impl ImageDecoder,
    metadata: &mut Metadata,
) {
    if let (ImageFormat::Jpeg | ImageFormat::WebP, Ok(Some(exif))) =
        (format, decoder.exif_metadata())
    {
        metadata.add_exif(&exif);
    }
    if format == ImageFormat::WebP {
        metadata.leave_out("XMP data", !matches!(decoder.xmp_metadata(), Ok(None)));
    }
    // A binary PPM holds more if it is longer than its plainest header and its pixels.
    if bytes.starts_with(b"P6") {
        let (width, height) = decoder.dimensions();
        let plain =
            format!("P6\r\n{width} {height}\r\n65535\n").len() as u64 + decoder.total_bytes();
        metadata.leave_out("comments or further pictures", bytes.len() as u64 > plain);
    }
}

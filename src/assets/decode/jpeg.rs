//! Checks a JPEG's segments and reads its CMYK inks, which the image crate does not do.

use zune_jpeg::JpegDecoder;
use zune_jpeg::zune_core::bytestream::ZCursor;
use zune_jpeg::zune_core::colorspace::ColorSpace;
use zune_jpeg::zune_core::options::DecoderOptions;

use super::refusal::{damaged, rare};
use crate::Result;
use crate::assets::metadata::Metadata;
use crate::assets::picture::{Picture, Samples};
use crate::assets::profile;
use crate::error::bail;

/// Follows the segments to the end marker. The decoder would fill a missing part with grey, and
/// takes the rare kinds for damage.
pub(super) fn read_segments(mut bytes: &[u8], metadata: &mut Metadata) -> Result<()> {
    loop {
        let skip = match *bytes {
            [0xFF, 0xD9, ref rest @ ..] => {
                // A phone puts a video or a depth map there. Cameras only pad.
                let is_padding = rest.iter().all(|byte| matches!(byte, 0 | 0xFF));
                metadata.leave_out("data after the picture", !is_padding);
                return Ok(());
            }
            [0xFF, 0xC9..=0xCB, ..] => return Err(rare("JPEG", "arithmetic coding")),
            [0xFF, 0xC3 | 0xF7, ..] => return Err(rare("JPEG", "lossless coding")),
            [0xFF, 0xC1 | 0xC2, _, _, 12, ..] => return Err(rare("JPEG", "12 bits a sample")),
            [0xFF, marker @ (0xC0..=0xCF | 0xDA..=0xFE), high, low, ..] => {
                note(marker, &bytes[4..], metadata);
                2 + usize::from(u16::from_be_bytes([high, low]))
            }
            _ => 1,
        };
        match bytes.get(skip..) {
            Some(rest) => bytes = rest,
            None => bail!(Parse, "the JPEG data is cut off. Copy or download it again"),
        }
    }
}

/// Takes in what one segment says. EXIF is left to the decoder.
fn note(marker: u8, contents: &[u8], metadata: &mut Metadata) {
    // The last is ffmpeg's name for itself.
    const KNOWN: [&[u8]; 6] = [b"JFIF", b"JFXX", b"Exif", b"ICC_PROFILE", b"Adobe", b"Lavc"];
    match (marker, contents) {
        (0xE0, &[_, _, _, _, 0, _, _, unit @ (1 | 2), a, b, c, d, ..])
            if contents.starts_with(b"JFIF") =>
        {
            let both = [[a, b], [c, d]].map(|one| Some(u16::from_be_bytes(one).into()));
            metadata.add_tiff_resolution(both, Some(u32::from(unit) + 1));
        }
        (0xC0..=0xC2, &[_, _, _, _, _, channels, ..]) => {
            metadata.leave_out("CMYK inks", channels == 4)
        }
        (0xE0..=0xEF | 0xFE, _) if !KNOWN.iter().any(|known| contents.starts_with(known)) => {
            metadata.leave_out("XMP, IPTC or other notes", true)
        }
        _ => {}
    }
}

/// Reads a CMYK file through its profile. Any other file gives `None`.
pub(super) fn decode_inks(bytes: &[u8], icc: Option<&[u8]>) -> Result<Option<Picture>> {
    if !icc.is_some_and(profile::is_for_inks) {
        return Ok(None);
    }
    let refused = |error| damaged("JPEG", &error).caused_by(error);
    let options = DecoderOptions::default()
        .set_strict_mode(false)
        .set_max_width(usize::MAX)
        .set_max_height(usize::MAX);
    let mut decoder = JpegDecoder::new_with_options(ZCursor::new(bytes), options);
    decoder.decode_headers().map_err(refused)?;
    let (Some(space @ (ColorSpace::CMYK | ColorSpace::YCCK)), Some((width, height))) =
        (decoder.input_colorspace(), decoder.dimensions())
    else {
        return Ok(None);
    };
    decoder.set_options(options.jpeg_set_out_colorspace(space));
    let mut inks = decoder.decode().map_err(refused)?;
    if inks.len() != width * height * 4 {
        return Err(damaged("JPEG", "it does not have four inks"));
    }
    // Adobe's files, which set the rule, hold 255 for no ink. YCCK undoes that for the first three.
    for pixel in inks.as_chunks_mut::<4>().0 {
        *pixel = if space == ColorSpace::YCCK {
            let [y, blue, red] = [pixel[0], pixel[1], pixel[2]].map(f32::from);
            let (red, blue) = (y + 1.402 * (red - 128.0), y + 1.772 * (blue - 128.0));
            let green = (y - 0.299 * red - 0.114 * blue) / 0.587;
            let [cyan, magenta, yellow] = [red, green, blue].map(|ink| (ink + 0.5) as u8);
            [cyan, magenta, yellow, !pixel[3]]
        } else {
            pixel.map(|ink| !ink)
        };
    }
    let mut samples = Samples::Bytes(inks);
    profile::cmyk_to_srgb(&mut samples, icc);
    let size = [width as u32, height as u32];
    Ok(Some(Picture::from_top_first(size, samples)))
}

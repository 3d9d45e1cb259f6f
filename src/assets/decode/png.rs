//! Reads the PNG chunks that the image crate passes over: colours that are stated with no profile, and notes.

use moxcms::{CicpColorPrimaries, CicpProfile, ColorProfile, MatrixCoefficients, ToneReprCurve};
use png::{Decoded, Info, StreamingDecoder, Unit};

use super::refusal::rare;
use crate::Result;
use crate::assets::light::{self, SRGB};
use crate::assets::metadata::Metadata;

/// The chunks that are kept, or that say only how the pixels are stored and shown.
const KNOWN: &str = "IHDR PLTE IDAT IEND tRNS gAMA cHRM sRGB iCCP cICP sBIT bKGD hIST pHYs eXIf tIME \
    acTL fcTL fdAT tEXt";

/// Reads the chunks. If the file has no profile but states colours far from sRGB's, it makes a profile of them.
pub(super) fn read_chunks(mut bytes: &[u8], metadata: &mut Metadata) -> Result<Option<Vec<u8>>> {
    let mut decoder = StreamingDecoder::new();
    decoder.set_ignore_crc(true);
    // This decoder would inflate a profile with no limit.
    decoder.set_ignore_iccp_chunk(true);
    let mut has_profile = false;
    while let Ok((length, event)) = decoder.update(bytes, None) {
        bytes = &bytes[length..];
        if let Decoded::ChunkBegin(_, kind) = event {
            has_profile |= kind == png::chunk::iCCP;
            let is_known = KNOWN.split(' ').any(|known| known.as_bytes() == kind.0);
            metadata.leave_out("text or other chunks", !is_known);
        }
        if bytes.is_empty() || matches!(event, Decoded::ChunkComplete(png::chunk::IEND)) {
            break;
        }
    }
    metadata.leave_out("data after the picture", !bytes.is_empty());
    let Some(info) = decoder.info() else {
        return Ok(None);
    };
    let mut texts = info.uncompressed_latin1_text.iter();
    metadata.leave_out(
        "text or other chunks",
        texts.any(|text| text.keyword != "Software"),
    );
    if let Some(pixels) = info.pixel_dims.filter(|pixels| pixels.unit == Unit::Meter) {
        metadata.add_per_metre([pixels.xppu, pixels.yppu].map(f64::from));
    }
    if let Some(exif) = &info.exif_metadata {
        metadata.add_exif(exif);
    }
    if has_profile {
        return Ok(None);
    }
    Ok(colors(info, metadata)?.and_then(|profile| profile.encode().ok()))
}

fn colors(info: &Info, metadata: &mut Metadata) -> Result<Option<ColorProfile>> {
    // The codes are those of ITU-T H.273. Ordinary video's are shown as sRGB is.
    if let Some(codes) = info.coding_independent_code_points {
        return match (codes.color_primaries, codes.transfer_function) {
            (_, 16 | 18) => Err(rare(
                "PNG",
                "HDR by PQ or HLG, which needs tone mapping to sRGB",
            )),
            (0..=7, 0..=7 | 11..=15) => Ok(None),
            (primaries, transfer) => Ok(of_codes(primaries, transfer)),
        };
    }
    if info.srgb.is_some() {
        return Ok(None);
    }
    let given = info
        .chrm_chunk
        .map(|all| [all.red, all.green, all.blue, all.white]);
    let given = given.map(|all| all.map(|(x, y)| [x, y].map(|one| f64::from(one.into_value()))));
    let is_far = |(own, usual): (&f64, &f64)| (own - usual).abs() > 0.03;
    let primaries = given.filter(|all| {
        all.as_flattened()
            .iter()
            .zip(SRGB.as_flattened())
            .any(is_far)
    });
    let gamma = info.gama_chunk.map(|gamma| gamma.into_value());
    let gamma = gamma.filter(|gamma| *gamma > 0.0 && !(0.4..=0.52).contains(gamma));
    Ok(match (primaries, gamma) {
        (None, None) => None,
        (None, Some(1.0)) => {
            metadata.leave_out("its gamma", true);
            log::warn!(
                "a PNG picture states a gAMA of 1, as maps of normals and heights do, so its values \
                 are taken as they are. If it holds linear light, save it with an ICC profile"
            );
            None
        }
        _ => {
            let profile = light::of_primaries(primaries.unwrap_or(SRGB));
            let curve = gamma.map(|gamma| ToneReprCurve::Parametric(vec![1.0 / gamma]));
            let curve = curve.or(profile.red_trc.clone());
            curve.map(|curve| light::with_curve(profile, curve, "From gAMA and cHRM"))
        }
    })
}

fn of_codes(primaries: u8, transfer: u8) -> Option<ColorProfile> {
    let profile = ColorProfile::new_from_cicp(CicpProfile {
        color_primaries: CicpColorPrimaries::try_from(primaries).ok()?,
        transfer_characteristics: transfer.try_into().ok()?,
        matrix_coefficients: MatrixCoefficients::Identity,
        full_range: true,
    });
    let curve = profile.red_trc.clone()?;
    Some(light::with_curve(profile, curve, "From cICP"))
}

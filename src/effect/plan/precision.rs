//! The formats of what lies between two draws.

use crate::gl::Format;

/// The four-channel format that holds the same values.
pub(crate) fn rgba(format: Format) -> Format {
    use Format::*;
    match format {
        R16 | Rg16 | Rgb16 | Rgba16 | Rgb10A2 => Rgba16,
        R16F | Rg16F | Rgb16F | Rgba16F | Rg11B10F => Rgba16F,
        Bc4Signed | Bc5Signed | Bc6H | Bc6HSigned => Rgba16F,
        R32F | Rg32F | Rgb32F | Rgba32F => Rgba32F,
        _ if format.is_depth() => Rgba32F,
        _ => Rgba8,
    }
}

/// The format between two steps: it loses nothing that the input has or the target can hold.
pub(crate) fn between(input: Option<Format>, target: Format) -> Format {
    match [input.map_or(Format::Rgba8, rgba), rgba(target)] {
        [Format::Rgba8, other] | [other, Format::Rgba8] => other,
        [one, other] if one == other => one,
        _ => Format::Rgba32F,
    }
}

/// A format in which colours of that precision survive being multiplied by a small alpha.
pub(crate) fn with_headroom(format: Format) -> Format {
    if rgba(format) == Format::Rgba8 {
        Format::Rgba16F
    } else {
        Format::Rgba32F
    }
}

/// The number that stands for 1, in a format that holds only 0 to 1.
pub(crate) fn levels(format: Format) -> Option<u16> {
    match rgba(format) {
        Format::Rgba8 => Some(255),
        Format::Rgba16 => Some(65535),
        _ => None,
    }
}

pub(crate) fn bytes([width, height]: [u32; 2], format: Format) -> u64 {
    let each = match rgba(format) {
        Format::Rgba8 => 4,
        Format::Rgba32F => 16,
        _ => 8,
    };
    (u64::from(width) * u64::from(height)).saturating_mul(each)
}

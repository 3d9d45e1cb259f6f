//! The values of options, as people type them.

use std::ops::RangeInclusive;

const LONGEST_SIDE: u32 = 16_384;
/// 512 MiB of 8-bit pixels, which is the most that a picture holds.
pub const MOST_PIXELS: u64 = 1 << 27;
/// The most frames that one command draws.
pub const MOST_FRAMES: u64 = 1_000_000;
pub const FRAME_RATES: RangeInclusive<f64> = 0.001..=1000.0;
/// The time may be about 30 years from 0, either way.
const LATEST_TIME: f64 = 1e9;

pub fn size(text: &str) -> Result<[u32; 2], String> {
    let sides = text.split_once(['x', 'X', '×', '*']);
    let Some((Some(width), Some(height))) = sides.map(|(w, h)| (whole(w), whole(h))) else {
        return Err("write the width and the height in pixels, such as 1920x1080".into());
    };
    let side = |side| {
        u32::try_from(side)
            .ok()
            .filter(|side| (1..=LONGEST_SIDE).contains(side))
    };
    match (side(width), side(height)) {
        (Some(w), Some(h)) if width * height <= MOST_PIXELS => Ok([w, h]),
        _ => Err(format!(
            "the limit is 1 to {LONGEST_SIDE} a side, and {MOST_PIXELS} pixels in all"
        )),
    }
}

pub fn pixel(text: &str) -> Result<[u32; 2], String> {
    let number = |text| u32::try_from(whole(text)?).ok();
    let pixel = text
        .split_once(',')
        .and_then(|(x, y)| Some([number(x)?, number(y)?]));
    pixel.ok_or_else(|| "write two whole numbers from 0, such as 640,360".into())
}

/// A range of frames. With no `end`, it lasts as long as the input video.
#[derive(Clone, Copy)]
pub struct FrameRange {
    pub start: u64,
    pub end: Option<u64>,
}

pub fn frames(text: &str) -> Result<FrameRange, String> {
    const FORM: &str = "write A..B for the frames from A up to but not including B, such as 0..120";
    let bound = |text: &str| match whole(text) {
        None if text.trim().is_empty() => Ok(None),
        None => Err(FORM.to_owned()),
        Some(frame) if frame <= i32::MAX as u64 => Ok(Some(frame)),
        Some(_) => Err(format!(
            "the limit is {MOST_FRAMES} frames, numbered up to {}",
            i32::MAX
        )),
    };
    let (start, end) = text.split_once("..").ok_or(FORM)?;
    let (start, end) = (bound(start)?.unwrap_or(0), bound(end)?);
    match end {
        Some(end) if end <= start => Err(format!("that is no frames: {FORM}")),
        Some(end) if end - start > MOST_FRAMES => {
            Err(format!("the limit is {MOST_FRAMES} frames at a time"))
        }
        _ => Ok(FrameRange { start, end }),
    }
}

pub fn time(text: &str) -> Result<f64, String> {
    let seconds = number(text).ok_or("write seconds, such as 1.5")?;
    let allowed = seconds.abs() <= LATEST_TIME;
    allowed
        .then_some(seconds)
        .ok_or(format!("the limit is ±{LATEST_TIME} seconds"))
}

pub fn fps(text: &str) -> Result<f64, String> {
    let (above, below) = text.split_once('/').unwrap_or((text, "1"));
    let rate = number(above)
        .zip(number(below))
        .map(|(above, below)| above / below);
    rate.filter(|rate| FRAME_RATES.contains(rate))
        .ok_or_else(|| {
            let (least, most) = FRAME_RATES.into_inner();
            format!("write frames a second from {least} to {most}, such as 25, 29.97 or 30000/1001")
        })
}

pub fn setting(text: &str) -> Result<(String, String), String> {
    match text
        .split_once('=')
        .map(|(name, value)| (name.trim(), value.trim()))
    {
        Some((name, value)) if !name.is_empty() => Ok((name.into(), value.into())),
        _ => Err("write Name=value, in quotes if it has spaces: --set \"Tint = 1, 0.5, 0\"".into()),
    }
}

pub fn encoder_setting(text: &str) -> Result<(String, String), String> {
    let setting = setting(text).ok().filter(|(_, value)| !value.is_empty());
    setting.ok_or_else(|| "write NAME=VALUE, such as crf=23".into())
}

/// As in a C compiler, a name alone is defined as 1.
pub fn define(text: &str) -> Result<(String, String), String> {
    let (name, value) = text.split_once('=').unwrap_or((text, "1"));
    let name = name.trim();
    if !name.starts_with(|first: char| first.is_ascii_alphabetic() || first == '_') {
        return Err("write NAME or NAME=VALUE".into());
    }
    Ok((name.into(), value.into()))
}

pub fn date(text: &str) -> Result<glowline::effect::Date, String> {
    text.parse()
        .map_err(|error: glowline::Error| error.message().to_owned())
}

/// A finite number, with a decimal point or a decimal comma.
pub fn number(text: &str) -> Option<f64> {
    let number: f64 = text.trim().replace(',', ".").parse().ok()?;
    number.is_finite().then_some(number)
}

/// Parses digits alone. Too many give the largest number, which every limit then refuses.
fn whole(text: &str) -> Option<u64> {
    let text = text.trim();
    let is_whole = !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit());
    is_whole.then(|| text.parse().unwrap_or(u64::MAX))
}

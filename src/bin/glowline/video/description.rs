//! What is known of a video before it plays.

use std::path::PathBuf;

use super::color::Tags;
use super::notes::Notes;
use super::pixel_format::PixelFormat;
use crate::values::FRAME_RATES;

/// Matroska and FLV count milliseconds, so two of their times can be off by one in all.
pub const ROUNDING: f64 = 0.0011;

/// When a frame starts and ends, in seconds.
#[derive(Clone, Copy, Default)]
pub struct Span {
    pub start: f64,
    pub end: f64,
}

pub struct Video {
    pub path: PathBuf,
    /// The size as it is shown: turned upright, with square pixels.
    pub size: [u32; 2],
    pub format: PixelFormat,
    pub tags: Tags,
    pub pace: Pace,
    /// The length in seconds that the file states, which may be rough.
    pub seconds: Option<f64>,
    /// How often an animated picture plays again. `None` is for ever.
    pub repeats: Option<u16>,
    /// This is `None` for an animated GIF, PNG or WebP, which ffmpeg does not read.
    pub streams: Option<Box<Streams>>,
}

/// What ffmpeg must be told of a file. Its times count from the start of its earliest stream.
#[derive(Clone)]
pub struct Streams {
    /// A decoder to use in place of the usual one.
    pub decoder: Option<&'static str>,
    pub time_base: String,
    pub is_interlaced: bool,
    /// When the last frame ends, if the file says.
    pub end: Option<f64>,
    /// MPEG and Ogg streams have no index and may be spliced. ffmpeg takes their start, and mends
    /// their jumps, by the streams in use, so each ffmpeg that reads one must use the same streams.
    pub may_jump: bool,
    pub tracks: Vec<Track>,
    /// The names of the streams that no output gets, such as "subtitles".
    pub left_out: Vec<&'static str>,
    /// Whether the file has more that no output gets and no player would miss, such as a cover.
    pub has_extras: bool,
    pub is_lossless: bool,
    pub notes: Notes,
}

/// A stream of sound.
#[derive(Clone)]
pub struct Track {
    pub index: u64,
    /// The codec is `None` where the packets are not fit to be copied to another file.
    pub codec: Option<String>,
    pub channels: u64,
}

impl Video {
    pub fn has_sound(&self) -> bool {
        (self.streams.as_ref()).is_some_and(|streams| !streams.tracks.is_empty())
    }
}

#[derive(Clone, Copy)]
pub struct Pace {
    /// The usual rate.
    pub fps: Option<f64>,
    /// Whether the first frames, which are all that was looked at, come at that rate.
    pub is_steady: bool,
    /// Whether all the frames are known to do so, so that a frame's number gives its time.
    pub is_counted: bool,
}

impl Pace {
    /// Finds the rate from the sorted times of the first frames. A `stated` rate counts only if they keep
    /// to it.
    pub fn of(times: &[f64], stated: &[f64]) -> Self {
        let mut gaps: Vec<f64> = times.windows(2).map(|pair| pair[1] - pair[0]).collect();
        gaps.sort_by(f64::total_cmp);
        let mean = gaps.len() as f64 / gaps.iter().sum::<f64>();
        let common = [mean.round(), mean.round() / 1.001, mean];
        let fits = |fps: &f64| {
            let is_on_time =
                |(n, time): (usize, &f64)| (time - times[0] - n as f64 / fps).abs() < ROUNDING;
            // 1,000 is how a file with no rate states its clock.
            FRAME_RATES.contains(fps)
                && (*fps < 1000.0 || !gaps.is_empty())
                && times.iter().enumerate().all(is_on_time)
        };
        let steady = stated.iter().copied().chain(common).find(fits);
        let median = gaps
            .get(gaps.len().saturating_sub(1) / 2)
            .map(|gap| 1.0 / gap);
        let usual = median.map(|fps| if fps > 1.0 { fps.round() } else { fps });
        Self {
            fps: steady.or(usual.filter(|fps| FRAME_RATES.contains(fps))),
            is_steady: steady.is_some(),
            is_counted: false,
        }
    }
}

/// A frame as it comes from a decoder.
pub struct RawFrame {
    /// When the frame starts, in the file's time.
    pub time: f64,
    pub bytes: Vec<u8>,
}

//! What is known of a video before it plays.

use std::path::PathBuf;

use super::color::Tags;
use super::notes::Notes;
use super::pixel_format::PixelFormat;
use crate::values::FRAME_RATES;

/// Matroska and FLV count milliseconds, so two of their times can be off by one in all.
pub const ROUNDING: f64 = 0.0011;

/// When a frame starts and ends, in seconds.
#[derive(Clone, Copy)]
pub struct Span {
    pub start: f64,
    pub end: f64,
}

#[derive(Clone)]
pub struct Video {
    pub path: PathBuf,
    /// The size as it is shown: turned upright, with square pixels.
    pub size: [u32; 2],
    pub format: PixelFormat,
    pub tags: Tags,
    pub pace: Pace,
    /// About how long it is.
    pub seconds: Option<f64>,
    pub kind: VideoKind,
}

#[derive(Clone)]
pub enum VideoKind {
    /// A GIF, PNG or WebP.
    Animation {
        /// How often it plays again. `None` is for ever.
        repeats: Option<u16>,
    },
    Ffmpeg(Box<Streams>),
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
    /// Streams that no output gets.
    pub left_out: Vec<&'static str>,
    /// Whether there is more that no output gets, and that a player would not miss.
    pub has_extras: bool,
    pub is_lossless: bool,
    pub notes: Notes,
}

/// A stream of sound.
#[derive(Clone)]
pub struct Track {
    pub index: u64,
    /// `None` where the packets are not fit to be copied to another file.
    pub codec: Option<String>,
    pub channels: u64,
}

impl Video {
    pub fn streams(&self) -> Option<&Streams> {
        match &self.kind {
            VideoKind::Ffmpeg(streams) => Some(streams),
            VideoKind::Animation { .. } => None,
        }
    }

    pub fn has_sound(&self) -> bool {
        (self.streams()).is_some_and(|streams| !streams.tracks.is_empty())
    }

    /// How often it plays again. `None` is for ever.
    pub fn repeats(&self) -> Option<u16> {
        match self.kind {
            VideoKind::Animation { repeats, .. } => repeats,
            VideoKind::Ffmpeg(_) => None,
        }
    }
}

#[derive(Clone, Copy)]
pub struct Pace {
    /// The usual rate.
    pub fps: Option<f64>,
    /// Whether the frames come at that rate, as far as was looked.
    pub is_steady: bool,
    /// Whether they do to the end, so that a frame's number gives its time.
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
#[derive(Default)]
pub struct RawFrame {
    /// When the frame starts, in the file's time.
    pub time: f64,
    pub bytes: Vec<u8>,
}

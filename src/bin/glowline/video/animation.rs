//! Plays an animated GIF, PNG or WebP as a video. That needs no ffmpeg, most versions of which cannot read such a WebP.

use std::path::Path;

use glowline::assets::Animation;
use glowline::{Format, Result};

use super::color::Tags;
use super::description::{Pace, RawFrame, Video};
use super::pixel_format::PixelFormat;
use crate::failure::fail;

/// How many frames are looked at for the pace.
const LOOKED_AT: usize = 16;

/// The picture at `path` as a video, if it has more than one frame.
pub fn describe(path: &Path) -> Result<Option<Video>> {
    let Some(mut animation) = Animation::open(path)? else {
        return Ok(None);
    };
    let mut times = vec![0.0];
    // A damaged frame is passed over here, and is an error when it is played.
    for (_, seconds) in animation.by_ref().take(LOOKED_AT).flatten() {
        times.push(times[times.len() - 1] + seconds);
    }
    let is_deep = animation.format() != Format::Rgba8;
    Ok(Some(Video {
        path: path.to_owned(),
        size: animation.size(),
        format: PixelFormat::rgba(if is_deep { 16 } else { 8 }),
        tags: Tags::BT_709,
        pace: Pace::of(&times, &[]),
        seconds: None,
        repeats: animation.repeats(),
        streams: None,
    }))
}

pub struct Player {
    frames: Animation,
    is_deep: bool,
    /// The time at which the latest frame ends.
    pub end: f64,
}

impl Player {
    pub fn start(video: &Video) -> Result<Self> {
        let is_the_same = |frames: &Animation| frames.size() == video.size;
        let Some(frames) = Animation::open(&video.path)?.filter(is_the_same) else {
            fail!(Io, "{} was changed while it played", video.path.display());
        };
        Ok(Self {
            frames,
            is_deep: video.format.is_deep(),
            end: 0.0,
        })
    }

    /// Returns false at the end.
    pub fn read(&mut self, frame: &mut RawFrame) -> Result<bool> {
        let Some((picture, seconds)) = self.frames.next().transpose()? else {
            return Ok(false);
        };
        let (picture, [width, height]) = (picture.into_srgb(), self.frames.size());
        frame.bytes = match self.is_deep {
            true => (0..height)
                .flat_map(|y| (0..width).map(move |x| (x, y)))
                .flat_map(|(x, y)| picture.pixel(x, y).unwrap_or_default())
                .flat_map(|value| ((value * 65_535.0).round() as u16).to_le_bytes())
                .collect(),
            false => picture.to_rgba8(),
        };
        frame.time = self.end;
        self.end += seconds;
        Ok(true)
    }
}

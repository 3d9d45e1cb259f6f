//! Playing a video into a frame on the GPU.

use glowline::effect::VideoFrame;
use glowline::{Context, Result};

use super::animation::Player;
use super::decode::{Decoder, piped_format};
use super::description::{ROUNDING, RawFrame, Span, Video};
use crate::failure::fail;
use crate::timeline::DEFAULT_FPS;

/// A time within this many seconds of the start is reached by decoding up to it.
const NEAR: f64 = 3.0;

/// A video that plays into `planes`. Its time is 0 at its first frame.
pub struct Clip {
    pub video: Video,
    pub planes: VideoFrame,
    /// Whether wide or HDR colours are left as they are.
    keeps_colors: bool,
    playing: Option<Playing>,
    /// The file's time at the first frame.
    origin: f64,
}

struct Playing {
    source: FrameSource,
    frame: RawFrame,
    /// The frame after this one, unless this is the last.
    next: Option<RawFrame>,
    is_uploaded: bool,
}

enum FrameSource {
    Animation(Player),
    Ffmpeg(Box<Decoder>),
}

impl FrameSource {
    fn read(&mut self, mut frame: RawFrame) -> Result<Option<RawFrame>> {
        let is_read = match self {
            Self::Animation(player) => player.read(&mut frame)?,
            Self::Ffmpeg(decoder) => decoder.read(&mut frame)?,
        };
        Ok(is_read.then_some(frame))
    }

    fn end(&self) -> Option<f64> {
        match self {
            Self::Animation(player) => Some(player.end),
            Self::Ffmpeg(decoder) => decoder.end,
        }
    }
}

impl Clip {
    pub fn new(gl: &Context, video: Video, keeps_colors: bool) -> Result<Self> {
        let format = piped_format(&video, keeps_colors).video_format(video.tags)?;
        Ok(Self {
            planes: VideoFrame::new(gl, format, video.size)?,
            video,
            keeps_colors,
            playing: None,
            origin: 0.0,
        })
    }

    /// Swaps playback positions with `other`, which is a clip of the same video.
    pub fn swap_position(&mut self, other: &mut Self) {
        std::mem::swap(&mut self.playing, &mut other.playing);
        std::mem::swap(&mut self.origin, &mut other.origin);
        for playing in self.playing.iter_mut().chain(&mut other.playing) {
            playing.is_uploaded = false;
        }
    }

    /// Puts the frame for `time` in the planes, for an output of `fps` frames a second. Past the
    /// end it returns false, and the last one stays.
    pub fn show(&mut self, time: f64, fps: f64) -> Result<bool> {
        // The nearest frame is taken, so that two rates that are nearly alike go in step.
        let half = 0.5 / fps - 1e-6;
        let early = match self.video.pace.is_steady {
            true => half,
            false => half.min(0.02),
        };
        let span = self.go_to(time + early)?;
        self.upload()?;
        // However short a video is, it gives one frame.
        Ok(span.is_some() || time <= 0.0)
    }

    /// Goes to the frame that shows at `time`. Past the end it goes to the last, and gives `None`.
    pub fn go_to(&mut self, time: f64) -> Result<Option<Span>> {
        if self.span().is_none_or(|span| time.max(0.0) < span.start) {
            self.playing = None;
            let Some(playing) = self.start(None)? else {
                let path = self.video.path.display();
                fail!(
                    Parse,
                    "cannot read {path}: none of its frames can be decoded"
                );
            };
            (self.origin, self.playing) = (playing.frame.time, Some(playing));
        }
        let has_more = self.playing.as_ref().is_some_and(|p| p.next.is_some());
        let is_far = |span: Span| span.start == 0.0 && time > span.end + NEAR;
        if has_more && self.span().is_some_and(is_far) {
            self.seek(time);
        }
        let mut span = self.span();
        while span.is_some_and(|span| span.end <= time) {
            span = self.step()?;
        }
        Ok(span)
    }

    /// Goes to the next frame, if there is one.
    pub fn step(&mut self) -> Result<Option<Span>> {
        let Some(playing) = &mut self.playing else {
            return Ok(None);
        };
        let Some(next) = playing.next.take() else {
            return Ok(None);
        };
        let spare = std::mem::replace(&mut playing.frame, next);
        (playing.next, playing.is_uploaded) = (playing.source.read(spare)?, false);
        Ok(self.span())
    }

    /// Puts the present frame in the planes.
    pub fn upload(&mut self) -> Result<()> {
        if let Some(playing) = self.playing.as_mut().filter(|p| !p.is_uploaded) {
            self.planes.write(&playing.frame.bytes)?;
            playing.is_uploaded = true;
        }
        Ok(())
    }

    /// How long after the start of its file the first frame comes.
    pub fn origin(&mut self) -> Result<f64> {
        if self.playing.is_none() {
            self.go_to(0.0)?;
        }
        Ok(self.origin)
    }

    /// Gives the seconds from the first frame to the end, if the file states its length.
    pub fn seconds(&self) -> Option<f64> {
        self.video.seconds.map(|seconds| seconds - self.origin)
    }

    fn start(&self, seek: Option<u64>) -> Result<Option<Playing>> {
        let mut source = match &self.video.streams {
            None => FrameSource::Animation(Player::start(&self.video)?),
            Some(streams) => {
                let decoder = Decoder::start(&self.video, streams, self.keeps_colors, seek)?;
                FrameSource::Ffmpeg(Box::new(decoder))
            }
        };
        let blank = || RawFrame {
            time: 0.0,
            bytes: vec![0; self.planes.byte_len()],
        };
        let Some(frame) = source.read(blank())? else {
            return Ok(None);
        };
        Ok(Some(Playing {
            next: source.read(blank())?,
            source,
            frame,
            is_uploaded: false,
        }))
    }

    /// Moves to a frame at or before `time`. A seek may land too late, so ever earlier ones are tried. If all
    /// fail, the clip stays at its start.
    fn seek(&mut self, time: f64) {
        let goal = time.min(self.video.seconds.unwrap_or(time)) + self.origin;
        let mut back = 0.25;
        while self.video.streams.is_some() && goal - back > 1.0 {
            if let Ok(Some(playing)) = self.start(Some((goal - back) as u64))
                && (self.origin..=time + self.origin).contains(&playing.frame.time)
            {
                self.playing = Some(playing);
                break;
            }
            back *= 4.0;
        }
    }

    fn span(&self) -> Option<Span> {
        let (playing, pace) = (self.playing.as_ref()?, self.video.pace);
        let period = 1.0 / pace.fps.unwrap_or(DEFAULT_FPS);
        // A steady video's times are put back on its beat, from which its container rounded them.
        let exact = |file_time: f64| {
            let time = file_time - self.origin;
            let beat = (time / period).round() * period;
            if pace.is_steady && (time - beat).abs() < ROUNDING {
                beat
            } else {
                time
            }
        };
        let start = exact(playing.frame.time);
        // Containers are often a frame out on where they end.
        let least = match playing.source {
            FrameSource::Ffmpeg(_) if pace.is_steady => 2.5 * period,
            _ => ROUNDING,
        };
        let end = match &playing.next {
            Some(next) => Some(exact(next.time)),
            None => (playing.source.end().map(exact)).filter(|end| end - start > least),
        };
        Some(Span {
            start,
            end: end.unwrap_or(start + period),
        })
    }
}

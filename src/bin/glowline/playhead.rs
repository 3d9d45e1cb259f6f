//! Which frames `render` draws, and at what times.

use glowline::Result;
use glowline::effect::Moment;

use crate::timeline::Timeline;
use crate::values::FrameRange;
use crate::video::{Clip, Span};

/// Goes from frame to frame: those of the first video, or else those of the timeline's rate.
pub struct Playhead {
    timeline: Timeline,
    follows_video: bool,
    /// Where `--time` falls in the videos.
    cut: f64,
    /// How early a frame may come and still be the one at a given time.
    slack: f64,
    /// The frame's number, counted from time 0.
    pub number: u64,
    /// The frame's number counted from the frame at `--time`. It is `None` before that.
    pub index: Option<u64>,
    /// When the frame shows, in the videos' time.
    pub span: Span,
    /// Whether the frame is the first video's own.
    is_own: bool,
}

impl Playhead {
    pub fn new(timeline: Timeline, clips: &[Clip], follows_video: bool) -> Self {
        let is_steady = !follows_video || clips[0].video.pace.is_steady;
        let (cut, slack) = match is_steady {
            true => (timeline.first as f64 / timeline.fps, 0.5 / timeline.fps),
            false => (timeline.start.max(0.0), 0.0005),
        };
        Self {
            timeline: Timeline {
                // An uneven video's frames keep their own times.
                start: if is_steady {
                    timeline.start
                } else {
                    cut + timeline.start.min(0.0)
                },
                ..timeline
            },
            follows_video,
            cut,
            slack,
            number: 0,
            index: None,
            span: Span {
                start: 0.0,
                end: 0.0,
            },
            is_own: false,
        }
    }

    /// Goes to time 0.
    pub fn rewind(&mut self, clips: &mut [Clip]) -> Result<()> {
        (self.number, self.index) = (0, None);
        self.go_to(0.0, clips)?;
        self.note_cut();
        Ok(())
    }

    /// Goes to the frame that comes `index` after the one at `--time`.
    pub fn skip_to(&mut self, index: u64, clips: &mut [Clip]) -> Result<()> {
        let is_counted = !self.follows_video || clips[0].video.pace.is_counted;
        let jump = if is_counted { index } else { 0 };
        (self.number, self.index) = (self.timeline.first + jump, Some(jump));
        self.go_to(self.cut + jump as f64 / self.timeline.fps, clips)?;
        let mut left = index - jump;
        while left > 0 && self.is_own {
            self.advance(clips)?;
            left -= 1;
        }
        // Past the video's end the frames are even.
        if left > 0 {
            (self.number, self.index) = (self.number + left, Some(index));
            self.arrive(None, self.span.end + (left - 1) as f64 / self.timeline.fps);
        }
        Ok(())
    }

    pub fn advance(&mut self, clips: &mut [Clip]) -> Result<()> {
        self.number += 1;
        self.index = self.index.map(|index| index + 1);
        if self.follows_video {
            let own = if self.is_own { clips[0].step()? } else { None };
            self.arrive(own, self.span.end);
        } else {
            self.arrive(None, self.number as f64 / self.timeline.fps);
        }
        self.note_cut();
        Ok(())
    }

    /// Puts each video's frame in its texture. Returns false if there are videos, and all have ended.
    pub fn show(&self, clips: &mut [Clip]) -> Result<bool> {
        let mut is_playing = clips.is_empty() || self.is_own;
        for (index, clip) in clips.iter_mut().enumerate() {
            match self.follows_video && index == 0 {
                true => clip.upload()?,
                false => is_playing |= clip.show(self.span.start, self.timeline.fps)?,
            }
        }
        Ok(is_playing)
    }

    pub fn moment(&self) -> Moment {
        let moment = self.timeline.moment(self.number);
        match self.follows_video {
            true => moment.time(self.timeline.start + (self.span.start - self.cut)),
            false => moment,
        }
    }

    /// Rises from 0 at the first of several `frames` to 1 at the last. With no end they
    /// last as long as the videos, whose length only some files state.
    pub fn share_done(&self, frames: FrameRange, clips: &[Clip]) -> Option<f64> {
        let (done, all) = match frames.end {
            Some(end) => {
                let done = self.index.unwrap_or(0).saturating_sub(frames.start);
                (done as f64, (end - 1 - frames.start) as f64)
            }
            None => {
                let fps = self.timeline.fps;
                let seconds = clips.iter().filter_map(Clip::seconds).reduce(f64::max)?;
                let first = self.cut * fps + frames.start as f64;
                (
                    self.span.start * fps - first,
                    (seconds * fps).round() - 1.0 - first,
                )
            }
        };
        (all > 0.0).then(|| (done / all).clamp(0.0, 1.0))
    }

    fn go_to(&mut self, time: f64, clips: &mut [Clip]) -> Result<()> {
        let own = match self.follows_video {
            // At 0 there is no nearer frame than the first.
            true => clips[0].go_to(if time > 0.0 { time + self.slack } else { 0.0 })?,
            false => None,
        };
        self.arrive(own, time);
        self.span.start = self.span.start.max(time);
        Ok(())
    }

    fn arrive(&mut self, own: Option<Span>, start: f64) {
        let end = start + 1.0 / self.timeline.fps;
        (self.is_own, self.span) = (own.is_some(), own.unwrap_or(Span { start, end }));
    }

    /// The frame that `--time` falls in is the first, and starts there.
    fn note_cut(&mut self) {
        if self.index.is_none() && (self.cut == 0.0 || self.span.end > self.cut + self.slack) {
            self.index = Some(0);
            self.span.start = self.span.start.max(self.cut);
        }
    }
}

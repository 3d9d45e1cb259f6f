//! Which frames `render` and `probe` draw, and at what times.

use glowline::effect::{Moment, Output};
use glowline::{Context, Error, ErrorKind, Result};
use indicatif::ProgressBar;

use crate::args::SequenceArgs;
use crate::chain::{Chain, DEFAULT_SIZE, Purpose};
use crate::colors::ColorSupport;
use crate::console;
use crate::failure::{Outcome, fail};
use crate::values::{FrameRange, MOST_FRAMES};
use crate::video::{Clip, Pace, Span};

/// Takes a chain from frame to frame: those of the first video, or else those of the timeline's rate.
pub struct Sequence {
    pub gl: Context,
    pub chain: Chain,
    pub size: [u32; 2],
    pub frames: FrameRange,
    /// The first video's pace, if the frames are that video's own, at their own times.
    pub pace: Option<Pace>,
    /// Where `--time` falls in the videos.
    cut: f64,
    /// How early a frame may come and still be the one at a given time.
    slack: f64,
    /// How many frames have been drawn, including those that feedback needs first.
    drawn: u64,
    /// The frame's number, counted from time 0.
    number: u64,
    /// The frame's number counted from the frame at `--time`. It is `None` before that.
    index: Option<u64>,
    /// When the frame shows, in the videos' time.
    pub span: Span,
    /// Whether the frame is the first video's own, and not one past its end.
    is_own: bool,
}

impl Sequence {
    /// With no `--frames`, the sequence has one frame if `is_single` or if there is no video.
    pub fn load(args: &SequenceArgs, is_single: bool, holds: ColorSupport) -> Outcome<Self> {
        let gl = crate::device::context()?;
        let purpose = match is_single && args.frames.is_none() && args.chain.time == 0.0 {
            true => Purpose::Still,
            false => Purpose::Animation,
        };
        let chain = Chain::load(&gl, &args.chain, purpose, holds)?;
        console::diagnostics(chain.effect.warnings());
        let frames = args.frames.unwrap_or(FrameRange {
            start: 0,
            end: (is_single || chain.clips.is_empty()).then_some(1),
        });
        let timeline = chain.timeline;
        let [wanted, end] =
            [frames.start, frames.end.unwrap_or(frames.start)].map(|n| timeline.first + n);
        if chain.effect.has_feedback() && end > MOST_FRAMES {
            fail!(
                Limit,
                "{} feeds on its own frames, so it runs from frame 0, and frame {wanted} is over the \
                 limit of {MOST_FRAMES} frames. Start earlier",
                chain.effect.name()
            );
        }
        let followed = chain.video().filter(|_| args.chain.fps.is_none());
        let pace = followed.map(|video| video.pace);
        let (mut cut, mut slack) = (timeline.first as f64 / timeline.fps, 0.5 / timeline.fps);
        if pace.is_some_and(|pace| !pace.is_steady) {
            // An uneven video's frames keep their own times.
            (cut, slack) = (timeline.start.max(0.0), 0.0005);
        }
        Ok(Self {
            size: args.size.or(chain.size).unwrap_or(DEFAULT_SIZE),
            gl,
            chain,
            frames,
            pace,
            cut,
            slack,
            drawn: 0,
            number: 0,
            index: None,
            span: Span::default(),
            is_own: false,
        })
    }

    /// Whether the frames are known to keep to the rate to the end, so that a frame's number gives its time.
    pub fn is_counted(&self) -> bool {
        self.pace.is_none_or(|pace| pace.is_counted)
    }

    pub fn is_uneven(&self) -> bool {
        self.pace.is_some_and(|pace| !pace.is_steady)
    }

    /// Estimates how many frames will be drawn, including those that feedback needs first.
    pub fn count(&self) -> Result<Option<u64>> {
        let (chain, timeline) = (&self.chain, self.chain.timeline);
        let lengths = chain.clips.iter().filter_map(|clip| clip.video.seconds);
        // The length of an uneven video does not tell how many frames it has.
        let seconds = lengths.reduce(f64::max).filter(|_| !self.is_uneven());
        let end = self.frames.end.map(|end| timeline.first + end);
        let end = end.or(seconds.map(|seconds| (seconds * timeline.fps).round() as u64));
        let start = match chain.effect.has_feedback() {
            true => 0,
            false => timeline.first + self.frames.start,
        };
        match end.map(|end| end.saturating_sub(start)) {
            count if count > Some(MOST_FRAMES) => Err(too_long()),
            count => Ok(count),
        }
    }

    /// Makes the chain ready to draw the next of the frames, or returns false if there is none. Feedback
    /// needs the frames before the first, so those are drawn to `target` here.
    pub fn next(&mut self, target: &impl Output, progress: &ProgressBar) -> Result<bool> {
        let FrameRange { start, end } = self.frames;
        loop {
            match self.drawn {
                0 if self.chain.effect.has_feedback() => self.rewind()?,
                0 => self.skip_to(start)?,
                _ if self.is_last() => return Ok(false),
                _ => self.advance()?,
            }
            match (self.show_videos()?, end) {
                (false, _) if self.index <= Some(start) => fail!(
                    OutOfBounds,
                    "{} ends before frame {}. Start earlier",
                    self.chain.clips[0].video.path.display(),
                    self.chain.timeline.first + start
                ),
                (false, None) => return Ok(false),
                (false, _) => log::warn!("the video ends early, so its last frame was repeated"),
                _ if self.drawn == MOST_FRAMES => return Err(too_long()),
                _ => {}
            }
            if let Some(done) = self.share_done() {
                for name in &self.chain.progresses {
                    self.chain.effect.set(name, done as f32)?;
                }
            }
            progress.set_position(self.drawn);
            self.drawn += 1;
            if self.index >= Some(start) {
                return Ok(true);
            }
            let moment = self.moment();
            (self.chain.effect).render(&self.chain.input, target, moment)?;
            // Waiting keeps the driver's queue short, and the progress bar true.
            self.gl.finish()?;
        }
    }

    /// Makes [`Self::next`] start from the beginning again.
    pub fn restart(&mut self) {
        self.chain.effect.reset();
        self.drawn = 0;
    }

    pub fn is_last(&self) -> bool {
        (self.frames.end).is_some_and(|end| self.index == Some(end - 1))
    }

    pub fn moment(&self) -> Moment {
        let timeline = self.chain.timeline;
        let moment = timeline.moment(self.number);
        match self.pace {
            Some(_) => moment.time(timeline.start + (self.span.start - self.cut)),
            None => moment,
        }
    }

    /// Measures how many seconds the frames up to `end` last, by decoding them.
    pub fn measure(&mut self, end: u64) -> Result<f64> {
        self.skip_to(self.frames.start)?;
        let first = self.span;
        (self.frames.start + 1..end).try_for_each(|_| self.advance())?;
        Ok(self.span.end - first.start)
    }

    /// Goes to time 0.
    fn rewind(&mut self) -> Result<()> {
        (self.number, self.index) = (0, None);
        self.go_to(0.0)?;
        self.note_cut();
        Ok(())
    }

    /// Goes to the frame that comes `index` after the one at `--time`.
    fn skip_to(&mut self, index: u64) -> Result<()> {
        let (timeline, jump) = (
            self.chain.timeline,
            if self.is_counted() { index } else { 0 },
        );
        (self.number, self.index) = (timeline.first + jump, Some(jump));
        self.go_to(self.cut + jump as f64 / timeline.fps)?;
        let mut left = index - jump;
        while left > 0 && self.is_own {
            self.advance()?;
            left -= 1;
        }
        // Past the video's end the frames are even.
        if left > 0 {
            (self.number, self.index) = (self.number + left, Some(index));
            self.arrive(None, self.span.end + (left - 1) as f64 / timeline.fps);
        }
        Ok(())
    }

    fn advance(&mut self) -> Result<()> {
        self.number += 1;
        self.index = self.index.map(|index| index + 1);
        let (own, start) = match self.pace {
            Some(_) if self.is_own => (self.chain.clips[0].step()?, self.span.end),
            Some(_) => (None, self.span.end),
            None => (None, self.number as f64 / self.chain.timeline.fps),
        };
        self.arrive(own, start);
        self.note_cut();
        Ok(())
    }

    /// Puts each video's frame in its texture. Returns false if there are videos, and all have ended.
    fn show_videos(&mut self) -> Result<bool> {
        let mut is_playing = self.chain.clips.is_empty() || self.is_own;
        for (index, clip) in self.chain.clips.iter_mut().enumerate() {
            match self.pace.is_some() && index == 0 {
                true => clip.upload()?,
                false => is_playing |= clip.show(self.span.start, self.chain.timeline.fps)?,
            }
        }
        Ok(is_playing)
    }

    /// Gives a number that rises from 0 at the first of several frames to 1 at the last. Frames with no end
    /// last as long as the videos, whose length only some files state.
    fn share_done(&self) -> Option<f64> {
        let (start, fps) = (self.frames.start, self.chain.timeline.fps);
        let (done, all) = match self.frames.end {
            Some(end) => {
                let done = self.index.unwrap_or(0).saturating_sub(start);
                (done as f64, (end - 1 - start) as f64)
            }
            None => {
                let lengths = self.chain.clips.iter().filter_map(Clip::seconds);
                let last = (lengths.reduce(f64::max)? * fps).round() - 1.0;
                let first = self.cut * fps + start as f64;
                (self.span.start * fps - first, last - first)
            }
        };
        (all > 0.0).then(|| (done / all).clamp(0.0, 1.0))
    }

    fn go_to(&mut self, time: f64) -> Result<()> {
        let own = match self.pace {
            // At 0 there is no nearer frame than the first.
            Some(_) => {
                self.chain.clips[0].go_to(if time > 0.0 { time + self.slack } else { 0.0 })?
            }
            None => None,
        };
        self.arrive(own, time);
        self.span.start = self.span.start.max(time);
        Ok(())
    }

    /// Takes the span of the video's `own` frame, or else one of the usual length from `start`.
    fn arrive(&mut self, own: Option<Span>, start: f64) {
        let end = start + 1.0 / self.chain.timeline.fps;
        (self.is_own, self.span) = (own.is_some(), own.unwrap_or(Span { start, end }));
    }

    /// Starts the count at the frame that `--time` falls in, and cuts off that frame's earlier part.
    fn note_cut(&mut self) {
        if self.index.is_none() && (self.cut == 0.0 || self.span.end > self.cut + self.slack) {
            self.index = Some(0);
            self.span.start = self.span.start.max(self.cut);
        }
    }
}

fn too_long() -> Error {
    let message = format!("the video is over the limit of {MOST_FRAMES} frames. Use --frames");
    Error::new(ErrorKind::Limit, message)
}

//! An animated picture that plays into a texture as the effect's time passes.

use std::cell::RefCell;
use std::ops::Range;

use crate::Result;
use crate::assets::Animation;
use crate::gl::{Context, Sampled, Texture2D};

/// A time that is this many seconds short of a frame's start, by rounding, counts as that start.
const SLACK: f64 = 1e-6;
/// Opening an animation decodes up to this many pixels to check it, which is 500 frames of 1080p.
const CHECKED_PIXELS: u64 = 1 << 30;

/// An animation with its texture, which holds one decoded frame at a time.
#[derive(Debug)]
pub(crate) struct AnimatedTexture {
    texture: Texture2D,
    pub sampled: Sampled,
    playback: RefCell<Playback>,
}

#[derive(Debug)]
struct Playback {
    frames: Animation,
    /// When the frame that was decoded last shows, within one round.
    span: Range<f64>,
    /// The seconds of one round, once its end has been seen.
    length: Option<f64>,
}

impl AnimatedTexture {
    pub fn new(gl: &Context, mut frames: Animation) -> Result<Self> {
        // A file that is cut off must fail now, while the last good effect can still go on.
        let count = CHECKED_PIXELS / frames.size().map(u64::from).iter().product::<u64>();
        frames
            .by_ref()
            .take(count as usize)
            .try_for_each(|frame| frame.map(drop))?;
        frames.rewind()?;
        let texture = Texture2D::new(gl, frames.size(), frames.format())?;
        let animated = Self {
            sampled: (&texture).into(),
            texture,
            playback: RefCell::new(Playback {
                frames,
                span: 0.0..0.0,
                length: None,
            }),
        };
        animated.show(0.0)?;
        Ok(animated)
    }

    /// Puts the frame for this time in the texture. After its last round, the last frame stays.
    pub fn show(&self, time: f64) -> Result<()> {
        let (playback, mut newest) = (&mut *self.playback.borrow_mut(), None);
        loop {
            let within = playback.within_a_round(time.max(0.0) + SLACK);
            if within < playback.span.start {
                playback.rewind()?;
            }
            if within < playback.span.end {
                break;
            }
            match playback.frames.next() {
                Some(Ok((picture, seconds))) => {
                    playback.span = playback.span.end..playback.span.end + seconds;
                    newest = Some(picture);
                }
                Some(Err(error)) => return playback.rewind().and(Err(error)),
                None if playback.length.is_none() => playback.length = Some(playback.span.end),
                None => break,
            }
        }
        newest.map_or(Ok(()), |frame| frame.into_srgb().write_to(&self.texture))
    }
}

impl Playback {
    fn within_a_round(&self, time: f64) -> f64 {
        let rounds = (self.frames.repeats()).map_or(f64::INFINITY, |more| f64::from(more) + 1.0);
        match self.length {
            Some(length) if time < rounds * length => time % length,
            _ => time,
        }
    }

    fn rewind(&mut self) -> Result<()> {
        self.span = 0.0..0.0;
        self.frames.rewind()
    }
}

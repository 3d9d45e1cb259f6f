//! What `stream` draws, and how a saved change takes its place between two frames.

use glowline::effect::VideoFrame;
use glowline::{Context, Result, Watcher};

use crate::args::Stream;
use crate::chain::{Chain, Purpose};
use crate::colors::ColorSupport;
use crate::console;
use crate::failure::Outcome;
use crate::timeline::Timeline;

pub struct LiveChain {
    chain: Chain,
    timeline: Timeline,
    /// The stream's frame that the effect counts as its frame 0.
    start: u64,
    /// Some mistakes show only in drawing. So it is a second chain that is reloaded, and the two
    /// change places once it has drawn a frame.
    standby: Option<Chain>,
}

impl LiveChain {
    pub fn load(gl: &Context, args: &Stream) -> Outcome<Self> {
        let load = || Chain::load(gl, &args.chain, Purpose::Stream, ColorSupport::Srgb);
        let chain = load()?;
        console::diagnostics(chain.effect.warnings());
        Ok(Self {
            timeline: chain.timeline,
            chain,
            start: 0,
            standby: args.watch.then(load).transpose()?,
        })
    }

    /// Draws the stream's frame `index`.
    pub fn draw(&mut self, input: &VideoFrame, target: &VideoFrame, index: u64) -> Result<()> {
        let timeline = self.timeline;
        let draw = |chain: &mut Chain, start: u64| -> Result<()> {
            let number = timeline.first + index;
            for clip in &mut chain.clips {
                clip.show(number as f64 / timeline.fps, timeline.fps)?;
            }
            let moment = timeline.moment(number).frame(index - start);
            chain.effect.render(input, target, moment)
        };
        if let Some(spare) = &mut self.standby
            && Watcher::default()
                .poll(&mut spare.effect)
                .inspect_err(console::error)
                .unwrap_or(false)
        {
            // Feedback has been cleared, and shaders fill it in their frame 0.
            let start = match spare.effect.has_feedback() {
                true => index,
                false => self.start,
            };
            swap_videos(&mut self.chain, spare);
            match draw(spare, start) {
                Ok(()) => {
                    std::mem::swap(&mut self.chain, spare);
                    self.start = start;
                    console::reloaded(&self.chain.effect);
                    return Ok(());
                }
                Err(error) => console::error(&error),
            }
            swap_videos(&mut self.chain, spare);
        }
        draw(&mut self.chain, self.start)
    }
}

/// Lets each chain's videos go on where the other's are.
fn swap_videos(one: &mut Chain, other: &mut Chain) {
    for (ours, theirs) in one.clips.iter_mut().zip(&mut other.clips) {
        ours.swap_position(theirs);
    }
}

//! The time of each frame.

use glowline::effect::{Date, Moment};

use crate::args::ChainArgs;

pub const DEFAULT_FPS: f64 = 30.0;

/// Frames are numbered from time 0, wherever the output starts.
#[derive(Clone, Copy)]
pub struct Timeline {
    /// The number of the frame at `--time`.
    pub first: u64,
    pub start: f64,
    pub fps: f64,
    pub date: Date,
}

impl Timeline {
    pub fn new(args: &ChainArgs, fps_of_video: Option<f64>) -> Self {
        let fps = args.fps.or(fps_of_video).unwrap_or(DEFAULT_FPS);
        Self {
            first: (args.time * fps).round() as u64,
            start: args.time,
            fps,
            date: args.date.unwrap_or_else(Date::now),
        }
    }

    pub fn moment(&self, frame: u64) -> Moment {
        let time = self.start + (frame as f64 - self.first as f64) / self.fps;
        Moment::at(time).frame(frame).fps(self.fps).date(self.date)
    }
}

//! Video in and out.
//!
//! `ffmpeg` decodes and encodes, and `ffprobe` describes. Raw frames cross their standard input and
//! output in [`nut`], each with its time. They cross as Y'CbCr if that is what the file holds.

mod animation;
mod canvas;
mod clip;
mod codec;
mod color;
mod decode;
mod description;
mod encode;
mod movie;
mod notes;
mod nut;
mod original;
mod pixel_format;
mod probe;
mod process;
mod settings;

pub use animation::describe as describe_animation;
pub use canvas::VideoCanvas;
pub use clip::Clip;
pub use codec::holds_tags;
pub use color::Tags;
pub use description::{Pace, Span, Video};
pub use movie::Movie;
pub use probe::probe;
pub use settings::Settings;

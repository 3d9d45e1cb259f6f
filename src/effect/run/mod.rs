//! The third room: from a plan and one frame's values to GL calls, through the API of `gl`.
//!
//! It also compiles: each shader alone when it is loaded, so that errors are at the user's own lines,
//! and then the programs that a plan makes of several.

mod changes;
mod draw;
mod faces;
mod geometry;
#[cfg(feature = "text")]
mod lettering;
mod link;
mod pictures;
mod pool;
mod programs;
mod runner;
mod slots;
mod supplies;
mod targets;

pub(super) use runner::Runner;

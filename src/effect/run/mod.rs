//! Running: from a plan and one frame's values to GL calls, through the API of `gl`.
//!
//! It also compiles the programs that a plan merges from several shaders.

#[cfg(feature = "assets")]
mod animated;
mod changes;
mod draw;
mod faces;
mod geometry;
#[cfg(feature = "text")]
mod lettering;
mod pictures;
mod pool;
mod programs;
mod runner;
pub(super) mod shapes;
mod targets;
mod texture;

pub(super) use draw::PassObjects;
pub(super) use faces::Faces;
pub(super) use geometry::Geometry;
pub(super) use pool::Canvas;
pub(super) use runner::Runner;
pub(super) use texture::{AnyTexture, Textures};

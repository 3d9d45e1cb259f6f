//! Draws a [`Definition`](super::model::Definition).

mod blur;
mod feed;
mod geometry;
mod kit;
mod link;
mod media;
mod passes;
mod targets;

pub(super) use kit::{Canvas, Conversion, Kit, Output, precision, with_headroom};
pub(super) use media::Media;
pub(super) use passes::Passes;

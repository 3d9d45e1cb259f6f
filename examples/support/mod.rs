//! What the examples share: their command line, the window loop, knobs, a camera, panes and captions.
//!
//! ```ignore
//! let mut app = App::new()?;
//! let size = app.number('s', "Size", 0.5, 0.0..=1.0);
//! app.run(|frame| {
//!     program.draw(&frame.target, &mesh, &own::Uniforms { size: size.get() }, &SOLID)
//! })
//! ```

// Each example uses a part of this.
#![allow(dead_code, unused_imports)]

mod app;
mod args;
mod camera;
mod compare;
mod effect;
mod frame;
mod g_buffer;
mod knobs;
mod label;
mod program;
pub mod props;
pub mod screen;
mod start;
mod wall;
mod window;

pub use app::App;
pub use camera::Camera;
pub use compare::{Pane, Sheet};
pub use frame::{BACKGROUND, Frame, PerSize, aspect};
pub use g_buffer::GBuffer;
pub use knobs::Knob;
pub use label::Labels;
pub use program::glsl;
pub use wall::{tiling, wall};

/// The state for solid things: the nearest one shows.
pub const SOLID: glowline::DrawState =
    glowline::DrawState::new().depth_test(glowline::Compare::Less);

//! Soft bands that leave at one edge as they enter at the other. Thesis 8.1.4.
//!
//! The shader is `glsl/effects/moving_band.frag`.

#[path = "../support/mod.rs"]
mod support;

use glowline::{Effect, Result};

fn main() -> Result<()> {
    let app = support::App::new()?.starting_at(1.1);
    let moving_band = Effect::builtin(&app.gl(), "moving_band")?;
    app.run_effect(moving_band)
}

//! A glow that crosses the window once a second. Thesis 8.1.3.
//!
//! The shader is `glsl/effects/point_light.frag`.

#[path = "../support/mod.rs"]
mod support;

use glowline::{Effect, Result};

fn main() -> Result<()> {
    let app = support::App::new()?.starting_at(0.52);
    let point_light = Effect::builtin(&app.gl(), "point_light")?;
    app.run_effect(point_light)
}

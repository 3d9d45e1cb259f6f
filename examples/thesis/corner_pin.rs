//! The picture's corners pinned to four points. Thesis 8.2.3.
//!
//! The shader is `glsl/effects/corner_pin.frag`.

#[path = "../support/mod.rs"]
mod support;

use glowline::{Effect, Result};

fn main() -> Result<()> {
    let app = support::App::new()?;
    let corner_pin = Effect::builtin(&app.gl(), "corner_pin")?;
    app.run_effect(corner_pin)
}

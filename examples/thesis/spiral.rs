//! The picture twisted about its centre. Thesis 8.2.2.
//!
//! The shader is `glsl/effects/spiral.frag`.

#[path = "../support/mod.rs"]
mod support;

use glowline::{Effect, Result};

fn main() -> Result<()> {
    let app = support::App::new()?.starting_at(0.6);
    let spiral = Effect::builtin(&app.gl(), "spiral")?;
    app.run_effect(spiral)
}

//! One colour that cycles through red, blue and green. Thesis 8.1.2.
//!
//! The shader is `glsl/effects/pulse.frag`.

#[path = "../support/mod.rs"]
mod support;

use glowline::{Effect, Result};

fn main() -> Result<()> {
    let app = support::App::new()?.starting_at(2.7);
    let pulse = Effect::builtin(&app.gl(), "pulse")?;
    app.run_effect(pulse)
}

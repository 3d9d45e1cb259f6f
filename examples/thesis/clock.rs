//! An analogue clock, drawn from distances alone. Thesis 8.1.5.
//!
//! The shader is `glsl/effects/clock.frag`.

#[path = "../support/mod.rs"]
mod support;

use glowline::{Effect, Result};

fn main() -> Result<()> {
    let app = support::App::new()?;
    let clock = Effect::builtin(&app.gl(), "clock")?;
    app.run_effect(clock)
}

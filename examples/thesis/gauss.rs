//! Blurring in one pass, with a kernel of up to 7×7 taps. Thesis 8.2.5.
//!
//! The shader is `glsl/effects/gauss.frag`.

#[path = "../support/mod.rs"]
mod support;

use glowline::{Effect, Result};

fn main() -> Result<()> {
    let app = support::App::new()?;
    let gauss = Effect::builtin(&app.gl(), "gauss")?;
    app.run_effect(gauss)
}

//! Five ways to take the colour out of a picture. Thesis 8.2.4.
//!
//! The shader is `glsl/effects/grayscale.frag`.

#[path = "../support/mod.rs"]
mod support;

use glowline::{Effect, Result};

fn main() -> Result<()> {
    let app = support::App::new()?;
    let grayscale = Effect::builtin(&app.gl(), "grayscale")?;
    app.run_effect(grayscale)
}

//! A smooth shadow from black to a colour. Thesis 8.1.1.
//!
//! The shader is `glsl/effects/gradient.frag`.

#[path = "../support/mod.rs"]
mod support;

use glowline::{Effect, Result};

fn main() -> Result<()> {
    let app = support::App::new()?;
    let gradient = Effect::builtin(&app.gl(), "gradient")?;
    app.run_effect(gradient)
}

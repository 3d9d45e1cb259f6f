//! A true Gaussian of any width, by rows and then by columns. Thesis 8.2.5.
//!
//! The shader is `glsl/effects/blur.frag`.

#[path = "../support/mod.rs"]
mod support;

use glowline::{Effect, Result};

fn main() -> Result<()> {
    let app = support::App::new()?;
    let blur = Effect::builtin(&app.gl(), "blur")?;
    app.run_effect(blur)
}

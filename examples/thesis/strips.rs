//! The picture in strips that slide past each other. Thesis 8.2.1.
//!
//! The shader is `glsl/effects/strips.frag`.

#[path = "../support/mod.rs"]
mod support;

use glowline::{Effect, Result};

fn main() -> Result<()> {
    let app = support::App::new()?.starting_at(1.3);
    let strips = Effect::builtin(&app.gl(), "strips")?;
    app.run_effect(strips)
}

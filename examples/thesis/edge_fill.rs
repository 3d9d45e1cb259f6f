//! A picture of another aspect ratio, with its margins filled. Thesis 8.2.6.
//!
//! The shader is `glsl/effects/edge_fill.frag`.

#[path = "../support/mod.rs"]
mod support;

use glowline::{Effect, Result};

fn main() -> Result<()> {
    let app = support::App::new()?;
    let edge_fill = Effect::builtin(&app.gl(), "edge_fill")?;
    app.run_effect(edge_fill)
}

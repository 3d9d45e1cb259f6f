//! Six operators that find the edges in a picture. Ondruška's thesis, 5.2.
//!
//! The shader is `glsl/effects/edges.frag`.

#[path = "../support/mod.rs"]
mod support;

use glowline::{Effect, Result};

fn main() -> Result<()> {
    let app = support::App::new()?;
    let edges = Effect::builtin(&app.gl(), "edges")?;
    app.run_effect(edges)
}

//! The shaders under `glsl/`, for the programs that are put together while an example runs.

use glowline::{Result, Source, source_in};

/// A file under `glsl/`. It is built into the example, with all that it includes.
pub fn glsl(name: &str) -> Result<Source> {
    source_in!("$CARGO_MANIFEST_DIR/glsl", name)
}

//! Shadertoy: a file with `mainImage`, or a whole shader exported as JSON.

mod channels;
mod export;
mod file;
mod input;
mod pass;
mod tabs;
mod wiring;

pub(super) use export::lower as lower_export;
pub(super) use file::lower as lower_file;
pub(super) use pass::feeds;

use crate::Result;
use crate::error::bail;
use crate::source::Expanded;

/// Tells whether a text is a Shadertoy shader. It fails for the kinds of pass that draw no picture.
pub(super) fn is_one(shader: &Expanded) -> Result<bool> {
    let tree = shader.tree();
    if tree.has_function("mainImage")
        || tree.needs("mainImage")
        || shader.macros().any(|one| one.name == "mainImage")
        || wiring::has_lines(shader)
    {
        return Ok(true);
    }
    for (function, kind) in [("mainSound", "sound"), ("mainCubemap", "cube")] {
        if tree.has_function(function) && !tree.has_function("main") {
            let name = shader.name();
            bail!(
                Unsupported,
                "{name} is a Shadertoy {kind} pass, which draws no picture by itself; run the whole shader's export as JSON"
            );
        }
    }
    Ok(false)
}

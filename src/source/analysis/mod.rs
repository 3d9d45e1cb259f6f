//! Questions about a shader's tree, each answered in one place.

mod access;
pub(super) mod equal_names;
pub(super) mod interface;
pub(super) mod matching;
pub(super) mod mistakes;
mod names;
#[cfg(feature = "effect")]
pub(crate) mod own_pixel;
pub(super) mod paths;
mod position;
pub(super) mod stage;
pub(super) mod uniforms;
mod usage;
pub(super) mod varyings;

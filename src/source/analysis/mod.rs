//! Questions about a shader's tree, each answered in one place.

mod access;
mod block_layout;
pub(super) mod buffer_variables;
pub(super) mod equal_names;
pub(super) mod errors;
mod initial;
pub(super) mod interface;
pub(super) mod matching;
pub(super) mod mistakes;
mod names;
#[cfg(feature = "effect")]
pub(crate) mod own_pixel;
pub(super) mod paths;
mod position;
pub(crate) mod signature;
pub(super) mod stage;
pub(super) mod uniforms;
mod usage;
pub(super) mod varyings;

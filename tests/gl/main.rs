//! The typed objects, each checked by reading back pixels or values.

#[path = "../support/mod.rs"]
mod support;

mod blocks;
mod buffers;
mod compute;
mod contexts;
mod draw_state;
mod flow;
mod framebuffers;
mod kit;
mod meshes;
mod random_calls;
mod sampling;
mod stages;
mod textures;
mod uniforms;

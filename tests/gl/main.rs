//! The typed objects, each checked by reading back pixels or values.

#[cfg(all(target_os = "linux", feature = "window", feature = "assets"))]
#[path = "../support/screen.rs"]
mod screen;
#[path = "../support/mod.rs"]
mod support;

mod attributes;
mod blits;
mod blocks;
mod buffers;
mod compute;
mod contexts;
mod draw_state;
mod flow;
mod formats;
mod framebuffers;
mod frames;
mod independence;
mod kit;
mod lending;
mod levels;
mod meshes;
mod named_varyings;
mod new_storage;
mod order;
mod outputs;
mod random_calls;
mod refusals;
mod sampling;
mod stages;
#[cfg(not(target_os = "macos"))]
mod strict;
mod textures;
mod undefined;
mod uniforms;
mod vendors;
mod warnings;

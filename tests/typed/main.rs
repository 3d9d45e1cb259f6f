//! `program!`, and the textures and framebuffers that have their formats in their types.

#[path = "../support/mod.rs"]
mod support;

mod formats;
mod programs;
mod watching;

// These run the Rust compiler, which Wine does not have.
#[cfg(not(windows))]
mod compiled {
    mod collections;
    mod editing;
    mod layouts;
    mod mistakes;
    mod package;
    mod readme;
}

//! A thin, safe OpenGL 4.x shader pipeline over glow.
//!
//! | To | Start at |
//! | --- | --- |
//! | Get OpenGL | [`Context::headless`], [`Window`], [`DrawSurface`] in your own window, or [`Context::adopt`] in your own context |
//! | Have Rust types for a program | [`glowline_macros::program!`](manual::typed), and [`typed`] for formats |
//! | Compile and link | [`Program`], [`Shader`], [`Source`] |
//! | Give it data | [`Buffer`], [`Mesh`], [`layout!`], [`Texture`]; from files, [`Picture`] and [`Model`] |
//! | Draw and read back | [`Framebuffer`], [`DrawState`] |
//! | Find out why a picture is black | [`Framebuffer::explain`], [`Framebuffer::probe`] |
//! | Run a ready-made or downloaded shader | [`Effect`], and [`VideoFrame`] for video |
//! | Read the manual | [`manual`], which also lists the [Cargo features](manual#cargo-features) |
//! | Follow the thesis on GLSL | [`manual::guide`] |
//!
//! Search for a GL call's name, such as `glBufferData`, to find what stands for it.
//!
//! ```
//! use glowline::*;
//!
//! let gl = Context::headless()?;
//! let vertex = Shader::create(&gl, Stage::Vertex)?     // glCreateShader
//!     .source("#version 410 core
//!         in vec2 position;
//!         void main() { gl_Position = vec4(position, 0, 1); }") // glShaderSource
//!     .compile()?;                                     // glCompileShader
//! let fragment = Shader::new(&gl, Stage::Fragment, "#version 410 core
//!     uniform vec3 Tint;
//!     out vec4 color;
//!     void main() { color = vec4(Tint, 1); }")?;       // All three at once.
//! let program = Program::create(&gl)?                  // glCreateProgram
//!     .attach(&vertex).attach(&fragment)               // glAttachShader
//!     .link()?;                                        // glLinkProgram
//! program.set("Tint", [1.0, 0.0, 0.0])?;               // glUniform3f
//!
//! let corners = Buffer::new(&gl, &[[-1.0_f32, -1.0], [1.0, -1.0], [0.0, 1.0]])?;
//! let mesh = Mesh::new(&gl, Primitive::Triangles).attribute("position", &corners)?;
//! let target = Framebuffer::new(&gl, [3, 3], Format::Rgba8)?;
//! target.draw(&program, &mesh, &DrawState::default())?; // glUseProgram, glDrawArrays
//! assert_eq!(target.read::<[u8; 4]>()?[4], [255, 0, 0, 255]);
//! # Ok::<(), Error>(())
//! ```
//!
//! Objects are cheap handles that free themselves in any order. A draw is given all that it depends
//! on, and every mistake is an [`Error`] that names its cause.

#![deny(unsafe_code)]
#![cfg_attr(docsrs, feature(doc_cfg))]

#[cfg(any(feature = "assets", feature = "effect"))]
pub mod assets;
#[cfg(feature = "effect")]
pub mod effect;
mod error;
mod files;
mod gl;
#[cfg(any(feature = "headless", feature = "raw-window-handle"))]
mod platform;
pub mod source;
mod watcher;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod workbench;

// The module `manual`, which `docs/build.rs` makes of the pages. Their programs need the default features.
#[cfg(any(all(doc, not(doctest)), all(doctest, feature = "cli")))]
include!(concat!(env!("OUT_DIR"), "/manual.rs"));

#[cfg(any(feature = "assets", feature = "effect"))]
pub use assets::{Model, Picture};
#[cfg(feature = "effect")]
pub use effect::{Effect, VideoFormat, VideoFrame};
pub use error::{Error, ErrorKind, Result};
pub use gl::*;
#[cfg(feature = "raw-window-handle")]
pub use platform::DrawSurface;
#[cfg(feature = "window")]
pub use platform::{Event, Key, MouseButton, Window, WindowFrame};
pub use source::{Diagnostic, Source, Stage, Varyings};
pub use watcher::{Reload, Watcher};

/// The crates whose types show in glowline's API, at the versions that it uses.
///
/// They are not at the root, where `use glowline::*` would clash with other versions of your own.
pub mod reexports {
    #[cfg(feature = "bytemuck")]
    pub use bytemuck;
    #[cfg(feature = "glam")]
    pub use glam;
    pub use glow;
    #[cfg(feature = "image")]
    pub use image;
    #[cfg(feature = "mint")]
    pub use mint;
    #[cfg(feature = "raw-window-handle")]
    pub use raw_window_handle;
}

/// What the macros expand to. Not part of the API.
#[doc(hidden)]
pub mod __private {
    pub use std::{mem::offset_of, stringify};

    pub use crate::gl::data::{Field, Layout, Number, zero};
    pub use crate::gl::open_buffer::Word;
    pub use crate::gl::program::typed::{Recipe, Resolved, Setter};
    pub use crate::source::__source_in as source_in;
    pub use crate::source::signature::{Member, Shape, Signature};
    pub use crate::watcher::Watch;
    pub use include_dir;
}

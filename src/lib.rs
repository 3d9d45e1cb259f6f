//! A thin, safe OpenGL 4.x shader pipeline over glow.

#![deny(unsafe_code)]

#[cfg(feature = "assets")]
pub mod assets;
#[cfg(feature = "effect")]
pub mod effect;
mod error;
mod gl;
#[cfg(all(doctest, feature = "headless", feature = "effect"))]
mod guide;
#[cfg(any(feature = "headless", feature = "window"))]
mod platform;
pub mod source;

#[cfg(feature = "assets")]
pub use assets::{Model, Picture};
#[cfg(feature = "effect")]
pub use effect::Effect;
pub use error::{Error, ErrorKind, Result};
pub use gl::*;
#[cfg(feature = "window")]
pub use platform::{Event, Key, MouseButton, Window, WindowFrame};
pub use source::{Diagnostic, Source, Stage, Varyings};

/// What the macros expand to. Not part of the API.
#[doc(hidden)]
pub mod __private {
    pub use crate::gl::data::{Field, Layout};
}

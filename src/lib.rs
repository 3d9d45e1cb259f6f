//! A thin, safe OpenGL 4.x shader pipeline over glow.

#![deny(unsafe_code)]

mod error;
pub mod source;

pub use error::{Error, ErrorKind, Result};
pub use source::{Diagnostic, Source, Stage, Varyings};

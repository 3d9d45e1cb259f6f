//! GLSL as text: files, includes, diagnostics and the varyings between stages.
//!
//! Nothing here needs a context. A [`Source`] expands to one flat text, an [`Expanded`], which knows where each of
//! its characters came from and so can turn a driver's log into [`Diagnostic`]s about your own files.
//!
//! ```
//! use glowline::Source;
//!
//! let shader = Source::new("tint.frag", "#version 410\n#include \"tint.glsl\"\n")
//!     .embed("tint.glsl", "uniform vec3 Tint;\nvec3 tinted() { return Tnit; }\n")
//!     .expand()?;
//! let errors = shader.diagnostics("0:3(24): error: `Tnit' undeclared");
//! assert_eq!(errors[0].file(), Some("tint.glsl"));
//! assert_eq!((errors[0].line(), errors[0].column()), (Some(2), Some(24)));
//! # Ok::<(), glowline::Error>(())
//! ```

// The tools for rewriting and reloading serve effects only.
#![cfg_attr(not(feature = "watch"), allow(dead_code, unused_imports))]

mod check;
mod declarations;
mod decode;
mod diagnostic;
mod expanded;
mod expression;
mod hints;
mod include;
mod input;
mod interface;
pub(crate) mod lexer;
mod library;
mod location;
mod log;
mod macros;
mod nearest;
mod paste;
mod place;
mod preprocessor;
mod report;
mod resolve;
mod rewrite;
mod stage;
mod statement;
mod types;
mod undeclared;
mod uniforms;
mod unit;
#[cfg(feature = "effect")]
pub(crate) mod upgrade;
mod varyings;
mod vocabulary;

pub use check::check_varyings;
pub use diagnostic::{Diagnostic, Severity};
pub use expanded::Expanded;
pub use input::Source;
pub use interface::{Interface, Varying};
pub use location::Location;
pub use stage::Stage;
#[doc(hidden)]
pub use uniforms::Declared;
pub use varyings::Varyings;

pub(crate) use check::check_separable_varyings;
pub(crate) use decode::{decode, read_text};
pub(crate) use expanded::Lexeme;
pub(crate) use input::UNNAMED;
pub(crate) use macros::{Macro, Word};
pub(crate) use nearest::nearest;
pub(crate) use preprocessor::{Branch, Version};
pub(crate) use report::link_diagnostics;
pub(crate) use rewrite::Rewrite;
pub(crate) use uniforms::Comment;

/// The most bytes in one shader file, and in a shader with all its includes.
pub(crate) const MAX_TEXT: usize = 32 << 20;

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

mod analysis;
mod instrument;
mod messages;
mod syntax;
mod text;
#[cfg(feature = "effect")]
pub(crate) mod upgrade;

pub use analysis::interface::{Interface, Varying};
pub use analysis::matching::check_varyings;
pub use analysis::stage::Stage;
#[doc(hidden)]
pub use analysis::uniforms::Declared;
pub use analysis::varyings::Varyings;
pub use messages::diagnostic::{Diagnostic, Severity};
#[doc(hidden)]
pub use text::embedded::source_in as __source_in;
pub use text::expanded::Expanded;
pub use text::location::Location;
pub use text::source::Source;

pub(crate) use analysis::buffer_variables::BufferVariable;
pub(crate) use analysis::equal_names::EqualNames;
pub(crate) use analysis::matching::check_separable_varyings;
pub(crate) use analysis::mistakes::mistakes;
#[cfg(feature = "effect")]
pub(crate) use analysis::own_pixel;
pub(crate) use analysis::paths::Destination;
pub(crate) use analysis::signature::{self, Signature};
pub(crate) use analysis::uniforms::Comment;
pub(crate) use instrument::{Keep, Noted, Site, instrument};
pub(crate) use messages::explain::link_diagnostics;
pub(crate) use messages::nearest::nearest;
pub(crate) use syntax::declarations::{Setting, Storage};
pub(crate) use syntax::macros::Macro;
pub(crate) use syntax::node::{Node, Syntax};
pub(crate) use syntax::preprocessor::{Branch, Preprocessor, Version};
pub(crate) use syntax::tree::Tree;
pub(crate) use syntax::{built_ins, lexer};
pub(crate) use text::edits::Edits;
pub(crate) use text::expanded::Lexeme;
pub(crate) use text::rewrite::Rewrite;
pub(crate) use text::source::UNNAMED;

/// The most bytes in one shader file, and in a shader with all its includes.
pub(crate) const MAX_TEXT: usize = (MAX_TEXT_MIB as usize) << 20;
const MAX_TEXT_MIB: u64 = 32;

/// Whether `name` is among the words of `list`.
pub(crate) fn has(list: &str, name: &str) -> bool {
    list.split_ascii_whitespace().any(|word| word == name)
}

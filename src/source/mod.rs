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

mod interfaces;
mod messages;
mod syntax;
mod text;
#[cfg(feature = "effect")]
pub(crate) mod upgrade;

pub use interfaces::interface::{Interface, Varying};
pub use interfaces::matching::check_varyings;
pub use interfaces::stage::Stage;
#[doc(hidden)]
pub use interfaces::uniforms::Declared;
pub use interfaces::varyings::Varyings;
pub use messages::diagnostic::{Diagnostic, Severity};
#[doc(hidden)]
pub use text::embedded::source_in as __source_in;
pub use text::expanded::Expanded;
pub use text::location::Location;
pub use text::source::Source;

pub(crate) use interfaces::equal_names::EqualNames;
pub(crate) use interfaces::matching::check_separable_varyings;
pub(crate) use interfaces::paths::Destination;
pub(crate) use interfaces::uniforms::Comment;
pub(crate) use interfaces::usage::Usage;
pub(crate) use messages::explain::link_diagnostics;
pub(crate) use messages::nearest::nearest;
pub(crate) use messages::vocabulary::is_built_in_function;
pub(crate) use syntax::lexer;
pub(crate) use syntax::macros::{Macro, Word};
pub(crate) use syntax::preprocessor::{Branch, Version};
pub(crate) use text::expanded::Lexeme;
pub(crate) use text::rewrite::Rewrite;
pub(crate) use text::source::UNNAMED;

/// The most bytes in one shader file, and in a shader with all its includes.
pub(crate) const MAX_TEXT: usize = (MAX_TEXT_MIB as usize) << 20;
const MAX_TEXT_MIB: u64 = 32;

/// Whether `name` is among the words of `list`.
fn has(list: &str, name: &str) -> bool {
    list.split_ascii_whitespace().any(|word| word == name)
}

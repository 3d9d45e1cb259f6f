//! Loading: from files in any dialect, scene files and built-ins to a model and its programs.
//!
//! A front end lowers a shader's text to a definition. `link` compiles that as it is written, so that
//! errors are at the user's own lines, and `describe` works out what the compiled shader reads.

mod annotations;
pub(super) mod builtin;
mod compile;
mod describe;
pub(super) mod dialect;
mod fallbacks;
mod host;
mod inline;
mod link;
mod loader;
pub(super) mod media;
mod messages;
mod plain;
mod reload;
mod scene_file;
mod scene_text;
mod supplies;
mod vertex_stage;

//! The model: what an effect is, as plain data. It holds no GL object and makes no GL call.
//!
//! A front end lowers a shader's text to a [`definition::Definition`]. Once that is linked it is a
//! [`shader::Shader`], the leaf of a [`graph::Node`]. Chains and scenes are nodes with parts.

pub(super) mod caveats;
pub(super) mod chain;
pub(super) mod definition;
pub(super) mod fed;
pub(super) mod form;
pub(super) mod formula;
pub(super) mod graph;
pub(super) mod id;
pub(super) mod inline;
pub(super) mod motion;
pub(super) mod options;
pub(super) mod origin;
pub(super) mod parameter;
pub(super) mod parse;
pub(super) mod scene;
pub(super) mod shader;
pub(super) mod video_format;
pub(super) mod wire;

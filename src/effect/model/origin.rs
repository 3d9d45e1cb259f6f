//! The record of what an effect was loaded from, so that it can be loaded again.

use std::path::PathBuf;

use super::options::Loader;
use crate::source::Source;

/// What an effect was loaded from, and how.
#[derive(Clone)]
pub(crate) struct Origin {
    pub loader: Loader,
    pub subject: Subject,
}

#[derive(Clone)]
pub(crate) enum Subject {
    /// A built-in effect's name and text.
    Builtin((&'static str, &'static str)),
    /// A shader, or a scene if its name says so.
    Text(Source),
    SceneFile(PathBuf),
}

//! The record of what an effect was loaded from, so that it can be loaded again.

use std::path::PathBuf;
use std::sync::Arc;

use crate::assets::Model;
use crate::source::{Source, Stage};

/// What an effect was loaded from, and how.
#[derive(Clone)]
pub(crate) struct Origin {
    pub options: Options,
    pub subject: Subject,
}

/// What the user told the [`Loader`](crate::effect::Loader).
#[derive(Clone, Debug, Default)]
pub(crate) struct Options {
    pub search_paths: Vec<PathBuf>,
    pub defines: Vec<(String, String)>,
    pub stages: Vec<(Stage, Source)>,
    pub mesh: Option<Arc<Model>>,
    pub has_test_cards: bool,
}

#[derive(Clone)]
pub(crate) enum Subject {
    /// A built-in effect's name and text.
    Builtin((&'static str, &'static str)),
    /// A shader, or a scene if its name says so.
    Text(Source),
    SceneFile(PathBuf),
}

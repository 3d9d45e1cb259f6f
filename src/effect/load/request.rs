//! What a front end is given: the user's texts, with the loader's options applied.

use std::path::{Path, PathBuf};

use crate::source::{Source, Stage, UNNAMED};

pub(crate) struct Request {
    /// The effect's name: its file's stem.
    pub name: String,
    /// The main text, with the search paths and defines applied.
    pub source: Source,
    /// The further stages that the user gave, with the same options applied.
    pub stages: Vec<(Stage, Source)>,
    /// A front end applies the search paths and defines to the sources that it makes itself.
    pub search_paths: Vec<PathBuf>,
    pub defines: Vec<(String, String)>,
    pub has_mesh: bool,
}

impl Request {
    /// The stage that the main file's name tells, or else the fragment stage.
    pub fn main_stage(&self) -> Stage {
        Stage::from_path(self.source.name()).unwrap_or(Stage::Fragment)
    }

    /// Applies the search paths and defines.
    pub fn prepare(&self, source: Source) -> Source {
        let source = self.search_paths.iter().fold(source, Source::search_path);
        self.defines
            .iter()
            .fold(source, |source, (name, value)| source.define(name, value))
    }
}

/// The name of the effect that this file holds.
pub(crate) fn stem(path: &Path) -> String {
    match path.file_stem().map(|stem| stem.to_string_lossy()) {
        Some(stem) if stem != UNNAMED => stem.into_owned(),
        _ => "shader".into(),
    }
}

//! A uniform that the header or the format declares.

use crate::effect::model::definition::{Feed, Image};

pub(super) struct HeaderUniform {
    pub type_name: String,
    pub name: String,
    pub source: Supply,
}

pub(super) enum Supply {
    Feed(Feed),
    Image(Image),
    /// Another in each pass.
    PassIndex,
}

impl HeaderUniform {
    pub fn new(type_name: &str, name: &str, source: Supply) -> Self {
        Self {
            type_name: type_name.into(),
            name: name.into(),
            source,
        }
    }
}

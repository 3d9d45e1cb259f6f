//! A uniform that the header or the format declares.

use crate::effect::describe::model::{Feed, Image};

pub(super) struct Uniform {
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

impl Uniform {
    pub fn new(type_name: &str, name: &str, source: Supply) -> Self {
        Self {
            type_name: type_name.into(),
            name: name.into(),
            source,
        }
    }
}

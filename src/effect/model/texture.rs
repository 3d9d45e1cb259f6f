//! How the model refers to textures, which the runner owns.

use std::sync::atomic::{AtomicU64, Ordering};

/// The key of a texture in the runner's table. Each has one holder in the model.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct TextureId(u64);

impl TextureId {
    /// The input that `render` is given, for the length of that call.
    pub const INPUT: Self = Self(0);

    pub fn next() -> Self {
        static COUNT: AtomicU64 = AtomicU64::new(1);
        Self(COUNT.fetch_add(1, Ordering::Relaxed))
    }
}

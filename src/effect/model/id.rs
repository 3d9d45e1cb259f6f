//! The ids by which the parts of an effect refer to each other, however they are joined or renamed.

use std::sync::atomic::{AtomicU64, Ordering};

/// Gives a number above 0 that it has never given before.
fn unique() -> u64 {
    static COUNT: AtomicU64 = AtomicU64::new(1);
    COUNT.fetch_add(1, Ordering::Relaxed)
}

/// The key of a texture in the runner's table. Each has one holder in the model.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct TextureId(u64);

impl TextureId {
    /// The input that `render` is given, for the length of that call.
    pub const INPUT: Self = Self(0);

    pub fn next() -> Self {
        Self(unique())
    }
}

/// Tells one linked shader from every other. The runner files its programs and targets under it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct ShaderId(u64);

impl ShaderId {
    pub fn next() -> Self {
        Self(unique())
    }
}

/// Tells one node from every other. Each default is a new one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct NodeId(u64);

impl Default for NodeId {
    fn default() -> Self {
        Self(unique())
    }
}

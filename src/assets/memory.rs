//! Asking for memory in a way that can fail.

use crate::Result;
use crate::files::out_of_memory;

/// An empty vector with room for `capacity` items. A plain one would abort if there is none.
pub(super) fn reserve<T>(capacity: usize) -> Result<Vec<T>> {
    let mut items = Vec::new();
    items.try_reserve_exact(capacity).map_err(out_of_memory)?;
    // Some callers only test for room, and the optimiser would drop an allocation that is not used.
    Ok(std::hint::black_box(items))
}

/// A vector of `length` zeroes, which fails as [`reserve`] does.
pub(super) fn zeroed<T: Clone + Default>(length: usize) -> Result<Vec<T>> {
    let mut items = reserve(length)?;
    items.resize(length, T::default());
    Ok(items)
}

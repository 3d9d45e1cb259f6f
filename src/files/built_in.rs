//! Files that are built into the binary, which the work on one thread can read as if they were on disk.
//!
//! They appear under a folder that no disk has. So a scene or a dialect finds them by the code that
//! finds any file.

use std::borrow::Cow;
use std::cell::RefCell;
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use path_clean::clean;

pub(crate) const BUILT_IN: &str = "<built in>";

/// Each file's bytes, by its path from the top.
pub(crate) type Folder = BTreeMap<PathBuf, Cow<'static, [u8]>>;

thread_local! {
    static FOLDER: RefCell<Folder> = RefCell::default();
}

/// Does the work with these files under [`BUILT_IN`].
pub(crate) fn with_built_in<T>(folder: Folder, work: impl FnOnce() -> T) -> T {
    let outer = FOLDER.replace(folder);
    let result = work();
    FOLDER.set(outer);
    result
}

/// The path from the top, if it leads under [`BUILT_IN`].
pub(super) fn within(path: &Path) -> Option<PathBuf> {
    Some(clean(path).strip_prefix(BUILT_IN).ok()?.to_owned())
}

pub(super) fn has(path: &Path) -> bool {
    within(path).is_some_and(|name| FOLDER.with_borrow(|folder| folder.contains_key(&name)))
}

pub(super) fn bytes(name: &Path) -> Option<Cow<'static, [u8]>> {
    FOLDER.with_borrow(|folder| folder.get(name).cloned())
}

/// The names of the files in one of its folders, in order.
pub(super) fn names_in(name: &Path) -> Vec<PathBuf> {
    FOLDER.with_borrow(|folder| {
        let inside = folder.keys().filter(|path| path.parent() == Some(name));
        inside
            .filter_map(|path| path.file_name().map(PathBuf::from))
            .collect()
    })
}

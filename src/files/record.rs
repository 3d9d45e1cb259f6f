//! The record of which files a piece of work read or looked for, and how it found them.
//!
//! A load that fails returns nothing, yet it is that load's files which a watcher must follow. So
//! the record is kept beside the work, for its thread, and every reader of files adds to it.

use std::cell::RefCell;
use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use super::built_in;
use super::checkout::in_checkout;

/// The most entries of a folder that are looked at.
const MAX_ENTRIES: usize = 10_000;

thread_local! {
    static RECORD: RefCell<Option<Vec<Look>>> = const { RefCell::new(None) };
}

type Filter = fn(&Path) -> bool;

/// One path, as it was just before it was read or looked for.
#[derive(Clone, Debug)]
pub(crate) struct Look {
    pub path: PathBuf,
    pub was_read: bool,
    state: Option<State>,
    /// For a folder, the files in it that mattered.
    listing: Option<(Filter, Vec<PathBuf>)>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
struct State {
    modified: Option<SystemTime>,
    length: u64,
    /// The inode and the time of its last change, which also show a copy that kept its time.
    #[cfg(unix)]
    inode: (u64, i64, i64),
}

impl State {
    fn of(path: &Path) -> Option<Self> {
        #[cfg(unix)]
        use std::os::unix::fs::MetadataExt;

        let facts = path.metadata().ok()?;
        Some(Self {
            modified: facts.modified().ok(),
            length: facts.len(),
            #[cfg(unix)]
            inode: (facts.ino(), facts.ctime(), facts.ctime_nsec()),
        })
    }
}

impl Look {
    fn at(path: &Path, was_read: bool) -> Self {
        Self {
            path: path.to_owned(),
            was_read,
            state: State::of(path),
            listing: None,
        }
    }

    /// Looks again, and says whether the same work could now come out otherwise.
    pub fn has_changed(&mut self) -> bool {
        let now = State::of(&self.path);
        std::mem::replace(&mut self.state, now) != now
            && (self.listing.as_ref())
                .is_none_or(|(filter, files)| entries(&self.path, *filter) != *files)
    }
}

/// Does the work, and gives each path that it looked at once, in order. An outer record gets them too.
pub(crate) fn record<T>(work: impl FnOnce() -> T) -> (T, Vec<Look>) {
    let mut outer = RECORD.replace(Some(Vec::new()));
    let result = work();
    let (mut looks, mut places) = (Vec::<Look>::new(), HashMap::new());
    for look in RECORD.take().unwrap_or_default() {
        let place = *places.entry(look.path.clone()).or_insert(looks.len());
        match looks.get_mut(place) {
            Some(first) => first.was_read |= look.was_read,
            None => looks.push(look),
        }
    }
    if let Some(outer) = &mut outer {
        outer.extend_from_slice(&looks);
    }
    RECORD.set(outer);
    (result, looks)
}

fn note(look: impl FnOnce() -> Look) {
    RECORD.with_borrow_mut(|record| record.as_mut().map(|looks| looks.push(look())));
}

/// Notes a file that the work is built from.
pub(crate) fn note_read(path: &Path) {
    if built_in::within(path).is_none() {
        note(|| Look::at(path, true));
    }
}

/// Whether a plain file is there. Reading a pipe or a device might never end.
pub(crate) fn is_file(path: &Path) -> bool {
    if let Some(name) = built_in::within(path) {
        return built_in::has(path) || in_checkout(&name).is_some();
    }
    note(|| Look::at(path, false));
    path.is_file()
}

/// The names in a folder that pass the filter, in order.
pub(crate) fn list(folder: &Path, filter: Filter) -> Vec<PathBuf> {
    if let Some(name) = built_in::within(folder) {
        return built_in::names_in(&name)
            .into_iter()
            .filter(|name| filter(name))
            .collect();
    }
    let look = Look::at(&Path::new(".").join(folder), false);
    let names = entries(&look.path, filter);
    note(|| Look {
        listing: Some((filter, names.clone())),
        ..look
    });
    names
}

fn entries(folder: &Path, filter: Filter) -> Vec<PathBuf> {
    let entries = folder.read_dir().into_iter().flatten().flatten();
    let names = entries.map(|entry| PathBuf::from(entry.file_name()));
    let mut names: Vec<_> = names
        .take(MAX_ENTRIES)
        .filter(|name| filter(name))
        .collect();
    names.sort();
    names
}

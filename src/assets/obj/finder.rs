//! Finds the files that OBJ and MTL files name.

use std::collections::HashMap;
use std::ffi::OsString;
use std::path::{Path, PathBuf};

use crate::Result;
use crate::files::{Allowed, UNREADABLE};

/// A folder's names, by their lower-case forms.
type Listing = HashMap<OsString, OsString>;

/// Lists each folder once, however many names are looked for in it.
#[derive(Default)]
pub(super) struct Finder {
    listings: HashMap<PathBuf, Listing>,
}

impl Finder {
    /// The file that `name` means, which may be a path on its author's machine. Where that leads
    /// nowhere, or to what is not allowed, a file of the same name beside the naming file is taken, in
    /// any letter case. The path of a file that is missing is given all the same.
    pub fn locate(&mut self, allowed: Allowed, name: &str) -> Result<PathBuf> {
        let folder = allowed.folder().unwrap_or(Path::new(""));
        let name = name
            .trim_matches('"')
            .replace("\\ ", " ")
            .replace('\\', "/");
        let file_name = name.rsplit('/').next().unwrap_or_default();
        // Looking for `//server/share` would call that server.
        let given = folder.join(if name.starts_with("//") {
            file_name
        } else {
            &name
        });
        let mut refusal = None;
        let mut is_there = |path: &PathBuf| match allowed.find(path) {
            Ok(found) => found.is_some(),
            Err(error) => {
                refusal.get_or_insert(error);
                false
            }
        };
        if is_there(&given) {
            return Ok(given);
        }
        let folders = given.parent().into_iter().chain([folder]);
        let mut alike = folders.filter_map(|folder| self.find_in(folder, file_name));
        let found = alike.find(is_there);
        drop(alike);
        if let Some(found) = found {
            return Ok(found);
        }
        // Whoever opens the path must not be handed a device or a pipe.
        if name.contains(UNREADABLE) || (given.exists() && !given.is_dir()) {
            allowed.require(&given)?;
        }
        refusal.map_or(Ok(given), Err)
    }

    fn find_in(&mut self, folder: &Path, file_name: &str) -> Option<PathBuf> {
        let real = Path::new(".").join(folder).canonicalize().ok()?;
        let listing = self.listings.entry(real).or_insert_with_key(|real| {
            let entries = real.read_dir().into_iter().flatten().flatten();
            let names = entries.map(|entry| entry.file_name());
            names
                .map(|name| (name.to_ascii_lowercase(), name))
                .collect()
        });
        let found = listing.get(&OsString::from(file_name.to_ascii_lowercase()))?;
        Some(folder.join(found))
    }
}

//! Finds the files that OBJ and MTL files name.

use std::collections::HashMap;
use std::ffi::OsString;
use std::path::{Path, PathBuf};

/// A folder's names, by their lower-case forms.
type Listing = HashMap<OsString, OsString>;

/// Lists each folder once, however many names are looked for in it.
#[derive(Default)]
pub(super) struct Finder {
    listings: HashMap<PathBuf, Listing>,
}

impl Finder {
    /// The file that `name` means, which may be a path on its author's machine. Where that leads
    /// nowhere, a file of the same name in `folder` is taken, in any letter case.
    pub fn locate(&mut self, folder: &Path, name: &str) -> PathBuf {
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
        if given.is_file() {
            return given;
        }
        let found = (given.parent().into_iter().chain([folder]))
            .find_map(|folder| self.find_in(folder, file_name));
        found.unwrap_or(given)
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
        Some(folder.join(found)).filter(|path| path.is_file())
    }
}

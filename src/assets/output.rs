//! Writing a file whole or not at all.

use std::collections::BTreeSet;
use std::fs::{self, File, OpenOptions};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

use crate::error::bail;
use crate::files::io_error;
use crate::{Error, ErrorKind, Result};

/// The drafts that exist now, or `None` after [`OutputFile::abandon_all`].
static DRAFTS: Mutex<Option<BTreeSet<PathBuf>>> = Mutex::new(Some(BTreeSet::new()));

fn drafts() -> MutexGuard<'static, Option<BTreeSet<PathBuf>>> {
    DRAFTS.lock().unwrap_or_else(PoisonError::into_inner)
}

/// A file that appears whole or not at all.
///
/// Writing goes to a hidden draft in the same folder, and [`commit`](Self::commit) renames that
/// into place. Dropped without a commit, it removes the draft and leaves any older file as it was.
/// A replaced file keeps its permissions, and until then only its owner can read the draft. A
/// symbolic link is written through.
///
/// ```
/// use glowline::assets::OutputFile;
///
/// # let folder = tempfile::tempdir().unwrap();
/// # let path = folder.path().join("notes.txt");
/// let file = OutputFile::create(&path)?;
/// file.write(|out| out.write_all(b"done"))?;
/// assert!(!path.exists());
/// file.commit()?;
/// assert!(path.exists());
/// # Ok::<(), glowline::Error>(())
/// ```
#[derive(Debug)]
pub struct OutputFile {
    /// The path as the caller gave it.
    path: PathBuf,
    /// The path with links followed. It is `None` for a pipe or a device, which is copied to, not replaced.
    destination: Option<PathBuf>,
    draft: PathBuf,
}

impl OutputFile {
    /// Starts an empty draft for `path`.
    ///
    /// # Errors
    ///
    /// [`Io`](ErrorKind::Io) if the file could not be written: its folder is missing, it is a folder or read-only,
    /// or [`abandon_all`](Self::abandon_all) has been called.
    pub fn create(path: impl AsRef<Path>) -> Result<Self> {
        let path = path.as_ref();
        let failed = |error| io_error("write", path, error);
        let old = fs::metadata(path).ok();
        let names_folder = path.to_string_lossy().ends_with(std::path::is_separator);
        let destination = match &old {
            _ if names_folder || path.file_name().is_none() => {
                bail!(
                    Io,
                    "cannot write \"{}\": that is not a file's name",
                    path.display()
                )
            }
            Some(old) if old.is_dir() => return Err(failed(io::ErrorKind::IsADirectory.into())),
            Some(old) if !old.is_file() => None,
            _ => Some(follow_links(path).map_err(failed)?),
        };
        let old = old.filter(fs::Metadata::is_file);
        if old.is_some() {
            // Renaming would replace even a read-only file.
            OpenOptions::new().write(true).open(path).map_err(failed)?;
        }
        let folder = match destination.as_deref().and_then(Path::parent) {
            Some(folder) => folder.to_owned(),
            None => std::env::temp_dir(),
        };
        if !folder.is_dir() {
            let folder = path
                .parent()
                .filter(|given| !given.is_dir())
                .unwrap_or(&folder);
            let (path, folder) = (path.display(), folder.display());
            bail!(
                Io,
                "cannot write {path}: the folder {folder} does not exist. Create it first"
            );
        }

        let mut drafts = drafts();
        let drafts = drafts.as_mut().ok_or_else(|| abandoned(path))?;
        let draft =
            new_draft(&folder, path, old.is_some() || destination.is_none()).map_err(failed)?;
        drafts.insert(draft.clone());
        Ok(Self {
            path: path.to_owned(),
            destination,
            draft,
        })
    }

    /// Where the file will be.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// The draft's absolute path, for another program to write to. It has the file's extension.
    pub fn draft_path(&self) -> &Path {
        &self.draft
    }

    /// Replaces the draft's contents with what `contents` writes.
    ///
    /// # Errors
    ///
    /// [`Io`](ErrorKind::Io) if `contents` fails, or the draft cannot be written.
    pub fn write(&self, contents: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<()> {
        let written = OpenOptions::new()
            .write(true)
            .truncate(true)
            .open(&self.draft);
        let written = written.map(BufWriter::new).and_then(|mut out| {
            contents(&mut out)?;
            out.flush()
        });
        written.map_err(|error| io_error("write", &self.path, error))
    }

    /// Puts the file in place.
    ///
    /// # Errors
    ///
    /// As for [`commit_all`](Self::commit_all).
    pub fn commit(self) -> Result<()> {
        Self::commit_all(vec![self])
    }

    /// Puts several files in place. [`abandon_all`](Self::abandon_all) cannot come between two of them.
    ///
    /// # Errors
    ///
    /// [`Io`](ErrorKind::Io) if a draft cannot be synced, copied or renamed, or has been abandoned. If a rename
    /// fails, the files before it stay in place.
    pub fn commit_all(files: Vec<Self>) -> Result<()> {
        // What may be slow or may fail comes before the first rename.
        for file in &files {
            file.prepare()
                .map_err(|error| io_error("write", &file.path, error))?;
        }
        let drafts = drafts();
        for file in &files {
            drafts.as_ref().ok_or_else(|| abandoned(&file.path))?;
            if let Some(destination) = &file.destination {
                let renamed = fs::rename(&file.draft, destination);
                renamed.map_err(|error| io_error("write", &file.path, error))?;
            }
        }
        Ok(())
    }

    /// Removes every draft of this process, and makes all later outputs fail.
    ///
    /// Call it from a Ctrl-C handler's thread just before exiting, when no destructor will run.
    pub fn abandon_all() {
        for draft in drafts().take().unwrap_or_default() {
            let _ = fs::remove_file(draft);
        }
    }

    fn prepare(&self) -> io::Result<()> {
        match self.destination.as_ref().map(fs::metadata) {
            None => {
                let mut device = OpenOptions::new().write(true).open(&self.path)?;
                io::copy(&mut File::open(&self.draft)?, &mut device).map(drop)
            }
            // The old file goes only once the new one is surely on the disk.
            Some(Ok(old)) => {
                OpenOptions::new()
                    .write(true)
                    .open(&self.draft)?
                    .sync_all()?;
                // Some file systems have no permissions to keep.
                let _ = fs::set_permissions(&self.draft, keep_owner(&self.draft, &old));
                Ok(())
            }
            Some(Err(_)) => Ok(()),
        }
    }
}

impl Drop for OutputFile {
    fn drop(&mut self) {
        if let Some(drafts) = &mut *drafts() {
            drafts.remove(&self.draft);
        }
        let _ = fs::remove_file(&self.draft);
    }
}

fn abandoned(path: &Path) -> Error {
    let message = format!("{} was not written: interrupted", path.display());
    Error::new(ErrorKind::Io, message)
}

/// The absolute path that `path` leads to, whether or not a file is there yet.
fn follow_links(path: &Path) -> io::Result<PathBuf> {
    let mut path = std::path::absolute(path)?;
    for _ in 0..40 {
        match fs::read_link(&path) {
            Ok(target) => path = path.with_file_name("").join(target),
            Err(_) => return Ok(path),
        }
    }
    Err(io::Error::other("its symbolic links go round in a circle"))
}

/// Gives the draft the owner and the group of the old file, and returns the permissions for it. If the
/// group cannot be kept, another group must not gain its rights.
#[cfg(unix)]
fn keep_owner(draft: &Path, old: &fs::Metadata) -> fs::Permissions {
    use std::os::unix::fs::{MetadataExt, PermissionsExt, chown};

    // Only root can give a file away.
    let _ = chown(draft, Some(old.uid()), None);
    match chown(draft, None, Some(old.gid())) {
        Ok(()) => old.permissions(),
        Err(_) => fs::Permissions::from_mode(old.mode() & (!0o070 | (old.mode() << 3))),
    }
}

#[cfg(not(unix))]
fn keep_owner(_: &Path, old: &fs::Metadata) -> fs::Permissions {
    old.permissions()
}

/// A draft that is not private is made as any new file is, since it will keep those permissions.
fn new_draft(folder: &Path, path: &Path, is_private: bool) -> io::Result<PathBuf> {
    let extension = path.extension().unwrap_or("tmp".as_ref()).to_string_lossy();
    let (suffix, mut builder) = (format!(".{extension}"), tempfile::Builder::new());
    builder.prefix(".glowline-").suffix(&suffix);
    let draft = match is_private {
        true => builder.tempfile_in(folder)?,
        false => builder.make_in(folder, |draft| File::create_new(draft))?,
    };
    Ok(draft.into_temp_path().keep()?)
}

//! Reading a file within a limit, and saying why one failed.

use std::fs::File;
use std::io;
use std::path::Path;

use super::{decode, note_read};
use crate::{Error, ErrorKind, Result};

/// The error for a file that could not be read or written. `action` follows "cannot".
pub(crate) fn io_error(action: &str, path: &Path, error: io::Error) -> Error {
    let cause = match error.kind() {
        io::ErrorKind::NotFound => "there is no such file".into(),
        io::ErrorKind::IsADirectory => "it is a folder".into(),
        io::ErrorKind::StorageFull | io::ErrorKind::QuotaExceeded => "the disk is full".into(),
        _ => error.to_string(),
    };
    let message = format!("cannot {action} {}: {cause}", path.display());
    Error::new(ErrorKind::Io, message).caused_by(error)
}

/// Reads the rest of a file onto `bytes`, refusing a file of over `limit_mib`.
pub(crate) fn read_rest(
    file: &File,
    path: &Path,
    limit_mib: u64,
    bytes: &mut Vec<u8>,
) -> Result<()> {
    let failed = |error| io_error("read", path, error);
    let limit = limit_mib << 20;
    // A pipe or a device gives no length, and is cut off by `take`.
    let length = file.metadata().map_err(failed)?.len();
    if length <= limit {
        bytes
            .try_reserve_exact(length as usize)
            .map_err(out_of_memory)?;
        io::Read::read_to_end(&mut io::Read::take(file, limit + 1), bytes).map_err(failed)?;
    }
    if length.max(bytes.len() as u64) > limit {
        crate::error::bail!(
            Limit,
            "{} is over the limit of {limit_mib} MiB",
            path.display()
        );
    }
    Ok(())
}

/// Opens a file for reading, and notes it in the record.
pub(crate) fn open(path: &Path) -> Result<File> {
    note_read(path);
    File::open(path).map_err(|error| io_error("read", path, error))
}

/// Reads a file of at most `limit_mib`.
pub(crate) fn read(path: &Path, limit_mib: u64) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    read_rest(&open(path)?, path, limit_mib, &mut bytes)?;
    Ok(bytes)
}

/// Reads and [`decode`]s a text file of at most `limit_mib`.
pub(crate) fn read_text(path: &Path, limit_mib: u64) -> Result<String> {
    Ok(decode(&path.to_string_lossy(), &read(path, limit_mib)?)?.0)
}

pub(crate) fn out_of_memory(_: std::collections::TryReserveError) -> Error {
    Error::new(ErrorKind::OutOfMemory, "out of memory: try a smaller size")
}

/// Puts what was being done in front of an error's message.
pub(crate) fn while_doing(action: &str, path: &Path, error: &Error) -> Error {
    let message = format!("cannot {action} {}: {}", path.display(), error.message());
    error.reworded(message)
}

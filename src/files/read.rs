//! Reading a file within a limit, and saying why one failed.

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use super::checkout::in_checkout;
use super::{built_in, decode, note_read};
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

/// An open file, on disk or built in.
pub(crate) struct Opened {
    pub reader: Box<dyn Read>,
    /// Its length in bytes, which is 0 for a pipe or a device.
    length: u64,
}

/// Reads the rest of a file onto `bytes`, refusing a file of over `limit_mib`.
pub(crate) fn read_rest(
    file: Opened,
    path: &Path,
    limit_mib: u64,
    bytes: &mut Vec<u8>,
) -> Result<()> {
    let failed = |error| io_error("read", path, error);
    let limit = limit_mib << 20;
    let Opened { reader, length } = file;
    if length <= limit {
        bytes
            .try_reserve_exact(length as usize)
            .map_err(out_of_memory)?;
        reader.take(limit + 1).read_to_end(bytes).map_err(failed)?;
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
pub(crate) fn open(path: &Path) -> Result<Opened> {
    let failed = |error| io_error("read", path, error);
    if let Some(name) = built_in::within(path) {
        if let Some(edited) = in_checkout(&name) {
            return open(&edited);
        }
        let bytes = built_in::bytes(&name).ok_or_else(|| failed(io::ErrorKind::NotFound.into()))?;
        let length = bytes.len() as u64;
        return Ok(Opened {
            reader: Box::new(io::Cursor::new(bytes)),
            length,
        });
    }
    note_read(path);
    let file = File::open(path).map_err(failed)?;
    let length = file.metadata().map_err(failed)?.len();
    Ok(Opened {
        reader: Box::new(file),
        length,
    })
}

/// The one path of a file that is there, with links resolved.
pub(crate) fn real(path: &Path) -> Option<PathBuf> {
    match built_in::within(path) {
        Some(_) => Some(path_clean::clean(path)),
        None => path.canonicalize().ok(),
    }
}

/// Reads a file of at most `limit_mib`.
pub(crate) fn read(path: &Path, limit_mib: u64) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    read_rest(open(path)?, path, limit_mib, &mut bytes)?;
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

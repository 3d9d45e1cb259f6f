//! Why a picture is not read: it is too large, of a rare kind, or damaged.

use std::fmt::Display;

use image::{ImageError, ImageFormat};

use crate::{Error, ErrorKind};

/// The largest picture file. It is also the most that a decoder may take for one piece of a file.
pub(crate) const LARGEST_FILE_MIB: u64 = 640;

pub(super) fn too_large(format: &str) -> Error {
    let message = format!("the {format} picture is over the size limit. Make it smaller");
    Error::new(ErrorKind::Limit, message)
}

/// The error for a valid file of a rare kind. It is `Parse`, as `Unsupported` means that it is no picture.
pub(super) fn rare(format: &str, what: impl Display) -> Error {
    let message = format!("this kind of {format} cannot be read ({what}). Convert it to PNG");
    Error::new(ErrorKind::Parse, message)
}

pub(crate) fn damaged(format: &str, cause: impl Display) -> Error {
    let cause = cause.to_string();
    let message = format!("the {format} data is damaged or cut off ({})", cause.trim());
    Error::new(ErrorKind::Parse, message)
}

pub(super) fn of_image(format: ImageFormat, error: ImageError) -> Error {
    let name = format.extensions_str()[0].to_uppercase();
    let refusal = match &error {
        ImageError::Limits(_) => too_large(&name),
        ImageError::Unsupported(cause) => rare(&name, cause),
        other => damaged(&name, other),
    };
    refusal.caused_by(error)
}

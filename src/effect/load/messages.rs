//! The ways in which loading words its warnings and errors.

use crate::Error;
use crate::source::{Diagnostic, Location, Severity};

pub(super) fn warning(message: impl Into<String>) -> Diagnostic {
    Diagnostic::new(Severity::Warning, message)
}

/// Shows an error at the place that led to it, under a new summary. Its own diagnostics follow.
pub(super) fn error_at(place: Location, summary: String, error: &Error) -> Error {
    let here = Diagnostic::error(error.message()).at(place);
    Error::new(error.kind(), summary).with_diagnostics([&[here], error.diagnostics()].concat())
}

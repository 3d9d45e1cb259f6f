//! The warnings that loading gives.

use crate::source::{Diagnostic, Severity};

pub(super) fn warning(message: impl Into<String>) -> Diagnostic {
    Diagnostic::new(Severity::Warning, message)
}

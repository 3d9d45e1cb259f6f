//! Tells the dialects apart.

use super::model::{Definition, Request};
use super::plain;
use crate::Result;

/// Lowers a shader of any dialect to the effect model.
pub(crate) fn lower(request: &Request) -> Result<Definition> {
    plain::lower(request)
}

//! What the user is told: drivers' logs read, placed in the user's files, explained and printed.

pub(super) mod blamed_token;
pub(super) mod diagnostic;
pub(super) mod driver_log;
pub(super) mod explain;
mod hints;
pub(super) mod nearest;
pub(super) mod pasted;
mod pieces;
mod site;
mod undeclared;
mod vocabulary;

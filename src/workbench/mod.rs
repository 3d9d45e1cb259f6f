//! What the program and the examples share: the panel, the unasked checks, and reloading.
//!
//! It is public only so that they can reach it. It is no part of the API, and changes with any release.

mod checks;
mod controls;
mod input;
mod painter;
mod panel;
mod reload;

pub use crate::effect::ends::Destination;
pub use crate::files::read_checkout;
pub use checks::{Checks, Report, brief, check_draws, is_opaque, probe_draws};
pub use controls::{Change, knob};
pub use panel::{Clock, Panel, Turn};
pub use reload::{EditedPrograms, Files};

//! glowline inside another application's context. The host here makes raw GL calls, and nothing that
//! judges the result goes through glowline.

#[path = "../support/mod.rs"]
mod support;

#[macro_use]
mod raw;

mod borrowing;
mod formats;
#[cfg(feature = "effect")]
mod frames;
mod hostile;
mod scope;
mod snapshot;
mod state_tables;
mod viewports;
mod workout;

//! The typed objects, each checked by reading back pixels or values.

#[path = "../support/mod.rs"]
mod support;

mod flow;
mod kit;

//! Safe calls that must not reach past memory. They run in a release build too.

#[path = "../support/mod.rs"]
mod support;

mod draws;
#[cfg(all(unix, not(target_os = "macos")))]
mod other_context;
mod overflow;
mod transfers;

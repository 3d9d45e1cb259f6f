//! The GPU that `--device` names, which every command but `view` draws on.

use std::sync::OnceLock;

use glowline::{Context, Result};

pub static NAMED: OnceLock<String> = OnceLock::new();

pub fn context() -> Result<Context> {
    match NAMED.get() {
        Some(device) => Context::headless_on(device),
        None => Context::headless(),
    }
}

//! A context for each side of a comparison, all on the same driver.

use std::collections::HashMap;
use std::ffi::{CStr, c_void};

use glowline::{Context, Format, Framebuffer};

use crate::Result;

pub struct Driver {
    pub context: Context,
    addresses: HashMap<String, *const c_void>,
}

/// Takes any arguments, as the caller cleans up in the 64-bit calling conventions.
extern "system" fn nothing() {}

impl Driver {
    /// With `hollow`, the functions that draw and that set uniforms do nothing.
    pub fn new(hollow: bool) -> Result<Driver> {
        let mut addresses = HashMap::new();
        let mut intercept = |name: &CStr, mut address: *const c_void| {
            let name = name.to_string_lossy().into_owned();
            let emptied = [
                "glDrawArrays",
                "glDrawElements",
                "glUniform4f",
                "glUniformMatrix4f",
            ];
            if hollow && emptied.iter().any(|start| name.starts_with(start)) {
                address = nothing as *const c_void;
            }
            addresses.insert(name, address);
            address
        };
        // SAFETY: the functions that are replaced return nothing and write nothing.
        let context = unsafe { Context::headless_intercepted(&mut intercept) }?;
        Ok(Driver { context, addresses })
    }

    pub fn address(&self, name: &str) -> *const c_void {
        self.addresses
            .get(name)
            .copied()
            .unwrap_or(std::ptr::null())
    }

    pub fn make_current(&self) -> Result {
        Ok(self.context.flush()?)
    }
}

/// Whether the device does nothing, as under `.ci/on radeonsi`: not even a clear reaches its memory.
pub fn draws_nothing() -> Result<bool> {
    // A thread of its own leaves the caller's context current.
    let is_unchanged = std::thread::spawn(|| -> glowline::Result<bool> {
        let target = Framebuffer::new(&Context::headless()?, [1, 1], Format::Rgba8)?;
        target.clear([1.0; 4])?;
        Ok(target.read::<u8>()? != [255; 4])
    });
    Ok(is_unchanged.join().map_err(|_| "the driver failed")??)
}

//! Sync objects.

use std::time::{Duration, Instant};

use glow::HasContext;

use super::Context;
use super::context::no_memory;
use super::object::Garbage;
use crate::Result;
use crate::error::bail;

/// A mark after the commands so far, which tells when the GPU has done them.
#[doc(alias = "glDeleteSync")]
#[derive(Debug)]
pub struct Fence {
    context: Context,
    sync: glow::NativeFence,
}

impl Fence {
    /// Sets a mark after all the commands so far.
    ///
    /// # Errors
    ///
    /// Only the errors of [any GL call](crate::ErrorKind).
    #[doc(alias = "glFenceSync")]
    pub fn new(context: &Context) -> Result<Fence> {
        let gl = context.enter()?;
        // SAFETY: the context is current.
        let sync = unsafe { gl.fence_sync(glow::SYNC_GPU_COMMANDS_COMPLETE, 0) };
        let Some(sync) = sync.ok().filter(|sync| !sync.0.is_null()) else {
            gl.check_reset()?;
            return Err(no_memory("a fence"));
        };
        Ok(Fence {
            context: context.clone(),
            sync,
        })
    }

    /// The `GLsync`, for raw calls such as `glWaitSync`. It stays glowline's to delete.
    pub fn gl_name(&self) -> *mut std::ffi::c_void {
        self.sync.0.cast()
    }

    /// Waits for the GPU to reach the mark, and says whether it did in time. With
    /// `Duration::ZERO` it only looks.
    ///
    /// # Errors
    ///
    /// [`Driver`](crate::ErrorKind::Driver) if the driver cannot wait for it.
    #[doc(alias = "glClientWaitSync")]
    pub fn wait(&self, timeout: Duration) -> Result<bool> {
        let (gl, start) = (self.context.enter()?, Instant::now());
        loop {
            // glow takes the nanoseconds as an `i32`.
            let left = timeout.saturating_sub(start.elapsed());
            let slice = left.min(Duration::from_secs(1)).as_nanos() as i32;
            // SAFETY: the fence is this context's.
            match unsafe { gl.client_wait_sync(self.sync, glow::SYNC_FLUSH_COMMANDS_BIT, slice) } {
                glow::TIMEOUT_EXPIRED if left.is_zero() => return Ok(false),
                glow::TIMEOUT_EXPIRED => gl.check_reset()?,
                glow::WAIT_FAILED => {
                    gl.check_reset()?;
                    bail!(Driver, "the driver could not wait for the fence");
                }
                _ => return Ok(true),
            }
        }
    }
}

impl Drop for Fence {
    fn drop(&mut self) {
        self.context.discard(Garbage::Fence(self.sync));
    }
}

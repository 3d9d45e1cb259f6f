//! What the driver reports: errors, debug messages, resets.

use std::cell::RefCell;
use std::ffi::{CStr, c_char, c_void};
use std::panic::{AssertUnwindSafe, catch_unwind};

use glow::HasContext;

use super::{CURRENT, Context, Feature, Gl, SCOPED};
use crate::error::bail;
use crate::{Error, ErrorKind, Result};

thread_local! {
    /// Serious messages that `Context::check` has yet to report, with the number of their context.
    /// Debug output is synchronous, so it arrives on the context's own thread.
    static FAULTS: RefCell<Vec<(usize, String)>> = const { RefCell::new(Vec::new()) };
    /// Messages that wait for `log_messages`.
    static UNLOGGED: RefCell<Vec<(log::Level, String)>> = const { RefCell::new(Vec::new()) };
}

/// Keeps a message for `Context::check`. That may never be called, so only the last few are kept.
fn record(context: usize, message: String) {
    let _ = FAULTS.try_with(|faults| {
        let mut faults = faults.borrow_mut();
        if faults.len() == 32 {
            faults.remove(0);
        }
        faults.push((context, message));
    });
}

/// Removes the context's messages that are `wanted`, and returns them.
fn take(context: usize, wanted: impl Fn(&str) -> bool) -> Vec<String> {
    let taken = FAULTS.try_with(|faults| {
        let own = |fault: &mut (usize, String)| fault.0 == context && wanted(&fault.1);
        faults
            .borrow_mut()
            .extract_if(.., own)
            .map(|fault| fault.1)
            .collect()
    });
    taken.unwrap_or_default()
}

pub(super) fn lost() -> Error {
    Error::new(
        ErrorKind::ContextLost,
        "the driver reset the OpenGL context; make a new one, and its objects again",
    )
}

impl Context {
    /// Reports what the driver has objected to since the last call: GL errors, debug messages of
    /// high severity, a reset.
    ///
    /// glowline checks each call before it makes it, so this is for tests and for debugging. On an
    /// adopted context it also takes the host's pending error, which nothing else here does.
    ///
    /// # Errors
    ///
    /// [`Driver`](crate::ErrorKind::Driver) with the errors and messages,
    /// [`OutOfMemory`](crate::ErrorKind::OutOfMemory) if an earlier call ran out, or
    /// [`ContextLost`](crate::ErrorKind::ContextLost) after a reset.
    #[doc(alias = "glGetError", alias = "glGetGraphicsResetStatus")]
    pub fn check(&self) -> Result<()> {
        let gl = self.enter()?;
        gl.check_reset()?;
        let out_of_memory = gl.drain_errors();
        let faults = take(self.0.id, |_| true);
        if out_of_memory {
            return Err(no_memory("an earlier call"));
        }
        if !faults.is_empty() {
            bail!(Driver, "the driver reported: {}", faults.join("; "));
        }
        Ok(())
    }

    /// Sends the driver's debug messages to the `log` crate, under the target `glowline::gl`, each
    /// by the start of the next call. It starts on in debug builds.
    ///
    /// # Errors
    ///
    /// [`Unsupported`](crate::ErrorKind::Unsupported) for an adopted context, or with neither OpenGL 4.3 nor
    /// `KHR_debug`.
    #[doc(alias = "glDebugMessageCallback")]
    pub fn set_debug_output(&self, on: bool) -> Result<()> {
        self.need(Feature::Debug)?;
        if self.is_adopted() {
            bail!(
                Unsupported,
                "an adopted context's debug callback is the host's; install one there"
            );
        }
        let gl = self.enter()?;
        let id = std::ptr::without_provenance(self.0.id);
        // SAFETY: the callback has the right signature, and its parameter is only a number.
        unsafe {
            (gl.0.extra.DebugMessageCallback)(on.then_some(forward), id);
            for capability in [glow::DEBUG_OUTPUT, glow::DEBUG_OUTPUT_SYNCHRONOUS] {
                match on {
                    true => gl.enable(capability),
                    false => gl.disable(capability),
                }
            }
        }
        Ok(())
    }
}

/// # Safety
///
/// `message` is a C string.
unsafe extern "system" fn forward(
    source: u32,
    _kind: u32,
    _id: u32,
    severity: u32,
    _length: i32,
    message: *const c_char,
    context: *const c_void,
) {
    // SAFETY: the driver passes a terminated string.
    let message = unsafe { CStr::from_ptr(message) }.to_string_lossy();
    let level = match severity {
        // The compiler's messages reach the user as diagnostics.
        _ if source == glow::DEBUG_SOURCE_SHADER_COMPILER => log::Level::Debug,
        glow::DEBUG_SEVERITY_HIGH => log::Level::Error,
        glow::DEBUG_SEVERITY_MEDIUM => log::Level::Warn,
        glow::DEBUG_SEVERITY_LOW => log::Level::Info,
        _ => log::Level::Debug,
    };
    if level == log::Level::Error {
        record(context.addr(), message.to_string());
    }
    if level <= log::max_level() {
        let _ = UNLOGGED.try_with(|unlogged| {
            let mut unlogged = unlogged.borrow_mut();
            if unlogged.len() < 1024 {
                unlogged.push((level, message.into_owned()));
            }
        });
        // The next call then takes the slow way into its context, which logs them.
        CURRENT.set(0);
    }
}

/// A logger is the user's code, and may make another context current, which is undefined inside the
/// driver's callback. So it runs here, before a context is entered anew.
pub(super) fn log_messages() {
    for (level, message) in UNLOGGED.try_with(RefCell::take).unwrap_or_default() {
        // One of our calls may be half done, so the logger can neither make another nor unwind.
        CURRENT.set(0);
        let scoped = SCOPED.replace(usize::MAX);
        let _ = catch_unwind(AssertUnwindSafe(|| {
            log::log!(target: "glowline::gl", level, "{message}");
        }));
        SCOPED.set(scoped);
    }
}

pub(crate) fn no_memory(what: &str) -> Error {
    Error::new(
        ErrorKind::OutOfMemory,
        format!("there is not enough memory for {what}; use a smaller size, or drop other objects"),
    )
}

impl Gl<'_> {
    pub(crate) fn check_reset(self) -> Result<()> {
        // SAFETY: the context is current.
        if unsafe { (self.0.extra.GetGraphicsResetStatus)() } != glow::NO_ERROR {
            self.0.lost.set(true);
            CURRENT.set(0);
            return Err(lost());
        }
        Ok(())
    }

    /// Checks a request for storage. `present` says whether the object reports the size
    /// asked for, which is all that we can go by on an adopted context: its errors are the host's.
    pub(crate) fn check_allocation(self, present: bool, what: &str) -> Result<()> {
        self.check_reset()?;
        let out_of_memory = self.0.backend.is_some() && self.drain_errors();
        if out_of_memory || !present {
            take(self.0.id, |fault| fault.contains("OUT_OF_MEMORY"));
            return Err(no_memory(what));
        }
        Ok(())
    }

    /// Whether the driver ran out of memory. Other errors are kept for `check`.
    fn drain_errors(self) -> bool {
        let mut out_of_memory = false;
        // There is one flag per kind of error; the bound is for drivers that never clear theirs.
        for _ in 0..8 {
            // SAFETY: the context is current.
            match unsafe { self.get_error() } {
                glow::NO_ERROR => break,
                glow::OUT_OF_MEMORY => out_of_memory = true,
                code => record(self.0.id, format!("GL error {code:#06x}")),
            }
        }
        out_of_memory
    }
}

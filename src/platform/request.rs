//! What glowline asks of glutin, on every system.

use glutin::context::{ContextApi, ContextAttributesBuilder, GlProfile, Robustness, Version};
use glutin::display::GlDisplay;
use glutin::error::ErrorKind as Cause;
use raw_window_handle::RawWindowHandle;

use crate::{Error, ErrorKind};

/// Creates the newest core context from 4.6 down to 4.1, a robust one if the driver has that.
///
/// # Safety
///
/// `window`, if any, is alive.
pub(super) unsafe fn newest_context<D: GlDisplay>(
    display: &D,
    config: &D::Config,
    window: Option<RawWindowHandle>,
) -> Result<D::NotCurrentContext, String> {
    let mut refusal = String::new();
    for minor in (1..=6).rev() {
        for robustness in [Robustness::RobustLoseContextOnReset, Robustness::NotRobust] {
            let attributes = ContextAttributesBuilder::new()
                .with_context_api(ContextApi::OpenGl(Some(Version::new(4, minor))))
                .with_profile(GlProfile::Core)
                .with_robustness(robustness)
                .with_debug(cfg!(debug_assertions))
                .build(window);
            // SAFETY: the caller keeps the window alive.
            match unsafe { display.create_context(config, &attributes) } {
                Ok(context) => return Ok(context),
                Err(error) => refusal = error.to_string(),
            }
        }
    }
    Err(format!(
        "the driver has no core profile of 4.1 or newer ({refusal})"
    ))
}

/// The error for a call on a context that already exists. `action` follows "cannot".
pub(super) fn failure(action: &str, error: glutin::error::Error) -> Error {
    let kind = match error.error_kind() {
        Cause::ContextLost => ErrorKind::ContextLost,
        Cause::OutOfMemory => ErrorKind::OutOfMemory,
        _ => ErrorKind::Platform,
    };
    Error::new(kind, format!("cannot {action}: {error}"))
}

//! The driver's connection to a window system, and the choice of a pixel format.

use std::sync::{Mutex, MutexGuard, PoisonError};

use glutin::config::{Api, ColorBufferType, Config, ConfigTemplateBuilder};
use glutin::display::{AsRawDisplay, Display, DisplayApiPreference, RawDisplay};
use glutin::prelude::*;
use raw_window_handle::{RawDisplayHandle, RawWindowHandle};

use super::no_context;
use crate::Result;
use crate::error::bail;

/// An entry for each [`Connection`] that is open.
static OPEN: Mutex<Vec<usize>> = Mutex::new(Vec::new());

/// EGL keeps one display for each address of a native one, until it is told to end it. Were it left,
/// a later connection at the same address would be given the remains. So the last user ends it.
pub(super) struct Connection(Display);

impl Connection {
    /// # Safety
    ///
    /// `system`, and a window in `api`, outlive the connection.
    pub(super) unsafe fn open(system: RawDisplayHandle, api: DisplayApiPreference) -> Result<Self> {
        let mut open = open_connections();
        // SAFETY: passed on to the caller.
        let connection = Self(unsafe { Display::new(system, api) }.map_err(no_context)?);
        open.push(connection.key());
        Ok(connection)
    }

    pub(super) fn display(&self) -> &Display {
        &self.0
    }

    fn key(&self) -> usize {
        match self.0.raw_display() {
            #[cfg(not(target_os = "macos"))]
            RawDisplay::Egl(display) => display.addr(),
            #[cfg(target_os = "macos")]
            RawDisplay::Cgl => 0,
            #[cfg(not(target_os = "macos"))]
            _ => 0,
        }
    }

    /// Eight bits a channel with depth and stencil, the fewest samples that are enough, and if
    /// possible no alpha, through which a compositor would show the desktop.
    ///
    /// # Safety
    ///
    /// `window`, if any, is alive.
    pub(super) unsafe fn config(
        &self,
        window: Option<RawWindowHandle>,
        samples: u32,
    ) -> Result<Config> {
        let best = |window: Option<RawWindowHandle>, samples: u32| {
            let mut template = ConfigTemplateBuilder::new()
                .with_api(Api::OPENGL)
                .with_alpha_size(0)
                .with_depth_size(24)
                .with_stencil_size(8);
            if let Some(window) = window {
                template = template.compatible_with_native_window(window);
            }
            if samples > 1 {
                let samples = samples.checked_next_power_of_two()?.try_into().ok()?;
                template = template.with_multisampling(samples);
            }
            // SAFETY: the caller keeps the window alive.
            let configs = unsafe { self.0.find_configs(template.build()) }.ok()?;
            // CGL and old WGL answer with the nearest that they have.
            let enough = |config: &Config| u32::from(config.num_samples()).max(1) >= samples;
            configs.filter(enough).min_by_key(|config| {
                let color = config.color_buffer_type();
                (
                    !config.hardware_accelerated(),
                    !matches!(color, Some(ColorBufferType::Rgb { r_size: 8, .. })),
                    config.num_samples(),
                    config.alpha_size(),
                    config.depth_size(),
                )
            })
        };
        // On X11 a pixel format belongs to a visual, and NVIDIA's driver refuses it for a window of
        // another. But Mesa lists only some visuals, and a handle need not name one. Only then may any
        // format serve, and the driver refuses a surface later if that does not fit the window.
        let on_x11 = matches!(
            window,
            Some(RawWindowHandle::Xlib(_) | RawWindowHandle::Xcb(_))
        );
        let is_unlisted = on_x11 && best(window, 0).is_none();
        match best(window.filter(|_| !is_unlisted), samples) {
            Some(config) => Ok(config),
            None if samples > 1 => bail!(
                Unsupported,
                "the window can have no pixel format with {samples} samples; ask for fewer, or \
                 draw to `Framebuffer::with_samples` and blit that to the window"
            ),
            None => Err(no_context(
                "the display has no OpenGL pixel format with a depth buffer",
            )),
        }
    }
}

impl Drop for Connection {
    fn drop(&mut self) {
        let (mut open, key) = (open_connections(), self.key());
        if let Some(place) = open.iter().position(|&other| other == key) {
            open.swap_remove(place);
        }
        #[cfg(not(target_os = "macos"))]
        if let Display::Egl(display) = &self.0
            && !open.contains(&key)
        {
            // SAFETY: no context or surface of ours is left on it.
            unsafe { display.clone().terminate() };
        }
    }
}

fn open_connections() -> MutexGuard<'static, Vec<usize>> {
    OPEN.lock().unwrap_or_else(PoisonError::into_inner)
}

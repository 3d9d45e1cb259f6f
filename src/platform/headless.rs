//! A context with no window.

use std::ffi::{CStr, c_void};
use std::rc::Rc;

#[cfg(target_os = "macos")]
use super::cgl::Headless;
#[cfg(all(unix, not(target_os = "macos")))]
use super::egl::Headless;
#[cfg(windows)]
use super::wgl::Headless;
use super::{Intercept, load, no_context};
use crate::Result;
use crate::error::bail;
use crate::gl::Context;

impl Context {
    /// Makes a context that needs no window and no display, of the newest core version that the
    /// driver has. Draw into a [`Framebuffer`](crate::Framebuffer) and read it back.
    ///
    /// Any thread may make any number of them. On Linux it comes from an EGL device, on macOS from
    /// CGL, and on Windows from a hidden window. Linux with no EGL falls back on a hidden window
    /// too, if the `window` feature is on and there is a display; those are all on one thread.
    ///
    /// ```
    /// let gl = glowline::Context::headless()?;
    /// assert!(gl.version() >= (4, 1));
    /// # Ok::<(), glowline::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`ErrorKind::Platform`](crate::ErrorKind::Platform), saying what to install, if no driver
    /// has OpenGL 4.1.
    #[doc(alias = "eglCreateContext")]
    pub fn headless() -> Result<Context> {
        // SAFETY: every address is passed on as it is.
        unsafe { Self::headless_intercepted(&mut |_, address| address) }
    }

    /// Like [`Context::headless`], on one of [`Context::devices`]. `device` is its number there, counted
    /// from 0, or a part of its name in any letter case, such as `"nvidia"`. The first that fits is taken.
    ///
    /// ```
    /// # use glowline::Context;
    /// for (number, name) in Context::devices()?.iter().enumerate() {
    ///     assert_eq!(Context::headless_on(&number.to_string())?.renderer(), name);
    /// }
    /// # Ok::<(), glowline::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// Also [`ErrorKind::UnknownName`](crate::ErrorKind::UnknownName), with the list, if none fits.
    #[doc(alias = "eglGetPlatformDisplay", alias = "gpu", alias = "adapter")]
    pub fn headless_on(device: &str) -> Result<Context> {
        let (names, part) = (Self::devices()?, device.to_lowercase());
        let number = (device.parse().ok().filter(|&number| number < names.len())).or_else(|| {
            // A model such as 4090 is a part of a name. A single digit is in too many.
            let fits = |name: &String| part.len() > 1 && name.to_lowercase().contains(&part);
            names.iter().position(fits)
        });
        let Some(number) = number else {
            let listed = (names.iter().zip(0..)).map(|(name, n)| format!("{n} is {name}"));
            bail!(
                UnknownName,
                "there is no device `{device}`; give a number or a part of a name, where {}",
                Vec::from_iter(listed).join(", and ")
            );
        };
        // SAFETY: every address is passed on as it is.
        unsafe { Self::on_device(number, &mut |_, address| address) }
    }

    /// The [renderer](Context::renderer) of each GPU or software rasteriser that has OpenGL 4.1. The
    /// first is the one that [`Context::headless`] takes. On Windows and macOS the system chooses the
    /// GPU, so there is one. It makes a context on each.
    ///
    /// # Errors
    ///
    /// As for [`headless`](Self::headless).
    #[doc(alias = "eglQueryDevicesEXT")]
    pub fn devices() -> Result<Vec<String>> {
        let name = |number| -> Result<String> {
            // SAFETY: every address is passed on as it is.
            let context = unsafe { Self::on_device(number, &mut |_, address| address) }?;
            Ok(context.renderer().to_owned())
        };
        let mut names = vec![name(0)?];
        names.extend((1..).map(name).map_while(Result::ok));
        Ok(names)
    }

    /// As [`Context::headless`], but loads what `intercept` returns for each entry point's name and
    /// address. Tests count calls and hide entry points with it.
    ///
    /// # Safety
    ///
    /// `intercept` returns the address it is given, null, or a function that has that entry
    /// point's signature and fills in its results.
    #[doc(hidden)]
    pub unsafe fn headless_intercepted(
        intercept: &mut dyn FnMut(&CStr, *const c_void) -> *const c_void,
    ) -> Result<Context> {
        // SAFETY: passed on to the caller.
        unsafe { Self::on_device(0, intercept) }
    }

    /// # Safety
    ///
    /// As for [`Context::headless_intercepted`].
    unsafe fn on_device(number: usize, intercept: Intercept) -> Result<Context> {
        Context::leave_current()?;
        match Headless::new(number) {
            // SAFETY: the caller vouches for `intercept`.
            Ok(native) => unsafe { load(Rc::new(native), intercept) },
            Err(cause) => {
                #[cfg(all(feature = "window", unix, not(target_os = "macos")))]
                if let Some(native) = (number == 0).then(hidden_window).flatten() {
                    // SAFETY: as above.
                    return unsafe { load(Rc::new(native), intercept) };
                }
                Err(no_context(cause))
            }
        }
    }
}

/// The way out for a driver that has GLX alone.
#[cfg(all(feature = "window", unix, not(target_os = "macos")))]
fn hidden_window() -> Option<super::windowed::Windowed> {
    let attributes = winit::window::WindowAttributes::default().with_visible(false);
    let opened = super::open::open(super::event_loop::Events::get().ok()?, attributes, 0);
    Some(opened.ok()?.1)
}

//! Getting a context: headless, or in a window.
//!
//! All code that differs between operating systems is here: `egl`, `wgl` and `cgl` each make a
//! context with no display, `event_loop` knows each system's rule about threads, and `open` its
//! way to make a window. `Window` is `DrawSurface` on such a window, with its events.

#![allow(unsafe_code)]

#[cfg(all(feature = "headless", target_os = "macos"))]
mod cgl;
#[cfg(feature = "window")]
mod cursor;
#[cfg(feature = "raw-window-handle")]
mod display;
#[cfg(all(feature = "headless", unix, not(target_os = "macos")))]
mod egl;
#[cfg(feature = "window")]
mod event;
#[cfg(feature = "window")]
mod event_loop;
#[cfg(feature = "headless")]
mod headless;
#[cfg(feature = "window")]
mod open;
#[cfg(any(feature = "raw-window-handle", not(target_os = "macos")))]
mod request;
#[cfg(feature = "raw-window-handle")]
mod surface;
#[cfg(all(feature = "headless", windows))]
mod wgl;
#[cfg(feature = "window")]
mod window;
#[cfg(feature = "raw-window-handle")]
mod windowed;

#[cfg(feature = "window")]
pub use event::{Event, Key, MouseButton};
#[cfg(feature = "raw-window-handle")]
pub use surface::DrawSurface;
#[cfg(feature = "window")]
pub use window::{Window, WindowFrame};

use std::ffi::{CStr, c_void};
use std::fmt::Display;
use std::rc::Rc;

use crate::gl::{Backend, Context};
use crate::{Error, ErrorKind, Result};

/// Maps an entry point's name and address to the address that is loaded.
type Intercept<'a> = &'a mut dyn FnMut(&CStr, *const c_void) -> *const c_void;

/// Makes a native context current, and loads it.
///
/// # Safety
///
/// `intercept` returns the address it is given, null, or a function that behaves like it.
unsafe fn load(native: Rc<dyn Backend>, intercept: Intercept) -> Result<Context> {
    native.make_current()?;
    let mut loader = |name: &CStr| intercept(name, native.entry_point(name));
    // SAFETY: the context is current, nothing else draws with it, and the addresses are its
    // own or, by the caller's promise, as good.
    let loaded = unsafe { Context::own(native.clone(), &mut loader) };
    // Windows' own OpenGL, and CGL, give an old context rather than refuse a new one.
    loaded.map_err(|error| match error.kind() {
        ErrorKind::Unsupported => no_context(error),
        _ => error,
    })
}

/// What gives this system OpenGL 4.1.
const DRIVER_ADVICE: &str = if cfg!(windows) {
    "Install the graphics card's own driver: the one that comes with Windows has only OpenGL 1.1. \
     Over a remote desktop or in a virtual machine, where that may be all there is, put the DLLs \
     of Mesa for Windows (opengl32.dll and those that come with it) beside the program."
} else if cfg!(target_os = "macos") {
    "macOS has OpenGL 4.1 from version 10.9 on, in a logged-in session."
} else {
    "Install a graphics driver with EGL. Mesa also works with no graphics card: \
     `apt install libegl1 libegl-mesa0 libgl1-mesa-dri` on Debian and Ubuntu, \
     `dnf install mesa-libEGL mesa-dri-drivers` on Fedora, `pacman -S mesa` on Arch."
};

fn no_context(cause: impl Display) -> Error {
    let message = format!("cannot make an OpenGL 4.1 context: {cause}. {DRIVER_ADVICE}");
    Error::new(ErrorKind::Platform, message)
}

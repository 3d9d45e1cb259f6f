//! A context that draws to a native window, whoever made that.

use std::any::Any;
use std::cell::RefCell;
use std::ffi::{CStr, c_void};
use std::num::NonZeroU32;

use glutin::config::Config;
use glutin::context::PossiblyCurrentContext;
use glutin::prelude::*;
use glutin::surface::{Surface, SurfaceAttributesBuilder, SwapInterval, WindowSurface};
use raw_window_handle::RawWindowHandle;

use super::display::Connection;
use super::request;
use crate::Result;
use crate::gl::Backend;

/// GL objects hold on to this, so it may outlive the surface or window that made it.
///
/// The fields drop in this order: the driver must let go of the window, and of the window system
/// that the window keeps open, before that goes.
pub(super) struct Windowed {
    context: PossiblyCurrentContext,
    /// `None` once the window has closed, on systems where a context works without one.
    surface: RefCell<Option<Surface<WindowSurface>>>,
    connection: Connection,
    #[allow(dead_code, reason = "on some systems it is only kept")]
    window: RefCell<Option<Box<dyn Any>>>,
    /// CGL's name for the context, once it has been current.
    #[cfg(target_os = "macos")]
    cgl: std::cell::Cell<*mut c_void>,
}

#[cfg(target_os = "macos")]
#[link(name = "OpenGL", kind = "framework")]
unsafe extern "C" {
    safe fn CGLGetCurrentContext() -> *mut c_void;
}

impl Windowed {
    /// The error is the cause alone.
    ///
    /// # Safety
    ///
    /// `config` is of `connection`. That and `handle` are valid for as long as `window` lives.
    pub(super) unsafe fn new(
        window: Box<dyn Any>,
        handle: RawWindowHandle,
        size: [u32; 2],
        connection: Connection,
        config: Config,
    ) -> Result<Self, String> {
        let [width, height] = size.map(|side| NonZeroU32::new(side).unwrap_or(NonZeroU32::MIN));
        let wanted = SurfaceAttributesBuilder::<WindowSurface>::new().build(handle, width, height);
        let display = connection.display();
        // SAFETY: the window is alive, and stays so for as long as the surface. On an error the
        // arguments drop from the last to the first, so it goes last then too.
        let (context, surface) = unsafe {
            let context = request::newest_context(display, &config, Some(handle))?;
            (context, display.create_window_surface(&config, &wanted))
        };
        let surface = surface.map_err(|error| format!("the window takes no surface ({error})"))?;
        Ok(Self {
            context: context.treat_as_possibly_current(),
            surface: RefCell::new(Some(surface)),
            connection,
            window: RefCell::new(Some(window)),
            #[cfg(target_os = "macos")]
            cgl: Default::default(),
        })
    }

    /// The caller has made the context current.
    pub(super) fn set_vsync(&self, vsync: bool) -> Result<()> {
        let interval = match vsync {
            true => SwapInterval::Wait(NonZeroU32::MIN),
            false => SwapInterval::DontWait,
        };
        self.on_surface("change vsync", |surface| {
            surface.set_swap_interval(&self.context, interval)
        })
    }

    pub(super) fn resize(&self, size: [u32; 2]) {
        if let (Some(surface), [Some(width), Some(height)]) =
            (&*self.surface.borrow(), size.map(NonZeroU32::new))
        {
            surface.resize(&self.context, width, height);
        }
    }

    /// Shows what has been drawn. The context is current.
    pub(super) fn swap(&self) -> Result<()> {
        self.on_surface("show the frame", |surface| {
            surface.swap_buffers(&self.context)
        })
    }

    fn on_surface(
        &self,
        action: &str,
        call: impl FnOnce(&Surface<WindowSurface>) -> glutin::error::Result<()>,
    ) -> Result<()> {
        let done = self.surface.borrow().as_ref().map_or(Ok(()), call);
        done.map_err(|error| request::failure(action, error))
    }

    /// Lets go of the window, where the context stays usable without one. Wayland cannot hide a
    /// window, but it always has EGL, which can.
    ///
    /// # Safety
    ///
    /// The connection to the window system stays open without the window.
    #[cfg(feature = "window")]
    pub(super) unsafe fn release_window(&self) {
        #[cfg(not(target_os = "macos"))]
        use glutin::display::{GetDisplayExtensions, GetGlDisplay};
        #[cfg(not(target_os = "macos"))]
        if let PossiblyCurrentContext::Egl(context) = &self.context
            && (context.display().extensions()).contains("EGL_KHR_surfaceless_context")
            && (!context.is_current() || context.make_current_surfaceless().is_ok())
        {
            self.surface.take();
            self.window.take();
        }
    }
}

impl Backend for Windowed {
    /// glutin asks AppKit, but headless contexts are switched in CGL, below it.
    #[cfg(target_os = "macos")]
    fn is_current(&self) -> bool {
        !self.cgl.get().is_null() && self.cgl.get() == CGLGetCurrentContext()
    }

    #[cfg(not(target_os = "macos"))]
    fn is_current(&self) -> bool {
        self.context.is_current()
    }

    fn make_current(&self) -> Result<()> {
        let made = match (&*self.surface.borrow(), &self.context) {
            (Some(surface), context) => context.make_current(surface),
            #[cfg(not(target_os = "macos"))]
            (None, PossiblyCurrentContext::Egl(context)) => context.make_current_surfaceless(),
            (None, _) => Err(glutin::error::ErrorKind::BadSurface.into()),
        };
        made.map_err(|error| request::failure("make the context current", error))?;
        #[cfg(target_os = "macos")]
        self.cgl.set(CGLGetCurrentContext());
        Ok(())
    }

    fn entry_point(&self, name: &CStr) -> *const c_void {
        // glutin panics on macOS at a name that is not UTF-8.
        match name.to_str() {
            Ok(_) => self.connection.display().get_proc_address(name),
            Err(_) => std::ptr::null(),
        }
    }
}

impl Drop for Windowed {
    fn drop(&mut self) {
        // A current context is not freed, and would go on pointing at the window.
        if self.is_current() {
            let _ = self.context.make_not_current_in_place();
        }
    }
}

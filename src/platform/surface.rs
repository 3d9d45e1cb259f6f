//! A context and a surface for a window that the application made.

use std::fmt;
use std::rc::Rc;

use glutin::display::DisplayApiPreference;
use raw_window_handle::{HandleError, HasDisplayHandle, HasWindowHandle, RawWindowHandle};

use super::display::Connection;
use super::windowed::Windowed;
use super::{load, no_context};
use crate::error::bail;
use crate::gl::{Context, Framebuffer};
use crate::{Error, ErrorKind, Result};

/// The longest side that a window may have.
pub(super) const LONGEST_SIDE: u32 = 16_384;

/// OpenGL in a window of your own, from winit, SDL or anything else that has the handles of
/// raw-window-handle 0.6. The event loop stays yours.
///
/// It has a depth and a stencil buffer, and starts with vsync on. Sizes are in physical pixels.
///
/// ```no_run
/// # #[cfg(feature = "window")]
/// # fn f(window: std::rc::Rc<winit::window::Window>) -> glowline::Result<()> {
/// let mut surface = glowline::DrawSurface::new(window.clone(), window.inner_size().into())?;
/// // For each frame:
/// surface.resize(window.inner_size().into())?;
/// if let Some(target) = surface.target()? {
///     target.clear([0.0, 0.0, 0.2, 1.0])?;
///     surface.swap()?;
/// }
/// # Ok(())
/// # }
/// ```
#[doc(alias = "Surface", alias = "eglCreateWindowSurface")]
pub struct DrawSurface {
    gl: Context,
    pub(super) native: Rc<Windowed>,
    size: [u32; 2],
    /// Whether the driver may have settled the back buffer's size since the last swap.
    begun: bool,
    /// Whether the back buffer has been cleared since GL last left it undefined.
    is_cleared: bool,
}

impl DrawSurface {
    /// Makes a context of the newest core version that the driver has, which draws to `window`.
    ///
    /// The window is kept until this and every object made with its context have been dropped. Pass
    /// an `Rc` or `Arc` of it to go on using it. It must have no OpenGL context yet: for one that
    /// has, there is [`Context::adopt`].
    ///
    /// On Linux this needs EGL. The last surface on a connection to the display ends EGL's use of
    /// that connection as it goes, also for contexts that others have made on it.
    ///
    /// # Errors
    ///
    /// [`ErrorKind::Platform`] if the window gives no handles, or there is no OpenGL 4.1 for it.
    /// [`ErrorKind::Limit`] if a side is over 16,384.
    pub fn new(
        window: impl HasWindowHandle + HasDisplayHandle + 'static,
        size: [u32; 2],
    ) -> Result<Self> {
        Self::with_samples(window, size, 0)
    }

    /// Like [`DrawSurface::new`], with at least this many samples in a pixel.
    ///
    /// # Errors
    ///
    /// Also [`ErrorKind::Unsupported`] if the window cannot have so many. On X11 its visual decides
    /// that, and on NVIDIA's driver the default visual may allow none.
    pub fn with_samples(
        window: impl HasWindowHandle + HasDisplayHandle + 'static,
        size: [u32; 2],
        samples: u32,
    ) -> Result<Self> {
        check_size(size)?;
        // The window is boxed first, as its handles are valid only while it does not move.
        let window = Box::new(window);
        let system = window.display_handle().map_err(no_handle)?.as_raw();
        let handle = completed(window.window_handle().map_err(no_handle)?.as_raw());
        Context::leave_current()?;
        #[cfg(windows)]
        let api = DisplayApiPreference::Wgl(Some(handle));
        #[cfg(target_os = "macos")]
        let api = DisplayApiPreference::Cgl;
        // GLX is not used: it reports a refusal to Xlib's error handler, which is the application's and by
        // default ends the process.
        #[cfg(not(any(windows, target_os = "macos")))]
        let api = DisplayApiPreference::Egl;
        // SAFETY: the handles are the window's, which is neither moved nor changed, and goes last.
        let native = unsafe {
            let connection = Connection::open(system, api)?;
            let config = connection.config(Some(handle), samples)?;
            Windowed::new(window, handle, size, connection, config)
        };
        Self::load(native.map_err(no_context)?, size)
    }

    pub(super) fn load(native: Windowed, size: [u32; 2]) -> Result<Self> {
        let native = Rc::new(native);
        // SAFETY: every address is passed on as it is.
        let gl = unsafe { load(native.clone(), &mut |_, address| address) }?;
        // Not every driver can wait for the monitor.
        let _ = native.set_vsync(true);
        Ok(Self {
            gl,
            native,
            size,
            begun: true,
            is_cleared: false,
        })
    }

    /// The context that draws to the window.
    pub fn context(&self) -> &Context {
        &self.gl
    }

    /// Tells it the window's size. A side may be 0, as when the window is minimised. Giving the
    /// same size again costs nothing.
    ///
    /// # Errors
    ///
    /// [`ErrorKind::Limit`] if a side is over 16,384.
    pub fn resize(&mut self, size: [u32; 2]) -> Result<()> {
        check_size(size)?;
        if std::mem::replace(&mut self.size, size) == size {
            return Ok(());
        }
        self.native.resize(size);
        // Mesa looks at a window's size again only after a swap.
        self.is_cleared = false;
        if self.begun && self.target()?.is_some() {
            self.swap()?;
        }
        Ok(())
    }

    /// The framebuffer for the next frame, or `None` while a side is 0. The first call after a swap
    /// or a resize clears it to opaque black, so call this before raw calls draw to the window.
    ///
    /// # Errors
    ///
    /// Only the errors of [any GL call](crate::ErrorKind).
    pub fn target(&mut self) -> Result<Option<Framebuffer>> {
        if self.size.contains(&0) {
            return Ok(None);
        }
        self.begun = true;
        let target = Framebuffer::foreign(&self.gl, 0, self.size.into())?;
        if !self.is_cleared {
            target.clear([0.0, 0.0, 0.0, 1.0])?;
            self.is_cleared = true;
        }
        Ok(Some(target))
    }

    /// Shows what has been drawn. With vsync on, it waits for the monitor's refresh.
    ///
    /// # Errors
    ///
    /// [`Platform`](crate::ErrorKind::Platform) if the window system refuses, as when the window has gone.
    #[doc(alias = "eglSwapBuffers", alias = "SwapBuffers")]
    pub fn swap(&mut self) -> Result<()> {
        if self.size.contains(&0) {
            return Ok(());
        }
        self.gl.enter()?;
        (self.begun, self.is_cleared) = (false, false);
        self.native.swap()
    }

    /// Whether [`swap`](DrawSurface::swap) waits for the monitor. The driver's own settings may
    /// overrule it.
    ///
    /// # Errors
    ///
    /// [`ErrorKind::Platform`] if the driver gives no choice.
    #[doc(alias = "eglSwapInterval", alias = "wglSwapIntervalEXT")]
    pub fn set_vsync(&mut self, vsync: bool) -> Result<()> {
        self.gl.enter()?;
        self.native.set_vsync(vsync)
    }
}

impl fmt::Debug for DrawSurface {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("DrawSurface")
            .field("size", &self.size)
            .finish_non_exhaustive()
    }
}

fn check_size([width, height]: [u32; 2]) -> Result<()> {
    if width.max(height) > LONGEST_SIDE {
        bail!(
            Limit,
            "a surface cannot be {width}x{height}: each side is at most {LONGEST_SIDE}"
        );
    }
    Ok(())
}

fn no_handle(error: HandleError) -> Error {
    let message = format!(
        "the window gives no handle: {error}. Make the surface on the window's own thread, once \
         the application has resumed"
    );
    Error::new(ErrorKind::Platform, message)
}

/// A handle need not name its module, but glutin panics without one.
#[cfg(windows)]
fn completed(mut handle: RawWindowHandle) -> RawWindowHandle {
    #[link(name = "kernel32")]
    unsafe extern "system" {
        fn GetModuleHandleW(name: *const u16) -> Option<std::num::NonZeroIsize>;
    }
    if let RawWindowHandle::Win32(window) = &mut handle {
        // SAFETY: a null name asks for the program's own module.
        let program = unsafe { GetModuleHandleW(std::ptr::null()) };
        window.hinstance = window.hinstance.or(program);
    }
    handle
}

#[cfg(not(windows))]
fn completed(handle: RawWindowHandle) -> RawWindowHandle {
    handle
}

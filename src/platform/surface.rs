//! A native window with a context that draws to it.

use std::cell::RefCell;
use std::ffi::{CStr, c_void};
use std::num::NonZeroU32;

use glutin::config::{Api, ColorBufferType, Config, ConfigTemplateBuilder};
use glutin::context::PossiblyCurrentContext;
#[cfg(not(target_os = "macos"))]
use glutin::display::GetDisplayExtensions;
use glutin::display::{Display, DisplayApiPreference, GetGlDisplay};
use glutin::prelude::*;
use glutin::surface::{Surface, SurfaceAttributesBuilder, SwapInterval, WindowSurface};
use glutin_winit::GlWindow;
use raw_window_handle::{HasDisplayHandle, HasWindowHandle, RawWindowHandle};
use winit::event_loop::EventLoop;
use winit::window::{Window, WindowAttributes};

use super::event_loop::{Events, without_location};
use super::{Native, request};
use crate::Result;
use crate::gl::Backend;

/// GL objects hold on to this, so it may outlive the [`Window`](crate::Window) that made it.
pub(super) struct Windowed {
    context: PossiblyCurrentContext,
    /// `None` once the window has closed, on systems where a context works without one.
    screen: RefCell<Option<Screen>>,
}

/// The fields drop in this order: a surface must go before its window.
struct Screen {
    surface: Surface<WindowSurface>,
    window: Window,
}

impl Windowed {
    /// The error is the cause alone.
    pub(super) fn new(events: &Events, attributes: WindowAttributes) -> Result<Self, String> {
        let (window, config) = window_and_config(&events.event_loop.borrow(), attributes)?;
        let display = config.display();
        let wanted = window.build_surface_attributes(SurfaceAttributesBuilder::new());
        let wanted = wanted.map_err(cause)?;
        // SAFETY: the window is alive, and stays so for as long as the surface.
        let (context, surface) = unsafe {
            let context = request::newest_context(&display, &config, Some(handle(&window)?))?;
            (context, display.create_window_surface(&config, &wanted))
        };
        let surface = surface.map_err(cause)?;
        Ok(Self {
            context: context.treat_as_possibly_current(),
            screen: RefCell::new(Some(Screen { surface, window })),
        })
    }

    /// Calls `action` on the native window, unless that has gone.
    pub(super) fn with_window<T>(&self, action: impl FnOnce(&Window) -> T) -> Option<T> {
        let screen = self.screen.borrow();
        screen.as_ref().map(|screen| action(&screen.window))
    }

    /// Paces frames by the monitor, where the driver can. The context is current.
    pub(super) fn wait_for_refresh(&self) {
        if let Some(Screen { surface, .. }) = &*self.screen.borrow() {
            let _ = surface.set_swap_interval(&self.context, SwapInterval::Wait(NonZeroU32::MIN));
        }
    }

    /// The context is current.
    pub(super) fn resize(&self, size: [u32; 2]) {
        if let (Some(screen), [Some(width), Some(height)]) =
            (&*self.screen.borrow(), size.map(NonZeroU32::new))
        {
            screen.surface.resize(&self.context, width, height);
        }
    }

    /// Shows what has been drawn. The context is current.
    pub(super) fn present(&self) -> Result<()> {
        let Some(Screen { surface, .. }) = &*self.screen.borrow() else {
            return Ok(());
        };
        let swapped = surface.swap_buffers(&self.context);
        swapped.map_err(|error| request::failure("show the frame", error))
    }

    /// Takes the window off the screen, leaving the context usable.
    pub(super) fn close(&self) {
        // Wayland cannot hide a window, but it always has EGL, which can do without one.
        #[cfg(not(target_os = "macos"))]
        if let PossiblyCurrentContext::Egl(context) = &self.context
            && (context.display().extensions()).contains("EGL_KHR_surfaceless_context")
            && (!context.is_current() || context.make_current_surfaceless().is_ok())
        {
            self.screen.take();
        }
        self.with_window(|window| window.set_visible(false));
    }
}

impl Backend for Windowed {
    fn is_current(&self) -> bool {
        self.context.is_current()
    }

    fn make_current(&self) -> Result<()> {
        let made = match (&*self.screen.borrow(), &self.context) {
            (Some(screen), context) => context.make_current(&screen.surface),
            #[cfg(not(target_os = "macos"))]
            (None, PossiblyCurrentContext::Egl(context)) => context.make_current_surfaceless(),
            (None, _) => Err(glutin::error::ErrorKind::BadSurface.into()),
        };
        made.map_err(|error| request::failure("make the context current", error))
    }
}

impl Native for Windowed {
    fn entry_point(&self, name: &CStr) -> *const c_void {
        self.context.display().get_proc_address(name)
    }
}

impl Drop for Windowed {
    fn drop(&mut self) {
        // A current context is not freed, and would go on pointing at the window.
        if self.context.is_current() {
            let _ = self.context.make_not_current_in_place();
        }
    }
}

fn cause(error: impl ToString) -> String {
    without_location(&error.to_string()).to_owned()
}

fn handle(window: &Window) -> Result<RawWindowHandle, String> {
    Ok(window.window_handle().map_err(cause)?.as_raw())
}

/// WGL lists its pixel formats for a window that exists.
#[cfg(windows)]
fn window_and_config(
    event_loop: &EventLoop<()>,
    attributes: WindowAttributes,
) -> Result<(Window, Config), String> {
    let window = glutin_winit::GlutinEventLoop::create_window(event_loop, attributes);
    let window = window.map_err(cause)?;
    let handle = handle(&window)?;
    let template = ConfigTemplateBuilder::new().compatible_with_native_window(handle);
    let config = config(
        event_loop,
        DisplayApiPreference::Wgl(Some(handle)),
        template,
    )?;
    Ok((window, config))
}

/// X11 makes the window with the visual of a configuration that exists.
#[cfg(not(windows))]
fn window_and_config(
    event_loop: &EventLoop<()>,
    attributes: WindowAttributes,
) -> Result<(Window, Config), String> {
    #[cfg(target_os = "macos")]
    let api = DisplayApiPreference::Cgl;
    // EGL comes first as a thread cannot go from a GLX context to a headless EGL one.
    #[cfg(not(target_os = "macos"))]
    let api =
        DisplayApiPreference::EglThenGlx(Box::new(winit::platform::x11::register_xlib_error_hook));
    let config = config(event_loop, api, ConfigTemplateBuilder::new())?;
    let window = glutin_winit::finalize_window(event_loop, attributes, &config);
    Ok((window.map_err(cause)?, config))
}

/// Eight bits a channel with depth and stencil, one sample, and if possible no alpha, through which
/// a compositor would show the desktop.
fn config(
    event_loop: &EventLoop<()>,
    api: DisplayApiPreference,
    template: ConfigTemplateBuilder,
) -> Result<Config, String> {
    let system = event_loop.display_handle().map_err(cause)?.as_raw();
    // SAFETY: the event loop, and with it the connection, is never dropped.
    let display = unsafe { Display::new(system, api) }.map_err(cause)?;
    let template = template.with_api(Api::OPENGL).with_alpha_size(0);
    let template = template.with_depth_size(24).with_stencil_size(8).build();
    // SAFETY: a window in the template is kept alive by the caller.
    let configs = unsafe { display.find_configs(template) }.map_err(cause)?;
    let best = configs.min_by_key(|config| {
        let color = config.color_buffer_type();
        (
            !config.hardware_accelerated(),
            !matches!(color, Some(ColorBufferType::Rgb { r_size: 8, .. })),
            config.num_samples(),
            config.alpha_size(),
            config.depth_size(),
        )
    });
    best.ok_or_else(|| "the display has no OpenGL pixel format with a depth buffer".into())
}

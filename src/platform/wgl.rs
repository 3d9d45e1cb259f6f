//! A headless context on Windows, where WGL needs a window, though never a visible one.
//!
//! The window is made directly, as winit has one event loop for the whole process and any thread
//! may ask for a context.

use std::ffi::{CStr, c_char, c_void};
use std::num::{NonZeroIsize, NonZeroU32};

use glutin::config::{Api, ConfigTemplateBuilder};
use glutin::context::PossiblyCurrentContext;
use glutin::display::{Display, DisplayApiPreference, GetGlDisplay};
use glutin::prelude::*;
use glutin::surface::{Surface, SurfaceAttributesBuilder, WindowSurface};
use raw_window_handle::{
    RawDisplayHandle, RawWindowHandle, Win32WindowHandle, WindowsDisplayHandle,
};

use super::request;
use crate::Result;
use crate::gl::Backend;

/// `WS_POPUP | WS_CLIPSIBLINGS | WS_CLIPCHILDREN`, without `WS_VISIBLE`.
const HIDDEN_STYLE: u32 = 0x8600_0000;

#[link(name = "user32")]
unsafe extern "system" {
    fn CreateWindowExA(
        extended_style: u32,
        class: *const c_char,
        title: *const c_char,
        style: u32,
        x: i32,
        y: i32,
        width: i32,
        height: i32,
        parent: isize,
        menu: isize,
        instance: isize,
        parameter: *const c_void,
    ) -> isize;
    fn DestroyWindow(window: isize) -> i32;
}

#[link(name = "kernel32")]
unsafe extern "system" {
    fn GetModuleHandleA(name: *const c_char) -> isize;
}

struct HiddenWindow(Win32WindowHandle);

impl HiddenWindow {
    fn new() -> Result<Self, String> {
        // Wine registers `STATIC` with a process's first window, and another thread does not wait for that.
        static ONE_AT_A_TIME: std::sync::Mutex<()> = std::sync::Mutex::new(());
        let _turn = ONE_AT_A_TIME.lock();
        let (class, title, none) = (c"STATIC".as_ptr(), c"glowline".as_ptr(), std::ptr::null());
        // SAFETY: a null name asks for the program's own module.
        let instance = unsafe { GetModuleHandleA(std::ptr::null()) };
        // SAFETY: the strings end in NUL, and `STATIC` is a class that every process has.
        let window = unsafe {
            CreateWindowExA(
                0,
                class,
                title,
                HIDDEN_STYLE,
                0,
                0,
                1,
                1,
                0,
                0,
                instance,
                none,
            )
        };
        let window = NonZeroIsize::new(window)
            .ok_or_else(|| format!("no hidden window ({})", std::io::Error::last_os_error()))?;
        let mut handle = Win32WindowHandle::new(window);
        handle.hinstance = NonZeroIsize::new(instance);
        Ok(Self(handle))
    }
}

impl Drop for HiddenWindow {
    fn drop(&mut self) {
        // SAFETY: this thread made the window, and nothing uses it any more.
        unsafe { DestroyWindow(self.0.hwnd.get()) };
    }
}

/// The fields drop in this order: the window must go last.
pub(super) struct Headless {
    context: PossiblyCurrentContext,
    surface: Surface<WindowSurface>,
    _window: HiddenWindow,
}

impl Headless {
    pub(super) fn new(device: usize) -> Result<Self, String> {
        if device > 0 {
            return Err("the system chooses the device".into());
        }
        let window = HiddenWindow::new()?;
        let handle = RawWindowHandle::Win32(window.0);
        let system = RawDisplayHandle::Windows(WindowsDisplayHandle::new());
        let template = ConfigTemplateBuilder::new()
            .with_api(Api::OPENGL)
            .compatible_with_native_window(handle)
            .build();
        let one = NonZeroU32::MIN;
        let attributes = SurfaceAttributesBuilder::<WindowSurface>::new().build(handle, one, one);
        let refused = |error: glutin::error::Error| format!("WGL refused ({error})");
        // SAFETY: `handle` names `window`, which outlives everything made from it here.
        let (context, surface) = unsafe {
            let api = DisplayApiPreference::Wgl(Some(handle));
            let display = Display::new(system, api).map_err(refused)?;
            let config = display.find_configs(template).map_err(refused)?.next();
            let config = config.ok_or("no pixel format has OpenGL")?;
            let context = request::newest_context(&display, &config, Some(handle))?;
            let surface = display.create_window_surface(&config, &attributes);
            (context, surface.map_err(refused)?)
        };
        Ok(Self {
            context: context.treat_as_possibly_current(),
            surface,
            _window: window,
        })
    }
}

impl Backend for Headless {
    fn is_current(&self) -> bool {
        self.context.is_current()
    }

    fn make_current(&self) -> Result<()> {
        let made = self.context.make_current(&self.surface);
        made.map_err(|error| request::failure("make the context current", error))
    }

    fn entry_point(&self, name: &CStr) -> *const c_void {
        self.context.display().get_proc_address(name)
    }
}

//! A headless context on macOS.
//!
//! glutin's contexts there call into the main thread, which a test harness or a worker pool keeps
//! waiting. CGL, the layer below, works on any thread and needs no window.

use std::ffi::{CStr, c_char, c_int, c_void};
use std::ptr::null_mut;

use crate::Result;
use crate::error::bail;
use crate::gl::Backend;

type Handle = *mut c_void;

const ALLOW_OFFLINE_RENDERERS: c_int = 96;
const OPENGL_PROFILE: c_int = 99;
const PROFILE_4_CORE: c_int = 0x4100;
/// `RTLD_DEFAULT`: search every loaded library.
const ANY_LIBRARY: Handle = std::ptr::without_provenance_mut(-2_isize as usize);

#[cfg_attr(target_os = "macos", link(name = "OpenGL", kind = "framework"))]
unsafe extern "C" {
    fn CGLChoosePixelFormat(wanted: *const c_int, format: *mut Handle, count: *mut c_int) -> c_int;
    fn CGLReleasePixelFormat(format: Handle);
    fn CGLCreateContext(format: Handle, share: Handle, context: *mut Handle) -> c_int;
    fn CGLReleaseContext(context: Handle);
    fn CGLSetCurrentContext(context: Handle) -> c_int;
    safe fn CGLGetCurrentContext() -> Handle;
    fn dlsym(library: Handle, name: *const c_char) -> *mut c_void;
}

pub(super) struct Headless(Handle);

impl Headless {
    pub(super) fn new(device: usize) -> Result<Self, String> {
        if device > 0 {
            return Err("the system chooses the device".into());
        }
        let wanted = [OPENGL_PROFILE, PROFILE_4_CORE, ALLOW_OFFLINE_RENDERERS, 0];
        let (mut format, mut count, mut context) = (null_mut(), 0, null_mut());
        // SAFETY: the list ends in 0, and the results go to live variables.
        let code = unsafe { CGLChoosePixelFormat(wanted.as_ptr(), &mut format, &mut count) };
        if code != 0 || format.is_null() {
            return Err(format!("no renderer has a 4.1 profile (CGL error {code})"));
        }
        // SAFETY: `format` is valid until it is released, and the context keeps its own reference.
        let code = unsafe {
            let code = CGLCreateContext(format, null_mut(), &mut context);
            CGLReleasePixelFormat(format);
            code
        };
        if code != 0 || context.is_null() {
            return Err(format!("the renderer refused (CGL error {code})"));
        }
        Ok(Self(context))
    }
}

impl Backend for Headless {
    fn is_current(&self) -> bool {
        CGLGetCurrentContext() == self.0
    }

    fn make_current(&self) -> Result<()> {
        // SAFETY: the context lives as long as `self`, which stays on this thread.
        match unsafe { CGLSetCurrentContext(self.0) } {
            0 => Ok(()),
            code => bail!(
                Platform,
                "cannot make the context current: CGL error {code}"
            ),
        }
    }

    fn entry_point(&self, name: &CStr) -> *const c_void {
        // SAFETY: `name` ends in NUL. The OpenGL framework is linked, so its symbols are loaded.
        unsafe { dlsym(ANY_LIBRARY, name.as_ptr()) }
    }
}

impl Drop for Headless {
    fn drop(&mut self) {
        // SAFETY: the context is ours, and is not used again.
        unsafe {
            if self.is_current() {
                CGLSetCurrentContext(null_mut());
            }
            CGLReleaseContext(self.0);
        }
    }
}

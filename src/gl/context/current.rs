//! Asking the system which context is current. Making another one current is a safe call in glutin
//! and in toolkits, so a record of our own would prove nothing.

use std::ffi::{CStr, c_char, c_void};

type Getter = unsafe extern "system" fn() -> *const c_void;

/// A context's identity, and the function that tells the current one's.
#[derive(Clone, Copy)]
pub(super) struct Identity {
    current: Getter,
    handle: *const c_void,
}

/// Libraries and their getters, the cheapest first. libglvnd makes a system call in each of EGL's
/// and GLX's functions, to notice a fork. The first is where Mesa's own GL functions look.
const GETTERS: &[(&CStr, &CStr)] = if cfg!(windows) {
    &[(c"opengl32.dll", c"wglGetCurrentContext")]
} else if cfg!(target_os = "macos") {
    &[(
        c"/System/Library/Frameworks/OpenGL.framework/OpenGL",
        c"CGLGetCurrentContext",
    )]
} else {
    &[
        (MESA, c"_glapi_get_context"),
        (c"libEGL.so.1", c"eglGetCurrentContext"),
        (c"libGLX.so.0", c"glXGetCurrentContext"),
        (c"libGL.so.1", c"glXGetCurrentContext"),
    ]
};

const MESA: &CStr = c"libglapi.so.0";

impl Identity {
    /// Identifies the current context, whose version string this is, if a library that the process has
    /// already loaded knows of it.
    pub(super) fn of_current(version: &str) -> Option<Identity> {
        let fits = |getter: &&(&CStr, &CStr)| getter.0 != MESA || version.contains("Mesa");
        GETTERS.iter().filter(fits).find_map(|(library, name)| {
            // SAFETY: both are C strings, and each getter takes nothing and returns a handle.
            unsafe {
                let address = loaded_symbol(library.as_ptr(), name.as_ptr());
                let current = std::mem::transmute::<*const c_void, Option<Getter>>(address)?;
                let handle = current();
                (!handle.is_null()).then_some(Identity { current, handle })
            }
        })
    }

    #[inline]
    pub(super) fn is_current(self) -> bool {
        // SAFETY: the getter may be called at any time, and its library stays loaded.
        unsafe { (self.current)() == self.handle }
    }
}

/// A function of a library that is loaded, and from now on stays so, or null.
///
/// # Safety
///
/// Both are C strings.
#[cfg(unix)]
unsafe fn loaded_symbol(library: *const c_char, name: *const c_char) -> *const c_void {
    use std::ffi::c_int;
    unsafe extern "C" {
        fn dlopen(library: *const c_char, flags: c_int) -> *mut c_void;
        fn dlsym(library: *mut c_void, name: *const c_char) -> *mut c_void;
    }
    const LAZY: c_int = 1;
    let mips = cfg!(any(target_arch = "mips", target_arch = "mips64"));
    let no_load: c_int = match std::env::consts::OS {
        "linux" if !mips => 0x4,
        "macos" => 0x10,
        "freebsd" => 0x2000,
        _ => return std::ptr::null(),
    };
    // SAFETY: passed on to the caller. Nothing is loaded, so no foreign code runs.
    unsafe {
        match dlopen(library, LAZY | no_load) {
            library if library.is_null() => std::ptr::null(),
            library => dlsym(library, name),
        }
    }
}

/// # Safety
///
/// As on Unix.
#[cfg(windows)]
unsafe fn loaded_symbol(library: *const c_char, name: *const c_char) -> *const c_void {
    #[link(name = "kernel32")]
    unsafe extern "system" {
        fn GetModuleHandleExA(flags: u32, name: *const c_char, module: *mut isize) -> i32;
        fn GetProcAddress(module: isize, name: *const c_char) -> *const c_void;
    }
    let mut module: isize = 0;
    // SAFETY: passed on to the caller. With no flags the module gains a reference.
    unsafe {
        match GetModuleHandleExA(0, library, &mut module) {
            0 => std::ptr::null(),
            _ => GetProcAddress(module, name),
        }
    }
}

/// # Safety
///
/// As on Unix.
#[cfg(not(any(unix, windows)))]
unsafe fn loaded_symbol(_: *const c_char, _: *const c_char) -> *const c_void {
    std::ptr::null()
}

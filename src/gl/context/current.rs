//! Asking the system which context is current. Making another one current is a safe call in glutin
//! and in toolkits, so a record of our own would prove nothing.

use std::ffi::{CStr, c_char, c_int, c_void};

type Getter = unsafe extern "system" fn() -> *const c_void;

/// A context's identity, and the function that tells the current one's.
#[derive(Clone, Copy)]
pub(super) struct Identity {
    getter: Getter,
    /// If the getter gives a [`ThreadState`] rather than a context, the API that must own that.
    api: Option<c_int>,
    handle: *const c_void,
}

/// Libraries and their getters.
const GETTERS: &[(&CStr, &CStr)] = if cfg!(windows) {
    &[(c"opengl32.dll", c"wglGetCurrentContext")]
} else if cfg!(target_os = "macos") {
    &[(
        c"/System/Library/Frameworks/OpenGL.framework/OpenGL",
        c"CGLGetCurrentContext",
    )]
} else {
    &[
        (c"libEGL.so.1", c"eglGetCurrentContext"),
        (c"libGLX.so.0", c"glXGetCurrentContext"),
        (c"libGL.so.1", c"glXGetCurrentContext"),
    ]
};

/// libglvnd stands in front of Mesa and NVIDIA on Linux. Its getters make a system call to notice a
/// fork, and then read this record, which is there while the thread has a current context. Its layout
/// is that of `libeglcurrent.h` and `libglxcurrent.h` in every release from 1.0 to 1.7.
#[repr(C)]
struct ThreadState {
    api: c_int,
    private: [usize; 2],
    /// EGL has its context in the fourth. GLX has its display in the second, and in the fifth the
    /// address of its context.
    fields: [*const c_void; 5],
}

const GLX: c_int = 0;
const EGL: c_int = 1;

impl Identity {
    /// Identifies the current context, if a library that the process has already loaded knows of it.
    pub(super) fn of_current() -> Option<Identity> {
        GETTERS.iter().find_map(|(library, name)| {
            let getter = getter(library, name)?;
            // SAFETY: a getter may be called at any time.
            let (api, handle) = (None, unsafe { getter() });
            let public = (!handle.is_null()).then_some(Identity {
                getter,
                api,
                handle,
            })?;
            Some(public.through_glvnd(library).unwrap_or(public))
        })
    }

    /// Gives an identity that is checked with no system call, if libglvnd's record agrees with its public functions.
    fn through_glvnd(self, library: &CStr) -> Option<Identity> {
        let version = getter(library, c"__glDispatchGetABIVersion")?;
        let display = getter(library, c"glXGetCurrentDisplay");
        let getter = getter(library, c"__glDispatchGetCurrentThreadState")?;
        // SAFETY: the first function returns an int, which is the version of the record's head.
        let state = unsafe {
            let version = std::mem::transmute::<Getter, extern "C" fn() -> c_int>(version);
            (version() == 1).then(|| getter().cast::<ThreadState>().as_ref())??
        };
        // SAFETY: a getter may be called at any time.
        let is_glx =
            state.api == GLX && display.is_some_and(|of| unsafe { of() } == state.fields[1]);
        let api = Some(state.api).filter(|&api| api == EGL || is_glx);
        let quick = Identity {
            getter,
            api,
            ..self
        };
        (api.is_some() && quick.is_current()).then_some(quick)
    }

    #[inline]
    pub(super) fn is_current(self) -> bool {
        // SAFETY: the getter may be called at any time, and its library stays loaded. The record is
        // this thread's own, and is read as libglvnd's getters read it.
        unsafe {
            let found = (self.getter)();
            let Some(api) = self.api else {
                return found == self.handle;
            };
            match found.cast::<ThreadState>().as_ref() {
                Some(state) if state.api != api => false,
                Some(state) if api == EGL => state.fields[3] == self.handle,
                Some(state) => *state.fields[4].cast::<*const c_void>() == self.handle,
                None => false,
            }
        }
    }
}

/// A function with no arguments, from a library that is loaded or one that this needs.
fn getter(library: &CStr, name: &CStr) -> Option<Getter> {
    // SAFETY: both are C strings, and the address is null or a function's.
    unsafe {
        let address = loaded_symbol(library.as_ptr(), name.as_ptr());
        std::mem::transmute::<*const c_void, Option<Getter>>(address)
    }
}

/// A function of a library that is loaded, and from now on stays so, or null.
///
/// # Safety
///
/// Both are C strings.
#[cfg(unix)]
unsafe fn loaded_symbol(library: *const c_char, name: *const c_char) -> *const c_void {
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

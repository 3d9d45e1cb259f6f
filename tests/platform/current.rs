//! Knowing which context is current with no system call. libglvnd's own getters call `getpid`.

use std::cell::Cell;
use std::ffi::{CStr, c_void};

use glowline::*;

use crate::desktop::under_xvfb;

thread_local!(static CALLS: Cell<usize> = const { Cell::new(0) });

/// Stands in for the C library's, in every library of the process.
#[unsafe(no_mangle)]
extern "C" fn getpid() -> i32 {
    unsafe extern "C" {
        fn dlsym(library: isize, name: *const std::ffi::c_char) -> extern "C" fn() -> i32;
    }
    const NEXT: isize = -1;
    CALLS.set(CALLS.get() + 1);
    // SAFETY: the name is a C string, of a function with this signature.
    unsafe { dlsym(NEXT, c"getpid".as_ptr())() }
}

/// `release` makes no context current, behind glowline's back.
fn draws_ask_nothing_and_notice_a_switch(gl: &Context, release: impl Fn()) -> Result<()> {
    let program = Program::new(
        gl,
        "#version 410\nvoid main() { gl_Position = vec4(ivec2(gl_VertexID & 1, gl_VertexID >> 1) * 4 - 1, 0, 1); }",
        "#version 410\nuniform float X; out float x; void main() { x = X; }",
    )?;
    let target = Framebuffer::new(gl, [1, 1], Format::R32F)?;
    let mesh = Mesh::empty(gl, Primitive::Triangles, 3);
    let draw = |x: u16| {
        program.set("X", f32::from(x))?;
        target.draw(&program, &mesh, &DrawState::new())
    };
    draw(0)?;
    CALLS.set(0);
    (1..=1000).try_for_each(draw)?;
    // A driver may ask now and then for its own ends.
    assert!(CALLS.get() < 100, "{} calls", CALLS.get());
    assert_eq!(target.read::<f32>()?[0], 1000.0);
    release();
    draw(7)?;
    assert_eq!(target.read::<f32>()?[0], 7.0);
    Ok(())
}

/// Releases the context with a window system's functions that get the display and make current.
fn releaser(gl: &Context, names: [&CStr; 2]) -> impl Fn() + use<> {
    type Release = extern "C" fn(usize, usize, usize, usize) -> u32;
    let [display, release] = names.map(|name| gl.get_proc_address(name));
    assert!(!display.is_null() && !release.is_null());
    // SAFETY: the first takes nothing, and the second a display, two surfaces and a context.
    let (display, release) = unsafe {
        (
            std::mem::transmute::<*const c_void, extern "C" fn() -> usize>(display),
            std::mem::transmute::<*const c_void, Release>(release),
        )
    };
    move || assert_ne!(release(display(), 0, 0, 0), 0)
}

#[test]
fn under_egl() -> Result<()> {
    let gl = Context::headless()?;
    let release = releaser(&gl, [c"eglGetCurrentDisplay", c"eglMakeCurrent"]);
    draws_ask_nothing_and_notice_a_switch(&gl, release)
}

#[test]
#[ignore = "needs Xvfb"]
fn under_glx() -> Result<()> {
    if !under_xvfb(&[("__EGL_VENDOR_LIBRARY_FILENAMES", "/dev/null")]) {
        return Ok(());
    }
    let gl = Context::headless()?;
    let release = releaser(&gl, [c"glXGetCurrentDisplay", c"glXMakeContextCurrent"]);
    CALLS.set(0);
    draws_ask_nothing_and_notice_a_switch(&gl, || {
        release();
        assert!(CALLS.get() > 0, "libglvnd's calls are not counted");
    })
}

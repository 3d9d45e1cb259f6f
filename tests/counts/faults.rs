//! Running out of memory, and losing the context.

use std::cell::Cell;
use std::ffi::c_void;

use glowline::*;

use crate::support::{self, fails};

thread_local! {
    static ERROR: Cell<u32> = const { Cell::new(0) };
    static RESET: Cell<u32> = const { Cell::new(0) };
}

extern "system" fn get_error() -> u32 {
    ERROR.take()
}

extern "system" fn reset_status() -> u32 {
    RESET.take()
}

/// A context whose errors and resets are the test's to decide.
fn doctored() -> Context {
    // SAFETY: the stand-ins have the signatures of the functions that they replace.
    let gl = unsafe {
        support::gl_intercepted(|name, address| match name.to_bytes() {
            b"glGetError" => get_error as *const c_void,
            b"glGetGraphicsResetStatus" => reset_status as *const c_void,
            _ => address,
        })
    };
    gl.clone()
}

#[test]
#[ignore = "needs a driver that allocates at once"]
fn a_texture_that_the_driver_cannot_hold_is_out_of_memory_on_mesa() -> Result<()> {
    let gl = support::gl();
    let (side, layers) = (gl.limits().texture_size(), gl.limits().texture_layers());
    let huge = TextureArray::new(&gl, [side, side, layers], Format::Rgba32F);
    fails(huge, ErrorKind::OutOfMemory, &["texture", "smaller"]);
    assert_eq!(Buffer::new(&gl, &[7_u8])?.read()?, [7]);
    Ok(())
}

#[test]
fn every_allocation_reports_running_out() -> Result<()> {
    let gl = doctored();
    let buffer = Buffer::new(&gl, &[0_u8])?;
    let allocations: [&dyn Fn() -> Result<()>; 4] = [
        &|| Buffer::new(&gl, &[0_u8]).map(drop),
        &|| Renderbuffer::new(&gl, [1, 1], Format::R8).map(drop),
        &|| Framebuffer::new(&gl, [1, 1], Format::R8).map(drop),
        &|| buffer.stream(&[0; 99]),
    ];
    for allocate in allocations {
        ERROR.set(glow::OUT_OF_MEMORY);
        fails(allocate(), ErrorKind::OutOfMemory, &["memory"]);
    }
    // Nothing can be read or drawn from storage that did not arrive.
    assert!(buffer.is_empty());
    gl.check()
}

#[test]
fn a_lost_context_says_so_from_then_on() -> Result<()> {
    let gl = doctored();
    let target = Framebuffer::new(&gl, [1, 1], Format::Rgba8)?;
    RESET.set(glow::UNKNOWN_CONTEXT_RESET);
    let read = target.read::<u8>();
    if gl.version() < (4, 5) {
        // Older OpenGL cannot be asked.
        assert_eq!(
            (read?, RESET.take()),
            (vec![0; 4], glow::UNKNOWN_CONTEXT_RESET)
        );
        return Ok(());
    }
    fails(read, ErrorKind::ContextLost, &["make a new one"]);
    fails(target.clear([0.0; 4]), ErrorKind::ContextLost, &[]);
    fails(gl.scope(|_| Ok(())), ErrorKind::ContextLost, &[]);
    assert_eq!(Buffer::new(&support::gl(), &[7_u8])?.read()?, [7]);
    Ok(())
}

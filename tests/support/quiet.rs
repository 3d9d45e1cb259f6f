//! A driver may warn of anything. So that tests can count warnings, those of drivers other than Mesa
//! are hidden when compiling or linking succeeds.

use std::ffi::{CStr, c_void};
use std::sync::OnceLock;

type Parameter = unsafe extern "system" fn(u32, u32, *mut i32);
type Log = unsafe extern "system" fn(u32, i32, *mut i32, *mut u8);

/// The driver's functions for shaders and for programs.
static PARAMETERS: [OnceLock<Parameter>; 2] = [const { OnceLock::new() }; 2];
static LOGS: [OnceLock<Log>; 2] = [const { OnceLock::new() }; 2];

unsafe extern "system" fn log<const CLASS: usize>(
    object: u32,
    room: i32,
    len: *mut i32,
    to: *mut u8,
) {
    let (asked, mut status) = ([glow::COMPILE_STATUS, glow::LINK_STATUS][CLASS], 0);
    // SAFETY: the status is one number, and the rest is the caller's own call.
    unsafe {
        PARAMETERS[CLASS].get().unwrap()(object, asked, &mut status);
        // With room for its end alone, the text is empty.
        let room = if status == 0 || super::is_mesa() {
            room
        } else {
            room.min(1)
        };
        LOGS[CLASS].get().unwrap()(object, room, len, to);
    }
}

pub fn wrap(name: &CStr, address: *const c_void) -> *const c_void {
    let (class, own) = match name.to_bytes() {
        _ if address.is_null() => return address,
        b"glGetShaderiv" => (0, None),
        b"glGetProgramiv" => (1, None),
        b"glGetShaderInfoLog" => (0, Some(log::<0> as Log)),
        b"glGetProgramInfoLog" => (1, Some(log::<1> as Log)),
        _ => return address,
    };
    // SAFETY: these are the functions' signatures, and a process has one driver.
    unsafe {
        match own {
            None => {
                _ = PARAMETERS[class].set(std::mem::transmute::<*const c_void, Parameter>(address))
            }
            Some(_) => _ = LOGS[class].set(std::mem::transmute::<*const c_void, Log>(address)),
        }
    }
    own.map_or(address, |own| own as *const c_void)
}

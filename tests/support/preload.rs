//! The strict driver for another process, as a library for glibc's `LD_PRELOAD`. It stands in for
//! `dlsym`, to hand out its own `eglGetProcAddress` and `glXGetProcAddress`. A broken rule ends
//! the process.

#![allow(dead_code)]

mod strict;

use std::ffi::{CStr, c_char, c_void};
use std::sync::OnceLock;
use std::sync::atomic::Ordering;

type Lookup = unsafe extern "C" fn(*const c_char) -> *const c_void;
type Dlsym = unsafe extern "C" fn(isize, *const c_char) -> *const c_void;

unsafe extern "C" {
    fn dlvsym(library: isize, name: *const c_char, version: *const c_char) -> Option<Dlsym>;
}

/// EGL's and GLX's.
static LOOKUPS: [OnceLock<Lookup>; 2] = [const { OnceLock::new() }; 2];

unsafe extern "C" fn lookup<const SYSTEM: usize>(name: *const c_char) -> *const c_void {
    let real = LOOKUPS[SYSTEM].get().unwrap();
    strict::FATAL.store(true, Ordering::Relaxed);
    // SAFETY: the caller gives a C string, and both systems' functions serve any context.
    unsafe {
        let address = real(name);
        let wrapped = strict::wrap(CStr::from_ptr(name), address);
        if wrapped != address {
            strict::start(|name| real(name.as_ptr()));
        }
        wrapped
    }
}

type Attribute = unsafe extern "C" fn(usize, usize, i32, *mut i32) -> u32;

static ATTRIBUTE: OnceLock<Attribute> = OnceLock::new();

/// With `GLOWLINE_TEST_VISUALS`, a multisampled pixel format has an X11 visual of its own, as on NVIDIA.
unsafe extern "C" fn attribute(display: usize, config: usize, name: i32, value: *mut i32) -> u32 {
    const NATIVE_VISUAL_ID: i32 = 0x302E;
    const SAMPLES: i32 = 0x3031;
    let (real, mut samples) = (ATTRIBUTE.get().unwrap(), 0);
    // SAFETY: each call writes one number.
    unsafe {
        let done = real(display, config, name, value);
        if name == NATIVE_VISUAL_ID && real(display, config, SAMPLES, &mut samples) != 0 {
            *value += samples << 16;
        }
        done
    }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn dlsym(library: isize, name: *const c_char) -> *const c_void {
    const NEXT: isize = -1;
    // SAFETY: the caller gives a C string, and these are the functions' signatures.
    unsafe {
        let mut versions = [c"GLIBC_2.34", c"GLIBC_2.17", c"GLIBC_2.2.5"].into_iter();
        let real = versions.find_map(|version| dlvsym(NEXT, c"dlsym".as_ptr(), version.as_ptr()));
        let address = real.unwrap()(library, name);
        let (system, own): (usize, Lookup) = match CStr::from_ptr(name).to_bytes() {
            _ if address.is_null() => return address,
            b"eglGetConfigAttrib" if std::env::var_os("GLOWLINE_TEST_VISUALS").is_some() => {
                ATTRIBUTE.get_or_init(|| std::mem::transmute::<*const c_void, Attribute>(address));
                return attribute as *const c_void;
            }
            b"eglGetProcAddress" => (0, lookup::<0>),
            b"glXGetProcAddress" => (1, lookup::<1>),
            _ => return address,
        };
        let found = std::mem::transmute::<*const c_void, Lookup>(address);
        match *LOOKUPS[system].get_or_init(|| found) as *const c_void == address {
            true => own as *const c_void,
            false => address,
        }
    }
}

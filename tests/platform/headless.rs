use std::sync::Barrier;

use glowline::Context;

use crate::assert_draws;

#[test]
fn many_threads_each_use_several_contexts_at_once() {
    let start = Barrier::new(8);
    std::thread::scope(|scope| {
        for thread in 0..8 {
            let start = &start;
            scope.spawn(move || {
                start.wait();
                let contexts = [(); 3].map(|()| Context::headless().unwrap());
                for (index, gl) in (0..).zip(contexts.iter().cycle().take(9)) {
                    assert!(gl.version() >= (4, 1));
                    assert_draws(gl, thread * 30 + index);
                }
            });
        }
    });
}

#[test]
fn dropping_a_context_leaves_the_others_working() {
    let first = Context::headless().unwrap();
    drop(Context::headless().unwrap());
    assert_draws(&first, 1);
    let second = Context::headless().unwrap();
    drop(first);
    assert_draws(&second, 2);
}

/// Windows' own OpenGL gives a context whatever version is asked for, and that has version 1.1.
#[test]
fn a_driver_with_opengl_1_1_says_what_to_install() {
    extern "system" fn get_string(_: u32) -> *const std::ffi::c_char {
        c"1.1.0".as_ptr()
    }
    let mut old = |name: &std::ffi::CStr, _| match name == c"glGetString" {
        true => get_string as *const std::ffi::c_void,
        false => std::ptr::null(),
    };
    // SAFETY: that is glGetString's signature.
    let error = unsafe { Context::headless_intercepted(&mut old) }.unwrap_err();
    assert_eq!(error.kind(), glowline::ErrorKind::Platform);
    let advice = match std::env::consts::OS {
        "windows" => "Install the graphics card's own driver",
        "macos" => "macOS has OpenGL 4.1",
        _ => "apt install",
    };
    let text = error.to_string();
    assert!(text.contains("1.1.0") && text.contains(advice), "{text}");
}

#[cfg(target_os = "linux")]
mod linux {
    use glowline::{Context, ErrorKind};

    use crate::assert_draws;
    use crate::support::{fails, in_own_process};

    /// Resident kibibytes, threads and open files.
    fn resources() -> [usize; 3] {
        let status = std::fs::read_to_string("/proc/self/status").unwrap();
        let field = |name| {
            let line = status
                .lines()
                .find_map(|line| line.strip_prefix(name))
                .unwrap();
            line.split_whitespace().next().unwrap().parse().unwrap()
        };
        let files = std::fs::read_dir("/proc/self/fd").unwrap().count();
        [field("VmRSS:"), field("Threads:"), files]
    }

    #[test]
    #[ignore = "slow: makes 1,000 contexts"]
    fn a_thousand_contexts_leak_nothing() {
        if !in_own_process(&[]) {
            return;
        }
        let cycle = |count| (0..count).for_each(|_| assert_draws(&Context::headless().unwrap(), 7));
        cycle(20);
        let before = resources();
        cycle(1000);
        let after = resources();
        println!("KiB, threads, files: {before:?}, then {after:?}");
        // One context that stayed would be some megabytes.
        assert!(after[0] < before[0] + 4096);
        assert_eq!(after[1..], before[1..]);
    }

    /// Checks the error in a process that has only these drivers, and no display.
    fn says_what_to_install(drivers: &str) {
        if in_own_process(&[
            ("__EGL_VENDOR_LIBRARY_FILENAMES", drivers),
            ("MESA_GL_VERSION_OVERRIDE", "3.3"),
            ("DISPLAY", ""),
            ("WAYLAND_DISPLAY", ""),
        ]) {
            let advice = ["apt install libegl1"];
            fails(Context::headless(), ErrorKind::Platform, &advice);
            fails(Context::devices(), ErrorKind::Platform, &advice);
        }
    }

    #[test]
    fn a_missing_driver_says_what_to_install() {
        says_what_to_install("/dev/null");
    }

    #[test]
    #[ignore = "needs a driver that can be told to be older"]
    fn a_driver_that_is_too_old_says_what_to_install_on_mesa() {
        says_what_to_install("/usr/share/glvnd/egl_vendor.d/50_mesa.json");
    }
}

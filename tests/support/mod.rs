//! What the GL tests share. Every context is on the [`strict`] driver. With `GLOWLINE_TEST_GL=4.1`,
//! the loader has no entry point of a later version, so that using one fails as it would on macOS.

#![allow(dead_code)]

pub mod poison;
mod quiet;
pub mod strict;

use std::ffi::{CStr, c_void};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::OnceLock;

use glowline::{Context, ErrorKind, Result};

/// A context that fails the test, when dropped, if there was a GL error or a debug message of high
/// severity, or if a rule of the strict driver was broken.
pub struct Gl(Context);

impl std::ops::Deref for Gl {
    type Target = Context;

    fn deref(&self) -> &Context {
        &self.0
    }
}

impl Drop for Gl {
    fn drop(&mut self) {
        if !std::thread::panicking() {
            self.0.check().unwrap();
            assert_eq!(strict::take(), []);
        }
    }
}

static IS_MESA: OnceLock<bool> = OnceLock::new();

/// Whether the contexts so far are Mesa's. What the specification does not promise is checked only there.
pub fn is_mesa() -> bool {
    *IS_MESA.get().expect("the test has a context")
}

/// These parts of a message, if the driver is known to word it so.
pub fn if_mesa<'a>(parts: &'a [&'a str]) -> &'a [&'a str] {
    if is_mesa() { parts } else { &[] }
}

pub fn gl() -> Gl {
    // SAFETY: every address is passed on as it is.
    unsafe { gl_intercepted(|_, address| address) }
}

/// # Safety
///
/// `intercept` returns the address that it is given, or a function of the same signature.
pub unsafe fn gl_intercepted(
    mut intercept: impl FnMut(&CStr, *const c_void) -> *const c_void,
) -> Gl {
    let floor = std::env::var("GLOWLINE_TEST_GL").is_ok_and(|version| version == "4.1");
    let newer: Vec<&str> = include_str!("newer_than_4_1.txt")
        .split_whitespace()
        .collect();
    let mut load = |name: &CStr, address| match floor && newer.contains(&name.to_str().unwrap()) {
        true => std::ptr::null(),
        false => intercept(
            name,
            poison::wrap(name, strict::wrap(name, quiet::wrap(name, address))),
        ),
    };
    // SAFETY: passed on to the caller.
    let context = unsafe { Context::headless_intercepted(&mut load) }.unwrap();
    // SAFETY: a process has one driver.
    unsafe { strict::start(|name| context.get_proc_address(name)) };
    IS_MESA.get_or_init(|| context.driver_version().contains("Mesa"));
    assert!(!floor || context.version() == (4, 1), "{context:?}");
    if context.version() >= (4, 3) {
        context.set_debug_output(true).unwrap();
    }
    Gl(context)
}

/// The value on a context of that version. On an older one, checks that the error names the version.
#[track_caller]
pub fn since<T>(gl: &Context, (major, minor): (u32, u32), result: Result<T>) -> Option<T> {
    if gl.version() >= (major, minor) {
        return Some(result.unwrap());
    }
    let (has_major, has_minor) = gl.version();
    let text = format!("OpenGL {major}.{minor}; this context has {has_major}.{has_minor}");
    fails(result, ErrorKind::Unsupported, &[&text]);
    None
}

/// Checks that `result` is an error of this kind, whose text has all these parts.
#[track_caller]
pub fn fails<T>(result: Result<T>, kind: ErrorKind, parts: &[&str]) {
    let Err(error) = result else {
        panic!("expected an error of kind {kind:?}");
    };
    let text = error.to_string();
    assert_eq!(error.kind(), kind, "{text}");
    for part in parts {
        assert!(text.contains(part), "{part:?} is not in: {text}");
    }
}

/// A command whose process is on the strict driver, where that can be preloaded.
pub fn strict_command(program: impl AsRef<std::ffi::OsStr>) -> Command {
    let mut command = Command::new(program);
    if cfg!(all(target_os = "linux", target_env = "gnu")) {
        command.env("LD_PRELOAD", preload());
    }
    command
}

/// The value of `LD_PRELOAD` that adds the strict driver to what is preloaded already.
pub fn preload() -> String {
    static LIBRARY: OnceLock<PathBuf> = OnceLock::new();
    let (library, others) = (
        LIBRARY.get_or_init(build_preload),
        std::env::var("LD_PRELOAD"),
    );
    // It comes last, as it hides from `dlsym` which library asks for the next function of a name.
    format!("{} {}", others.unwrap_or_default(), library.display())
}

fn build_preload() -> PathBuf {
    let library = Path::new(env!("CARGO_TARGET_TMPDIR")).join("libstrict.so");
    let source = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/support/preload.rs");
    let modified = |path: &Path| path.metadata().and_then(|file| file.modified()).ok();
    // The test itself is built again whenever the strict driver changes.
    if modified(&library) < modified(&source).max(modified(&std::env::current_exe().unwrap())) {
        let folder = library.with_extension(std::process::id().to_string());
        let status = Command::new(std::env::var_os("RUSTC").unwrap_or("rustc".into()))
            .args([
                "--edition=2024",
                "--crate-type=cdylib",
                "-Copt-level=1",
                "--out-dir",
            ])
            .args([&folder, &source])
            .env_remove("LD_PRELOAD")
            .status();
        assert!(status.unwrap().success(), "{source:?} does not build");
        std::fs::rename(folder.join("libpreload.so"), &library).unwrap();
        std::fs::remove_dir_all(folder).unwrap();
    }
    library
}

/// A folder of the outside test data.
pub fn data(folder: &str) -> PathBuf {
    let root = std::env::var_os("GLOWLINE_TEST_DATA");
    PathBuf::from(root.expect("set GLOWLINE_TEST_DATA to the folder of outside data")).join(folder)
}

const MARK: &str = "GLOWLINE_TEST_ALONE";

/// Whether [`in_own_process`] started this process.
pub fn is_own_process() -> bool {
    std::env::var_os(MARK).is_some()
}

/// Runs the calling test again, alone in a process that has these variables, and checks that it
/// passes there. Returns whether this is that process.
pub fn in_own_process(variables: &[(&str, &str)]) -> bool {
    if is_own_process() {
        return true;
    }
    let test = std::thread::current().name().unwrap().to_owned();
    let mut command = Command::new(std::env::current_exe().unwrap());
    command
        .args([&test, "--exact", "--include-ignored"])
        .env(MARK, "1");
    let output = command.envs(variables.iter().copied()).output().unwrap();
    let [out, err] =
        [output.stdout, output.stderr].map(|text| String::from_utf8_lossy(&text).into_owned());
    assert!(
        output.status.success() && out.contains(" 1 passed"),
        "{}\n{out}\n{err}",
        output.status
    );
    false
}

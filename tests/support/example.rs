//! Running the examples from a test.

// Each test binary uses a part of this.
#![allow(dead_code)]

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use glowline::Picture;

/// A command that runs the example on the strict driver, with no display.
pub fn command(name: &str) -> Command {
    let mut command = crate::support::strict_command(built(name));
    command.env_remove("DISPLAY").env_remove("WAYLAND_DISPLAY");
    command
}

/// The picture that the example draws with `--out` and `args`.
pub fn draw(name: &str, args: &[&str]) -> Picture {
    let folder = tempfile::tempdir().unwrap();
    let out = folder.path().join("out.png");
    let run = command(name)
        .args(args)
        .arg("--out")
        .arg(&out)
        .output()
        .unwrap();
    let said = String::from_utf8_lossy(&run.stderr);
    assert!(
        run.status.success(),
        "{name} {args:?}: {}\n{said}",
        run.status
    );
    Picture::open(out).unwrap()
}

/// `cargo test` builds the examples, but `cargo test --test NAME` does not.
fn built(name: &str) -> PathBuf {
    // Beside the program, not beside this test, which cargo's `build-dir` may put elsewhere.
    let profile = Path::new(env!("CARGO_BIN_EXE_glowline")).parent().unwrap();
    let program = profile
        .join("examples")
        .join(name)
        .with_extension(std::env::consts::EXE_EXTENSION);
    if is_fresh(&program) != Some(true) {
        let mut cargo = Command::new(env!("CARGO"));
        cargo.args(["build", "--quiet", "--example", name]);
        cargo.args(profile.ends_with("release").then_some("--release"));
        cargo.arg("--target-dir").arg(profile.parent().unwrap());
        let status = cargo
            .current_dir(env!("CARGO_MANIFEST_DIR"))
            .env_remove("LD_PRELOAD")
            .status()
            .unwrap();
        assert!(status.success(), "the example {name} does not build");
    }
    program
}

/// Whether the program is newer than all the sources that cargo lists beside it.
fn is_fresh(program: &Path) -> Option<bool> {
    let modified = |path: &Path| fs::metadata(path).and_then(|file| file.modified()).ok();
    let built = modified(program)?;
    let rule = fs::read_to_string(program.with_extension("d"))
        .ok()?
        .replace("\\ ", "\0");
    let mut sources = rule
        .split_whitespace()
        .skip(1)
        .map(|source| source.replace('\0', " "));
    Some(sources.all(|source| modified(source.as_ref()).is_some_and(|time| time <= built)))
}

//! A clean debug build of each library with no default features.

use std::path::Path;
use std::process::Command;

use crate::Result;
use crate::race::{race, report};

fn clean_build(name: &str, dependency: &str) -> Result {
    let here = Path::new(env!("CARGO_MANIFEST_DIR"));
    let folder = here.join("target/clean-builds").join(name);
    if folder.exists() {
        std::fs::remove_dir_all(&folder)?;
    }
    std::fs::create_dir_all(folder.join("src"))?;
    std::fs::write(folder.join("src/lib.rs"), "")?;
    std::fs::copy(here.join("Cargo.lock"), folder.join("Cargo.lock"))?;
    let package = "[workspace]\n[package]\nname = 'user'\nedition = '2024'\n[dependencies]";
    let manifest = format!("{package}\n{name} = {{ {dependency}, default-features = false }}\n");
    std::fs::write(folder.join("Cargo.toml"), manifest)?;
    let mut build = Command::new(env!("CARGO"));
    build
        .args(["build", "--quiet", "--offline", "--target-dir", "target"])
        .current_dir(&folder);
    match build.status()?.success() {
        true => Ok(()),
        false => Err(format!("{name} did not build").into()),
    }
}

pub fn run() -> Result {
    let mut ours = || clean_build("glowline", "path = '../../../..'");
    let [a, b] = race(
        3,
        [&mut ours, &mut || clean_build("glium", "version = '0.36'")],
    )?;
    report(
        "A clean debug build, no default features",
        "glium's",
        &a,
        &b,
        None,
    );
    Ok(())
}

//! GLSL as text: includes, diagnostics, declarations and varyings.

mod embedded;
mod errors;
mod includes;
mod interfaces;
mod limits;
mod logs;
mod properties;
mod saved_files;
mod signatures;
mod slips;
mod stages;
#[path = "../support/mod.rs"]
mod support;
mod uniforms;
mod vendor_logs;

use std::fs;

use glowline::__private::Signature;
use glowline::source::Expanded;
use glowline::{Diagnostic, Error, Source, Stage};
use tempfile::TempDir;

fn expand(text: &str) -> Expanded {
    Source::new("main.glsl", text).expand().unwrap()
}

/// A new folder holding `files`.
fn folder(files: &[(&str, impl AsRef<[u8]>)]) -> TempDir {
    let folder = TempDir::new().unwrap();
    for (name, contents) in files {
        let path = folder.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, contents).unwrap();
    }
    folder
}

/// The diagnostic for a driver that complains of `name` on the first line that has it.
fn complaint_about(name: &str, shader: &Expanded) -> Diagnostic {
    let line = shader
        .text()
        .lines()
        .position(|line| line.contains(name))
        .unwrap()
        + 1;
    shader
        .diagnostics(&format!(
            "ERROR: 0:{line}: '{name}' : undeclared identifier"
        ))
        .remove(0)
}

fn place(diagnostic: &Diagnostic) -> String {
    diagnostic.location().unwrap().to_string()
}

/// The error that a vertex shader gives with no driver, as `program!` would report it.
fn fault(text: &str) -> Option<Error> {
    Signature::of(&[(Stage::Vertex, expand(text))]).err()
}

//! The trees of public shaders have no error node and no name that leads nowhere.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::process::Command;

use crate::effect::load::dialect::job::Job;
use crate::effect::load::dialect::lower;
use crate::source::{Expanded, Node, Syntax, built_ins};
use crate::{Context, Shader, Source, Stage};

/// The first fault of a tree, and what it may be put down to.
fn fault(shader: &Expanded) -> Option<(&'static str, Node<'_>)> {
    let is_built_in = |name: &str| name.starts_with("gl_") || built_ins::is_callable(name);
    let tree = shader.tree();
    let is_unresolved =
        |node: &Node| node.is_free() && node.is_certain() && !is_built_in(node.text());
    let has_extensions = shader.extensions().next().is_some();
    match (
        tree.all(Syntax::Error).next(),
        tree.root().descendants().find(is_unresolved),
    ) {
        _ if shader.checked_tree().is_err() => Some(("WRONG: past a limit", tree.root())),
        (Some(error), _) if !tree.root().is_certain() => {
            Some(("an error node among what only the driver decides", error))
        }
        (Some(error), _) if has_extensions => Some(("an error node, with an extension", error)),
        (Some(error), _) => Some(("WRONG: an error node", error)),
        (_, Some(name)) if has_extensions => Some(("an unresolved name, with an extension", name)),
        (_, name) => name.map(|name| ("WRONG: an unresolved name", name)),
    }
}

fn files(folder: &Path, found: &mut Vec<PathBuf>) {
    for path in std::fs::read_dir(folder)
        .unwrap()
        .map(|entry| entry.unwrap().path())
    {
        match path.is_dir() {
            true => files(&path, found),
            false => found.extend((!path.to_string_lossy().contains("crash")).then_some(path)),
        }
    }
}

/// Counts the texts of a folder's files. A fault counts only where `is_valid` holds.
fn count(
    folder: &str,
    read: impl Fn(&Path) -> Vec<(Stage, Expanded)>,
    is_valid: impl Fn(&Path, Stage, &Expanded) -> bool,
) {
    let root = std::env::var_os("GLOWLINE_COLLECTIONS").expect("set GLOWLINE_COLLECTIONS");
    let (mut paths, mut counts) = (Vec::new(), BTreeMap::<&str, usize>::new());
    files(&Path::new(&root).join(folder), &mut paths);
    for path in paths {
        for (stage, shader) in read(&path) {
            let outcome = match fault(&shader) {
                None => "sound",
                Some(_) if !is_valid(&path, stage, &shader) => "refused by the compiler too",
                Some((outcome, node)) => {
                    println!(
                        "{}: {outcome}: {} `{}`",
                        path.display(),
                        shader.place_of(node),
                        node.text()
                    );
                    outcome
                }
            };
            *counts.entry(outcome).or_default() += 1;
        }
    }
    println!("{folder}: {counts:?}");
    assert!(counts["sound"] > 100 && !counts.keys().any(|key| key.starts_with("WRONG")));
}

#[test]
#[ignore = "needs the collections"]
fn effects_are_read_whole() {
    let gl = Context::headless().unwrap();
    for (folder, extension) in [
        ("ISF-Files/ISF", "fs"),
        ("gl-transitions/transitions", "glsl"),
        ("lygia", "glsl"),
        ("shadertoy-api-shaders/shaders", "json"),
    ] {
        let read = |path: &Path| {
            let source = match folder {
                _ if path.extension() != Some(extension.as_ref()) => return Vec::new(),
                "lygia" => {
                    Source::from(format!("#include \"{}\"\nvoid main() {{}}", path.display()))
                }
                _ => Source::file(path).unwrap(),
            };
            let loader = crate::effect::Loader::new().search_path("/");
            lower(&Job::new(&loader, &source, gl.version()))
                .map_or(Vec::new(), |one| one.programs.concat())
        };
        count(folder, read, |_, stage, shader| {
            shader.checked_tree().is_err() || Shader::new(&gl, stage, shader.clone()).is_ok()
        });
    }
}

#[test]
#[ignore = "needs the collections and glslangValidator"]
fn compiler_tests_are_read_whole() {
    let read = |path: &Path| {
        let shader = |stage| Some((stage, Source::file(path).ok()?.expand().ok()?));
        Vec::from_iter(
            Stage::from_path(path)
                .filter(|_| !path.to_string_lossy().contains("hlsl"))
                .and_then(shader),
        )
    };
    // In cppMerge, glslang pastes three tokens together with one `##`, which no specification allows.
    let is_valid = |path: &Path, _, _: &Expanded| {
        !path.ends_with("cppMerge.frag")
            && Command::new("glslangValidator")
                .arg(path)
                .output()
                .unwrap()
                .status
                .success()
    };
    count("glslang/Test", read, is_valid);
    count("piglit/tests", read, is_valid);
}

//! The macro on LearnOpenGL, which `GLOWLINE_COLLECTIONS` holds a copy of.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use glowline::{Context, Program, Result, Shader, Source, Stage};

use super::package::Package;

fn files(folder: &Path) -> Vec<PathBuf> {
    let entries = folder
        .read_dir()
        .unwrap()
        .map(|entry| entry.unwrap().path());
    entries
        .flat_map(|path| {
            if path.is_dir() {
                files(&path)
            } else {
                vec![path]
            }
        })
        .collect()
}

fn stage(name: &str) -> Option<(Stage, &'static str)> {
    Some(match name.rsplit_once('.')?.1 {
        "vs" | "vert" => (Stage::Vertex, "vertex"),
        "tcs" => (Stage::TessControl, "tess_control"),
        "tes" => (Stage::TessEvaluation, "tess_evaluation"),
        "gs" => (Stage::Geometry, "geometry"),
        "fs" | "frag" => (Stage::Fragment, "fragment"),
        "cs" => (Stage::Compute, "compute"),
        _ => return None,
    })
}

#[test]
#[ignore = "needs the shader collections"]
fn learnopengl() {
    let root = std::env::var_os("GLOWLINE_COLLECTIONS").expect("set GLOWLINE_COLLECTIONS");
    let all = files(&Path::new(&root).join("LearnOpenGL/src"));
    // A program is the shaders that one statement of C++ names.
    let mut programs = BTreeSet::new();
    for cpp in all
        .iter()
        .filter(|path| path.extension().is_some_and(|own| own == "cpp"))
    {
        let text = String::from_utf8_lossy(&std::fs::read(cpp).unwrap()).into_owned();
        for statement in text.split(';') {
            let shaders = statement.split('"').skip(1).step_by(2).filter_map(|name| {
                let name = name.rsplit('/').next()?;
                let is_it = |path: &&PathBuf| path.ends_with(name);
                let near = cpp.ancestors().skip(1).take(2).find_map(|folder| {
                    all.iter()
                        .filter(is_it)
                        .find(|path| path.starts_with(folder))
                });
                Some((stage(name)?, near?.clone()))
            });
            programs
                .extend(Some(BTreeSet::from_iter(shaders)).filter(|shaders| !shaders.is_empty()));
        }
    }
    let gl = Context::headless().unwrap();
    let link = |shaders: &BTreeSet<((Stage, &str), PathBuf)>| -> Result<Program> {
        let mut program = Program::create(&gl)?;
        for ((stage, _), path) in shaders {
            program = program.attach(&Shader::new(&gl, *stage, Source::file(path)?)?);
        }
        program.link()
    };
    let (mut modules, mut checks, mut linked) = (String::new(), String::new(), 0);
    for shaders in programs.iter().filter(|shaders| {
        link(shaders)
            .inspect_err(|error| println!("{error}"))
            .is_ok()
    }) {
        let named = shaders
            .iter()
            .map(|((_, stage), path)| format!("{stage}({path:?}),"));
        modules += &format!(
            "glowline_macros::program!(mod p{linked}, {});\n",
            String::from_iter(named)
        );
        checks += &format!("p{linked}::Program::new(&gl)?;");
        linked += 1;
    }
    let main = format!(
        "{modules} fn main() -> glowline::Result<()> {{ let gl = glowline::Context::headless()?; {checks} Ok(()) }}"
    );
    Package::new(&[("main.rs", &main)]).run(&[]);
    println!(
        "{} programs, of which {linked} link, and the macro takes those",
        programs.len()
    );
    assert!(linked > 150);
}

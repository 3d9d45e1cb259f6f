//! `glowline check`.

use std::path::{Path, PathBuf};

use glowline::source::{Diagnostic, Expanded};
use glowline::{Context, ErrorKind, Program, Result, Shader, Source, Stage};

use crate::args::{Check, Preprocessor, unseen_macro};
use crate::failure::{Outcome, fail, misuse};
use crate::{console, file_name};

/// The oldest GLSL that every core context takes as it is.
const OLDEST_CORE_GLSL: u32 = 150;

pub fn run(mut args: Check) -> Outcome {
    args.preprocessor.define.push(unseen_macro());
    if args.link
        && let Some(file) = args.files.iter().find(|f| Stage::from_path(f).is_none())
    {
        misuse!(
            "--link joins stages, and the name {} tells of none: end it in .vert, .frag or the like",
            file.display()
        );
    }
    let gl = crate::device::context()?;
    let groups = groups(&args.files, args.link);
    let mut failures = 0;
    for files in &groups {
        match check(&gl, files, &args.preprocessor) {
            Ok(warnings) => {
                console::diagnostics(&warnings);
                let names: Vec<_> = files.iter().map(|file| file.to_string_lossy()).collect();
                console::say(format_args!("ok: {}", names.join(" + ")));
            }
            Err(error) if groups.len() == 1 => return Err(error.into()),
            Err(error) => {
                console::say(format_args!("error: {error}\n"));
                failures += 1;
            }
        }
    }
    if failures > 0 {
        fail!(Compile, "{failures} of {} programs failed", groups.len());
    }
    Ok(())
}

/// The files of each program, in the order first named.
fn groups(files: &[PathBuf], link: bool) -> Vec<Vec<&Path>> {
    let mut indices = std::collections::HashMap::new();
    let mut groups: Vec<Vec<&Path>> = Vec::new();
    for file in files {
        let index = *indices
            .entry((!link).then(|| stem(file)))
            .or_insert(groups.len());
        match groups.get_mut(index) {
            Some(group) if group.contains(&file.as_path()) => {}
            Some(group) => group.push(file),
            None => groups.push(vec![file]),
        }
    }
    groups
}

/// The part of the path that the stages of one program share: `a.vert` and `a.frag.glsl` give `a`. Other files, and
/// compute shaders, stand alone.
fn stem(file: &Path) -> PathBuf {
    let file = std::path::absolute(file).unwrap_or_else(|_| file.to_owned());
    match Stage::from_path(&file) {
        None | Some(Stage::Compute) => file,
        Some(_) if file_name::extension(&file) == "glsl" => {
            file.with_extension("").with_extension("")
        }
        Some(_) => file.with_extension(""),
    }
}

/// Modern GLSL is checked as it stands, since it may be for any application. Everything else, and
/// a fragment shader that the driver refuses, is checked as `render` would run it.
fn check(gl: &Context, files: &[&Path], preprocessor: &Preprocessor) -> Result<Vec<Diagnostic>> {
    let stages: Vec<Option<Stage>> = files.iter().map(Stage::from_path).collect();
    // An effect has one file for each stage, and would pass over the others.
    let clashes = |(index, stage): (usize, &Option<Stage>)| {
        stages[..index].contains(stage) || *stage == Some(Stage::Compute) && stages.len() > 1
    };
    let clash = stages.iter().enumerate().position(clashes);
    let as_effect = || {
        if let Some(index) = clash {
            fail!(
                Link,
                "{} cannot join the others: a compute shader stands alone, and two files of one \
                 stage link only if all are GLSL 1.50 or newer",
                files[index].display()
            );
        }
        let main = stages
            .iter()
            .position(|&stage| stage == Some(Stage::Fragment))
            .unwrap_or(0);
        let mut loader = preprocessor.loader();
        for (index, (file, stage)) in files.iter().zip(&stages).enumerate() {
            if let (true, Some(stage)) = (index != main, stage) {
                loader = loader.stage(*stage, Source::file(file)?);
            }
        }
        if stages[main].is_some_and(|stage| stage < Stage::Fragment) {
            let plain = Source::new(
                "<a fragment stage>",
                "void main() { gl_FragColor = vec4(1.0); }",
            );
            loader = loader.stage(Stage::Fragment, plain);
        }
        Ok(loader.open(gl, files[main])?.warnings().to_vec())
    };
    // A missing file or include is reported first, and not as a clash of stages.
    if clash.is_some() {
        for file in files {
            preprocessor.apply(Source::file(file)?).expand()?;
        }
    }
    let expand = |(file, stage): (&&Path, &Option<Stage>)| {
        let text = preprocessor.apply(Source::file(file).ok()?).expand().ok()?;
        Some(((*stage)?, text)).filter(|(_, text)| text.version() >= Some(OLDEST_CORE_GLSL))
    };
    let Some(modern) = files
        .iter()
        .zip(&stages)
        .map(expand)
        .collect::<Option<Vec<_>>>()
    else {
        return as_effect();
    };
    match as_written(gl, &modern) {
        Err(error)
            if error.kind() != ErrorKind::Varying
                && clash.is_none()
                && stages.contains(&Some(Stage::Fragment)) =>
        {
            as_effect()
        }
        checked => checked,
    }
}

fn as_written(gl: &Context, stages: &[(Stage, Expanded)]) -> Result<Vec<Diagnostic>> {
    let mut program = Program::create(gl)?;
    for (stage, text) in stages {
        let shader = Shader::new(gl, *stage, text.clone())?;
        program = program.attach(&shader);
    }
    // Part of a pipeline links only as a separable program.
    let has = |wanted| stages.iter().any(|(stage, _)| *stage == wanted);
    if !(has(Stage::Compute) || has(Stage::Vertex) && has(Stage::Fragment)) {
        program = program.separable();
    }
    Ok(program.link()?.warnings().to_vec())
}

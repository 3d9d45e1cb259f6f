//! Counts on public collections. docs/dialects.md has the command and says where to get them.
//!
//! `GLOWLINE_COLLECTIONS` is the folder of checkouts. `GLOWLINE_ONLY` narrows a run to some names,
//! with commas between them. `GLOWLINE_FRAMES` is a folder to save the frames in.

mod conformance;
mod mistakes;
mod piglit;
mod probes;

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::{env, fs};

use glowline::effect::{Loader, Moment};
use glowline::{Context, Effect, Format, Framebuffer, Picture, Result, Source, Stage};

use crate::support;

const SIZE: [u32; 2] = [160, 90];

fn root() -> PathBuf {
    let root = env::var_os("GLOWLINE_COLLECTIONS");
    let root = root.expect("set GLOWLINE_COLLECTIONS to the folder of checkouts");
    std::path::absolute(root).unwrap()
}

fn stem(path: &Path) -> &str {
    path.file_stem().unwrap().to_str().unwrap()
}

/// The files of a folder whose names start and end so, in order.
fn files(folder: &str, start: &str, end: &str) -> Vec<PathBuf> {
    let entries = fs::read_dir(root().join(folder)).expect(folder);
    let paths: BTreeSet<_> = entries.map(|entry| entry.unwrap().path()).collect();
    let fits =
        |path: &PathBuf| stem(path).starts_with(start) && path.to_str().unwrap().ends_with(end);
    paths.into_iter().filter(fits).collect()
}

/// The files with one of these extensions in a folder and in all those below it, in order.
fn files_below(folder: &str, extensions: &[&str]) -> Vec<PathBuf> {
    let mut paths = Vec::new();
    for path in files(folder, "", "") {
        if path.is_dir() {
            paths.extend(files_below(path.to_str().unwrap(), extensions));
        } else if (path.extension()).is_some_and(|own| extensions.iter().any(|one| own == *one)) {
            paths.push(path);
        }
    }
    paths
}

/// Leaves the files that `GLOWLINE_ONLY` names, or all if it is not set.
fn narrowed(mut paths: Vec<PathBuf>) -> Vec<PathBuf> {
    if let Ok(only) = env::var("GLOWLINE_ONLY") {
        paths.retain(|path| only.split(',').any(|name| name == stem(path)));
    }
    paths
}

/// Runs `check` on each file, prints the failures and the count, and holds it to `share`.
fn count(what: &str, paths: Vec<PathBuf>, share: f64, mut check: impl FnMut(&Path) -> Result<()>) {
    let paths = narrowed(paths);
    let results = paths.iter().map(|path| {
        check(path).inspect_err(|error| println!("FAILED {}: {error}\n", path.display()))
    });
    let passed = results.filter(Result::is_ok).count();
    println!("{what}: {passed} of {}", paths.len());
    assert!(passed > 0 && passed as f64 >= share * paths.len() as f64);
}

/// The frame at three seconds. Feedback gets a few steps from time 0 first.
fn render(gl: &Context, effect: &mut Effect, folder: &str, name: &str) -> Result<Picture> {
    let target = Framebuffer::new(gl, SIZE, Format::Rgba8)?;
    let frames = if effect.has_feedback() { 13 } else { 1 };
    for left in (0..frames).rev() {
        let time = 3.0 - 0.25 * f64::from(left);
        effect.render(None, &target, Moment::at(time).fps(60.0))?;
    }
    gl.check()?;
    let picture = Picture::read(&target)?;
    if let Some(frames) = env::var_os("GLOWLINE_FRAMES") {
        let folder = Path::new(&frames).join(folder);
        fs::create_dir_all(&folder).unwrap();
        picture.save(folder.join(format!("{name}.png")))?;
    }
    Ok(picture)
}

fn ramps() -> Picture {
    Picture::from_fn(SIZE, |u, v| [u, v, 1.0 - u * v, 1.0]).unwrap()
}

#[test]
#[ignore = "needs the collections"]
fn isf_files_render() {
    let gl = support::gl();
    count(
        "ISF-Files render",
        files("ISF-Files/ISF", "", ".fs"),
        1.0,
        |path| {
            let mut effect = Loader::new().test_cards().open(&gl, path)?;
            if effect.inputs().any(|name| name == "endImage") {
                effect.set("endImage", &ramps())?;
                effect.set("progress", 0.4)?;
            }
            render(&gl, &mut effect, "isf", stem(path)).map(drop)
        },
    );
}

#[test]
#[ignore = "needs the collections"]
fn transitions_render_and_show_their_ends() {
    let gl = support::gl();
    let (from, to) = (Picture::test_card(SIZE), ramps());
    let mut unlike = Vec::new();
    count(
        "gl-transitions render",
        files("gl-transitions/transitions", "", ".glsl"),
        1.0,
        |path| {
            let mut effect = Loader::new().test_cards().open(&gl, path)?;
            assert!(
                effect
                    .warnings()
                    .iter()
                    .all(|one| !one.message().contains("no default")),
                "{path:?}"
            );
            effect.set("from", &from)?;
            effect.set("to", &to)?;
            for (progress, end) in [(0.0, Some(&from)), (0.4, None), (1.0, Some(&to))] {
                effect.set("progress", progress)?;
                let frame = render(
                    &gl,
                    &mut effect,
                    &format!("transitions-{progress}"),
                    stem(path),
                )?;
                let pairs = frame
                    .to_rgba8()
                    .into_iter()
                    .zip(end.map(Picture::to_rgba8).unwrap_or_default());
                let wrong = pairs.filter(|(a, b)| a.abs_diff(*b) > 2).count();
                if wrong > 0 {
                    println!("{} at {progress}: {wrong} values differ", stem(path));
                    unlike.push(stem(path).to_owned());
                }
            }
            Ok(())
        },
    );
    unlike.dedup();
    println!(
        "gl-transitions whose ends are not the two pictures: {}",
        unlike.len()
    );
    unlike.retain(|name| !BREAK_THE_RULE.contains(&name.as_str()));
    assert_eq!(unlike, [""; 0]);
}

/// Those whose own formulas show something else at an end.
const BREAK_THE_RULE: [&str; 7] = [
    "AdvancedMosaic",    // Its smallest tile is 0.005 wide.
    "BlockDissolve",     // The first block's random number is 0.
    "InvertedPageCurl",  // It starts with a corner lifted.
    "Radial",            // Its soft edge starts inside the picture.
    "luma",              // Where `luma` is white, it never switches.
    "tangentMotionBlur", // Its blur is a bell curve, and never 0.
    "undulatingBurnOut", // Its burning ring starts as a dot.
];

/// The shaders whose id begins with 4 and whose inputs are only buffers and the keyboard.
fn shadertoy_files() -> Vec<PathBuf> {
    let mut paths = files("shadertoy-api-shaders/shaders", "4", ".json");
    paths.retain(|path| {
        let json: serde_json::Value = serde_json::from_slice(&fs::read(path).unwrap()).unwrap();
        json["Shader"]["renderpass"]
            .as_array()
            .is_some_and(|passes| {
                let mut inputs = passes
                    .iter()
                    .flat_map(|pass| pass["inputs"].as_array().unwrap());
                inputs.all(|input| input["ctype"] == "buffer" || input["ctype"] == "keyboard")
            })
    });
    paths
}

#[test]
#[ignore = "needs the collections"]
fn shadertoy_shaders_compile_and_link() {
    let gl = support::gl();
    count(
        "Shadertoy compile and link",
        shadertoy_files(),
        0.995,
        |path| Loader::new().test_cards().open(&gl, path).map(drop),
    );
}

#[test]
#[ignore = "needs the collections"]
fn shadertoy_sample_renders() {
    let gl = support::gl();
    let sample = shadertoy_files()
        .into_iter()
        .step_by(10)
        .take(200)
        .collect();
    count("Shadertoy render", sample, 0.99, |path| {
        render(
            &gl,
            &mut Loader::new().test_cards().open(&gl, path)?,
            "shadertoy",
            stem(path),
        )
        .map(drop)
    });
}

/// Every 330th of all the exports, whatever media it needs.
#[test]
#[ignore = "needs the collections"]
fn shadertoy_exports_render_with_nothing_supplied() {
    let gl = support::gl();
    let all = files("shadertoy-api-shaders/shaders", "", ".json").into_iter();
    count(
        "Shadertoy exports render",
        all.step_by(330).take(100).collect(),
        0.98,
        |path| {
            render(
                &gl,
                &mut Loader::new().test_cards().open(&gl, path)?,
                "exports",
                stem(path),
            )
            .map(drop)
        },
    );
}

#[test]
#[ignore = "needs the collections"]
fn glsl_viewer_examples_render() {
    let (gl, loader) = (
        support::gl(),
        Loader::new().test_cards().search_path(root()),
    );
    count(
        "glslViewer render",
        files("glslViewer/examples", "test_", ".frag"),
        // One has a pyramid, and two read the scene's depth.
        27.0 / 30.0,
        |path| render(&gl, &mut loader.open(&gl, path)?, "glslViewer", stem(path)).map(drop),
    );
}

#[test]
#[ignore = "needs the collections"]
fn mesa_demos_pairs_render() {
    let gl = support::gl();
    count(
        "mesa-demos render",
        files("mesa-demos/src/glsl", "", ".frag"),
        1.0,
        |path| {
            let vertex = match stem(path) {
                "CH11-bumpmaptex" => "CH11-bumpmap",
                "cubemap" => "reflect",
                "shadowtex" => "simple",
                same => same,
            };
            let vertex = Source::file(path.with_file_name(format!("{vertex}.vert")))?;
            let mut effect = Loader::new()
                .test_cards()
                .stage(Stage::Vertex, vertex)
                .open(&gl, path)?;
            // Some come with values: `uniform NAME TYPE 1 2 3`.
            let scripts = files("mesa-demos/src/glsl", "", ".shtest")
                .into_iter()
                .map(|path| fs::read_to_string(path).unwrap());
            for script in scripts.filter(|script| script.contains(&format!("{}.frag", stem(path))))
            {
                for line in script.lines() {
                    if let ["uniform", name, kind, values @ ..] =
                        &line.split_whitespace().collect::<Vec<_>>()[..]
                        && kind.contains("FLOAT")
                        && effect.parameter(name).is_ok()
                    {
                        effect.set_text(name, &values.join(" "))?;
                    }
                }
            }
            render(&gl, &mut effect, "mesa-demos", stem(path)).map(drop)
        },
    );
}

/// Each file of lygia is included alone in a shader with no `#version`.
#[test]
#[ignore = "needs the collections"]
fn lygia_includes_compile() {
    let (gl, loader) = (
        support::gl(),
        Loader::new().test_cards().search_path(root()),
    );
    let paths = files_below("lygia", &["glsl"]);
    count("lygia compile and link", paths, 0.9, |path| {
        let name = path.strip_prefix(root()).unwrap().display();
        let text = format!("#include \"{name}\"\nvoid main() {{ gl_FragColor = vec4(1.0); }}");
        loader.source(&gl, text).map(drop)
    });
}

//! What holds for all the examples. They are found in the manifest, so none can be forgotten.

use std::fs;

use crate::example;
use crate::kit::*;

/// The name and the file of every example that draws a picture.
pub fn examples() -> Vec<(String, String)> {
    let manifest: toml::Table = fs::read_to_string(path("Cargo.toml"))
        .unwrap()
        .parse()
        .unwrap();
    let entries = manifest["example"].as_array().unwrap().iter();
    let text = |entry: &toml::Value, key: &str| entry[key].as_str().unwrap().to_owned();
    entries
        .map(|entry| (text(entry, "name"), text(entry, "path")))
        .filter(|(name, _)| name != "nv12")
        .collect()
}

#[test]
fn each_draws_a_picture_with_no_display() {
    let has_compute = gl().version() >= (4, 3);
    for (name, _) in examples() {
        if name == "particles" && !has_compute {
            let run = example::command(&name)
                .args(["--out", "never.png"])
                .output()
                .unwrap();
            let said = String::from_utf8_lossy(&run.stderr);
            assert!(
                !run.status.success() && said.contains("need OpenGL 4.3"),
                "{said}"
            );
            continue;
        }
        let shot = Shot::of(&name, [161, 91], "--time=0.6");
        assert_eq!(shot.size, [161, 91], "{name}");
        let is_drawn = |color: Vec3| color != Vec3::ZERO && !color.abs_diff_eq(BACKGROUND, STEP);
        let drawn = shot.pixels().filter(|&(_, color)| is_drawn(color)).count();
        assert!(drawn > 161 * 91 / 25, "{name} drew {drawn} pixels");
    }
}

/// The device draws nothing, so this shows that AMD's compiler and checks take all that is asked of them.
#[test]
#[ignore = "needs `.ci/on radeonsi`"]
fn each_runs_on_radeonsi() {
    assert!(gl().renderer().contains("radeonsi"), "{:?}", *gl());
    let folder = tempfile::tempdir().unwrap();
    let out = folder.path().join("out.png");
    let runs = |name: &str, mut command: std::process::Command| {
        let run = command
            .args(["--size", "161x91", "--time", "0.6", "--out"])
            .arg(&out);
        let run = run.output().unwrap();
        // Debug builds log each GL error. An example also explains why its picture is blank.
        let said = String::from_utf8_lossy(&run.stderr);
        let is_quiet = !(said.contains("ERROR") || said.contains("error:"));
        assert!(run.status.success() && is_quiet, "{name}: {said}");
        assert_eq!(glowline::Picture::open(&out).unwrap().size(), [161, 91]);
        fs::remove_file(&out).unwrap();
    };
    for (name, _) in examples() {
        runs(&name, example::command(&name));
    }
    for builtin in glowline::effect::builtins() {
        let mut command = crate::support::strict_command(env!("CARGO_BIN_EXE_glowline"));
        command.args(["render", builtin.name()]);
        runs(builtin.name(), command);
    }
}

#[test]
fn the_texts_examples_are_all_listed_and_safe() {
    let listed: Vec<_> = examples().iter().map(|(_, file)| path(file)).collect();
    for folder in [
        "examples/thesis",
        "examples/companion",
        "examples/support",
        "examples/walk",
    ] {
        for file in files(&path(folder), "rs") {
            let text = fs::read_to_string(&file).unwrap();
            assert_eq!(
                text.contains("\nfn main("),
                listed.contains(&file),
                "{file:?}"
            );
            assert!(!text.contains("unsafe"), "{file:?}");
        }
    }
}

#[test]
fn nv12_plays_each_frame_through_its_effect() {
    let folder = tempfile::tempdir().unwrap();
    let frames = [[60, 70, 80, 90, 120, 140], [160, 150, 140, 130, 135, 118]];
    fs::write(folder.path().join("in"), frames.concat()).unwrap();
    let mut command = example::command("nv12");
    command
        .args(["2x2", "grayscale"])
        .stdin(fs::File::open(folder.path().join("in")).unwrap());
    // `grayscale` weighs as BT.601 does, so it keeps the luma.
    let gray = [[60, 70, 80, 90, 128, 128], [160, 150, 140, 130, 128, 128]];
    assert_eq!(command.output().unwrap().stdout, gray.concat());
}

use serde_json::{Value, json};

use crate::{Folder, ends};

fn text(folder: &Folder, line: &str) -> String {
    String::from_utf8(folder.succeeds(line).stdout).unwrap()
}

fn json(folder: &Folder, line: &str) -> Value {
    serde_json::from_str(&text(folder, &format!("{line} --json"))).unwrap()
}

#[test]
fn every_listed_effect_is_described() {
    let folder = Folder::new();
    let (listed, lines) = (json(&folder, "list"), text(&folder, "list"));
    assert_eq!(listed.as_array().unwrap().len(), 16);
    for (effect, line) in listed.as_array().unwrap().iter().zip(lines.lines()) {
        let name = effect["name"].as_str().unwrap();
        assert!(line.starts_with(name) && line.ends_with(effect["description"].as_str().unwrap()));
        assert_eq!(&json(&folder, &format!("describe {name}")), effect);
    }
    let blur = text(&folder, "describe blur");
    assert!(
        blur.lines()
            .any(|line| line.starts_with("Sigma") && line.contains("0 to 256")),
        "{blur}"
    );
    folder.fails("describe blurr", 1, &["`blur`"]);
}

#[test]
fn a_files_parameters_have_their_types_and_defaults() {
    let folder = Folder::new();
    folder.write(
        "a.frag",
        "#version 410\nuniform vec2 Shift = vec2(0.1, 2); uniform int Count = 3; uniform bool On = true;
        out vec4 c; void main() { c = vec4(Shift, Count, On); }",
    );
    let described = json(&folder, "describe a.frag");
    let facts = described["parameters"]
        .as_array()
        .unwrap()
        .iter()
        .map(|p| json!([p["name"], p["type"], p["default"]]));
    assert_eq!(
        facts.collect::<Value>(),
        json!([
            ["Shift", "vec2", [0.1, 2.0]],
            ["Count", "int", 3],
            ["On", "bool", true]
        ])
    );
}

#[test]
fn info_shows_the_driver() {
    let (folder, gl) = (Folder::new(), glowline::Context::headless().unwrap());
    let info = json(&folder, "info");
    assert_eq!(info["opengl"], format!("4.{}", gl.version().1));
    assert_eq!(info["limits"]["texture_size"], gl.limits().texture_size());
    assert!(text(&folder, "info").contains(gl.renderer()));
}

#[test]
fn any_listed_device_can_be_chosen_by_number_or_by_name() {
    let folder = Folder::new();
    let first = json(&folder, "info");
    let devices = first["devices"].as_array().unwrap();
    assert_eq!(devices[0], first["renderer"]);
    for (number, name) in devices.iter().enumerate() {
        assert!(text(&folder, "info").contains(&format!("device {number}")));
        let part = name.as_str().unwrap().to_uppercase().replace(' ', "~");
        for device in [number.to_string(), part] {
            let info = json(&folder, &format!("info --device {device}"));
            assert_eq!(
                (&info["renderer"], &info["devices"]),
                (name, &first["devices"])
            );
        }
    }
    let listed = format!("0 is {}", devices[0].as_str().unwrap());
    for device in ["voodoo", &devices.len().to_string()] {
        let line = format!("render spiral -o a.png --device {device}");
        folder.fails(&line, 1, &[&format!("no device `{device}`"), &listed]);
    }
    folder.fails("view spiral --device 0", 2, &["DRI_PRIME"]);
}

#[test]
fn a_reader_that_has_gone_is_no_error() {
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let run = Folder::new()
        .command("list")
        .current_dir(".")
        .stdout(writer)
        .output()
        .unwrap();
    assert!(ends(run, 0, &[]).stderr.is_empty());
}

#[test]
fn a_plan_is_of_the_frame_at_its_time() {
    let folder = Folder::new();
    let slide = "[[panel]]\neffect = 'pulse'\nrect = ['TIME - 1', 0, 1, 1]";
    folder.write("a.toml", slide);
    assert!(!text(&folder, "describe --plan a.toml").contains("pulse"));
    assert!(text(&folder, "describe --plan a.toml --time 0.5").contains("pulse"));
}

#[test]
fn a_plan_follows_the_values_that_are_set() {
    let folder = Folder::new();
    assert!(!text(&folder, "describe --plan blur --set Sigma=1").contains("quarter"));
    assert!(text(&folder, "describe --plan blur --set Sigma=8").contains("quarter"));
}

#[test]
fn a_plan_says_why_two_passes_are_not_one() {
    let plan = text(
        &Folder::new(),
        "describe --plan spiral --then grayscale --then edges",
    );
    let lines: Vec<_> = plan.lines().collect();
    assert_eq!(lines.len(), 3, "{plan}");
    assert!(
        lines[0].starts_with("1. `spiral` + `grayscale`, from a 1920x1080"),
        "{plan}"
    );
    assert!(
        lines[1].starts_with("2. `edges`, from the result of 1"),
        "{plan}"
    );
    assert!(
        lines[2].contains("not merged: `edges` may read its input at other pixels"),
        "{plan}"
    );
}

#[test]
fn a_text_and_a_formula_are_shown_and_only_a_text_may_be_empty() {
    let folder = Folder::new();
    folder.write(
        "a.toml",
        "[[panel]]\neffect = 'text'\nset = { Text = \"Dobrý\\nden\" }\n\
         [[panel]]\neffect = 'blur'\nset = { Sigma = '2 * TIME' }\n",
    );
    let table = text(&folder, "describe a.toml");
    assert!(
        table.contains(r#""Dobrý\nden""#) && table.contains("2 * TIME"),
        "{table}"
    );
    let described = json(&folder, "describe a.toml");
    let texts = Vec::from_iter(
        described["parameters"]
            .as_array()
            .unwrap()
            .iter()
            .map(|p| &p["text"]),
    );
    assert!(texts.contains(&&json!("Dobrý\nden")) && texts.contains(&&json!("2 * TIME")));

    folder.succeeds("render text --set Text= --size 32x16 -o empty.png");
    assert!(folder.pixels("empty.png").iter().all(|pixel| pixel[3] == 0));
    folder.fails("render blur --set Sigma= -o a.png", 2, &["needs a value"]);
}

//! The examples' keys and mouse do what `--set` does.

use glowline::Picture;

use crate::example;
use crate::screen::{Screen, eventually};

/// Whether the screen's top left corner shows `picture`, give or take the rounding of an angle.
fn shows(screen: &Picture, picture: &Picture) -> bool {
    let [width, height] = picture.size();
    let differs = |&(x, y): &(u32, u32)| {
        let (found, expected) = (screen.pixel(x, y).unwrap(), picture.pixel(x, y).unwrap());
        (0..3).any(|channel| (found[channel] - expected[channel]).abs() > 0.02)
    };
    (0..height)
        .flat_map(|y| (0..width).map(move |x| (x, y)))
        .filter(differs)
        .count()
        < 20
}

#[test]
#[ignore = "needs Xvfb and xdotool"]
fn keys_turn_knobs_and_the_mouse_orbits() {
    let args = |line: &'static str| line.split(' ').collect::<Vec<_>>();
    let start = args("--size 160x120 --set Yaw=30 --set Pitch=20 --set Distance=2 --set Relief=1");
    let end = args(
        "--size 160x120 --set Yaw=0 --set Pitch=35 --set Distance=2 --set relief=1,05 --set Geometry=off",
    );
    let [before, after] = [&start, &end].map(|args| example::draw("terrain", args));
    assert!(!shows(&before, &after));

    let screen = Screen::start();
    let _program = screen.spawn(example::command("terrain").args(start));
    screen.window("terrain");
    screen.shows("the first view", |shot| shows(shot, &before));
    screen.xdotool("key r r R g mousemove 10 10 mousedown 1 mousemove 110 60 mouseup 1");
    screen.shows("the second view", |shot| shows(shot, &after));
    screen.xdotool("click 4");
    screen.shows("a closer view", |shot| !shows(shot, &after));
}

#[test]
#[ignore = "needs Xvfb and xdotool"]
fn the_panel_turns_a_knob() {
    let start = ["--size", "400x300", "--set", "Level=2"];
    let [before, after] = ["Geometry=on", "Geometry=off"]
        .map(|set| example::draw("terrain", &[&start[..], &["--set", set]].concat()));
    let screen = Screen::start();
    let _program = screen.spawn(example::command("terrain").args(start));
    screen.shows("the island", |shot| shows(shot, &before));
    screen.xdotool("mousemove 543 110 sleep 0.5 click 1");
    screen.shows("the deep sea too", |shot| {
        shows(shot, &after) && !shows(shot, &before)
    });
}

#[test]
#[ignore = "needs Xvfb and xdotool"]
fn an_edit_to_an_examples_shader_shows_at_once_and_a_mistake_leaves_the_picture() {
    let (screen, folder) = (Screen::start(), tempfile::tempdir().unwrap());
    let (file, log) = (
        folder.path().join("triangle/triangle.frag"),
        folder.path().join("log"),
    );
    std::fs::create_dir(file.parent().unwrap()).unwrap();
    let mut command = example::command("triangle");
    command
        .args(["--size", "100x100"])
        .env("GLOWLINE_GLSL", folder.path());
    let _program = screen.spawn(command.stderr(std::fs::File::create(&log).unwrap()));
    let is = |color| move |shot: &Picture| shot.pixel(50, 50) == Some(color);
    screen.shows("red", is([1.0, 0.0, 0.0, 1.0]));
    let text = "#version 410\nout vec4 c; void main() { c = vec4(0, 1, 0, 1); }";
    std::fs::write(&file, text).unwrap();
    screen.shows("green", is([0.0, 1.0, 0.0, 1.0]));
    std::fs::write(&file, text.replace("c =", "d =")).unwrap();
    eventually("the error", || {
        std::fs::read_to_string(&log)
            .unwrap()
            .find("triangle.frag:2:")
    });
    assert!(is([0.0, 1.0, 0.0, 1.0])(&screen.screenshot()));
}

#[test]
fn a_knob_refuses_a_value_that_it_cannot_have() {
    for (setting, words) in [
        ("Relief=-1", "a number from 0 to"),
        ("Geometry=maybe", "on or off"),
    ] {
        let run = example::command("terrain")
            .args(["--out", "never/a.png", "--set", setting])
            .output()
            .unwrap();
        let said = String::from_utf8_lossy(&run.stderr);
        assert!(
            run.status.code() == Some(2) && said.contains(words),
            "{said}"
        );
    }
}

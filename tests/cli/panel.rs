//! The panel of `view`, driven by real events. The picture is 400 wide, and the panel lies right of it.

use std::fs::{self, File};

use glowline::Picture;

use crate::Folder;
use crate::screen::{Screen, eventually};

const SHADER: &str = "#version 410
/// @range 0 1
uniform float Red = 0.0;
uniform bool Green = false;
uniform float u_time;
out vec4 c;
void main() { float blue = step(9.0, u_time); c = vec4(Red, Green, blue, 1); }";

fn is(color: [f32; 3]) -> impl Fn(&Picture) -> bool {
    move |shot| shot.pixel(20, 20).unwrap()[..3] == color
}

/// Whether text shows in these columns and rows.
fn has_text(shot: &Picture, columns: std::ops::Range<u32>, rows: std::ops::Range<u32>) -> bool {
    let is_ink = |x, y| shot.pixel(x, y).unwrap()[1] > 0.4;
    rows.flat_map(|y| columns.clone().filter(move |&x| is_ink(x, y)))
        .count()
        > 100
}

#[test]
#[ignore = "needs Xvfb and xdotool"]
fn controls_set_parameters_and_time_a_click_probes_and_the_values_are_copied() {
    let (screen, folder) = (Screen::start(), Folder::new());
    folder.write("a.frag", SHADER);
    let out = File::create(folder.path("out")).unwrap();
    let _program = screen.spawn(
        folder
            .command("view a.frag --size 400x400 --time -1000")
            .stdout(out),
    );
    screen.window("glowline:");
    screen.shows("the panel", |shot| has_text(shot, 405..700, 0..140));
    screen.xdotool(
        "mousemove 580 89 sleep 0.3 mousedown 1 sleep 0.3 mousemove 700 89 sleep 0.3 mouseup 1",
    );
    screen.shows("red from the slider", is([1.0, 0.0, 0.0]));
    screen.xdotool("mousemove 543 110 sleep 0.3 click 1");
    screen.shows("green from the switch", is([1.0, 1.0, 0.0]));
    screen.xdotool("mousemove 636 38 sleep 0.3 mousedown 1 sleep 0.3 mouseup 1");
    screen.shows("blue from the time line", is([1.0, 1.0, 1.0]));
    screen.window("paused");

    screen.xdotool("mousemove 450 68 sleep 0.3 click 1");
    eventually("the options are printed", || {
        (fs::read_to_string(folder.path("out")).unwrap() == "--set Red=1 --set Green=1\n")
            .then_some(())
    });
    assert!(!has_text(&screen.screenshot(), 405..700, 145..400));
    screen.xdotool("mousemove 100 100 sleep 0.3 click 1");
    screen.shows("a probe's steps", |shot| has_text(shot, 405..700, 145..400));
    screen.xdotool("key F1");
    screen.shows("no panel", |shot| shot.pixel(700, 300) == Some([1.0; 4]));
}

#[test]
#[ignore = "needs Xvfb and xdotool"]
fn it_waits_for_a_first_mend_and_shows_later_errors_over_the_picture() {
    let (screen, folder) = (Screen::start(), Folder::new());
    let broken = "void main() { gl_FragColor = oops; }";
    let shows_error = |shot: &Picture| has_text(shot, 0..400, 200..400);
    folder.write("a.frag", broken);
    let _program = screen.spawn(&mut folder.command("view a.frag --size 400x400"));
    screen.shows("the first error", shows_error);
    folder.write("a.frag", "void main() { gl_FragColor = vec4(0, 0, 1, 1); }");
    screen.shows("the picture alone", |shot| {
        is([0.0, 0.0, 1.0])(shot) && !shows_error(shot)
    });
    folder.write("a.frag", broken);
    screen.shows("an error over it", |shot| {
        is([0.0, 0.0, 1.0])(shot) && shows_error(shot)
    });
}

#[test]
#[ignore = "needs Xvfb and xdotool"]
fn a_colour_is_picked_and_escape_closes_only_the_picker() {
    let (screen, folder) = (Screen::start(), Folder::new());
    folder.write("a.frag", "#version 410\n/// @color\nuniform vec3 Tint = vec3(1, 0, 0); out vec4 c; void main() { c = vec4(Tint, 1); }");
    let _program = screen.spawn(&mut folder.command("view a.frag --size 400x500"));
    screen.window("glowline:");
    screen.shows("the panel", |shot| has_text(shot, 405..700, 0..140));
    let is_open = |shot: &Picture| has_text(shot, 405..700, 200..400);
    screen.xdotool("mousemove 555 89 sleep 0.3 click 1");
    screen.shows("the picker", is_open);
    screen.xdotool(
        "mousemove 430 300 sleep 0.3 mousedown 1 sleep 0.3 mousemove 0 0 sleep 0.3 mouseup 1",
    );
    screen.shows("white, from its corner", is([1.0; 3]));
    screen.xdotool("key Escape");
    screen.shows("the window without the picker", |shot| {
        is([1.0; 3])(shot) && !is_open(shot)
    });
}

#[test]
#[ignore = "needs Xvfb and xdotool"]
fn an_edit_to_a_built_in_shows_at_once() {
    let (screen, folder) = (Screen::start(), Folder::new());
    let text = include_str!("../../glsl/effects/pulse.frag");
    folder.write("glsl/effects/pulse.frag", text);
    let mut view = folder.command("view pulse --size 64x64");
    let _program = screen.spawn(view.env("GLOWLINE_GLSL", folder.path("glsl")));
    screen.window("pulse");
    folder.write(
        "glsl/effects/pulse.frag",
        text.replace("max(waves, 0.0)", "vec3(1.0)"),
    );
    screen.shows("white, which the pulse never is", is([1.0; 3]));
}

use std::fs::{self, File};

use glowline::Picture;

use crate::screen::{Screen, eventually};
use crate::{Folder, STOPWATCH};

fn is(color: [f32; 3]) -> impl Fn(&Picture) -> bool {
    move |shot| shot.pixel(20, 20).unwrap()[..3] == color
}

#[test]
#[ignore = "needs Xvfb and xdotool"]
fn it_reloads_on_save_and_outlasts_a_mistake() {
    let (screen, folder) = (Screen::start(), Folder::new());
    folder.write("green.glsl", "const float green = 0.0;");
    folder.write("a.frag", "#version 410\n#include \"green.glsl\"\nuniform float Red; out vec4 c; void main() { c = vec4(Red, green, 0, 1); }");
    let log = File::create(folder.path("log")).unwrap();
    let mut program = screen.spawn(
        folder
            .command("view a.frag --set Red=1 --size 64x64")
            .stderr(log),
    );
    screen.shows("red", is([1.0, 0.0, 0.0]));

    folder.write("green.glsl", "\nconst float green = oops;");
    screen.window("error");
    assert!(
        fs::read_to_string(folder.path("log"))
            .unwrap()
            .contains("green.glsl:2:21")
    );
    assert!(is([1.0, 0.0, 0.0])(&screen.screenshot()));

    folder.write("green.new", "const float green = 1.0;");
    fs::rename(folder.path("green.new"), folder.path("green.glsl")).unwrap();
    screen.shows("yellow", is([1.0, 1.0, 0.0]));
    screen.xdotool("key Escape");
    assert!(program.wait_for_exit().success());
}

#[test]
#[ignore = "needs Xvfb and xdotool"]
fn it_pauses_steps_and_takes_screenshots() {
    let (screen, folder) = (Screen::start(), Folder::new());
    folder
        .write("a.frag", STOPWATCH)
        .write("glowline-0001.png", "taken");
    let _program = screen.spawn(&mut folder.command("view a.frag --size 40x30 --time 1 --fps 10"));
    screen.window("glowline:");
    screen.xdotool("key space");
    screen.window("paused");
    screen.xdotool("key r");
    screen.window("paused.at.1.000");
    screen.xdotool("key period period");
    screen.shows("1.2 seconds", is([120.0 / 255.0, 0.0, 0.0]));
    screen.xdotool("key s");
    eventually("a screenshot", || {
        folder.path("glowline-0002.png").exists().then_some(())
    });
    assert_eq!(
        folder.pixels("glowline-0002.png"),
        [[120, 0, 0, 255]; 40 * 30]
    );
}

#[test]
#[ignore = "needs Xvfb and xdotool"]
fn the_window_takes_the_pictures_size_and_the_shader_gets_the_mouse() {
    let (screen, folder) = (Screen::start(), Folder::new());
    folder.write_picture("in.png", [50, 255], &[[0; 4]; 50 * 255]);
    folder.write(
        "mouse.glsl",
        "void mainImage(out vec4 c, vec2 p) { c = vec4(iMouse.xy / 255.0, 1, 1); }",
    );
    let _program = screen.spawn(&mut folder.command("view mouse.glsl in.png"));
    screen.shows("a narrow window", |shot| {
        is([0.0, 0.0, 1.0])(shot) && shot.pixel(50, 0).unwrap()[2] == 0.0
    });
    screen.xdotool("mousemove 10 10 mousedown 1 mousemove 30 55");
    screen.shows(
        "the pointer's place",
        is([30.0 / 255.0, 200.0 / 255.0, 1.0]),
    );
}

#[test]
#[ignore = "needs Xvfb and xdotool"]
fn dragging_orbits_a_mesh() {
    let (screen, folder) = (Screen::start(), Folder::new());
    folder.write(
        "a.vert",
        "varying vec3 n; void main() { n = gl_Normal; gl_Position = ftransform(); }",
    );
    folder.write(
        "a.frag",
        "varying vec3 n; void main() { gl_FragColor = vec4(abs(n), 1.0); }",
    );
    let _program = screen.spawn(&mut folder.command("view a.frag a.vert --mesh cube --size 41x41"));
    screen.shows("the front face", is([0.0, 0.0, 1.0]));
    screen.xdotool("mousemove 10 10 mousedown 1 mousemove 206 10 mouseup 1");
    screen.shows("a side face", is([1.0, 0.0, 0.0]));
}

#[test]
#[ignore = "needs Xvfb and xdotool"]
fn a_shadertoy_sees_even_the_quickest_tap_of_a_key() {
    let (screen, folder) = (Screen::start(), Folder::new());
    let code = "void mainImage(out vec4 c, vec2 p) {
        c = vec4(texelFetch(iChannel0, ivec2(37, 2), 0).x, texelFetch(iChannel0, ivec2(65, 0), 0).x, 1, 1); }";
    let pass = serde_json::json!({
        "type": "image", "code": code, "outputs": [], "inputs": [{ "id": 33, "channel": 0, "ctype": "keyboard" }],
    });
    folder.write(
        "keys.json",
        serde_json::json!({ "Shader": { "renderpass": [pass] } }).to_string(),
    );
    let _program = screen.spawn(&mut folder.command("view keys.json --size 40x40"));
    screen.window("glowline:");
    screen.xdotool("key --delay 0 Left keydown a");
    screen.shows("Left toggled and A held", is([1.0, 1.0, 1.0]));
    screen.xdotool("keyup a");
    screen.shows("A let go", is([1.0, 0.0, 1.0]));
}

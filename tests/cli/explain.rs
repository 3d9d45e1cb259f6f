//! `probe`, `--show`, and what `render` says unasked.

use serde_json::{Value, json};

use crate::{Folder, ends};

const DOME: &str = "#version 410
uniform float Reach = 2.0; uniform float u_time; out vec4 color;
void main() {
    float x = gl_FragCoord.x / 8.0;
    float z = sqrt(Reach - u_time - x);
    color = vec4(z, 0.0, 0.0, 1.0);
}";

fn said(folder: &Folder, line: &str) -> String {
    String::from_utf8(folder.succeeds(line).stderr).unwrap()
}

#[test]
fn render_names_a_nan_once_even_if_it_comes_late_and_is_silent_about_black() {
    let folder = Folder::new();
    folder.write("a.frag", DOME);
    let text = said(
        &folder,
        "render a.frag --size 8x2 --set Reach=0.75 -o a.png",
    );
    assert!(
        text.contains("`z` is NaN here first, which spoils 25.0%") && text.contains("a.frag:5:"),
        "{text}"
    );
    let text = said(
        &folder,
        "render a.frag --size 8x2 --fps 10 --frames 0..40 -o f%02d.png",
    );
    assert_eq!(text.matches("is NaN here first").count(), 1, "{text}");
    assert_eq!(said(&folder, "render a.frag --size 8x2 -o a.png"), "");
    folder.write(
        "black.frag",
        "void main() { gl_FragColor = vec4(0, 0, 0, 1); }",
    );
    assert_eq!(said(&folder, "render black.frag --size 8x2 -o a.png"), "");
}

#[test]
fn render_says_why_a_mesh_does_not_show() {
    let folder = Folder::new();
    folder.write(
        "a.frag",
        "#version 410\nout vec4 c; void main() { c = vec4(1); }",
    );
    for (position, words) in [
        ("u_projectionMatrix * u_viewMatrix * vec4(position, 1)", ""),
        (
            "u_viewMatrix * u_projectionMatrix * vec4(position, 1)",
            "wrong order",
        ),
        (
            "u_projectionMatrix * vec4(position + vec3(0, 0, 5), 1)",
            "behind the camera",
        ),
        ("Mine * vec4(position, 1)", "`Mine` was never set"),
        ("vec4(position, 0)", "all with w = 0"),
    ] {
        let head =
            "#version 410\nin vec3 position; uniform mat4 u_projectionMatrix, u_viewMatrix, Mine;";
        folder.write(
            "a.vert",
            format!("{head} void main() {{ gl_Position = {position}; }}"),
        );
        let text = said(
            &folder,
            "render a.frag a.vert --mesh cube --size 16x16 -o a.png",
        );
        assert!(
            text.contains(words) && text.is_empty() == words.is_empty(),
            "{position}: {text}"
        );
    }
}

#[test]
#[ignore = "needs Mesa's compiler, for its messages"]
fn a_warning_comes_once_on_every_run_on_mesa() {
    let folder = Folder::new();
    // glowline has no warning of its own for the second of these.
    folder.write("a.frag", "#version 410\n#extension GL_XYZ_none : enable\nout vec4 c; void main() { float f; c = vec4(f); }");
    for line in [
        "check a.frag",
        "render a.frag --size 4x4 -o a.png",
        "render a.frag --size 4x4 -o a.png",
    ] {
        let mut command = folder.command(line);
        command
            .env_remove("MESA_SHADER_CACHE_DISABLE")
            .env("MESA_SHADER_CACHE_DIR", folder.path("cache"));
        let text = String::from_utf8(command.output().unwrap().stderr).unwrap();
        assert_eq!(text.matches("uninitialized").count(), 1, "{line}: {text}");
        assert!(text.contains("a.frag:2:"), "{line}: {text}");
    }
}

#[test]
fn probe_lists_a_pixel_as_text_or_json() {
    let folder = Folder::new();
    folder.write("a.frag", DOME);
    let printed = |line: &str| String::from_utf8(folder.succeeds(line).stdout).unwrap();
    let text = printed("probe a.frag --size 8x2 --at 3,1 --set Reach=1.6875 --time 1");
    assert!(
        text.starts_with("a.frag:4  x = 0.4375\na.frag:5  z = 0.5\n"),
        "{text}"
    );
    let json: Value = serde_json::from_str(&printed(
        "probe a.frag --size 8x2 --at 3,1 --set Reach=0 --json",
    ))
    .unwrap();
    let step = json!({ "step": 2, "file": "a.frag", "line": 5, "name": "z", "type": "float", "value": ["NaN"] });
    assert_eq!((&json["steps"][1], &json["color"][3]), (&step, &json!(1.0)));
    assert!(printed("probe a.frag --size 8x2").contains("16 fragments from 1 triangle"));
    folder.fails("probe a.frag --size 8x2 --at 8,0", 1, &["outside", "8x2"]);
    folder.fails("probe a.frag --at 3", 2, &["two whole numbers"]);
}

#[test]
fn looking_into_feedback_does_not_move_it_on() {
    let folder = Folder::new();
    folder.write("a.frag", "uniform sampler2D backbuffer;\nvoid main() { float n = texture2D(backbuffer, vec2(0.5)).r * 255.0;\ngl_FragColor = vec4((n + 1.0) / 255.0, 0, 0, 1); }");
    folder.succeeds("render a.frag --size 1x1 --frames 0..20 -o f%02d.png");
    for frame in [0, 1, 16, 17, 19] {
        assert_eq!(
            folder.pixels(&format!("f{frame:02}.png")),
            [[frame + 1, 0, 0, 255]]
        );
    }
    let run = folder.succeeds("probe a.frag --size 1x1 --frames 7..8 --at 0,0 --json");
    let json: Value = serde_json::from_slice(&run.stdout).unwrap();
    assert_eq!(
        json["steps"][0]["value"][0].as_f64().unwrap().round(),
        7.0,
        "{json}"
    );
}

#[test]
fn show_paints_a_variable_and_states_its_range() {
    let folder = Folder::new();
    folder.write("a.frag", DOME);
    let run = folder
        .command("render a.frag --size 2x1 --show x -o a.png")
        .output()
        .unwrap();
    ends(run, 0, &["`x` runs from 0.0625 to 0.1875"]);
    assert_eq!(
        folder.pixels("a.png"),
        [[16, 16, 16, 255], [48, 48, 48, 255]]
    );
    folder.fails(
        "render a.frag --size 2x1 --show x:9 -o b.png",
        1,
        &["line 9", "[4]"],
    );
}

#[test]
fn a_chain_takes_its_settings_by_their_full_names() {
    let folder = Folder::new();
    folder.write("a.frag", DOME);
    folder.succeeds("render a.frag --then copy --size 1x1 --set a.Reach=0.1025 -o a.png");
    assert_eq!(folder.pixels("a.png"), [[51, 0, 0, 255]]);
}

#[test]
fn the_guides_triangle_is_one() {
    let folder = Folder::new();
    folder.write(
        "triangle.obj",
        include_str!("../../docs/guide/skeletons/triangle.obj"),
    );
    folder.write(
        "a.vert",
        include_str!("../../glsl/triangle/triangle.vert").replace("position", "corner_in_model"),
    );
    folder.write("a.frag", include_str!("../../glsl/triangle/triangle.frag"));
    folder.succeeds("render a.frag a.vert triangle.obj --size 20x20 -o a.png");
    let red = |x, y| folder.picture("a.png").pixel(x, y).unwrap()[0];
    assert_eq!(
        [red(10, 10), red(4, 15), red(4, 5), red(16, 5)],
        [1.0, 1.0, 0.0, 0.0]
    );
}

#[test]
fn probe_refuses_a_frame_past_the_videos_end_as_render_does() {
    let folder = Folder::new();
    folder.succeeds("render spiral --size 8x8 --frames 0..2 -o in.gif");
    folder.succeeds("probe copy in.gif --frames 1..2 --at 0,0");
    let line = "probe copy in.gif --frames 5..6 --at 0,0";
    folder.fails(line, 1, &["in.gif ends before frame 5"]);
}

#[test]
fn a_later_picture_replaces_a_wire() {
    let folder = Folder::new();
    let second = "uniform sampler2D a, b;
        void main() { gl_FragColor = texture2D(a, vec2(0)) * 0.001 + texture2D(b, vec2(0)); }";
    folder.write("second.frag", second);
    folder.write_picture("a.png", [1, 1], &[[0, 0, 0, 255]]);
    folder.write_picture("b.png", [1, 1], &[[200, 0, 0, 255]]);
    for (settings, red) in [("b=b.png --set b=@copy", 0), ("b=@copy --set b=b.png", 200)] {
        folder.succeeds(&format!(
            "render copy a.png --then second.frag --set {settings} -o out.png"
        ));
        assert_eq!(folder.pixels("out.png")[0][0], red, "{settings}");
    }
}

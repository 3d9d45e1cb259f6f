use std::fs::File;
use std::io::BufReader;

use image::AnimationDecoder;
use image::codecs::gif::GifDecoder;

use crate::{FADE, Folder, STOPWATCH, ends};

/// An ISF shader whose red gains 10 out of 255 in each frame.
const COUNTER: &str = r#"/*{ "ISFVSN": "2", "PASSES": [{ "TARGET": "sum", "PERSISTENT": true, "FLOAT": true }] }*/
    void main() { gl_FragColor = vec4(IMG_THIS_PIXEL(sum).r + 10.0 / 255.0, 0.0, 0.0, 1.0); }"#;

#[test]
fn numbered_pictures_have_their_numbers_and_times() {
    let folder = Folder::new();
    folder.write("a.frag", STOPWATCH);
    let run = folder
        .succeeds("render a.frag --size 1x1 --frames 9..12 --fps 20 --time 1 -o 5%~f%03d.png");
    assert!(
        !String::from_utf8_lossy(&run.stderr).contains("frames"),
        "a bar, with no terminal"
    );
    assert_eq!(
        folder.names(),
        ["5% f009.png", "5% f010.png", "5% f011.png", "a.frag"]
    );
    for (name, red) in folder.names().iter().zip([145, 150, 155]) {
        assert_eq!(folder.pixels(name), [[red, 0, 0, 255]]);
    }
    folder.succeeds("render a.frag --size 1x1 --frames 30..31 -o my%20dog.png");
    assert_eq!(folder.pixels("my%20dog.png"), [[100, 0, 0, 255]]);
}

#[test]
fn feedback_runs_from_frame_0_wherever_the_output_starts() {
    let folder = Folder::new();
    folder.write("count.fs", COUNTER);
    folder.succeeds("render count.fs --size 1x1 --frames 4..6 -o %d.png");
    folder.succeeds("render count.fs --size 1x1 --time 0.5 --fps 10 -o at.png");
    assert_eq!(
        ["4.png", "5.png", "at.png"].map(|name| folder.pixels(name)[0][0]),
        [50, 60, 60]
    );
    folder.fails(
        "render count.fs --time 1e6 -o x.png",
        1,
        &["limit of 1000000 frames"],
    );
}

#[test]
fn a_gif_has_every_frame_and_keeps_the_pace() {
    let folder = Folder::new();
    folder
        .write("a.frag", STOPWATCH)
        .succeeds("render a.frag --size 3x2 --frames ..6 -o out.GIF");
    let gif = GifDecoder::new(BufReader::new(File::open(folder.path("out.GIF")).unwrap())).unwrap();
    let frames = gif.into_frames().collect_frames().unwrap();
    let reds: Vec<u8> = frames
        .iter()
        .map(|frame| frame.buffer()[(2, 1)][0])
        .collect();
    assert_eq!(reds, [0, 3, 7, 10, 13, 17]);
    let delays = frames
        .iter()
        .map(|frame| std::time::Duration::from(frame.delay()).as_millis());
    assert_eq!(delays.sum::<u128>(), 200);
}

#[test]
fn a_sequence_that_fails_part_of_the_way_writes_no_frame() {
    let folder = Folder::new();
    folder.write("0.png", "old").write("2.png/in the way", "");
    folder.fails(
        "render pulse --size 1x1 --frames 0..4 -o %d.png",
        1,
        &["2.png", "folder"],
    );
    assert_eq!(std::fs::read(folder.path("0.png")).unwrap(), b"old");
}

#[test]
fn a_missing_ffmpeg_is_said_plainly() {
    let folder = Folder::new();
    folder.write("clip", b"\0\0\0\x18ftypisom");
    for line in [
        "render pulse --size 2x2 --frames 0..2 -o out.mp4",
        "render copy clip -o out.png",
    ] {
        ends(
            folder
                .command(line)
                .env("PATH", folder.path("bin"))
                .output()
                .unwrap(),
            1,
            &["needs ffmpeg", "Install"],
        );
        assert_eq!(folder.names(), ["clip"]);
    }
}

#[cfg(target_os = "linux")]
#[test]
#[ignore = "needs script, from util-linux"]
fn a_terminal_gets_a_progress_bar() {
    let folder = Folder::new();
    let mut script = folder.other("script", "--quiet --return /dev/null --command");
    script.arg("\"$GLOWLINE\" render pulse --size 2x2 --frames 0..40 -o out.gif");
    let run = ends(
        script
            .env("GLOWLINE", crate::PROGRAM)
            .env("TERM", "xterm")
            .output()
            .unwrap(),
        0,
        &[],
    );
    assert!(String::from_utf8_lossy(&run.stdout).contains("/40 frames"));
}

#[test]
fn a_transition_plays_over_the_frames_unless_its_progress_is_set() {
    let folder = Folder::new();
    folder.write("fade.glsl", FADE);
    let own = "uniform sampler2D a, b; uniform float progress = 0.25;
        void main() { gl_FragColor = mix(texture2D(a, vec2(0)), texture2D(b, vec2(0)), progress); }";
    folder.write("own.frag", own);
    folder.write_picture("a.png", [1, 1], &[[0, 0, 0, 255]]);
    folder.write_picture("b.png", [1, 1], &[[200, 200, 200, 255]]);
    for (line, reds) in [
        ("fade.glsl a.png b.png --time 7", [0, 100, 200]),
        ("copy a.png --then fade.glsl b.png", [0, 100, 200]),
        ("fade.glsl a.png b.png --set Progress=0.25", [50; 3]),
        ("own.frag a.png b.png", [0, 100, 200]),
    ] {
        folder.succeeds(&format!("render {line} --frames 4..7 -o %d.png"));
        let got = [4, 5, 6].map(|n| folder.pixels(&format!("{n}.png"))[0][0]);
        assert_eq!(got, reds, "{line}");
    }
}

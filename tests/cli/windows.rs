//! What users of Windows do.

use std::os::windows::process::CommandExt;
use std::process::Stdio;

use crate::screen::{Running, eventually};
use crate::{Folder, ends};

const RED: &str = "void main() { gl_FragColor = vec4(1, 0, 0, 1); }";

#[test]
fn wildcards_are_expanded() {
    let folder = Folder::new();
    for name in ["glsl/a.frag", "glsl/B.FRAG", "[x]/c.frag", "x/d.frag"] {
        folder.write(name, RED);
    }
    let whole = folder.path(r"glsl\?.frag");
    let verbatim = format!(r"\\?\{}", whole.display());
    for pattern in [
        "glsl/*.frag",
        r".\g*\*.frag",
        whole.to_str().unwrap(),
        &verbatim,
    ] {
        let run = folder.command("check").arg(pattern).output().unwrap();
        ends(run, 0, &["a.frag", "B.FRAG"]);
    }
    ends(folder.succeeds(r"check [x]\*.frag"), 0, &["c.frag"]);
    folder.fails("check *.vert", 1, &["*.vert"]);
}

#[test]
fn names_have_drives_backslashes_spaces_and_accents() {
    let folder = Folder::new();
    let include = "#include \"..\\Společné věci\\Barva.glsl\"\r\n#include <síla.glsl>\r\n\
        uniform sampler2D Photo;\r\n\
        void main() { gl_FragColor = texture2D(Photo, vec2(0.5)) * TINT * GAIN; }\r\n";
    folder
        .write("Moje věci/写真.frag", include)
        .write(
            "Společné věci/barva.glsl",
            "#define TINT vec4(1, 0, 1, 1)\r\n",
        )
        .write("lib ž/síla.glsl", "#define GAIN 1.0\r\n")
        .write_picture("Moje věci/fotka č.png", [1, 1], &[[10, 20, 30, 255]]);
    let whole = |name: &str| folder.path(name).to_str().unwrap().to_owned();
    let (shader, photo) = (r"Moje věci\写真.frag", r"Moje věci\fotka č.png");
    let scene = format!(
        "version = 1\r\n[[panel]]\r\neffect = '{shader}'\r\nset.Photo = '{}'\r\n",
        whole(photo)
    );
    folder.write("scéna.toml", scene);
    for effect in [
        vec![shader.to_owned(), photo.to_owned()],
        vec![
            whole(shader),
            "--set".into(),
            format!("Photo={}", whole(photo)),
        ],
        vec![
            format!(r"\\?\{}", whole(shader)),
            format!(r"\\?\{}", whole(photo)),
        ],
        vec![r".\SCÉNA.TOML".to_owned()],
    ] {
        folder.write("výstup 1.png", "what was there is replaced");
        let mut command = folder.command("render --size 1x1");
        command.args(&effect).args(["-I", &whole(r"lib ž\")]);
        let run = command.args(["-o", &whole("výstup 1.png")]).output();
        ends(run.unwrap(), 0, &[]);
        assert_eq!(folder.pixels("výstup 1.png"), [[10, 0, 30, 255]]);
    }
}

#[test]
fn an_output_that_another_program_holds_is_left_as_it_was() {
    use std::os::windows::fs::OpenOptionsExt;
    let folder = Folder::new();
    folder.write("a.png", "old");
    let mut options = std::fs::File::options();
    let _viewer = options.read(true).share_mode(1).open(folder.path("a.png"));
    folder.fails("render gradient --size 2x2 -o a.png", 1, &["a.png"]);
    assert_eq!(std::fs::read(folder.path("a.png")).unwrap(), b"old");
}

#[test]
fn a_stream_keeps_the_bytes_that_text_mode_would_change() {
    let folder = Folder::new();
    let pixels = [13, 10, 26, 255, 10, 26, 13, 255].repeat(3);
    let copy = "uniform sampler2D Frame; uniform vec2 u_resolution;
        void main() { gl_FragColor = texture2D(Frame, gl_FragCoord.xy / u_resolution); }";
    folder.write("in.raw", &pixels).write("copy.frag", copy);
    let input = std::fs::File::open(folder.path("in.raw")).unwrap();
    let mut command = folder.command("stream copy.frag --size 2x1");
    let run = ends(command.stdin(input).output().unwrap(), 0, &[]);
    assert_eq!(run.stdout, pixels);
}

#[link(name = "kernel32")]
unsafe extern "system" {
    safe fn FreeConsole() -> i32;
    safe fn AttachConsole(process: u32) -> i32;
    safe fn SetConsoleCtrlHandler(handler: Option<extern "system" fn(u32) -> i32>, add: i32)
    -> i32;
    safe fn GenerateConsoleCtrlEvent(event: u32, group: u32) -> i32;
}

// Ctrl-Break takes the same way, but Wine 8 cannot send it.
#[test]
fn ctrl_c_leaves_nothing_behind() {
    const CTRL_C: u32 = 0;
    const CREATE_NO_WINDOW: u32 = 0x0800_0000;
    extern "system" fn survive(_: u32) -> i32 {
        1
    }
    // It leaves its console for the program's, to press the key there.
    if !crate::support::in_own_process(&[]) {
        return;
    }
    let folder = Folder::new();
    // A test runner may have turned Ctrl-C off, which the program would inherit.
    SetConsoleCtrlHandler(None, 0);
    let mut command = folder.command("render spiral --size 64x64 --frames 0..100000 -o a.gif");
    command
        .creation_flags(CREATE_NO_WINDOW)
        .stderr(Stdio::null());
    let mut program = Running(command.spawn().unwrap());
    // Wine turns the key into a Unix signal, and may hang if that comes while Mesa is compiling.
    eventually("frames have been written", || {
        let draft = folder.path(&folder.names().pop()?);
        (draft.metadata().ok()?.len() > 20_000).then_some(())
    });
    FreeConsole();
    assert_ne!(AttachConsole(program.0.id()), 0);
    SetConsoleCtrlHandler(Some(survive), 1);
    assert_ne!(GenerateConsoleCtrlEvent(CTRL_C, 0), 0);
    assert_eq!(program.wait_for_exit().code(), Some(130));
    assert_eq!(folder.names(), [""; 0]);
}

//! The `glowline` program, used as people use it.

#[cfg(target_os = "linux")]
#[path = "../support/font.rs"]
mod font;
#[path = "../support/screen.rs"]
mod screen;
#[cfg(windows)]
#[path = "../support/mod.rs"]
mod support;

mod animation;
mod check;
mod confined;
mod explain;
mod exports;
#[cfg(target_os = "linux")]
mod faults;
mod ffmpeg;
#[cfg(target_os = "linux")]
mod fonts;
mod frames;
mod in_place;
mod light;
mod on_air;
mod output;
mod panel;
mod render;
mod report;
mod stream;
mod video;
mod video_color;
mod video_notes;
mod video_round_trip;
mod video_time;
mod view;
#[cfg(windows)]
mod windows;

use std::fs;
use std::path::PathBuf;
use std::process::{Command, Output};

use glowline::Picture;

const PROGRAM: &str = env!("CARGO_BIN_EXE_glowline");

/// Its red is the time in hundredths of a second, out of 255.
const STOPWATCH: &str = "uniform float u_time;
    void main() { gl_FragColor = vec4(u_time * 100.0 / 255.0, 0.0, 0.0, 1.0); }";

const FADE: &str =
    "vec4 transition(vec2 uv) { return mix(getFromColor(uv), getToColor(uv), progress); }";

/// An empty folder to work in.
struct Folder(tempfile::TempDir);

impl Folder {
    fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn write(&self, name: &str, contents: impl AsRef<[u8]>) -> &Self {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), contents).unwrap();
        self
    }

    fn write_picture(&self, name: &str, size: [u32; 2], pixels: &[[u8; 4]]) -> &Self {
        let picture = Picture::from_rgba8(size, pixels.concat()).unwrap();
        picture.save(self.path(name)).unwrap();
        self
    }

    fn picture(&self, name: &str) -> Picture {
        Picture::open(self.path(name)).unwrap()
    }

    fn pixels(&self, name: &str) -> Vec<[u8; 4]> {
        self.picture(name).to_rgba8().as_chunks().0.to_vec()
    }

    /// All that is in the folder, hidden files too.
    fn names(&self) -> Vec<String> {
        let entries = self.0.path().read_dir().unwrap();
        let mut names: Vec<_> = entries
            .map(|e| e.unwrap().file_name().display().to_string())
            .collect();
        names.sort();
        names
    }

    /// `program` with no display. The line is split at spaces, and `~` is a space within a word.
    fn other(&self, program: &str, line: &str) -> Command {
        let mut command = Command::new(program);
        command.args(line.split_whitespace().map(|word| word.replace('~', " ")));
        command
            .current_dir(&self.0)
            .env_remove("DISPLAY")
            .env_remove("WAYLAND_DISPLAY");
        command
    }

    fn command(&self, line: &str) -> Command {
        self.other(PROGRAM, line)
    }

    #[track_caller]
    fn succeeds(&self, line: &str) -> Output {
        ends(self.command(line).output().unwrap(), 0, &[])
    }

    /// It exits with `status` and says all the `words`, leaving the folder as it was.
    #[track_caller]
    fn fails(&self, line: &str, status: i32, words: &[&str]) {
        let before = self.names();
        let run = ends(self.command(line).output().unwrap(), status, words);
        assert!(run.stdout.is_empty(), "{line}");
        assert_eq!(self.names(), before, "{line}");
    }
}

#[track_caller]
fn ends(run: Output, status: i32, words: &[&str]) -> Output {
    let said = String::from_utf8_lossy(&run.stderr);
    assert_eq!(run.status.code(), Some(status), "{}: {said}", run.status);
    assert!(
        words.iter().all(|word| said.contains(word)),
        "{words:?} in: {said}"
    );
    run
}

//! Running `ffmpeg` and `ffprobe`.

use std::ffi::OsString;
use std::io::{self, BufRead, BufReader, Read};
use std::path::Path;
use std::process::{ChildStdout, Command, Stdio};
use std::sync::OnceLock;
use std::thread::JoinHandle;

use glowline::{Error, ErrorKind, Result};

use crate::failure::fail;
use crate::interrupt::ChildProcess;

/// A running ffmpeg or ffprobe.
pub struct Process {
    pub handle: ChildProcess,
    /// What it wrote to stderr, once it has ended.
    stderr_lines: Option<JoinHandle<StderrLines>>,
    /// What the process is for, such as "write out.mp4". It follows "cannot" in an error.
    task: String,
}

impl Process {
    pub fn command(program: &str) -> Command {
        let mut command = Command::new(program);
        command.args(["-hide_banner", "-loglevel", "repeat+level+warning"]);
        command
            .stdin(Stdio::null())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped());
        command
    }

    pub fn start(command: &mut Command, task: String) -> Result<Self> {
        let program = command.get_program().display().to_string();
        let handle = match ChildProcess::spawn(command) {
            Ok(handle) => handle,
            Err(error) if error.kind() == io::ErrorKind::NotFound => fail!(
                Missing,
                "cannot {task}: video needs ffmpeg, and `{program}` is not on the PATH. Install it \
                 (`apt install ffmpeg`, `brew install ffmpeg` or `winget install ffmpeg`). \
                 Writing numbered pictures or a GIF works without it"
            ),
            Err(error) => fail!(Io, "cannot {task}: `{program}` did not start: {error}"),
        };
        let stderr = handle.child().stderr.take().expect("stderr is piped");
        let stderr_lines = std::thread::spawn(move || StderrLines::read(stderr));
        Ok(Self {
            handle,
            stderr_lines: Some(stderr_lines),
            task,
        })
    }

    pub fn stdout(&self) -> BufReader<ChildStdout> {
        BufReader::new(self.handle.child().stdout.take().expect("stdout is piped"))
    }

    /// Runs `command` to its end, and returns what it printed.
    pub fn output(command: &mut Command, task: String) -> Result<String> {
        let (mut process, mut text) = (Self::start(command, task)?, Vec::new());
        if let Err(error) = process.stdout().read_to_end(&mut text) {
            return Err(process.broken_pipe(&error));
        }
        process.finish()?;
        Ok(String::from_utf8_lossy(&text).into_owned())
    }

    /// Waits for the process, and fails if it did. Otherwise it returns the errors that the process got past.
    pub fn finish(&mut self) -> Result<Vec<String>> {
        let status = self.handle.wait();
        let thread = self.stderr_lines.take();
        let said = thread.and_then(|t| t.join().ok()).unwrap_or_default();
        match status {
            Ok(status) if status.success() => Ok(said.errors),
            Ok(status) => {
                let mut lines = [said.errors, said.others].into_iter();
                let lines = lines.find(|lines| !lines.is_empty());
                Err(self.failure(lines.map_or(status.to_string(), |lines| lines.join("\n"))))
            }
            Err(error) => Err(self.failure(error.to_string())),
        }
    }

    /// Explains why a pipe failed. If the other end is gone, what the process said tells more than `error`.
    pub fn broken_pipe(&mut self, error: &io::Error) -> Error {
        let finished = (error.kind() != io::ErrorKind::Other).then(|| self.finish());
        (finished.and_then(Result::err)).unwrap_or_else(|| self.failure(error.to_string()))
    }

    pub fn failure(&self, said: String) -> Error {
        let cause = match said.contains("No space left") || said.contains("quota exceeded") {
            true => "the disk is full".to_owned(),
            false if said.contains("Format not on whitelist") => {
                "it is a playlist, or no video of a usual kind. Convert it to .mp4 or .mkv"
                    .to_owned()
            }
            false => format!("ffmpeg says:\n{said}"),
        };
        Error::new(ErrorKind::Io, format!("cannot {}: {cause}", self.task))
    }
}

/// What ffmpeg wrote to stderr. Only the first and the last few lines of each kind are kept.
#[derive(Default)]
struct StderrLines {
    errors: Vec<String>,
    /// Lines with no level, which come from the libraries that ffmpeg uses.
    others: Vec<String>,
}

impl StderrLines {
    const KEPT: usize = 12;

    fn read(stderr: impl Read) -> Self {
        let mut said = Self::default();
        for line in BufReader::new(stderr)
            .split(b'\n')
            .map_while(io::Result::ok)
        {
            let line = String::from_utf8_lossy(&line);
            if let Some((_, rest)) = line.split_once("Codec AVOption ") {
                let name = rest.split(' ').next().unwrap_or_default();
                log::warn!("--encoder {name} did nothing: it is another codec's setting");
            }
            let error = (["[error] ", "[fatal] ", "[panic] "].iter())
                .find_map(|level| line.split_once(level));
            let (lines, text) = match error {
                Some((_, text)) => (&mut said.errors, text),
                None if line.contains("[warning] ") => continue,
                None => (&mut said.others, &*line),
            };
            if lines.len() == Self::KEPT {
                lines.remove(Self::KEPT / 2);
            }
            lines.push(text.trim().to_owned());
        }
        said
    }
}

/// How the ffmpeg on the PATH differs from others.
pub struct Ffmpeg {
    /// The option that says what becomes of the frames' times.
    pub sync_option: &'static str,
    pub has_zscale: bool,
}

impl Ffmpeg {
    pub fn installed(task: &str) -> Result<&'static Self> {
        static INSTALLED: OnceLock<Ffmpeg> = OnceLock::new();
        if let Some(ffmpeg) = INSTALLED.get() {
            return Ok(ffmpeg);
        }
        let text = Process::output(Process::command("ffmpeg").arg("-version"), task.into())?;
        // A nightly build has no version of its own, but its libraries do. 59.27 came with 5.1.
        let library = text.lines().find_map(|line| {
            let mut numbers = line.strip_prefix("libavformat")?.split('.');
            let mut number = || numbers.next()?.trim().parse::<u32>().ok();
            number().zip(number())
        });
        let is_old = library.is_some_and(|version| version < (59, 27));
        Ok(INSTALLED.get_or_init(|| Self {
            sync_option: if is_old { "-vsync" } else { "-fps_mode:v" },
            has_zscale: text.contains("--enable-libzimg"),
        }))
    }
}

/// A path that ffmpeg cannot take for an option or a URL.
pub fn as_file(path: &Path) -> OsString {
    let mut name = OsString::from("file:");
    name.push(path);
    name
}

/// Adds an input that may refer to no URL and no other file. ffmpeg goes by the contents, so without a
/// list of formats it would follow a playlist that is named as a video is.
pub fn add_input<'a>(command: &'a mut Command, path: &Path) -> &'a mut Command {
    const FORMATS: &str = "asf,av1,avi,dv,flv,h264,hevc,ivf,live_flv,m4v,matroska,mjpeg,mov,mpeg,mpegts,\
        mpegvideo,mxf,nut,obu,ogg,rm,vc1,wtv,yuv4mpegpipe";
    command.args(["-protocol_whitelist", "file", "-format_whitelist", FORMATS]);
    command.arg("-i").arg(as_file(path))
}

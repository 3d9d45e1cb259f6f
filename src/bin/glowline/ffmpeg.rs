//! Video in and out, through the `ffmpeg` and `ffprobe` programs.

use std::ffi::OsString;
use std::io::{self, BufRead, BufReader, Read, Write};
use std::path::{Path, PathBuf};
use std::process::{ChildStdin, ChildStdout, Command, Stdio};
use std::thread::JoinHandle;

use glowline::assets::OutputFile;
use glowline::{Error, ErrorKind, Picture, Result};

use crate::interrupt::Helper;
use crate::{fail, media, values};

/// A running ffmpeg or ffprobe.
struct Tool {
    helper: Helper,
    /// The start of what it wrote to stderr, once it has ended.
    complaints: Option<JoinHandle<String>>,
    /// What it is for, as the words after "cannot".
    task: String,
}

impl Tool {
    fn command(program: &str) -> Command {
        let mut command = Command::new(program);
        command.args(["-loglevel", "error"]);
        command
            .stdin(Stdio::null())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped());
        command
    }

    fn start(command: &mut Command, task: String) -> Result<Self> {
        let program = command.get_program().display().to_string();
        let helper = match Helper::spawn(command) {
            Ok(helper) => helper,
            Err(error) if error.kind() == io::ErrorKind::NotFound => fail!(
                Missing,
                "cannot {task}: video needs ffmpeg, and `{program}` is not on the PATH. Install it \
                 (`apt install ffmpeg`, `brew install ffmpeg` or `winget install ffmpeg`). \
                 Writing numbered pictures or a GIF works without it"
            ),
            Err(error) => fail!(Io, "cannot {task}: `{program}` did not start: {error}"),
        };
        let mut stderr = helper.child().stderr.take().expect("stderr is piped");
        let complaints = std::thread::spawn(move || {
            let mut start = Vec::new();
            let _ = stderr.by_ref().take(2000).read_to_end(&mut start);
            let _ = io::copy(&mut stderr, &mut io::sink());
            String::from_utf8_lossy(&start).trim().to_owned()
        });
        Ok(Self {
            helper,
            complaints: Some(complaints),
            task,
        })
    }

    fn stdout(&self) -> BufReader<ChildStdout> {
        BufReader::new(self.helper.child().stdout.take().expect("stdout is piped"))
    }

    /// Waits for it to end well, and returns its complaints.
    fn finish(&mut self) -> Result<String> {
        let status = self.helper.wait();
        let said = self
            .complaints
            .take()
            .and_then(|thread| thread.join().ok())
            .unwrap_or_default();
        match status {
            Ok(status) if status.success() => Ok(said),
            Ok(status) => Err(self.failure(if said.is_empty() {
                status.to_string()
            } else {
                said
            })),
            Err(error) => Err(self.failure(error.to_string())),
        }
    }

    fn failure(&self, said: String) -> Error {
        let cause = match said.contains("No space left") || said.contains("quota exceeded") {
            true => "the disk is full".to_owned(),
            false => format!("ffmpeg says:\n{said}"),
        };
        Error::new(ErrorKind::Io, format!("cannot {}: {cause}", self.task))
    }
}

/// A path that ffmpeg cannot take for an option or a URL.
fn as_file(path: &Path) -> OsString {
    let mut name = OsString::from("file:");
    name.push(path);
    name
}

/// Adds an input that may refer to no URL, even if it is a playlist.
fn add_input<'a>(command: &'a mut Command, path: &Path) -> &'a mut Command {
    command
        .args(["-protocol_whitelist", "file", "-i"])
        .arg(as_file(path))
}

/// What a video file says about itself.
#[derive(Clone)]
pub struct Video {
    pub path: PathBuf,
    /// As it is shown: turned upright, with square pixels.
    pub size: [u32; 2],
    pub fps: Option<f64>,
    pub seconds: Option<f64>,
}

impl Video {
    pub fn probe(path: &Path) -> Result<Self> {
        const WANTED: &str = "stream=width,height,sample_aspect_ratio,avg_frame_rate,r_frame_rate\
                              :stream_side_data=rotation:format=duration";
        let mut command = Tool::command("ffprobe");
        command.args([
            "-select_streams",
            "V:0",
            "-of",
            "json",
            "-show_entries",
            WANTED,
        ]);
        let task = format!("read {}", path.display());
        let mut tool = Tool::start(add_input(&mut command, path), task)?;
        let report: serde_json::Value = serde_json::from_reader(tool.stdout()).unwrap_or_default();
        tool.finish()?;

        let stream = &report["streams"][0];
        let (Some(width), Some(height)) = (stream["width"].as_f64(), stream["height"].as_f64())
        else {
            fail!(Parse, "cannot read {}: it holds no video", path.display());
        };
        let ratio = |key: &str| values::fps(&stream[key].as_str()?.replace(':', "/")).ok();
        let mut size = [
            (width * ratio("sample_aspect_ratio").unwrap_or(1.0)).round(),
            height,
        ];
        let mut side_data = stream["side_data_list"].as_array().into_iter().flatten();
        if side_data.any(|data| {
            data["rotation"]
                .as_i64()
                .is_some_and(|turn| turn.abs() % 180 == 90)
        }) {
            size.reverse();
        }
        let size = match values::size(&format!("{}x{}", size[0], size[1])) {
            Ok(size) => size,
            Err(limit) => fail!(Limit, "cannot read {}: {limit}", path.display()),
        };
        Ok(Self {
            path: path.to_owned(),
            size,
            // The nominal rate is exact, but means little where the frames come unevenly.
            fps: match (ratio("r_frame_rate"), ratio("avg_frame_rate")) {
                (Some(nominal), Some(mean)) if (nominal / mean - 1.0).abs() > 0.1 => Some(mean),
                (nominal, mean) => nominal.or(mean),
            },
            seconds: report["format"]["duration"]
                .as_str()
                .and_then(values::number),
        })
    }

    /// Starts decoding at `fps`, from frame number `first`.
    pub fn frames(&self, fps: f64, first: u64) -> Result<Decoder> {
        let [width, height] = self.size;
        // Frames are counted off rather than sought, so that a range has those of a full run.
        let filters = format!(
            "setpts=PTS-STARTPTS,fps={fps},trim=start_frame={first},setpts=PTS-STARTPTS,\
             scale={width}:{height}"
        );
        let mut command = Tool::command("ffmpeg");
        add_input(&mut command, &self.path).args(["-map", "0:V:0", "-vf", &filters]);
        command.args(["-f", "rawvideo", "-pix_fmt", "rgba", "pipe:1"]);
        let tool = Tool::start(&mut command, format!("read {}", self.path.display()))?;
        Ok(Decoder {
            frames: tool.stdout(),
            tool,
            video: self.clone(),
        })
    }
}

pub struct Decoder {
    tool: Tool,
    frames: BufReader<ChildStdout>,
    video: Video,
}

impl Decoder {
    /// Fills `frame` with RGBA bytes, bottom row first. Returns false, leaving it, at the end.
    pub fn read(&mut self, frame: &mut [u8]) -> Result<bool> {
        if self.frames.fill_buf().is_ok_and(<[u8]>::is_empty) {
            if let Some(complaint) = self.tool.finish()?.lines().next() {
                log::warn!(
                    "{} is damaged. ffmpeg says: {complaint}",
                    self.video.path.display()
                );
            }
            return Ok(false);
        }
        for row in frame.rchunks_exact_mut(self.video.size[0] as usize * 4) {
            if let Err(error) = self.frames.read_exact(row) {
                self.tool.finish()?;
                return Err(self.tool.failure(error.to_string()));
            }
        }
        Ok(true)
    }
}

/// The part of a video's sound that goes with the frames.
pub struct Sound {
    pub path: PathBuf,
    pub start: f64,
    pub seconds: Option<f64>,
}

/// The fields drop in this order: ffmpeg must have ended before its draft is removed.
pub struct Encoder {
    tool: Tool,
    frames: Option<ChildStdin>,
    file: OutputFile,
}

impl Encoder {
    pub fn start(
        path: &Path,
        [width, height]: [u32; 2],
        fps: f64,
        sound: Option<Sound>,
    ) -> Result<Self> {
        let file = OutputFile::create(path)?;
        let mut command = Tool::command("ffmpeg");
        command.args(["-y", "-xerror", "-f", "rawvideo", "-pix_fmt", "rgba"]);
        command.args([
            "-s",
            &format!("{width}x{height}"),
            "-framerate",
            &fps.to_string(),
        ]);
        command.args(["-i", "pipe:0"]).stdin(Stdio::piped());
        if let Some(Sound {
            path,
            start,
            seconds,
        }) = sound
        {
            command.args(["-ss", &format!("{start:.6}")]);
            command.args(
                seconds
                    .into_iter()
                    .flat_map(|length| ["-t".into(), format!("{length:.6}")]),
            );
            add_input(&mut command, &path).args(["-map", "0:v", "-map", "1:a:0?"]);
        }

        // Players expect 4:2:0 colour, which has no alpha and no odd sides.
        let [even_width, even_height] = [width, height].map(|side| side.next_multiple_of(2));
        if [even_width, even_height] != [width, height] {
            log::warn!(
                "a video's sides must be even, so it was padded to {even_width}x{even_height}"
            );
        }
        // Where a format cannot say that it is BT.709, players take it for BT.601.
        let (matrix, options) = match media::extension(path).as_str() {
            "mp4" | "m4v" | "mov" => ("bt709", "-colorspace bt709 -crf 18 -movflags +faststart"),
            "mkv" => ("bt709", "-colorspace bt709 -crf 18"),
            "webm" => ("bt709", "-colorspace bt709 -crf 24 -b:v 0"),
            "ogv" => ("bt601", "-q:v 8"),
            _ => ("bt601", "-q:v 2"),
        };
        let filters = format!(
            "premultiply=inplace=1,pad={even_width}:{even_height},\
             scale=out_color_matrix={matrix},format=yuv420p"
        );
        command.args(["-vf", &filters]).args(options.split(' '));
        command.arg(as_file(file.draft_path()));
        let tool = Tool::start(&mut command, format!("write {}", path.display()))?;
        let frames = tool.helper.child().stdin.take();
        Ok(Self { tool, frames, file })
    }

    pub fn write(&mut self, frame: &Picture) -> Result<()> {
        if let Some(Err(error)) = self
            .frames
            .as_mut()
            .map(|pipe| pipe.write_all(&frame.to_rgba8()))
        {
            self.frames = None;
            self.tool.finish()?;
            return Err(self.tool.failure(error.to_string()));
        }
        Ok(())
    }

    pub fn finish(mut self) -> Result<()> {
        self.frames = None;
        let said = self.tool.finish()?;
        // Some versions of ffmpeg exit with success after failing to write the end of a file.
        if said.contains("Error writing") || said.contains("Error closing") {
            return Err(self.tool.failure(said));
        }
        self.file.commit()
    }
}

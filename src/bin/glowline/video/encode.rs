//! Writes a video's frames to ffmpeg.

use std::io::Write;
use std::path::Path;
use std::process::{ChildStdin, Command, Stdio};

use glowline::Result;
use glowline::assets::OutputFile;

use super::codec::{Codec, can_start_late, is_mp4};
use super::description::Span;
use super::nut;
use super::original::Original;
use super::process::{Ffmpeg, Process, add_input, as_file};
use super::settings::Settings;
use crate::failure::fail;
use crate::file_name::extension;
use crate::values::MOST_FRAMES;

/// The fields drop in this order: ffmpeg must have ended before its draft is removed.
pub struct Encoder {
    process: Process,
    pipe: Option<ChildStdin>,
    file: OutputFile,
    /// A draft that is never committed, from which ffmpeg reads the title and the chapters.
    _notes: Option<OutputFile>,
    /// The bytes of the latest frame, which may be sent more than once.
    raw: Vec<u8>,
    fps: f64,
    has_fixed_rate: bool,
    has_sound: bool,
    ticks_per_second: f64,
    /// The seconds that are added to a frame's time to give the pipe's.
    shift: f64,
    /// The frame written last, in the pipe's time.
    last: Option<Span>,
    /// How many frames have gone down the pipe.
    sent: u64,
}

impl Encoder {
    /// `start` is the time of the first frame.
    pub fn start(
        path: &Path,
        codec: &Codec,
        settings: &Settings,
        source: Option<&Original>,
        start: f64,
    ) -> Result<Self> {
        let task = format!("write {}", path.display());
        let (file, ffmpeg) = (OutputFile::create(path)?, Ffmpeg::installed(&task)?);
        // The clock is fine enough for any time, and the usual rate is exact on it.
        let rate @ [frames, seconds] = fraction(codec.fps);
        let ticks_per_second = frames * (60_000 / frames).max(1);

        let mut lead = source.map_or(0.0, |source| source.lead(start));
        if codec.has_fixed_rate {
            lead = (lead * codec.fps).floor() / codec.fps;
        }
        // Where the container cannot start late, the first frame is shown for longer.
        let container = &*extension(path);
        let offset = if can_start_late(container) { lead } else { 0.0 };
        // Players and editors read the rate from the clock, if that ticks once a frame.
        let time_base = match codec.has_fixed_rate || (codec.needs.even && lead == 0.0) {
            true => format!("{seconds}/{frames}"),
            false => format!("1/{ticks_per_second}"),
        };

        let mut command = Process::command("ffmpeg");
        command.args(["-y", "-itsoffset", &format!("{offset:.6}")]);
        command.args("-probesize 32 -f nut -i pipe:0".split(' '));
        command.stdin(Stdio::piped());
        let mut notes = None;
        if let Some(source) = source {
            let draft = notes.insert(OutputFile::create(path)?);
            draft.write(|out| out.write_all(source.notes([start, lead], codec.fps).as_bytes()))?;
            command
                .args(["-f", "ffmetadata", "-i"])
                .arg(as_file(draft.draft_path()));
            if source.has_sound() {
                source.add_sound(&mut command, [start, lead], container, settings);
            }
            command.args("-map_metadata 1 -map_chapters 1".split(' '));
        }
        command.args([ffmpeg.sync_option, "passthrough"]);
        command.args(["-enc_time_base:v", &time_base]);
        command.args(codec.tags.options().split_whitespace());
        command.args(codec.options.split_whitespace());
        // Sound that starts late holds up the file's header, and every frame till then must wait.
        command.args(["-max_muxing_queue_size", "100000"]);
        add_container_options(&mut command, path);
        settings.add_to(&mut command);
        let process = Process::start(command.arg(as_file(file.draft_path())), task)?;

        let pipe = process.handle.child().stdin.take();
        let mut encoder = Self {
            process,
            pipe,
            file,
            _notes: notes,
            raw: Vec::new(),
            fps: codec.fps,
            has_fixed_rate: codec.has_fixed_rate,
            has_sound: source.is_some_and(Original::has_sound),
            ticks_per_second: ticks_per_second as f64,
            shift: lead - offset - start,
            sent: 0,
            last: None,
        };
        let fourcc = codec.format.piped(codec.tags).fourcc();
        let header = nut::header(fourcc, codec.size, ticks_per_second, rate);
        encoder.send(|pipe, _| pipe.write_all(&header))?;
        Ok(encoder)
    }

    pub fn write(&mut self, frame: Vec<u8>, span: Span) -> Result<()> {
        self.raw = frame;
        let (start, end) = (span.start + self.shift, span.end + self.shift);
        if !self.has_fixed_rate {
            // Two frames cannot share a time, and some containers count only milliseconds.
            let least = self.last.map_or(0.0, |last| last.start + 0.001);
            if least - start > 0.01 {
                log::warn!("frames come faster than the limit of 1000 a second, so some are late");
            }
            // MP4 counts a frame's length in 31 bits.
            let longest = f64::from(i32::MAX) / self.ticks_per_second;
            if end - start > longest && is_mp4(&extension(self.file.path())) {
                fail!(
                    Limit,
                    "a frame lasts {:.0} s, and in {} the limit is {longest:.0} s. Write an .mkv",
                    end - start,
                    self.file.path().display()
                );
            }
            let start = start.max(least);
            self.last = Some(Span { start, end });
            return self.send_frame(start);
        }
        let length = (end - start) * self.fps;
        if (length - length.round().max(1.0)).abs() > 0.05 {
            log::warn!(
                "{} has a fixed rate of {:.5} frames a second, so frames were moved or left out. \
                 An .mp4, .mkv or .webm keeps them at their times",
                self.file.path().display(),
                self.fps.to_string()
            );
        }
        // A turn is one frame of the output. A frame too short for one gets it anyway, unless the output is late.
        let turns = (end * self.fps).round() as u64;
        if turns > MOST_FRAMES {
            fail!(
                Limit,
                "{} has a fixed rate, at which {end:.0} s are over the limit of {MOST_FRAMES} frames. \
                 Write an .mkv",
                self.file.path().display()
            );
        }
        for turn in self.sent..turns.max((self.sent + 1).min(turns + 2)) {
            self.send_frame(turn as f64 / self.fps)?;
        }
        Ok(())
    }

    fn send_frame(&mut self, time: f64) -> Result<()> {
        let tick = (time * self.ticks_per_second).round() as u64;
        self.sent += 1;
        self.send(|pipe, raw| nut::write_frame(pipe, tick, raw))
    }

    fn send(
        &mut self,
        write: impl FnOnce(&mut ChildStdin, &[u8]) -> std::io::Result<()>,
    ) -> Result<()> {
        if let Some(Err(error)) = self.pipe.as_mut().map(|pipe| write(pipe, &self.raw)) {
            self.pipe = None;
            return Err(self.process.broken_pipe(&error));
        }
        Ok(())
    }

    pub fn finish(mut self) -> Result<()> {
        // ffmpeg gives the last frame the usual length, or at 1,000 frames a second none.
        let period = 1.0 / self.fps;
        let odd = (self.last)
            .filter(|last| (last.end - last.start - period).abs() > 0.02 || self.fps >= 1000.0);
        let can_say_end = extension(self.file.path()) != "ts";
        if let Some(last) = odd.filter(|last| !can_say_end && last.end - last.start > 1.5 * period)
        {
            self.send_frame(last.end - period)?;
        }
        self.pipe = None;
        let errors = finish_writing(&mut self.process)?;
        if let Some(error) = errors.first().filter(|_| self.has_sound) {
            log::warn!("the sound is damaged. ffmpeg says: {error}");
        }
        if can_say_end && let Some(last) = odd {
            match with_end(&self.file, last) {
                Ok(file) => return file.commit(),
                Err(error) => log::warn!("the last frame's length was lost: {error}"),
            }
        }
        self.file.commit()
    }
}

fn add_container_options(command: &mut Command, path: &Path) {
    if is_mp4(&extension(path)) {
        command.args(["-movflags", "+faststart"]);
    }
}

fn finish_writing(process: &mut Process) -> Result<Vec<String>> {
    let errors = process.finish()?;
    // Some versions of ffmpeg exit with success after failing to write the end of a file.
    let is_of_writing =
        |line: &String| line.contains("Error writing") || line.contains("Error closing");
    match errors.iter().any(is_of_writing) {
        true => Err(process.failure(errors.join("\n"))),
        false => Ok(errors),
    }
}

/// A copy of the draft whose `last` frame has its own length. No encoder can be told that.
fn with_end(draft: &OutputFile, last: Span) -> Result<OutputFile> {
    let file = OutputFile::create(draft.path())?;
    let length = last.end - last.start;
    let filter = format!(
        "setts=pts=PTS:dts=DTS:duration='if(eq(NEXT_PTS\\,NOPTS)\\,{length:.6}/TB\\,DURATION)'"
    );
    let mut command = Process::command("ffmpeg");
    add_input(command.args(["-y", "-copyts"]), draft.draft_path());
    command.args([
        "-map", "0:v", "-map", "0:a?", "-c", "copy", "-bsf:v", &filter,
    ]);
    // Unless it is told to, ffmpeg leaves the date out.
    command.args(["-map_metadata", "0"]);
    add_container_options(&mut command, draft.path());
    let task = format!("write {}", draft.path().display());
    command.arg(as_file(file.draft_path()));
    finish_writing(&mut Process::start(&mut command, task)?)?;
    Ok(file)
}

/// The simplest fraction that is `value`, or else a near one.
fn fraction(value: f64) -> [u64; 2] {
    let over = |below: u64| [(value * below as f64).round() as u64, below];
    let error = |[above, below]: &[u64; 2]| (*above as f64 / *below as f64 / value - 1.0).abs();
    let exact = (1..=10_000)
        .map(over)
        .find(|fraction| error(fraction) < 1e-9);
    exact.unwrap_or_else(|| over((60_000.0 / value) as u64))
}

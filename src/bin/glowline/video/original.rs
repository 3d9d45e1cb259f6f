//! Taking the first video's sound and notes along to the output.

use std::path::PathBuf;
use std::process::Command;

use glowline::Result;

use super::codec::can_start_late;
use super::description::{Span, Streams, Track, Video};
use super::process::add_input;
use super::settings::Settings;
use crate::sequence::Sequence;

/// Sound that starts less than this many seconds before the picture is a codec's run-in.
const RUN_IN: f64 = 0.1;

/// The first video, as the source of the output's sound and notes.
pub struct Original {
    pub path: PathBuf,
    pub streams: Streams,
    fps: f64,
    /// The file's time at its first frame.
    origin: f64,
    /// How long the output is, if it stops before the video does.
    seconds: Option<f64>,
}

impl Original {
    pub fn of(sequence: &mut Sequence) -> Result<Option<Self>> {
        let Some(
            video @ Video {
                streams: Some(streams),
                ..
            },
        ) = sequence.chain.video()
        else {
            return Ok(None);
        };
        let (path, streams) = (video.path.clone(), Streams::clone(streams));
        let (own_fps, fps) = (video.pace.fps, sequence.chain.timeline.fps);
        // ffmpeg must be told the length of sound and chapters beforehand.
        let needs_length = video.has_sound() || streams.notes.has_chapters();
        let seconds = match sequence.frames.end {
            Some(end) if needs_length && !sequence.is_counted() => Some(sequence.measure(end)?),
            end => end.map(|end| (end - sequence.frames.start) as f64 / fps),
        };
        Ok(Some(Self {
            path,
            streams,
            fps: own_fps.unwrap_or(fps),
            origin: sequence.chain.clips[0].origin()?,
            seconds,
        }))
    }

    pub fn has_sound(&self) -> bool {
        !self.streams.tracks.is_empty()
    }

    /// Gives the output's time for its first frame, which is `start` seconds into the video. That is over 0
    /// if the whole video is written and its sound starts before its picture.
    pub fn lead(&self, start: f64) -> f64 {
        if self.has_sound() && self.is_whole(start) && self.origin > RUN_IN {
            self.origin
        } else {
            0.0
        }
    }

    fn is_whole(&self, start: f64) -> bool {
        start == 0.0 && self.seconds.is_none()
    }

    /// The output's notes, in ffmpeg's metadata format. The frame at `start` in the video comes at
    /// `lead` in the output, whose rate is `fps`.
    pub fn notes(&self, [start, lead]: [f64; 2], fps: f64) -> String {
        let first = self.origin + start;
        let part = Span {
            start: first - lead,
            end: first + self.seconds.unwrap_or(f64::INFINITY),
        };
        self.streams.notes.for_part(part, start, [self.fps, fps])
    }

    /// Whether all of its sound would be copied to an output of all its frames.
    pub fn copies_sound(&self, extension: &str, settings: &Settings) -> bool {
        (self.streams.tracks.iter()).all(|track| is_copied(track, true, extension, settings))
    }

    /// Adds the file as the third input, and its tracks to the output that follows. The
    /// frame at `start` in the video comes at `lead` in the output.
    pub fn add_sound(
        &self,
        command: &mut Command,
        [start, lead]: [f64; 2],
        extension: &str,
        settings: &Settings,
    ) {
        let skipped = (self.origin + start - lead).max(0.0);
        if !self.is_whole(start) && skipped > 1.0 {
            // The seek lands a little early, as a codec needs the packet before to decode one.
            let second = (skipped - 0.5).floor();
            command.args(["-ss", &second.to_string(), "-itsoffset"]);
            command.arg(format!("{:.6}", second - skipped));
        } else {
            command.args(["-itsoffset", &format!("{:.6}", -skipped)]);
        }
        if let Some(seconds) = self.seconds {
            command.args(["-t", &format!("{:.6}", seconds + 3.0)]);
        }
        add_input(command, &self.path);
        if self.streams.may_jump {
            command.args("-map 2:V:0 -c copy -f null -".split(' '));
        }
        command.args(["-map", "0:v"]);
        for (index, track) in self.streams.tracks.iter().enumerate() {
            command.args(["-map", &format!("2:{}", track.index)]);
            if is_copied(track, self.is_whole(start), extension, settings) {
                command.args([&format!("-c:a:{index}"), "copy"]);
            } else {
                command.args([format!("-filter:a:{index}"), self.filters(track, extension)]);
            }
        }
    }

    fn filters(&self, track: &Track, extension: &str) -> String {
        let mut filters = vec!["atrim=start=0".to_owned()];
        filters.extend(self.seconds.map(|end| format!("atrim=end={end:.6}")));
        // A lost packet becomes silence. So does a late start, where the container cannot say one.
        let from_start = match can_start_late(extension) {
            true => "",
            false => ":first_pts=0",
        };
        filters.push(format!("aresample=async=1:min_hard_comp=0.015{from_start}"));
        let is_stereo = matches!(extension, "avi" | "mpg" | "mpeg" | "ts");
        if track.channels > if is_stereo { 2 } else { 8 } {
            log::warn!("the sound's {} channels were made into two", track.channels);
        }
        if track.channels > 8 {
            filters.push("pan=stereo|c0=c0|c1=c1".into());
        }
        // Opus and Vorbis refuse other layouts, such as the 5.1(side) of every AC-3 track.
        filters.push("aformat=channel_layouts=mono|stereo|5.1|7.1".into());
        filters.join(",")
    }
}

fn is_copied(track: &Track, is_whole: bool, extension: &str, settings: &Settings) -> bool {
    match settings.get("c:a") {
        Some(codec) => codec == "copy",
        None => is_whole && !settings.sets_sound() && fits(track, extension),
    }
}

/// Whether players take the track, as it is, in a file with this extension.
fn fits(track: &Track, extension: &str) -> bool {
    let codecs = match extension {
        "m4v" => "aac ac3 alac",
        "mp4" => "aac ac3 eac3 alac",
        "mov" => "aac ac3 eac3 alac pcm_s16le pcm_s16be pcm_s24le pcm_s24be",
        "mkv" => "aac ac3 eac3 alac mp2 mp3 dts flac opus vorbis pcm_s16le pcm_s24le",
        "webm" => "opus vorbis",
        _ => return false,
    };
    codecs
        .split(' ')
        .any(|codec| track.codec.as_deref() == Some(codec))
}

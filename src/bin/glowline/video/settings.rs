//! The `--encoder` settings of a video.

use std::path::Path;
use std::process::Command;

use super::process::Process;
use crate::failure::{Outcome, misuse};

/// Options of the ffmpeg program itself that take a value and leave the frames alone.
const GENERAL: [&str; 7] = [
    "c",
    "q",
    "pix_fmt",
    "tag",
    "metadata",
    "ac",
    "force_key_frames",
];
/// Options that would reach the sound too, but are meant for the picture.
const OF_PICTURE: [&str; 6] = ["c", "q", "b", "tag", "profile", "pix_fmt"];

/// The settings' names and values. Where ffmpeg has several spellings for a name, one is used.
#[derive(Default)]
pub struct Settings(Vec<(String, String)>);

impl Settings {
    /// Takes only the encoders' settings and the [`GENERAL`] options. Any other option could take its value for
    /// the name of a file to write.
    pub fn new(given: &[(String, String)], out: &Path) -> Outcome<Self> {
        if given.is_empty() {
            return Ok(Self::default());
        }
        let task = format!("write {}", out.display());
        let help = Process::output(Process::command("ffmpeg").args(["-h", "full"]), task)?;
        // A line looks like `  -crf  <float>  E..V....... Select the quality`.
        let encoding = help.lines().filter_map(|line| {
            let mut words = line.strip_prefix("  -")?.split_whitespace();
            (words.next()).filter(|_| words.nth(1).is_some_and(|uses| uses.starts_with('E')))
        });
        let known: Vec<&str> = encoding.chain(GENERAL).collect();
        let mut settings = Vec::new();
        for (given, value) in given {
            let whole = match given.as_str() {
                "vcodec" => "c:v",
                "acodec" => "c:a",
                "ab" => "b:a",
                other => other,
            };
            let (name, streams) = whole.split_at(whole.find(':').unwrap_or(whole.len()));
            let name = match name {
                "codec" => "c",
                "qscale" => "q",
                other => other,
            };
            if !known.contains(&name) {
                misuse!(
                    "ffmpeg's encoders have no setting `{given}`. Try crf=23, preset=fast, \
                     c:v=libx265, pix_fmt=yuv444p or b:a=96k; `ffmpeg -h encoder=NAME` lists more"
                );
            }
            // ffmpeg would pass over a `quality` in silence, or take it for libvpx's time limit.
            if name == "quality" && value.parse::<f64>().is_ok() {
                misuse!(
                    "a video's quality is set with crf, where less is better, as in crf=23. \
                     An .avi, .mpg, .ogv or .ts takes q"
                );
            }
            let is_of_picture = streams.is_empty() && OF_PICTURE.contains(&name);
            let streams = if is_of_picture { ":v" } else { streams };
            settings.push((format!("{name}{streams}"), value.clone()));
        }
        Ok(Self(settings))
    }

    pub fn get(&self, name: &str) -> Option<&str> {
        let setting = self.0.iter().rfind(|(own, _)| own == name);
        setting.map(|(_, value)| value.as_str())
    }

    pub fn sets_quality(&self) -> bool {
        let names = ["crf", "crf:v", "qp", "qp:v", "q:v", "b:v", "lossless"];
        names.iter().any(|name| self.get(name).is_some())
    }

    pub fn sets_sound(&self) -> bool {
        (self.0.iter()).any(|(name, _)| name.contains(":a") || name == "ar" || name == "ac")
    }

    /// The user's settings must come last on the command line, so that they replace ours.
    pub fn add_to(&self, command: &mut Command) {
        for (name, value) in &self.0 {
            command.arg(format!("-{name}")).arg(value);
        }
    }
}

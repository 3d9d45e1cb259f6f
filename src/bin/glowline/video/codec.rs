//! Choosing how a video is encoded, so that it loses as little as its container allows.

use std::path::Path;

use glowline::Result;

use super::color::{FCC, Tags};
use super::pixel_format::PixelFormat;
use super::process::Process;
use super::settings::Settings;
use crate::failure::fail;
use crate::file_name;

/// What the frames have that a codec should keep.
#[derive(Clone, Copy)]
pub struct Requirements {
    pub size: [u32; 2],
    /// The usual rate.
    pub fps: f64,
    pub alpha: bool,
    /// Whether the frames have more than 8 bits.
    pub depth: bool,
    /// Whether their times keep to no rate.
    pub uneven: bool,
    /// Whether their times are known to keep to the rate to the end.
    pub even: bool,
    pub tags: Tags,
}

pub struct Codec {
    /// ffmpeg's options, with spaces between.
    pub options: String,
    pub format: PixelFormat,
    pub tags: Tags,
    /// The frames' size, or the even one above it.
    pub size: [u32; 2],
    pub fps: f64,
    /// Whether the frames can only come at that rate.
    pub has_fixed_rate: bool,
    /// What the codec was chosen for.
    pub needs: Requirements,
}

/// Whether a file with this extension says what its colours are.
pub fn holds_tags(extension: &str) -> bool {
    matches!(extension, "mp4" | "m4v" | "mov" | "mkv" | "webm" | "ts")
}

/// Whether a file with this extension is MP4 or its parent, QuickTime.
pub fn is_mp4(extension: &str) -> bool {
    matches!(extension, "mp4" | "m4v" | "mov")
}

/// Whether a file with this extension can say that a stream starts after time 0.
pub fn can_start_late(extension: &str) -> bool {
    !matches!(extension, "avi" | "ogv")
}

impl Codec {
    pub fn choose(out: &Path, needs: Requirements, settings: &Settings) -> Result<Self> {
        let extension = &*file_name::extension(out);
        let task = &format!("write {}", out.display());
        let (given, given_format) = (settings.get("c:v"), settings.get("pix_fmt:v"));
        let named_format = (given_format.map(|name| look_up(name, task))).transpose()?;
        let alpha = named_format.map_or(needs.alpha, |format| format.has_alpha);
        let depth = named_format.map_or(needs.depth, |format| format.is_deep());
        let usual = if depth { "yuv420p10le" } else { "yuv420p" };
        // `None` is the container's usual encoder.
        let (encoder, name, quality) = match extension {
            _ if given.is_some() => (given, usual, ""),
            "mov" if alpha => (Some("prores_ks"), "yuva444p10le", "-profile:v 4444"),
            "mp4" | "m4v" | "mov" | "mkv" => (None, usual, "-crf:v 18"),
            "webm" if alpha => (None, "yuva420p", "-crf:v 24 -b:v 0"),
            "webm" => (None, usual, "-crf:v 24 -b:v 0"),
            "ts" if depth || !is_rate_of_mpeg_2(needs) => (Some("libx264"), usual, "-crf:v 18"),
            "ogv" => (None, "yuv420p", "-q:v 8"),
            _ => (None, "yuv420p", "-q:v 2"),
        };
        // The encoder is always named, or an ffmpeg that lacks it would silently take a poorer one.
        let chosen = encoder.unwrap_or(usual_encoder(extension));
        let offered = formats_of(chosen, task)?;
        let best = given.map(|encoder| best_format(encoder, &offered, alpha, depth));
        let name = given_format.or(best).unwrap_or(name);
        let is_named = |own: &String| own == name || own.strip_suffix("le") == Some(name);
        if given_format.is_some() && !offered.is_empty() && !offered.iter().any(is_named) {
            let offered = offered.join(", ");
            fail!(
                Invalid,
                "cannot {task}: its codec has no {name}, only {offered}"
            );
        }
        let format = match (named_format, given) {
            (Some(format), _) => format,
            (None, Some(_)) => look_up(name, task)?,
            (None, None) => PixelFormat {
                bits: if name.ends_with("10le") { 10 } else { 8 },
                is_rgb: false,
                is_gray: false,
                has_alpha: name.starts_with("yuva"),
                has_half_chroma: name.contains("420"),
            },
        };

        let mut options = vec![format!("-pix_fmt:v {name} -c:v {chosen}")];
        if !settings.sets_quality() {
            options.push(quality.into());
        }
        if encoder == Some("libvpx") && format.has_alpha {
            options.push("-auto-alt-ref 0".into());
        }
        // MP4 measures a track by the order of decoding, and would cut an uneven one short.
        if needs.uneven || (!needs.even && is_mp4(extension)) {
            options.push("-bf:v 0".into());
        }
        let is_mpeg = match encoder {
            Some(name) => matches!(name, "mpeg1video" | "mpeg2video"),
            None => matches!(extension, "mpg" | "mpeg"),
        };
        let has_fixed_rate =
            is_mpeg || !holds_tags(extension) || (extension == "ts" && encoder.is_none());
        // The rate is the frames' own or a multiple of it, if the codec has that, and otherwise at least 60.
        let fps = match (is_mpeg, has_fixed_rate && needs.uneven) {
            (true, _) => mpeg_multiple(needs).unwrap_or(60.0),
            (false, true) => needs.fps.max(60.0),
            // MPEG-2 has 30000/1001, and not 29.97.
            _ if has_fixed_rate && extension == "ts" && needs.fps.fract() != 0.0 => {
                mpeg_multiple(needs).unwrap_or(needs.fps)
            }
            (false, false) => needs.fps,
        };
        let takes_any_size = extension == "webm" || name.contains("444") || format.is_rgb;
        let multiple = if takes_any_size { 1 } else { 2 };
        Ok(Self {
            options: options.join(" "),
            format,
            tags: tags(extension, encoder, name, format, needs),
            size: needs.size.map(|side| side.next_multiple_of(multiple)),
            fps,
            has_fixed_rate,
            needs,
        })
    }
}

/// The lowest of MPEG-1's rates that is a multiple of the frames'.
fn mpeg_multiple(needs: Requirements) -> Option<f64> {
    let rates = [
        24.0 / 1.001,
        24.0,
        25.0,
        30.0 / 1.001,
        30.0,
        50.0,
        60.0 / 1.001,
        60.0,
    ];
    let is_multiple = |rate: &f64| (rate / (rate / needs.fps).round() - needs.fps).abs() < 0.001;
    rates
        .into_iter()
        .find(is_multiple)
        .filter(|_| !needs.uneven)
}

/// MPEG-2 has MPEG-1's rates, and the whole numbers that divide them.
fn is_rate_of_mpeg_2(needs: Requirements) -> bool {
    mpeg_multiple(needs).is_some_and(|rate| needs.fps.fract() == 0.0 || rate < needs.fps + 0.001)
}

fn usual_encoder(extension: &str) -> &'static str {
    match extension {
        "webm" => "libvpx-vp9",
        "avi" => "mpeg4",
        "ogv" => "libtheora",
        "mpg" | "mpeg" => "mpeg1video",
        "ts" => "mpeg2video",
        _ => "libx264",
    }
}

/// Gives the wanted tags where the codec and the container hold them, and else what players assume.
fn tags(
    extension: &str,
    encoder: Option<&str>,
    name: &str,
    format: PixelFormat,
    needs: Requirements,
) -> Tags {
    let mut tags = match extension {
        "ogv" => Tags::BT_601,
        _ if holds_tags(extension) => needs.tags,
        _ => Tags::untagged(needs.size),
    };
    let is_jpeg = name.starts_with("yuvj");
    if format.is_rgb {
        tags.matrix = 0;
    } else if is_jpeg || encoder == Some("libvpx") || tags.matrix == FCC {
        tags.matrix = Tags::BT_601.matrix;
    } else if tags.weights().is_none() {
        tags.matrix = Tags::BT_709.matrix;
    }
    let may_be_full = encoder.is_none() && extension != "ts";
    tags.is_full_range =
        is_jpeg || format.is_rgb || format.is_gray || (tags.is_full_range && may_be_full);
    tags
}

/// Lists the pixel formats that an encoder takes. The list is empty if it takes any.
fn formats_of(encoder: &str, task: &str) -> Result<Vec<String>> {
    let topic = format!("encoder={encoder}");
    let help = Process::output(Process::command("ffmpeg").args(["-h", &topic]), task.into())?;
    if !help.starts_with("Encoder ") {
        fail!(
            Missing,
            "cannot {task}: this ffmpeg has no encoder `{encoder}`. Install one that has it, write another \
             kind of file, or name one of `ffmpeg -encoders` with `--encoder c:v=NAME` and give its quality"
        );
    }
    let line = (help.lines()).find_map(|line| line.trim().strip_prefix("Supported pixel formats:"));
    Ok(line
        .unwrap_or_default()
        .split_whitespace()
        .map(str::to_owned)
        .collect())
}

/// Picks the format that loses least, among those that the user's encoder offers.
fn best_format<'a>(encoder: &str, offered: &'a [String], alpha: bool, depth: bool) -> &'a str {
    let by_preference = [
        (alpha && depth, "yuva444p10le rgba64be"),
        (alpha, "yuva420p yuva444p10le yuva444p rgba argb bgra gbrap"),
        (depth, "yuv420p10le p010le yuv422p10le yuv444p10le rgb48be"),
        (encoder.contains("jpeg"), "yuvj420p"),
        (true, "yuv420p nv12 yuv422p yuv422p10le rgb24"),
    ];
    let wanted = by_preference.iter().filter(|(is_wanted, _)| *is_wanted);
    let mut names = wanted.flat_map(|(_, names)| names.split(' '));
    let best = names.find(|name| offered.is_empty() || offered.iter().any(|own| own == name));
    best.unwrap_or_else(|| &offered[0])
}

fn look_up(name: &str, task: &str) -> Result<PixelFormat> {
    let mut command = Process::command("ffprobe");
    command.args(["-of", "json", "-show_pixel_formats"]);
    let report = Process::output(&mut command, task.into())?;
    match PixelFormat::named(name, &serde_json::from_str(&report).unwrap_or_default()) {
        Some(format) => Ok(format),
        None => fail!(
            Invalid,
            "cannot {task}: ffmpeg has no pixel format `{name}`. `ffmpeg -pix_fmts` lists them"
        ),
    }
}

//! Asking ffprobe about a file.

use std::path::Path;

use glowline::Result;
use serde_json::Value;

use super::color::Tags;
use super::description::{Pace, Streams, Track, Video};
use super::notes::Notes;
use super::pixel_format::PixelFormat;
use super::process::{Process, add_input};
use crate::failure::fail;
use crate::values;

/// How many packets, of all streams, are looked at for the pace.
const PACKETS: usize = 200;
/// In a file with many streams, this many packets are looked at for each.
const PACKETS_A_STREAM: usize = 50;
const LOSSLESS: &str = "ffv1 ffvhuff huffyuv magicyuv png qtrle rawvideo utvideo";

fn report(path: &Path, packets: usize) -> Result<Value> {
    let mut command = Process::command("ffprobe");
    // Whole sections are asked for, as the names of those within them differ between versions.
    command
        .args("-of json -show_streams -show_format -show_chapters -show_pixel_formats".split(' '));
    command.args("-show_entries packet=stream_index,pts_time,dts_time,flags".split(' '));
    command.args(["-export_xmp", "1"]);
    command.args(["-read_intervals", &format!("%+#{packets}")]);
    let task = format!("read {}", path.display());
    let report = Process::output(add_input(&mut command, path), task)?;
    Ok(serde_json::from_str(&report).unwrap_or_default())
}

pub fn probe(path: &Path) -> Result<Video> {
    let mut report = report(path, PACKETS)?;
    let packets = PACKETS.max(PACKETS_A_STREAM * list(&report["streams"]).count());
    if packets > PACKETS {
        report = self::report(path, packets)?;
    }

    let stream = videos(&report).next();
    let side = |key: &str| Some(stream?[key].as_u64()? as u32).filter(|side| *side > 0);
    let (Some(stream), Some(width), Some(height)) = (stream, side("width"), side("height")) else {
        fail!(Parse, "cannot read {}: it holds no video", path.display());
    };
    let size = match shown_size(stream, [width, height]) {
        Ok(size) => size,
        Err(limit) => fail!(Limit, "cannot read {}: {limit}", path.display()),
    };
    let streams = streams(&report, stream);
    let name = stream["pix_fmt"].as_str().unwrap_or("yuv420p");
    let mut format = PixelFormat::named(name, &report).unwrap_or(PixelFormat::rgba(8));
    format.has_alpha |= streams.decoder.is_some();
    let mut tags = Tags::of(stream, [width, height]);
    // ffmpeg takes grey for full range unless it says otherwise.
    tags.is_full_range |= format.is_gray && stream["color_range"] != "tv";
    if format.is_rgb {
        // RGB with no tags is taken for BT.709 at any size, as a large video is.
        let as_stored = Tags::of(stream, [u32::MAX; 2]);
        (tags, tags.is_full_range) = (as_stored, false);
    }
    Ok(Video {
        path: path.to_owned(),
        size,
        format,
        tags,
        pace: pace(&report, stream, packets),
        seconds: streams.end.or(number(&report["format"]["duration"])),
        repeats: None,
        streams: Some(Box::new(streams)),
    })
}

pub fn list(value: &Value) -> impl Iterator<Item = &Value> {
    value.as_array().into_iter().flatten()
}

fn of_type<'a>(report: &'a Value, kind: &'a str) -> impl Iterator<Item = &'a Value> {
    list(&report["streams"]).filter(move |stream| stream["codec_type"] == kind)
}

/// Lists the video streams. A cover picture is such a stream too, and is left out.
fn videos(report: &Value) -> impl Iterator<Item = &Value> {
    of_type(report, "video").filter(|stream| stream["disposition"]["attached_pic"] != 1)
}

pub fn number(value: &Value) -> Option<f64> {
    values::number(value.as_str()?)
}

fn ratio(value: &Value) -> Option<f64> {
    values::fps(&value.as_str()?.replace(':', "/")).ok()
}

/// Finds a tag in any letter case, as Matroska's come in either.
pub fn tag<'a>(stream: &'a Value, name: &str) -> Option<&'a str> {
    let mut tags = stream["tags"].as_object()?.iter();
    (tags.find(|(key, _)| key.eq_ignore_ascii_case(name))?.1).as_str()
}

fn shown_size(stream: &Value, [width, height]: [u32; 2]) -> Result<[u32; 2], String> {
    let stretch = ratio(&stream["sample_aspect_ratio"]).unwrap_or(1.0);
    let mut size = [(f64::from(width) * stretch).round(), height.into()];
    let mut turns = list(&stream["side_data_list"]).filter_map(|data| data["rotation"].as_i64());
    if turns.any(|turn| turn.abs() % 180 == 90) {
        size.reverse();
    }
    values::size(&format!("{}x{}", size[0], size[1]))
}

fn pace(report: &Value, stream: &Value, packets: usize) -> Pace {
    let times = |key: &str| -> Option<Vec<f64>> {
        let own = list(&report["packets"]).filter(|p| p["stream_index"] == stream["index"]);
        own.map(|packet| number(&packet[key])).collect()
    };
    let mut times = (times("pts_time").or_else(|| times("dts_time"))).unwrap_or_default();
    times.sort_by(f64::total_cmp);
    // Packets are out of order by up to 16, so there may be holes among the last that were read.
    if list(&report["packets"]).count() >= packets {
        times.truncate(times.len() - (times.len() / 2).min(16));
    }
    let stated = ["r_frame_rate", "avg_frame_rate"].map(|key| ratio(&stream[key]));
    let mut pace = Pace::of(&times, &Vec::from_iter(stated.into_iter().flatten()));
    let whole = number(&stream["nb_frames"]).zip(number(&stream["duration"]));
    if let (true, Some(fps), Some((frames, seconds))) = (pace.is_steady, pace.fps, whole) {
        // AVI counts the frames that it skips.
        pace.is_counted =
            (frames - seconds * fps).abs() < 0.5 && report["format"]["format_name"] != "avi";
        pace.is_steady = seconds * fps < frames * 1.01 + 2.0;
    }
    pace
}

fn streams(report: &Value, stream: &Value) -> Streams {
    let file = &report["format"];
    let container = file["format_name"].as_str().unwrap_or_default();
    let may_jump = matches!(container, "mpegts" | "mpeg" | "ogg");
    let is_matroska = container.starts_with("matroska");
    let is_mov = container.starts_with("mov");

    // A stream that ffmpeg cannot decode has no sample format.
    let (known, unknown): (Vec<&Value>, _) = of_type(report, "audio").partition(|track| {
        track["channels"].as_u64() > Some(0)
            && track["sample_fmt"].as_str().unwrap_or("unknown") != "unknown"
    });
    let tracks = known.iter().map(|track| Track {
        index: track["index"].as_u64().unwrap_or(0),
        codec: (track["codec_name"].as_str().map(str::to_owned)).filter(|_| is_mov || is_matroska),
        channels: track["channels"].as_u64().unwrap_or(0),
    });
    let has_side_data = |starts: &[&str]| {
        let kinds = list(&stream["side_data_list"]).map(|data| data["side_data_type"].as_str());
        (kinds.flatten()).any(|kind| starts.iter().any(|start| kind.starts_with(start)))
    };
    let left_out = [
        has_side_data(&["Mastering display", "Content light", "DOVI"]).then_some("HDR metadata"),
        (!unknown.is_empty()).then_some("sound that ffmpeg cannot decode"),
        (of_type(report, "subtitle").count() > 0).then_some("subtitles"),
        (videos(report).count() > 1).then_some("further video streams"),
    ];

    let notes = Notes::of(report, stream);
    // A timecode and QuickTime's chapters are streams of data, and are written again from the notes.
    let is_extra = |other: &Value| match other["codec_type"].as_str() {
        Some("video") => other["disposition"]["attached_pic"] == 1,
        Some("audio" | "subtitle") => false,
        _ => {
            other["codec_tag_string"] != "tmcd"
                && !(other["codec_tag_string"] == "text" && notes.has_chapters())
        }
    };
    // An edit list hides the frames before a cut.
    let is_hidden = |packet: &Value| {
        let flags = packet["flags"].as_str().unwrap_or_default();
        packet["stream_index"] == stream["index"] && flags.contains('D')
    };
    // H.264 has no other reason to take this profile for 4:2:0.
    let is_lossless = LOSSLESS.split(' ').any(|name| stream["codec_name"] == name)
        || stream["profile"] == "High 4:4:4 Predictive" && stream["pix_fmt"] == "yuv420p";
    let has_extras = list(&report["packets"]).any(is_hidden)
        || list(&report["streams"]).any(is_extra)
        || has_side_data(&["Spherical Mapping", "Stereo 3D"]);

    let end = if is_matroska {
        let clock = tag(stream, "DURATION").and_then(|text| {
            (text.split(':')).try_fold(0.0, |sum, part| Some(sum * 60.0 + values::number(part)?))
        });
        let whole = number(&file["duration"]);
        (clock.filter(|&end| Some(end - 0.1) <= whole))
            .or(whole.filter(|_| file["nb_streams"] == 1))
    } else {
        let span = number(&stream["start_time"]).zip(number(&stream["duration"]));
        span.map(|(start, length)| start + length)
            .filter(|_| is_mov)
    };
    Streams {
        // WebM's alpha is a second stream within the first, which only libvpx decodes.
        decoder: match (tag(stream, "alpha_mode"), stream["codec_name"].as_str()) {
            (Some("1"), Some("vp8")) => Some("libvpx"),
            (Some("1"), Some("vp9")) => Some("libvpx-vp9"),
            _ => None,
        },
        time_base: stream["time_base"].as_str().unwrap_or("1/90000").into(),
        is_interlaced: matches!(
            stream["field_order"].as_str(),
            Some("tt" | "bb" | "tb" | "bt")
        ),
        end: end.map(|end| end - number(&file["start_time"]).unwrap_or(0.0)),
        may_jump,
        has_extras,
        is_lossless,
        notes,
        tracks: tracks.collect(),
        left_out: left_out.into_iter().flatten().collect(),
    }
}

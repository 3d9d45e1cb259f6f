//! Reads a video's frames from ffmpeg.

use std::io::BufReader;
use std::process::ChildStdout;

use glowline::Result;

use super::description::{RawFrame, Streams, Video};
use super::nut;
use super::pixel_format::PixelFormat;
use super::process::{Ffmpeg, Process, add_input};
use crate::failure::fail;

/// This is added to every time, as NUT has none below zero and would shift them all by an unknown amount.
const HEADROOM: f64 = 1001.0;

pub struct Decoder {
    process: Process,
    frames: nut::Reader<BufReader<ChildStdout>>,
    /// When the last frame ends, if that is known.
    pub end: Option<f64>,
    /// The file's name for a warning of damage. It is `None` after a seek that makes ffmpeg complain of any file.
    name: Option<String>,
}

impl Decoder {
    /// Starts at the first frame, or at a key frame near the second `seek`. That is usually before
    /// it, but in a file with no index it may be after.
    pub fn start(
        video: &Video,
        streams: &Streams,
        keeps_colors: bool,
        seek: Option<u64>,
    ) -> Result<Self> {
        let task = format!("read {}", video.path.display());
        let ffmpeg = Ffmpeg::installed(&task)?;
        let mut command = Process::command("ffmpeg");
        let mut filters = Vec::new();
        if let Some(second) = seek.map(|second| second.to_string()) {
            // The offset undoes the seek's own, so that times are those of a run from the start.
            command.args(["-noaccurate_seek", "-ss", &second, "-itsoffset", &second]);
            // Some decoders make up frames until they have had a key frame.
            filters.push("select='st(0,max(ld(0),key))'".to_owned());
        }
        if streams.is_interlaced {
            let path = video.path.display();
            log::warn!("{path} is interlaced, so each pair of fields was made into one frame");
            filters.push("yadif=deint=interlaced".into());
        }
        add_conversion(&mut filters, video, keeps_colors, ffmpeg)?;
        command.args(streams.decoder.iter().flat_map(|name| ["-c:v", name]));
        add_input(&mut command, &video.path).args(["-map", "0:V:0", "-vf", &filters.join(",")]);
        command.args([ffmpeg.sync_option, "passthrough"]);
        command.args(["-enc_time_base", &streams.time_base]);
        command.args(["-output_ts_offset", &HEADROOM.to_string()]);
        command.args("-map_metadata -1 -map_chapters -1 -threads 1 -c:v rawvideo".split(' '));
        command.args("-f nut -write_index 0 pipe:1".split(' '));
        if streams.may_jump && !streams.tracks.is_empty() {
            for track in &streams.tracks {
                command.args(["-map", &format!("0:{}", track.index)]);
            }
            command.args("-c copy -f null -".split(' '));
        }
        let process = Process::start(&mut command, task)?;
        Ok(Self {
            frames: nut::Reader::new(process.stdout()),
            process,
            end: streams.end,
            name: (seek.is_none() || !streams.may_jump).then(|| video.path.display().to_string()),
        })
    }

    /// Fills `frame`, which must have a frame's length already, or returns false at the end.
    pub fn read(&mut self, frame: &mut RawFrame) -> Result<bool> {
        match self.frames.read(&mut frame.bytes) {
            Ok(Some(time)) => {
                frame.time = time - HEADROOM;
                Ok(true)
            }
            Ok(None) => {
                if let (Some(said), Some(name)) = (self.process.finish()?.first(), &self.name) {
                    log::warn!("{name} is damaged. ffmpeg says: {said}");
                    // If the file was cut off, its header promises more than there is.
                    self.end = None;
                }
                Ok(false)
            }
            Err(error) => Err(self.process.broken_pipe(&error)),
        }
    }
}

fn needs_zscale(video: &Video, keeps_colors: bool) -> bool {
    video.tags.weights().is_none() || !(keeps_colors || video.tags.is_ordinary())
}

/// The format in which a video's frames come out of their decoder.
pub fn piped_format(video: &Video, keeps_colors: bool) -> PixelFormat {
    if needs_zscale(video, keeps_colors) {
        return PixelFormat::rgba(16);
    }
    let mut format = video.format;
    // `pad` would cut an odd side of 4:2:0.
    format.has_half_chroma &= video.size.iter().all(|side| side % 2 == 0);
    format.piped(video.tags)
}

/// Adds the filters that bring every frame to one size and one pixel format.
fn add_conversion(
    filters: &mut Vec<String>,
    video: &Video,
    keeps_colors: bool,
    ffmpeg: &Ffmpeg,
) -> Result<()> {
    let ([width, height], format, tags) = (video.size, video.format, video.tags);
    let needs_zscale = needs_zscale(video, keeps_colors);
    if needs_zscale && !ffmpeg.has_zscale {
        fail!(
            Missing,
            "cannot read {}: its colours need converting, and this ffmpeg has no `zscale`. Install one \
             that is built with libzimg",
            video.path.display()
        );
    }
    // A frame that has changed its shape is fitted in, as a player does.
    let is_alike = format!("lt(abs(dar*{height}/{width}-1),0.02)");
    let mut scale = format!(
        "scale=flags=bicubic+accurate_rnd:w='if({is_alike},{width},min({width},2*ceil({height}*dar/2)))'\
         :h='if({is_alike},{height},min({height},2*ceil({width}/dar/2)))'"
    );
    if !format.is_rgb {
        scale += &format!(":out_range={}", tags.range_name());
    }
    filters.push(scale);
    if needs_zscale {
        filters.push(tags.to_rgb_filters(format.is_rgb, keeps_colors, format.has_alpha));
    }
    let name = piped_format(video, keeps_colors).name();
    // ffmpeg converts the frames again if `pad` does not take this format, so it is named twice.
    filters.push(format!(
        "format={name},pad={width}:{height}:(ow-iw)/2:(oh-ih)/2,format={name}"
    ));
    Ok(())
}

//! A video that is to be written: its codec, what it takes from the first input, and what it loses.

use std::path::Path;

use glowline::Result;

use super::canvas::Packed;
use super::codec::{Codec, Requirements, holds_tags};
use super::color::Tags;
use super::description::Video;
use super::encode::Encoder;
use super::original::Original;
use super::settings::Settings;
use crate::file_name::extension;
use crate::sequence::Sequence;
use crate::writer::Frames;

pub struct Movie<'a> {
    out: &'a Path,
    settings: Settings,
    pub codec: Codec,
    source: Option<Original>,
}

impl<'a> Movie<'a> {
    pub fn new(out: &'a Path, sequence: &mut Sequence, settings: Settings) -> Result<Self> {
        let chain = &sequence.chain;
        let needs = Requirements {
            size: sequence.size,
            fps: chain.timeline.fps,
            alpha: false,
            depth: chain.clips.iter().any(|clip| clip.video.format.is_deep()),
            uneven: sequence.is_uneven(),
            even: sequence.is_counted(),
            tags: chain.colors.tags.unwrap_or(Tags::BT_709),
        };
        Ok(Self {
            codec: Codec::choose(out, needs, &settings)?,
            source: Original::of(sequence)?,
            out,
            settings,
        })
    }

    pub fn warn_of_streams(&self) {
        let Some(source) = &self.source else { return };
        let path = source.path.display();
        for what in &source.streams.left_out {
            log::warn!("{path} has {what}, which the output has not");
        }
    }

    /// Lists what `video`, the original, has that the output will not.
    pub fn losses(&self, video: &Video) -> Vec<&'static str> {
        let (Some(source), container) = (&self.source, &*extension(self.out)) else {
            return Vec::new();
        };
        let (codec, settings) = (&self.codec, &self.settings);
        let (streams, from, to) = (&source.streams, video.format, codec.format);
        let keeps_alpha = to.has_alpha || matches!(container, "webm" | "mov");
        let holds_notes = holds_tags(container) && container != "ts";
        let has_more_tags = streams.notes.has_more || !(holds_notes || streams.notes.is_empty());
        let is_coarser = to.has_half_chroma && !from.has_half_chroma && !from.is_gray;
        let is_narrower = !video.tags.is_ordinary() && !video.tags.has_colors_of(codec.tags);
        let losses = [
            (streams.has_extras).then_some("attachments, a cover, hidden frames or other data"),
            has_more_tags.then_some("tags"),
            // HDR metadata may stand among the frames, where ffprobe does not list it.
            (video.tags.is_hdr() && streams.left_out.is_empty()).then_some("any HDR metadata"),
            streams.is_interlaced.then_some("half of its fields"),
            (streams.is_lossless && settings.get("c:v").is_none()).then_some("its lossless coding"),
            (from.bits > to.bits).then_some("its depth"),
            is_coarser.then_some("its finer colour"),
            (from.has_alpha && !keeps_alpha).then_some("its transparency"),
            is_narrower.then_some("its wide colours"),
            (codec.has_fixed_rate && codec.needs.uneven).then_some("its frames' times"),
            (!source.copies_sound(container, settings)).then_some("its sound as it was coded"),
        ];
        let losses = losses.into_iter().flatten();
        streams.left_out.iter().copied().chain(losses).collect()
    }

    /// Returns false, with nothing written, if a frame shows that another codec is needed. The caller
    /// must then draw all the frames again, to a new canvas.
    pub fn write(&mut self, frames: Frames<Packed>) -> Result<bool> {
        let mut encoder = None;
        for frame in frames {
            let (Packed { bytes, shows_alpha }, span) = frame?;
            if shows_alpha && self.take_up_alpha()? {
                return Ok(false);
            }
            let encoder = match &mut encoder {
                Some(encoder) => encoder,
                None => encoder.insert(self.start(span.start)?),
            };
            encoder.write(bytes, span)?;
        }
        encoder.map_or(Ok(()), Encoder::finish).map(|()| true)
    }

    /// Changes to a codec with alpha, if there is one. Only a drawn frame shows whether alpha is needed.
    fn take_up_alpha(&mut self) -> Result<bool> {
        self.codec.needs.alpha = true;
        self.codec = Codec::choose(self.out, self.codec.needs, &self.settings)?;
        if !self.codec.format.has_alpha {
            let way_out = match extension(self.out).as_str() {
                "webm" | "mov" => "The --encoder settings leave it out",
                _ => "A .webm or a .mov keeps it",
            };
            log::warn!(
                "{} has no transparency, so that was laid over black. {way_out}",
                self.out.display()
            );
        }
        Ok(self.codec.format.has_alpha)
    }

    fn start(&self, time: f64) -> Result<Encoder> {
        let (out, codec) = (self.out, &self.codec);
        if codec.size != codec.needs.size {
            let [width, height] = codec.size;
            log::warn!("a video's sides must be even, so it was padded to {width}x{height}");
        }
        if codec.needs.depth && !codec.format.is_deep() {
            let out = out.display();
            log::warn!("{out} has only 8 bits, where the input has more");
        }
        Encoder::start(out, codec, &self.settings, self.source.as_ref(), time)
    }
}

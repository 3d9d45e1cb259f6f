//! Writing `render`'s frames. Each way writes all of them, or nothing if any is an error.

use std::io::{self, Write};
use std::path::Path;

use glowline::assets::OutputFile;
use glowline::workbench::Destination;
use glowline::{Context, Effect, Format, Framebuffer, Picture, Result};
use image::codecs::gif::{GifEncoder, Repeat};
use image::{Delay, ImageError, RgbaImage};

use crate::console;
use crate::file_name::extension;
use crate::output::OutputKind;
use crate::video::{
    Codec, Encoder, Original, Packed, Requirements, Settings, Span, Video, VideoCanvas, holds_tags,
};

/// The limits on a GIF's delay, in hundredths of a second. Viewers give a shorter frame a tenth of a second.
const GIF_DELAYS: [f64; 2] = [2.0, 65_535.0];

/// What frames are drawn to, and read from.
pub trait Canvas {
    type Pixels: Send;

    fn target(&self) -> Destination<'_>;

    /// Takes the frame that `effect` has just drawn.
    fn read(&mut self, effect: &Effect) -> Result<Self::Pixels>;
}

impl Canvas for Framebuffer {
    type Pixels = Picture;

    fn target(&self) -> Destination<'_> {
        Destination::Framebuffer(self)
    }

    fn read(&mut self, _: &Effect) -> Result<Picture> {
        Picture::read(self)
    }
}

/// What is to be written, and how.
pub trait Writer: Send {
    type Canvas: Canvas;

    /// If the frames are `painted` over, its target must be a framebuffer.
    fn canvas(
        &self,
        gl: &Context,
        size: [u32; 2],
        format: Format,
        painted: bool,
    ) -> Result<Self::Canvas>;

    fn write(
        &mut self,
        frames: impl Iterator<Item = Result<(<Self::Canvas as Canvas>::Pixels, Span)>>,
    ) -> Result<Written>;
}

#[derive(PartialEq)]
pub enum Written {
    All,
    /// Nothing was written, as a frame has shown that another codec is needed. Send the frames again.
    StartAgain,
}

pub struct Pictures<'a> {
    pub out: &'a Path,
    pub kind: &'a OutputKind,
    /// The number in the first file's name.
    pub first: u64,
    pub quality: Option<u8>,
    pub profile: Option<Vec<u8>>,
    /// Whether the frames are colours, for a format that holds linear light.
    pub is_made_linear: bool,
    /// The picture whose date and resolution they get.
    pub original: Option<Picture>,
}

impl Writer for Pictures<'_> {
    type Canvas = Framebuffer;

    fn canvas(&self, gl: &Context, size: [u32; 2], format: Format, _: bool) -> Result<Framebuffer> {
        Framebuffer::new(gl, size, format)
    }

    fn write(&mut self, frames: impl Iterator<Item = Result<(Picture, Span)>>) -> Result<Written> {
        let mut files = Vec::new();
        for (number, frame) in (self.first..).zip(frames) {
            let mut picture = frame?.0.with_profile(self.profile.as_deref());
            if self.is_made_linear {
                picture = picture.into_linear()?;
            }
            if let Some(original) = &self.original {
                picture = picture.with_metadata_of(original);
            }
            let path = self.kind.path(self.out, number);
            let encoded = picture.encode(&self.kind.format(self.out), self.quality);
            let bytes = encoded.map_err(|error| cannot_write(&path, &error))?;
            if let OutputKind::Stdout = self.kind {
                let mut stdout = io::stdout().lock();
                console::written(stdout.write_all(&bytes).and_then(|()| stdout.flush()))?;
            } else {
                let file = OutputFile::create(path)?;
                file.write(|out| out.write_all(&bytes))?;
                files.push(file);
            }
        }
        OutputFile::commit_all(files).map(|()| Written::All)
    }
}

pub fn cannot_write(path: &Path, error: &glowline::Error) -> glowline::Error {
    glowline::Error::new(
        error.kind(),
        format!("cannot write {}: {error}", path.display()),
    )
}

pub struct Gif<'a> {
    pub out: &'a Path,
    /// How often it plays again. `None` is for ever.
    pub repeats: Option<u16>,
}

impl Writer for Gif<'_> {
    type Canvas = Framebuffer;

    fn canvas(&self, gl: &Context, size: [u32; 2], format: Format, _: bool) -> Result<Framebuffer> {
        Framebuffer::new(gl, size, format)
    }

    fn write(&mut self, frames: impl Iterator<Item = Result<(Picture, Span)>>) -> Result<Written> {
        let as_io = |error| match error {
            ImageError::IoError(error) => error,
            other => io::Error::other(other),
        };
        let file = OutputFile::create(self.out)?;
        let mut drawn = Ok(());
        file.write(|out| {
            let mut gif = GifEncoder::new_with_speed(out, 10);
            if self.repeats != Some(0) {
                let repeat = self.repeats.map_or(Repeat::Infinite, Repeat::Finite);
                gif.set_repeat(repeat).map_err(as_io)?;
            }
            let mut clock = None;
            for (frame, span) in frames.map_while(|f| f.map_err(|error| drawn = Err(error)).ok()) {
                // Rounding each end, not each length, keeps the pace.
                let clock = clock.get_or_insert(span.start * 100.0);
                let wanted = (span.end * 100.0 - *clock).round();
                let delay = wanted.clamp(GIF_DELAYS[0], GIF_DELAYS[1]);
                *clock += delay;
                if delay > wanted {
                    log::warn!("a GIF plays at most 50 frames a second, so this one will be slow. --fps 50 keeps its pace");
                }
                if delay < wanted {
                    log::warn!("a GIF shows a frame for at most 655 s, so a longer one was cut short");
                }
                let [width, height] = frame.size();
                let mut image =
                    RgbaImage::from_raw(width, height, frame.to_rgba8()).unwrap_or_default();
                image
                    .pixels_mut()
                    .for_each(|pixel| pixel[3] = if pixel[3] < 128 { 0 } else { 255 });
                let delay = Delay::from_numer_denom_ms(delay as u32 * 10, 1);
                gif.encode_frame(image::Frame::from_parts(image, 0, 0, delay))
                    .map_err(as_io)?;
            }
            Ok(())
        })?;
        drawn?;
        file.commit().map(|()| Written::All)
    }
}

pub struct Movie<'a> {
    out: &'a Path,
    needs: Requirements,
    settings: Settings,
    codec: Codec,
    pub source: Option<Original>,
}

impl<'a> Movie<'a> {
    pub fn new(out: &'a Path, needs: Requirements, settings: Settings) -> Result<Self> {
        Ok(Self {
            codec: Codec::choose(out, needs, &settings)?,
            out,
            needs,
            settings,
            source: None,
        })
    }

    pub fn is_deep(&self) -> bool {
        self.codec.format.is_deep()
    }

    /// Lists what `video`, the original, has that the output will not.
    pub fn losses(&self, video: &Video) -> Vec<&'static str> {
        let (Some(source), container) = (&self.source, &*extension(self.out)) else {
            return Vec::new();
        };
        let (streams, from, to) = (&source.streams, video.format, self.codec.format);
        let keeps_alpha = to.has_alpha || matches!(container, "webm" | "mov");
        let holds_notes = holds_tags(container) && container != "ts";
        let losses = [
            (
                streams.has_extras,
                "attachments, a cover, hidden frames or other data",
            ),
            (
                streams.notes.has_more || !(holds_notes || streams.notes.is_empty()),
                "tags",
            ),
            // HDR metadata may stand among the frames, where ffprobe does not list it.
            (
                video.tags.is_hdr() && streams.left_out.is_empty(),
                "any HDR metadata",
            ),
            (streams.is_interlaced, "half of its fields"),
            (
                streams.is_lossless && self.settings.get("c:v").is_none(),
                "its lossless coding",
            ),
            (from.bits > to.bits, "its depth"),
            (
                to.has_half_chroma && !from.has_half_chroma && !from.is_gray,
                "its finer colour",
            ),
            (from.has_alpha && !keeps_alpha, "its transparency"),
            (
                !video.tags.is_ordinary() && !video.tags.has_colors_of(self.codec.tags),
                "its wide colours",
            ),
            (
                self.codec.has_fixed_rate && self.needs.uneven,
                "its frames' times",
            ),
            (
                !source.copies_sound(container, &self.settings),
                "its sound as it was coded",
            ),
        ];
        let losses = losses
            .into_iter()
            .filter_map(|(is_lost, what)| is_lost.then_some(what));
        streams.left_out.iter().copied().chain(losses).collect()
    }

    /// Changes to a codec with alpha, if there is one. Whether that is needed shows only in a frame.
    fn take_up_alpha(&mut self) -> Result<bool> {
        self.needs.alpha = true;
        self.codec = Codec::choose(self.out, self.needs, &self.settings)?;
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
        if self.codec.size != self.needs.size {
            let [width, height] = self.codec.size;
            log::warn!("a video's sides must be even, so it was padded to {width}x{height}");
        }
        if self.needs.depth && !self.is_deep() {
            log::warn!(
                "{} has only 8 bits, where the input has more",
                self.out.display()
            );
        }
        Encoder::start(
            self.out,
            &self.codec,
            &self.settings,
            self.source.as_ref(),
            time,
        )
    }
}

impl Writer for Movie<'_> {
    type Canvas = VideoCanvas;

    fn canvas(
        &self,
        gl: &Context,
        size: [u32; 2],
        format: Format,
        painted: bool,
    ) -> Result<VideoCanvas> {
        let looks_for_alpha = !self.codec.format.has_alpha && !self.needs.alpha;
        VideoCanvas::new(
            gl,
            self.codec.layout(),
            size,
            (format, painted),
            looks_for_alpha,
        )
    }

    fn write(&mut self, frames: impl Iterator<Item = Result<(Packed, Span)>>) -> Result<Written> {
        let mut encoder = None;
        for frame in frames {
            let (Packed { bytes, shows_alpha }, span) = frame?;
            if shows_alpha && self.take_up_alpha()? {
                return Ok(Written::StartAgain);
            }
            let encoder = match &mut encoder {
                Some(encoder) => encoder,
                None => encoder.insert(self.start(span.start)?),
            };
            encoder.write(bytes, span)?;
        }
        encoder
            .map_or(Ok(()), Encoder::finish)
            .map(|()| Written::All)
    }
}

//! Writes `render`'s frames as pictures or a GIF. If any frame is an error, nothing is written.

use std::io::{self, Write};
use std::path::Path;

use gif::{DisposalMethod, Repeat};
use glowline::assets::OutputFile;
use glowline::workbench::Destination;
use glowline::{Effect, Error, Framebuffer, Picture, Result};

use crate::console;
use crate::output::OutputKind;
use crate::video::Span;

/// The frames as they are drawn, each with the time for which it shows.
pub type Frames<'a, Pixels> = &'a mut dyn Iterator<Item = Result<(Pixels, Span)>>;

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

/// A picture for each frame, in files or on stdout.
pub struct Pictures<'a> {
    pub out: &'a Path,
    pub kind: &'a OutputKind,
    /// The number in the first file's name.
    pub first: u64,
    pub quality: Option<u8>,
    pub profile: Option<Vec<u8>>,
    /// Whether the sRGB curve is taken off the frames, for a format that holds linear light.
    pub is_made_linear: bool,
    /// The picture whose date and resolution the frames get.
    pub original: Option<Picture>,
}

impl Pictures<'_> {
    pub fn write(&self, frames: Frames<Picture>) -> Result<()> {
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
        OutputFile::commit_all(files)
    }
}

pub fn cannot_write(path: &Path, error: &Error) -> Error {
    let message = format!("cannot write {}: {error}", path.display());
    Error::new(error.kind(), message)
}

/// Writes a GIF that plays again `repeats` times, or with `None` for ever.
pub fn gif(
    out: &Path,
    size: [u32; 2],
    repeats: Option<u16>,
    frames: Frames<Picture>,
) -> Result<()> {
    let as_io = |error| match error {
        gif::EncodingError::Io(error) => error,
        other => io::Error::other(other),
    };
    let (file, mut drawn) = (OutputFile::create(out)?, Ok(()));
    file.write(|out| {
        // No picture's side is over 32,768.
        let [width, height] = size.map(|side| side as u16);
        let mut gif = gif::Encoder::new(out, width, height, &[]).map_err(as_io)?;
        if repeats != Some(0) {
            let repeat = repeats.map_or(Repeat::Infinite, Repeat::Finite);
            gif.set_repeat(repeat).map_err(as_io)?;
        }
        let mut clock = None;
        for (picture, span) in frames.map_while(|f| f.map_err(|error| drawn = Err(error)).ok()) {
            let mut pixels = picture.to_rgba8();
            for [.., alpha] in pixels.as_chunks_mut::<4>().0 {
                *alpha = if *alpha < 128 { 0 } else { 255 };
            }
            let mut frame = gif::Frame::from_rgba_speed(width, height, &mut pixels, 10);
            frame.dispose = DisposalMethod::Background;
            frame.delay = gif_delay(clock.get_or_insert(span.start * 100.0), span);
            gif.write_frame(&frame).map_err(as_io)?;
        }
        Ok(())
    })?;
    drawn.and_then(|()| file.commit())
}

/// Gives a frame's delay, and moves the GIF's `clock` on by it. Both count hundredths of a second.
fn gif_delay(clock: &mut f64, span: Span) -> u16 {
    // Rounding each end, not each length, keeps the pace.
    let wanted = (span.end * 100.0 - *clock).round();
    // Viewers show a frame whose delay is under 2 for a tenth of a second.
    let delay = wanted.clamp(2.0, u16::MAX.into());
    *clock += delay;
    if delay > wanted {
        log::warn!(
            "a GIF plays at most 50 frames a second, so this one will be slow. --fps 50 keeps its pace"
        );
    }
    if delay < wanted {
        log::warn!("a GIF shows a frame for at most 655 s, so a longer one was cut short");
    }
    delay as u16
}

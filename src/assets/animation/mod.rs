//! Animated GIF, PNG and WebP, frame by frame.

mod apng;

use std::fmt;
use std::io::{Cursor, Read};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Duration;

use image::codecs::{gif::GifDecoder, webp::WebPDecoder};
use image::metadata::{LoopCount, Orientation};
use image::{AnimationDecoder, DynamicImage, ImageDecoder, ImageFormat, ImageReader};

use super::Picture;
use super::decode::{LARGEST_FILE_MIB, damaged};
use crate::files::{self, while_doing};
use crate::gl::Format;
use crate::{Error, Result};
use apng::Apng;

type Decoded<T> = std::result::Result<T, Box<dyn std::error::Error>>;
/// Whole frames as they are stored, each with its delay in seconds.
type DecodedFrames = Box<dyn Iterator<Item = Decoded<(DynamicImage, f64)>>>;

/// The frames of an animated GIF, PNG or WebP, each whole and upright, with the seconds for which it
/// shows. As in browsers, a frame that asks for 10 ms or less gets 100.
///
/// ```no_run
/// use glowline::assets::Animation;
///
/// for frame in Animation::open("dance.gif")?.into_iter().flatten() {
///     let (picture, seconds) = frame?;
/// }
/// # Ok::<(), glowline::Error>(())
/// ```
pub struct Animation {
    path: PathBuf,
    bytes: Arc<[u8]>,
    kind: ImageFormat,
    frames: DecodedFrames,
    repeats: Option<u16>,
    orientation: Orientation,
    size: [u32; 2],
    format: Format,
    profile: Option<Arc<[u8]>>,
}

impl Animation {
    /// Opens a file that has more than one frame. Any other picture gives `None`, and so does a pipe,
    /// which could not be read again as a [`Picture`].
    ///
    /// # Errors
    ///
    /// [`Io`](crate::ErrorKind::Io) if the file cannot be read, [`Parse`](crate::ErrorKind::Parse) if its header or
    /// first frame is damaged, and [`Limit`](crate::ErrorKind::Limit) if it is larger than [`Picture::open`]
    /// allows. Damage to a later frame is an error from the iterator.
    pub fn open(path: impl AsRef<Path>) -> Result<Option<Self>> {
        let path = path.as_ref();
        if !files::is_file(path) {
            return Ok(None);
        }
        let (mut file, mut bytes) = (files::open(path)?, Vec::new());
        let start = (&mut file.reader).take(64).read_to_end(&mut bytes);
        start.map_err(|error| files::io_error("read", path, error))?;
        let Ok(kind @ (ImageFormat::Gif | ImageFormat::Png | ImageFormat::WebP)) =
            image::guess_format(&bytes)
        else {
            return Ok(None);
        };
        files::read_rest(file, path, LARGEST_FILE_MIB, &mut bytes)?;
        if !is_animated(kind, &bytes) {
            return Ok(None);
        }
        // Some writers leave out the byte that ends a GIF, and one too many does no harm.
        bytes.extend((kind == ImageFormat::Gif).then_some(b';'));
        // This also holds the frames to a picture's limits.
        let first = Picture::decode(&bytes).map_err(|error| while_doing("read", path, &error))?;
        let decoder = ImageReader::with_format(Cursor::new(&bytes), kind).into_decoder();
        let orientation = decoder.and_then(|mut decoder| decoder.orientation());
        let mut animation = Self {
            path: path.to_owned(),
            bytes: bytes.into(),
            kind,
            frames: Box::new(std::iter::empty()),
            repeats: None,
            orientation: orientation.unwrap_or(Orientation::NoTransforms),
            size: first.size(),
            format: first.format(),
            profile: first.profile,
        };
        animation.rewind()?;
        Ok(Some(animation))
    }

    /// The width and height of every frame.
    pub fn size(&self) -> [u32; 2] {
        self.size
    }

    /// The [depth](Picture::format) of every frame.
    pub fn format(&self) -> Format {
        self.format
    }

    /// How many times the animation plays after the first. `None` means that it loops for ever.
    pub fn repeats(&self) -> Option<u16> {
        self.repeats
    }

    /// Goes back to before the first frame.
    pub(crate) fn rewind(&mut self) -> Result<()> {
        (self.frames, self.repeats) = self.start().map_err(|error| self.damage(error))?;
        Ok(())
    }

    fn start(&self) -> Decoded<(DecodedFrames, Option<u16>)> {
        let file = || Cursor::new(self.bytes.clone());
        let whole = |frames: image::Frames<'static>| -> DecodedFrames {
            Box::new(frames.map(|frame| {
                let frame = frame?;
                let delay = Duration::from(frame.delay()).as_secs_f64();
                Ok((frame.into_buffer().into(), delay))
            }))
        };
        let repeats = |plays: u32| u16::try_from(plays.checked_sub(1)?).ok();
        Ok(match self.kind {
            ImageFormat::Gif => {
                let repeats = match gif::Decoder::new(file())?.repeat() {
                    gif::Repeat::Finite(repeats) => Some(repeats),
                    gif::Repeat::Infinite => None,
                };
                // A frame may claim to be far larger than the picture. The decoder holds three.
                let (mut gif, mut limits) = (GifDecoder::new(file())?, image::Limits::default());
                limits.max_alloc = Some(3 * gif.total_bytes() + (16 << 20));
                gif.set_limits(limits)?;
                (whole(gif.into_frames()), repeats)
            }
            ImageFormat::WebP => {
                let webp = WebPDecoder::new(file())?;
                let plays = match webp.loop_count() {
                    LoopCount::Finite(plays) => plays.get(),
                    LoopCount::Infinite => 0,
                };
                (whole(webp.into_frames()), repeats(plays))
            }
            _ => {
                let (mut png, control) = Apng::new(file())?;
                let frames = (0..control.num_frames).map(move |_| png.next_frame());
                (Box::new(frames), repeats(control.num_plays))
            }
        })
    }

    fn damage(&self, cause: impl fmt::Display) -> Error {
        while_doing("read", &self.path, &damaged("animation's", cause))
    }

    fn frame(&self, mut image: DynamicImage, delay: f64) -> Result<(Picture, f64)> {
        image.apply_orientation(self.orientation);
        let mut picture = Picture::from_image(image)?;
        if picture.size() != self.size {
            return Err(self.damage("its size changes"));
        }
        picture.profile = self.profile.clone();
        Ok((picture, if delay < 0.0105 { 0.1 } else { delay }))
    }
}

impl Iterator for Animation {
    type Item = Result<(Picture, f64)>;

    /// A damaged frame is an error, and the last item.
    fn next(&mut self) -> Option<Self::Item> {
        let frame = self.frames.next()?.map_err(|error| self.damage(error));
        let frame = frame.and_then(|(image, delay)| self.frame(image, delay));
        Some(frame.inspect_err(|_| self.frames = Box::new(std::iter::empty())))
    }
}

impl fmt::Debug for Animation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Animation")
            .field("path", &self.path)
            .finish_non_exhaustive()
    }
}

/// Whether a second frame follows the first. No pixel is decoded.
pub(super) fn is_animated(kind: ImageFormat, bytes: &[u8]) -> bool {
    let file = Cursor::new(bytes);
    match kind {
        ImageFormat::Gif => {
            let mut options = gif::DecodeOptions::new();
            options.skip_frame_decoding(true);
            options.read_info(file).is_ok_and(|mut gif| {
                (0..2).all(|_| gif.next_frame_info().is_ok_and(|frame| frame.is_some()))
            })
        }
        ImageFormat::WebP => WebPDecoder::new(file).is_ok_and(|webp| webp.has_animation()),
        ImageFormat::Png => png::Decoder::new(file).read_info().is_ok_and(|png| {
            (png.info().animation_control).is_some_and(|control| control.num_frames > 1)
        }),
        _ => false,
    }
}

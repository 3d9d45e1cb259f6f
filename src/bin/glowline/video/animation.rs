//! Animated GIF, PNG and WebP. They need no ffmpeg, most versions of which cannot read the last.

use std::error::Error;
use std::fs::File;
use std::io::BufReader;
use std::path::{Path, PathBuf};
use std::time::Duration;

use glowline::{Format, Picture, Result};
use image::codecs::{gif::GifDecoder, webp::WebPDecoder};
use image::metadata::{LoopCount, Orientation};
use image::{AnimationDecoder, DynamicImage, ImageDecoder, ImageFormat, ImageReader, RgbaImage};
use png::{BlendOp, DisposeOp, Transformations};

use super::color::Tags;
use super::description::{Kind, Pace, RawFrame, Video};
use super::pixel_format::PixelFormat;
use super::pixels::Layout;

/// How many frames are looked at for the pace.
const LOOKED_AT: usize = 16;

type Decoded<T> = std::result::Result<T, Box<dyn Error>>;
/// Whole frames as RGBA, top row first, each with its delay in seconds.
type Frames = Box<dyn Iterator<Item = Decoded<(Vec<u8>, f64)>>>;

/// The picture at `path` as a video, if it has more frames than `first`.
pub fn describe(path: &Path, first: &Picture) -> Option<Video> {
    // A pipe can be read only once.
    let (frames, repeats) = path.is_file().then(|| open(path, false).ok())??;
    let mut times = vec![0.0];
    for frame in frames.take(LOOKED_AT) {
        match frame {
            Ok((_, delay)) => times.push(times[times.len() - 1] + as_played(delay)),
            Err(error) => {
                warn_of_damage(path, &*error);
                break;
            }
        }
    }
    if times.len() <= 2 {
        return None;
    }
    // Frames are turned, and a profile is applied, at 8 bits.
    let is_deep =
        first.format() != Format::Rgba8 && first.profile().is_none() && turn_of(path).is_none();
    Some(Video {
        path: path.to_owned(),
        size: first.size(),
        format: PixelFormat {
            bits: if is_deep { 16 } else { 8 },
            ..PixelFormat::RGBA
        },
        tags: Tags::BT_709,
        pace: Pace::of(&times, &[]),
        seconds: None,
        kind: Kind::Animation {
            repeats,
            profile: first.profile().map(<[u8]>::to_vec),
        },
    })
}

fn warn_of_damage(path: &Path, error: &dyn Error) {
    log::warn!("{} is damaged, and ends early. {error}", path.display());
}

/// The stored size and the EXIF orientation of a file that is not stored upright.
fn turn_of(path: &Path) -> Option<((u32, u32), Orientation)> {
    let reader = ImageReader::open(path).ok()?.with_guessed_format().ok()?;
    let mut decoder = reader.into_decoder().ok()?;
    let orientation = decoder.orientation().ok()?;
    (orientation != Orientation::NoTransforms).then(|| (decoder.dimensions(), orientation))
}

/// Browsers give a tenth of a second to a frame that asks for a hundredth or less.
fn as_played(delay: f64) -> f64 {
    if delay < 0.0105 { 0.1 } else { delay }
}

/// The frames, and how often they play again.
fn open(path: &Path, is_deep: bool) -> Decoded<(Frames, Option<u16>)> {
    let file = || File::open(path).map(BufReader::new);
    let whole = |frames: image::Frames<'static>| -> Frames {
        Box::new(frames.map(|frame| {
            let frame = frame?;
            let delay = Duration::from(frame.delay()).as_secs_f64();
            Ok((frame.into_buffer().into_raw(), delay))
        }))
    };
    let repeats = |plays: u32| u16::try_from(plays.checked_sub(1)?).ok();
    Ok(
        match ImageReader::new(file()?).with_guessed_format()?.format() {
            Some(ImageFormat::Gif) => {
                let repeats = match gif::Decoder::new(file()?)?.repeat() {
                    gif::Repeat::Finite(repeats) => Some(repeats),
                    gif::Repeat::Infinite => None,
                };
                (whole(GifDecoder::new(file()?)?.into_frames()), repeats)
            }
            Some(ImageFormat::WebP) => {
                let webp = WebPDecoder::new(file()?)?;
                let plays = match webp.loop_count() {
                    LoopCount::Finite(plays) => plays.get(),
                    LoopCount::Infinite => 0,
                };
                (whole(webp.into_frames()), repeats(plays))
            }
            Some(ImageFormat::Png) => {
                let (mut png, control) = Apng::new(file()?, is_deep)?;
                let frames = (0..control.num_frames).map(move |_| png.next_frame());
                (Box::new(frames), repeats(control.num_plays))
            }
            _ => return Err("it is not animated".into()),
        },
    )
}

pub struct Player {
    frames: Frames,
    path: PathBuf,
    profile: Option<Vec<u8>>,
    turn: Option<((u32, u32), Orientation)>,
    pub layout: Layout,
    /// When the frame read last goes.
    pub end: f64,
}

impl Player {
    pub fn start(video: &Video, profile: Option<Vec<u8>>) -> Self {
        let opened = open(&video.path, video.format.is_deep());
        Self {
            frames: opened.map_or_else(
                |error| Box::new([Err(error)].into_iter()) as Frames,
                |o| o.0,
            ),
            path: video.path.clone(),
            profile,
            turn: turn_of(&video.path),
            layout: Layout::holding(video.format, video.tags, video.size),
            end: 0.0,
        }
    }

    /// Returns false at the end.
    pub fn read(&mut self, frame: &mut RawFrame) -> Result<bool> {
        let next = self.frames.next().map(|next| match next? {
            (bytes, _) if bytes.len() != self.layout.length() => Err("Its size changes".into()),
            next => Decoded::Ok(next),
        });
        let (mut bytes, delay) = match next {
            Some(Ok(next)) => next,
            Some(Err(error)) => {
                warn_of_damage(&self.path, &*error);
                return Ok(false);
            }
            None => return Ok(false),
        };
        if let Some(((width, height), orientation)) = self.turn {
            let stored = RgbaImage::from_raw(width, height, bytes);
            let [width, height] = self.layout.size;
            let mut image =
                DynamicImage::from(stored.unwrap_or_else(|| RgbaImage::new(width, height)));
            image.apply_orientation(orientation);
            bytes = image.into_bytes();
        }
        if let Some(profile) = &self.profile {
            let picture = Picture::from_rgba8(self.layout.size, bytes)?;
            bytes = picture.with_profile(Some(profile)).into_srgb().to_rgba8();
        }
        (frame.time, frame.bytes) = (self.end, bytes);
        self.end += as_played(delay);
        Ok(true)
    }
}

/// Lays an animated PNG's frames over each other. The image crate does that too, but not at 16 bits,
/// and it restores what an earlier frame had cleared.
struct Apng {
    reader: png::Reader<BufReader<File>>,
    part: Vec<u8>,
    canvas: Vec<[u16; 4]>,
    is_deep: bool,
}

impl Apng {
    fn new(file: BufReader<File>, is_deep: bool) -> Decoded<(Self, png::AnimationControl)> {
        // The size has passed a picture's limits already.
        let mut decoder = png::Decoder::new_with_limits(file, png::Limits { bytes: 640 << 20 });
        decoder.set_transformations(Transformations::EXPAND | Transformations::ALPHA);
        let mut reader = decoder.read_info()?;
        let info = reader.info();
        let control = info.animation_control.ok_or("it is not animated")?;
        let canvas = vec![[0; 4]; info.width as usize * info.height as usize];
        let mut part = vec![0; reader.output_buffer_size().ok_or("it is too large")?];
        // The first picture may be only for viewers that do not animate.
        if info.frame_control.is_none() {
            reader.next_frame(&mut part)?;
        }
        let png = Self {
            reader,
            part,
            canvas,
            is_deep,
        };
        Ok((png, control))
    }

    fn next_frame(&mut self) -> Decoded<(Vec<u8>, f64)> {
        let part = self.reader.next_frame(&mut self.part)?;
        let info = self.reader.info();
        let control = info.frame_control.ok_or("A frame has no place")?;
        let (channels, bytes) = (part.color_type.samples(), part.bit_depth as usize / 8);
        let mut shown = self.canvas.clone();
        let rows = self.part[..part.buffer_size()].chunks_exact(part.line_size);
        for (y, row) in (control.y_offset as usize..).zip(rows) {
            let start = y * info.width as usize + control.x_offset as usize;
            for (at, pixel) in (start..).zip(row.chunks_exact(channels * bytes)) {
                let sample =
                    |n: usize| u16::from_be_bytes([pixel[n * bytes], pixel[(n + 1) * bytes - 1]]);
                let new = if channels == 2 {
                    [0, 0, 0, 1]
                } else {
                    [0, 1, 2, 3]
                }
                .map(sample);
                shown[at] = match control.blend_op {
                    BlendOp::Source => new,
                    BlendOp::Over => over(new, shown[at]),
                };
                match control.dispose_op {
                    DisposeOp::None => self.canvas[at] = shown[at],
                    DisposeOp::Background => self.canvas[at] = [0; 4],
                    DisposeOp::Previous => {}
                }
            }
        }
        let samples = shown.as_flattened().iter();
        let frame = match self.is_deep {
            true => samples.flat_map(|word| word.to_le_bytes()).collect(),
            false => samples
                .map(|word| (word.saturating_add(128) / 257) as u8)
                .collect(),
        };
        let unit = if control.delay_den == 0 {
            100
        } else {
            control.delay_den
        };
        Ok((frame, f64::from(control.delay_num) / f64::from(unit)))
    }
}

fn over(top: [u16; 4], bottom: [u16; 4]) -> [u16; 4] {
    if top[3] == 0 {
        return bottom;
    }
    let above = f32::from(top[3]);
    let below = f32::from(bottom[3]) * (1.0 - above / 65_535.0);
    let mix =
        |n: usize| (f32::from(top[n]) * above + f32::from(bottom[n]) * below) / (above + below);
    [mix(0), mix(1), mix(2), above + below].map(|value| value.round() as u16)
}

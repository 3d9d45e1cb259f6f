//! `glowline render`.

use std::sync::mpsc::{self, SyncSender};

use glowline::assets::OutputFile;
use glowline::workbench::Checks;
use glowline::{Context, Error, ErrorKind, Format, Picture, Result};

use crate::args::Render;
use crate::chain::{Chain, DEFAULT_SIZE, Purpose};
use crate::colors::ColorSupport;
use crate::failure::{Outcome, fail, misuse};
use crate::output::OutputKind;
use crate::playhead::Playhead;
use crate::timeline::Timeline;
use crate::values::{FrameRange, MOST_FRAMES, MOST_PIXELS};
use crate::video::{self, Original, Requirements, Settings, Span, Tags};
use crate::writer::{self, Canvas, Gif, Movie, Pictures, Writer, Written};
use crate::{console, file_name, in_place, interrupt};

pub fn run(args: &Render) -> Outcome {
    let (out, mut kind) = (&*args.out, OutputKind::of(&args.out)?);
    let is_one = |frames: FrameRange| frames.end == Some(frames.start + 1);
    if kind.holds_one_frame() && !args.frames.is_none_or(is_one) {
        misuse!(
            "{} holds one frame. For many, write to numbered pictures (f%04d.png), a .gif or a video",
            if let OutputKind::Stdout = kind {
                "-o -".into()
            } else {
                out.to_string_lossy()
            }
        );
    }
    interrupt::clean_up_on_signal();
    // What cannot be written is better found before the work than after it.
    if !matches!(kind, OutputKind::Stdout) {
        OutputFile::create(kind.path(out, args.frames.map_or(0, |frames| frames.start)))?;
    }
    let format = kind.format(out);
    let (settings, quality) = match kind {
        OutputKind::Video => (Settings::new(&args.encoder, out)?, None),
        _ => (
            Settings::default(),
            picture_quality(&args.encoder, &format)?,
        ),
    };

    let gl = crate::device::context()?;
    let purpose = if kind.holds_one_frame() && args.frames.is_none() && args.clock.time == 0.0 {
        Purpose::Still
    } else {
        Purpose::Animation
    };
    let holds = match kind {
        OutputKind::Video if video::holds_tags(&format) => ColorSupport::VideoTags,
        OutputKind::Video | OutputKind::Gif => ColorSupport::Srgb,
        _ => ColorSupport::Profile,
    };
    let chain = Chain::load(&gl, &args.chain, purpose, holds)?;
    let mut job = RenderJob::new(gl, chain, args, &kind)?;
    if is_one(job.frames) {
        kind = kind.for_one_frame(out, args.frames);
    }
    let depth = match file_name::is_linear(out) {
        true => Format::Rgba32F,
        false => job.chain.format,
    };
    let replaced = in_place::replaced(args, &kind, &job.chain);
    if !matches!(kind, OutputKind::Video) {
        for path in &replaced {
            in_place::check(path, args, &job.chain, depth, None)?;
            // The replaced file keeps its own date, whichever input it is.
            job.chain.original = Some(Picture::open(path)?);
        }
        for size in [[job.size[0], 1], [1, job.size[1]]] {
            let line = Picture::from_rgba8(size, vec![255; (size[0] * size[1] * 4) as usize])?;
            if line.encode(&format, quality).is_err() {
                // Encoding again at the real size gives the real message. It fails before it does any work.
                let blank = Picture::from_rgba8(
                    job.size,
                    vec![0; (job.size[0] * job.size[1] * 4) as usize],
                )?;
                blank
                    .encode(&format, quality)
                    .map_err(|error| writer::cannot_write(out, &error))?;
            }
        }
    }

    let first_video = job.chain.clips.first().map(|clip| &clip.video);
    match kind {
        OutputKind::Video => {
            let movie = job.movie(args, settings)?;
            for path in &replaced {
                in_place::check(path, args, &job.chain, depth, Some(&movie))?;
            }
            job.warn_of_streams();
            let is_too_shallow = movie.is_deep() && depth == Format::Rgba8;
            job.run(
                if is_too_shallow {
                    Format::Rgba16
                } else {
                    depth
                },
                movie,
            )
        }
        OutputKind::Gif => {
            if first_video.is_some_and(video::Video::has_sound) {
                log::warn!("a GIF has no sound");
            }
            let repeats = first_video.and_then(video::Video::repeats);
            job.run(depth, Gif { out, repeats })
        }
        _ => {
            let pictures = Pictures {
                out,
                kind: &kind,
                first: job.frames.start,
                quality,
                profile: job.chain.colors.profile.clone(),
                is_made_linear: file_name::is_linear(out) && !job.chain.colors.are_plain,
                original: job.chain.original.take(),
            };
            job.run(depth, pictures)
        }
    }
}

fn picture_quality(settings: &[(String, String)], format: &str) -> Outcome<Option<u8>> {
    let mut quality = None;
    for (name, value) in settings {
        if !matches!(format, "jpg" | "jpeg") {
            misuse!("--encoder is for a video or a JPEG, and a .{format} has no settings");
        }
        quality = value
            .parse()
            .ok()
            .filter(|quality| (1..=100).contains(quality));
        if !name.eq_ignore_ascii_case("quality") || quality.is_none() {
            misuse!("a JPEG has one setting, from 1 to 100: --encoder quality=80");
        }
    }
    Ok(quality)
}

/// The frames to draw.
struct RenderJob {
    gl: Context,
    chain: Chain,
    size: [u32; 2],
    frames: FrameRange,
    timeline: Timeline,
    /// Whether the frames are the first video's own, at their own times.
    follows_video: bool,
    playhead: Playhead,
    /// About how many frames there are, including those that feedback needs first.
    count: Option<u64>,
    checks: Checks,
}

impl RenderJob {
    fn new(gl: Context, chain: Chain, args: &Render, kind: &OutputKind) -> Outcome<Self> {
        let has_video = !chain.clips.is_empty();
        let frames = match (args.frames, kind) {
            (Some(frames), _) if frames.end.is_some() || has_video => frames,
            (None, _) if has_video && !kind.holds_one_frame() => FrameRange {
                start: 0,
                end: None,
            },
            (Some(_), _) | (None, OutputKind::Video) => {
                misuse!("say how many frames to draw, such as --frames 0..120")
            }
            (None, _) => FrameRange {
                start: 0,
                end: Some(1),
            },
        };
        let timeline = chain.timeline(&args.clock);
        let follows_video = has_video && args.clock.fps.is_none();

        let wanted = timeline.first + frames.start;
        let start = if chain.effect.has_feedback() {
            0
        } else {
            wanted
        };
        let end = frames.end.map(|end| timeline.first + end);
        if end.unwrap_or(wanted) - start > MOST_FRAMES {
            fail!(
                Limit,
                "{} feeds on its own frames, so it runs from frame 0, and frame {wanted} is over the \
                 limit of {MOST_FRAMES} frames. Start earlier",
                chain.effect.name()
            );
        }
        let lengths = chain.clips.iter().filter_map(|clip| clip.video.seconds);
        // The length of an uneven video does not tell how many frames it has.
        let seconds = (lengths.reduce(f64::max))
            .filter(|_| !follows_video || chain.clips[0].video.pace.is_steady);
        let end = end.or(seconds.map(|seconds| (seconds * timeline.fps).round() as u64));
        let count = end.map(|end| end.saturating_sub(start));
        if count > Some(MOST_FRAMES) {
            return Err(too_long().into());
        }
        Ok(Self {
            size: args.size.or(chain.size).unwrap_or(DEFAULT_SIZE),
            playhead: Playhead::new(timeline, &chain.clips, follows_video),
            gl,
            chain,
            frames,
            timeline,
            follows_video,
            count,
            checks: Checks::new(args.show.clone()),
        })
    }

    fn movie<'a>(&mut self, args: &'a Render, settings: Settings) -> Result<Movie<'a>> {
        let clips = &mut self.chain.clips;
        let needs = Requirements {
            size: self.size,
            fps: self.timeline.fps,
            alpha: false,
            depth: clips.iter().any(|clip| clip.video.format.is_deep()),
            uneven: self.follows_video && !clips[0].video.pace.is_steady,
            even: !self.follows_video || clips[0].video.pace.is_counted,
            tags: self.chain.colors.tags.unwrap_or(Tags::BT_709),
        };
        let mut movie = Movie::new(&args.out, needs, settings)?;
        let Some(video) = clips.first().map(|clip| clip.video.clone()) else {
            return Ok(movie);
        };
        let Some(streams) = video.streams() else {
            return Ok(movie);
        };
        let FrameRange { start, end } = self.frames;
        let mut seconds = end.map(|end| (end - start) as f64 / needs.fps);
        // The length of sound and chapters must be told beforehand, and only the frames know it.
        let needs_length = video.has_sound() || streams.notes.has_chapters();
        if let Some(end) =
            end.filter(|_| needs_length && self.follows_video && !video.pace.is_counted)
        {
            self.playhead.skip_to(start, clips)?;
            let first = self.playhead.span;
            (start + 1..end).try_for_each(|_| self.playhead.advance(clips))?;
            seconds = Some(self.playhead.span.end - first.start);
        }
        movie.source = Some(Original {
            path: video.path.clone(),
            streams: streams.clone(),
            fps: video.pace.fps.unwrap_or(needs.fps),
            origin: clips[0].origin()?,
            seconds,
        });
        Ok(movie)
    }

    fn warn_of_streams(&self) {
        let Some(video) = self.chain.clips.first().map(|clip| &clip.video) else {
            return;
        };
        for what in video.streams().iter().flat_map(|streams| &streams.left_out) {
            log::warn!(
                "{} has {what}, which the output has not",
                video.path.display()
            );
        }
    }

    fn run<W: Writer>(&mut self, format: Format, mut writer: W) -> Outcome {
        let most = match format {
            Format::Rgba8 => MOST_PIXELS,
            Format::Rgba16 => MOST_PIXELS / 2,
            _ => MOST_PIXELS / 4,
        };
        let [width, height] = self.size;
        if u64::from(width) * u64::from(height) > most {
            fail!(
                Limit,
                "{width}x{height} in {format:?} is over a picture's limit of 512 MiB. Use a smaller --size"
            );
        }
        loop {
            let mut canvas = writer.canvas(&self.gl, self.size, format, self.checks.paints())?;
            if self.draw_and_write(&mut canvas, &mut writer)? == Written::All {
                break;
            }
            self.chain.effect.reset();
        }
        self.checks.range().into_iter().for_each(console::say);
        Ok(())
    }

    /// Each frame is encoded while the next is drawn.
    fn draw_and_write<W: Writer>(
        &mut self,
        canvas: &mut W::Canvas,
        writer: &mut W,
    ) -> Result<Written> {
        let (sender, receiver) = mpsc::sync_channel(0);
        std::thread::scope(|scope| {
            let thread = scope.spawn(move || {
                let stopped = |_| Error::new(ErrorKind::Io, "drawing stopped");
                writer.write(std::iter::from_fn(|| {
                    receiver.recv().map_err(stopped).transpose()
                }))
            });
            let drawn = self.draw(canvas, sender);
            let written = (thread.join()).unwrap_or_else(|panic| std::panic::resume_unwind(panic));
            drawn.and(written)
        })
    }

    /// Sends the frames to the writer, and then `None`. Stops early if the writer has.
    fn draw<C: Canvas>(
        &mut self,
        canvas: &mut C,
        writer: SyncSender<Option<(C::Pixels, Span)>>,
    ) -> Result<()> {
        let (chain, playhead, frames) = (&mut self.chain, &mut self.playhead, self.frames);
        let progress = console::progress(self.count);
        match chain.effect.has_feedback() {
            true => playhead.rewind(&mut chain.clips)?,
            false => playhead.skip_to(frames.start, &mut chain.clips)?,
        }
        for drawn in 0.. {
            match (playhead.show(&mut chain.clips)?, frames.end) {
                (false, _) if playhead.index <= Some(frames.start) => fail!(
                    OutOfBounds,
                    "{} ends before frame {}. Start earlier",
                    chain.clips[0].video.path.display(),
                    self.timeline.first + frames.start
                ),
                (false, None) => break,
                (false, Some(_)) => {
                    log::warn!("the video ends early, so its last frame was repeated")
                }
                _ if drawn == MOST_FRAMES => return Err(too_long()),
                _ => {}
            }
            if let Some(done) = playhead.share_done(frames, &chain.clips) {
                for name in &chain.progresses {
                    chain.effect.set(name, done as f32)?;
                }
            }
            let (effect, input, target) = (&mut chain.effect, &chain.input, &canvas.target());
            let is_last = (frames.end).is_some_and(|end| playhead.index == Some(end - 1));
            if playhead.index < Some(frames.start) {
                effect.render(input, target, playhead.moment())?;
                // Waiting keeps the driver's queue short, and the progress bar true.
                self.gl.finish()?;
            } else {
                let found =
                    self.checks
                        .render(effect, input, target, playhead.moment(), is_last)?;
                found.iter().for_each(|found| console::say(&found.full));
                let pixels = canvas.read(effect)?;
                self.gl.check()?;
                if writer.send(Some((pixels, playhead.span))).is_err() {
                    return Ok(());
                }
            }
            progress.inc(1);
            if is_last {
                break;
            }
            playhead.advance(&mut chain.clips)?;
        }
        let _ = writer.send(None);
        Ok(())
    }
}

fn too_long() -> Error {
    let message = format!("the video is over the limit of {MOST_FRAMES} frames. Use --frames");
    Error::new(ErrorKind::Limit, message)
}

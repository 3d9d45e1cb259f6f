//! `glowline render`.

use std::sync::mpsc::{self, SyncSender};

use glowline::assets::OutputFile;
use glowline::workbench::Checks;
use glowline::{Error, ErrorKind, Format, Framebuffer, Picture, Result};

use crate::args::Render;
use crate::colors::ColorSupport;
use crate::failure::{Outcome, fail, misuse};
use crate::output::OutputKind;
use crate::sequence::Sequence;
use crate::values::{FrameRange, MOST_PIXELS};
use crate::video::{self, Movie, Settings, Span, Video, VideoCanvas};
use crate::writer::{self, Canvas, Frames, Pictures};
use crate::{console, file_name, in_place, interrupt};

pub fn run(args: &Render) -> Outcome {
    let (out, given, mut kind) = (&*args.out, args.sequence.frames, OutputKind::of(&args.out)?);
    let is_one = |frames: FrameRange| frames.end == Some(frames.start + 1);
    if kind.holds_one_frame() && !given.is_none_or(is_one) {
        let option = if out == "-" { "-o " } else { "" };
        misuse!(
            "{option}{} holds one frame. For many, write to numbered pictures (f%04d.png), a .gif or a video",
            out.display()
        );
    }
    interrupt::clean_up_on_signal();
    // An output that cannot be written should fail before the work, and not after it.
    if !matches!(kind, OutputKind::Stdout) {
        OutputFile::create(kind.path(out, given.map_or(0, |frames| frames.start)))?;
    }
    if let OutputKind::Video = kind {
        return render_video(args);
    }
    let format = kind.format(out);
    let quality = picture_quality(&args.encoder, &format)?;
    let holds = match kind {
        OutputKind::Gif => ColorSupport::Srgb,
        _ => ColorSupport::Profile,
    };
    let mut job = Job::load(args, &kind, holds)?;
    let (size, frames, chain) = (job.sequence.size, job.sequence.frames, &job.sequence.chain);
    if is_one(frames) {
        kind = kind.for_one_frame(out, given);
    }
    let depth = match file_name::is_linear(out) {
        true => Format::Rgba32F,
        false => chain.format,
    };
    let mut original = chain.original.clone();
    for path in in_place::replaced(args, &kind, chain) {
        in_place::check(&path, args, &job.sequence, depth, None)?;
        // The replaced file keeps its own date, whichever input it is.
        original = Some(Picture::open(path)?);
    }
    // Encoding one row and one column shows quickly whether the format takes this size.
    for size in [[size[0], 1], [1, size[1]]] {
        let line = Picture::from_rgba8(size, vec![255; (size[0] * size[1] * 4) as usize])?;
        (line.encode(&format, quality)).map_err(|error| writer::cannot_write(out, &error))?;
    }
    check_size(size, depth)?;
    let mut canvas = Framebuffer::new(&job.sequence.gl, size, depth)?;
    if let OutputKind::Gif = kind {
        if chain.video().is_some_and(Video::has_sound) {
            log::warn!("a GIF has no sound");
        }
        let repeats = chain.video().and_then(|video| video.repeats);
        job.run(&mut canvas, |frames| {
            writer::gif(out, size, repeats, frames)
        })?;
    } else {
        let pictures = Pictures {
            out,
            kind: &kind,
            first: frames.start,
            quality,
            profile: chain.colors.profile.clone(),
            is_made_linear: file_name::is_linear(out) && !chain.colors.are_plain,
            original,
        };
        job.run(&mut canvas, |frames| pictures.write(frames))?;
    }
    job.checks.range().into_iter().for_each(console::say);
    Ok(())
}

fn render_video(args: &Render) -> Outcome {
    let settings = Settings::new(&args.encoder, &args.out)?;
    let holds = match video::holds_tags(&file_name::extension(&args.out)) {
        true => ColorSupport::VideoTags,
        false => ColorSupport::Srgb,
    };
    let mut job = Job::load(args, &OutputKind::Video, holds)?;
    let mut movie = Movie::new(&args.out, &mut job.sequence, settings)?;
    let chain = &job.sequence.chain;
    for path in in_place::replaced(args, &OutputKind::Video, chain) {
        in_place::check(&path, args, &job.sequence, chain.format, Some(&movie))?;
    }
    movie.warn_of_streams();
    let depth = match chain.format {
        Format::Rgba8 => movie.codec.format.depth(),
        deeper => deeper,
    };
    check_size(job.sequence.size, depth)?;
    loop {
        let (gl, paints) = (&job.sequence.gl, job.checks.paints());
        let mut canvas = VideoCanvas::new(gl, &movie.codec, depth, paints)?;
        if job.run(&mut canvas, |frames| movie.write(frames))? {
            job.checks.range().into_iter().for_each(console::say);
            return Ok(());
        }
        job.sequence.restart();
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

fn check_size([width, height]: [u32; 2], format: Format) -> Result<()> {
    let most = match format {
        Format::Rgba8 => MOST_PIXELS,
        Format::Rgba16 => MOST_PIXELS / 2,
        _ => MOST_PIXELS / 4,
    };
    if u64::from(width) * u64::from(height) > most {
        fail!(
            Limit,
            "{width}x{height} in {format:?} is over a picture's limit of 512 MiB. Use a smaller --size"
        );
    }
    Ok(())
}

/// The frames to draw, and the checks that look into them.
struct Job {
    sequence: Sequence,
    /// The length of the progress bar.
    count: Option<u64>,
    checks: Checks,
}

impl Job {
    fn load(args: &Render, kind: &OutputKind, holds: ColorSupport) -> Outcome<Self> {
        let sequence = Sequence::load(&args.sequence, kind.holds_one_frame(), holds)?;
        let is_endless = match args.sequence.frames {
            Some(frames) => frames.end.is_none(),
            None => matches!(kind, OutputKind::Video),
        };
        if is_endless && sequence.chain.clips.is_empty() {
            misuse!("say how many frames to draw, such as --frames 0..120");
        }
        Ok(Self {
            count: sequence.count()?,
            sequence,
            checks: Checks::new(args.show.clone()),
        })
    }

    /// Draws all the frames. `write` runs on another thread, so each frame is encoded while the next is drawn.
    fn run<C: Canvas, T: Send>(
        &mut self,
        canvas: &mut C,
        write: impl FnOnce(Frames<C::Pixels>) -> Result<T> + Send,
    ) -> Result<T> {
        let (sender, receiver) = mpsc::sync_channel(0);
        std::thread::scope(|scope| {
            let thread = scope.spawn(move || {
                let stopped = |_| Error::new(ErrorKind::Io, "drawing stopped");
                let next = || receiver.recv().map_err(stopped).transpose();
                write(&mut std::iter::from_fn(next))
            });
            let drawn = self.draw(canvas, sender);
            let written = (thread.join()).unwrap_or_else(|panic| std::panic::resume_unwind(panic));
            drawn.and(written)
        })
    }

    /// Sends the frames to the writer, and then `None`. It stops early if the writer has stopped.
    fn draw<C: Canvas>(
        &mut self,
        canvas: &mut C,
        writer: SyncSender<Option<(C::Pixels, Span)>>,
    ) -> Result<()> {
        let (sequence, progress) = (&mut self.sequence, console::progress(self.count));
        while sequence.next(&canvas.target(), &progress)? {
            let (moment, is_last) = (sequence.moment(), sequence.is_last());
            let (effect, input) = (&mut sequence.chain.effect, &sequence.chain.input);
            let found = (self.checks).render(effect, input, &canvas.target(), moment, is_last)?;
            found.iter().for_each(|found| console::say(&found.full));
            let pixels = canvas.read(effect)?;
            sequence.gl.check()?;
            if writer.send(Some((pixels, sequence.span))).is_err() {
                return Ok(());
            }
        }
        let _ = writer.send(None);
        Ok(())
    }
}

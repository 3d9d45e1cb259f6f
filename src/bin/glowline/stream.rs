//! `glowline stream`.
//!
//! One thread reads, this one draws and a third writes. A fixed set of buffers goes round between
//! them, which keeps memory constant and holds back whichever runs ahead.

use std::io::{self, IsTerminal, Read, Write};
use std::sync::mpsc::{self, Receiver, Sender};
use std::thread::{self, JoinHandle};

use glowline::Result;
use glowline::effect::{VideoFormat, VideoFrame};

use crate::args::Stream;
use crate::console;
use crate::failure::{Outcome, fail, misuse};
use crate::live_chain::LiveChain;

/// The reader and the writer each have one buffer for their thread and one for the drawing.
const BUFFERS: usize = 2;

pub fn run(args: &Stream) -> Outcome {
    if io::stdin().is_terminal() || io::stdout().is_terminal() {
        misuse!(
            "stream reads raw frames from stdin and writes them to stdout, so neither can be a \
             terminal. Put it in a pipe, or use `glowline render` for a video file"
        );
    }
    let gl = crate::device::context()?;
    let mut live_chain = LiveChain::load(&gl, args)?;
    let [from, to] = args.pixels.formats();
    let (input, target) = (
        VideoFrame::new(&gl, from, args.size)?,
        VideoFrame::new(&gl, to, args.size)?,
    );

    let reader = Worker::start(move |frame| read_frame(frame, from));
    let writer = Worker::start(move |frame| {
        let mut stdout = io::stdout().lock();
        stdout.write_all(frame)?;
        stdout.flush().map(|()| true)
    });
    let mut blank = Vec::new();
    for _ in 0..BUFFERS {
        reader.give(buffer(&input)?);
        blank.push(buffer(&target)?);
    }
    // This hands the writer all but `keep` of the frames being read back, and is false if the writer has stopped.
    let mut deliver = |keep: usize| -> Result<bool> {
        while target.pending_reads() > keep {
            let Some(mut frame) = blank.pop().or_else(|| writer.done.recv().ok()) else {
                return Ok(false);
            };
            target.finish_read(&mut frame)?;
            gl.check()?;
            writer.give(frame);
        }
        Ok(true)
    };

    let mut input_ended = false;
    for index in 0.. {
        // A frame never waits for the one after it, which a live source may be slow to send.
        let ready = reader.done.try_recv().ok();
        if !deliver(ready.iter().len())? {
            break;
        }
        let Some(frame) = ready.or_else(|| reader.done.recv().ok()) else {
            input_ended = true;
            break;
        };
        input.write(&frame)?;
        reader.give(frame);
        live_chain.draw(&input, &target, index)?;
        target.start_read()?;
    }

    console::written(writer.finish())?;
    // If the output closed first, the reader may be waiting for input that never comes.
    if input_ended && let Err(error) = reader.finish() {
        fail!(Io, "cannot read the standard input: {error}");
    }
    Ok(())
}

/// A thread that works on each buffer it is given and gives it back, until the work returns false.
struct Worker {
    waiting: Sender<Vec<u8>>,
    done: Receiver<Vec<u8>>,
    thread: JoinHandle<io::Result<()>>,
}

impl Worker {
    fn start(work: impl Fn(&mut Vec<u8>) -> io::Result<bool> + Send + 'static) -> Self {
        let ((waiting, to_do), (finished, done)) = (mpsc::channel::<Vec<u8>>(), mpsc::channel());
        let thread = thread::spawn(move || {
            for mut frame in to_do {
                if !work(&mut frame)? {
                    break;
                }
                let _ = finished.send(frame);
            }
            Ok(())
        });
        Self {
            waiting,
            done,
            thread,
        }
    }

    /// Hands the thread a buffer. If the thread has stopped, receiving from `done` will fail.
    fn give(&self, frame: Vec<u8>) {
        let _ = self.waiting.send(frame);
    }

    fn finish(self) -> io::Result<()> {
        drop(self.waiting);
        self.thread
            .join()
            .unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    }
}

fn buffer(planes: &VideoFrame) -> Result<Vec<u8>> {
    let (mut frame, length, [width, height]) = (Vec::new(), planes.byte_len(), planes.size());
    if frame.try_reserve_exact(length).is_err() {
        fail!(
            OutOfMemory,
            "out of memory for {width}x{height} frames: try a smaller size"
        );
    }
    frame.resize(length, 0);
    Ok(frame)
}

/// Returns false if the input ends between two frames.
fn read_frame(frame: &mut Vec<u8>, format: VideoFormat) -> io::Result<bool> {
    let length = frame.len();
    frame.clear();
    match io::stdin().lock().take(length as u64).read_to_end(frame)? {
        0 => Ok(false),
        filled if filled == length => Ok(true),
        filled => Err(io::Error::other(format!(
            "the last frame is cut off, at {filled} of {length} bytes. Check that --size is \
             the size of the frames, and that --pix-fmt, now {format}, is ffmpeg's -pix_fmt"
        ))),
    }
}

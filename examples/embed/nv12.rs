//! Plays NV12 frames through an effect into NV12, as between a video decoder and an encoder.
//!
//! ```sh
//! ffmpeg -i in.mp4 -s 640x360 -f rawvideo -pix_fmt nv12 - |
//!   cargo run --release --example nv12 -- 640x360 spiral |
//!   ffplay -f rawvideo -pixel_format nv12 -video_size 640x360 -
//! ```

use std::error::Error;
use std::io::{self, BufRead, IsTerminal, Read, Write};

use glowline::Context;
use glowline::effect::{Loader, VideoFormat, VideoFrame};

const USAGE: &str = "usage: nv12 WIDTHxHEIGHT EFFECT < frames > frames";
const FPS: f64 = 25.0;

fn main() -> std::process::ExitCode {
    let played = play().inspect_err(|error| eprintln!("{error}"));
    u8::from(played.is_err()).into()
}

fn play() -> Result<(), Box<dyn Error>> {
    let args: Vec<String> = std::env::args().skip(1).collect();
    let (mut from, mut to) = (io::stdin().lock(), io::stdout().lock());
    let ([size, effect], false) = (&args[..], from.is_terminal() || to.is_terminal()) else {
        return Err(USAGE.into());
    };
    let (width, height) = size.split_once('x').ok_or(USAGE)?;
    let size = [
        width.parse().or(Err(USAGE))?,
        height.parse().or(Err(USAGE))?,
    ];

    let gl = Context::headless()?;
    let mut effect = Loader::new().find(&gl, effect)?;
    // What a stream says of its matrix, range and siting goes here. The rest is as players take it.
    let format = VideoFormat::named("nv12")?;
    let input = VideoFrame::new(&gl, format, size)?;
    let output = VideoFrame::new(&gl, format, size)?;

    let (mut bytes, stride) = (vec![0; input.byte_len()], size[0] as usize);
    for number in 0_u32.. {
        let has_more = !from.fill_buf()?.is_empty();
        if has_more {
            from.read_exact(&mut bytes)?;
            // A decoder gives each plane with a stride of its own.
            let (luma, chroma) = bytes.split_at(stride * size[1] as usize);
            input.write_planes(&[(luma, stride), (chroma, stride)])?;
            effect.render(&input, &output, f64::from(number) / FPS)?;
            output.start_read()?;
        }
        // Staying a frame behind lets the GPU work meanwhile. At the end, the last one is taken too.
        while output.pending_reads() > usize::from(has_more) {
            output.finish_read(&mut bytes)?;
            to.write_all(&bytes)?;
        }
        if !has_more {
            break;
        }
    }
    Ok(to.flush()?)
}

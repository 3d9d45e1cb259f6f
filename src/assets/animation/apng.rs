//! The frames of an animated PNG.

use std::io::Cursor;
use std::sync::Arc;

use image::{DynamicImage, ImageBuffer};
use png::{BlendOp, DisposeOp, Transformations};

use super::Decoded;

type SharedBytes = Cursor<Arc<[u8]>>;

/// Lays an animated PNG's frames over each other. The image crate does that too, but not at 16 bits,
/// and it restores what an earlier frame had cleared.
pub(super) struct Apng {
    reader: png::Reader<SharedBytes>,
    part: Vec<u8>,
    canvas: Vec<[u16; 4]>,
}

impl Apng {
    pub fn new(file: SharedBytes) -> Decoded<(Self, png::AnimationControl)> {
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
        };
        Ok((png, control))
    }

    pub fn next_frame(&mut self) -> Decoded<(DynamicImage, f64)> {
        let part = self.reader.next_frame(&mut self.part)?;
        let info = self.reader.info();
        let control = info.frame_control.ok_or("a frame has no place")?;
        let (channels, bytes) = (part.color_type.samples(), part.bit_depth as usize / 8);
        // A pixel is grey and alpha, or RGBA.
        let order = [0, 1, 2, 3].map(|n| if channels == 2 { n / 3 } else { n });
        let mut shown = self.canvas.clone();
        let rows = self.part[..part.buffer_size()].chunks_exact(part.line_size);
        for (y, row) in (control.y_offset as usize..).zip(rows) {
            let start = y * info.width as usize + control.x_offset as usize;
            for (at, pixel) in (start..).zip(row.chunks_exact(channels * bytes)) {
                let sample =
                    |n: usize| u16::from_be_bytes([pixel[n * bytes], pixel[(n + 1) * bytes - 1]]);
                let new = order.map(sample);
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
        let whole = ImageBuffer::from_raw(info.width, info.height, shown.into_flattened());
        let mut frame = DynamicImage::ImageRgba16(whole.ok_or("a frame is too short")?);
        if bytes == 1 {
            frame = frame.into_rgba8().into();
        }
        let unit = match control.delay_den {
            0 => 100,
            unit => unit,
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

//! An effect draws a video's frames to a canvas, which reads them back as the encoder takes them.

use glowline::effect::VideoFrame;
use glowline::workbench::{Destination, is_opaque};
use glowline::{Context, Effect, Format, Framebuffer, Rect, Result};

use super::codec::Codec;
use crate::writer::Canvas;

/// A frame as the encoder takes it.
pub struct Packed {
    pub bytes: Vec<u8>,
    /// Whether it is the first to show that the video is transparent.
    pub shows_alpha: bool,
}

pub struct VideoCanvas {
    /// The frame's sides are even if pixels share their chroma, though the video's `size` may be odd.
    frame: VideoFrame,
    size: [u32; 2],
    sample_bytes: usize,
    looks_for_alpha: bool,
    /// If the effect cannot draw straight to the frame, it draws to the first of these framebuffers. That is
    /// padded to the frame's size in the second, from which the effect `copy` fills the frame.
    detour: Option<([Framebuffer; 2], Effect)>,
}

impl VideoCanvas {
    /// The effect draws at the size that was asked for, which may be a pixel short of the codec's. Painting
    /// a variable over the picture `needs_framebuffer`.
    pub fn new(
        gl: &Context,
        codec: &Codec,
        format: Format,
        needs_framebuffer: bool,
    ) -> Result<Self> {
        let (needs, piped) = (codec.needs, codec.format.piped(codec.tags));
        let multiple = if piped.has_half_chroma { 2 } else { 1 };
        let even = codec.size.map(|side| side.next_multiple_of(multiple));
        let mut detour = None;
        if needs_framebuffer || even != needs.size {
            let [picture, padded] =
                [needs.size, even].map(|size| Framebuffer::new(gl, size, format));
            detour = Some(([picture?, padded?], Effect::builtin(gl, "copy")?));
        }
        Ok(Self {
            frame: VideoFrame::new(gl, piped.video_format(codec.tags)?, even)?,
            size: codec.size,
            sample_bytes: piped.bits.div_ceil(8).into(),
            looks_for_alpha: !codec.format.has_alpha && !needs.alpha,
            detour,
        })
    }

    /// Leaves out the column and the row of luma and alpha that only made a 4:2:0 frame's sides even.
    fn cropped(&self, bytes: Vec<u8>) -> Vec<u8> {
        if self.frame.size() == self.size {
            return bytes;
        }
        let in_bytes =
            |[width, height]: [u32; 2]| (width as usize * self.sample_bytes, height as usize);
        let ((stride, count), (row, rows)) = (in_bytes(self.frame.size()), in_bytes(self.size));
        let (luma, rest) = bytes.split_at(stride * count);
        let (chroma, alpha) = rest.split_at(luma.len() / 2);
        let [luma, alpha] =
            [luma, alpha].map(|plane| plane.chunks(stride).take(rows).map(|all| &all[..row]));
        Vec::from_iter(luma.chain([chroma]).chain(alpha)).concat()
    }
}

impl Canvas for VideoCanvas {
    type Pixels = Packed;

    fn target(&self) -> Destination<'_> {
        match &self.detour {
            Some(([picture, _], _)) => Destination::Framebuffer(picture),
            None => Destination::Frame(&self.frame),
        }
    }

    fn read(&mut self, effect: &Effect) -> Result<Packed> {
        if let Some(([picture, padded], copy)) = &mut self.detour {
            // The picture lies at the top left. The copies under it repeat its right and bottom edges.
            let ([width, height], [across, down]) = (picture.size(), padded.size());
            let [right, up] = [across - width, down - height];
            for [x, y] in [[right, 0], [0, 0], [right, up], [0, up]] {
                picture.blit_to(&padded.region(Rect::new(x, y, width, height))?)?;
            }
            copy.render(&padded.texture(), &self.frame, 0.0)?;
        }
        let mut bytes = vec![0; self.frame.byte_len()];
        self.frame.start_read()?;
        self.frame.finish_read(&mut bytes)?;
        let last = self.detour.as_ref().map_or(effect, |(_, copy)| copy);
        let shows_alpha = self.looks_for_alpha && !is_opaque(last, &self.frame)?;
        self.looks_for_alpha &= !shows_alpha;
        Ok(Packed {
            bytes: self.cropped(bytes),
            shows_alpha,
        })
    }
}

//! What an effect draws a video's frames to, and their way to the encoder's bytes.

use glowline::effect::VideoFrame;
use glowline::workbench::{Destination, is_opaque};
use glowline::{Context, Effect, Format, Framebuffer, Rect, Result};

use super::layout::FrameLayout;
use crate::writer::Canvas;

/// A frame as the encoder takes it.
pub struct Packed {
    pub bytes: Vec<u8>,
    /// Whether it is the first to show that the video is transparent.
    pub shows_alpha: bool,
}

pub struct VideoCanvas {
    /// Its sides are even if pixels share their chroma, though the layout's may be odd.
    frame: VideoFrame,
    layout: FrameLayout,
    looks_for_alpha: bool,
    /// Where the effect cannot draw to the frame: its picture, that at the frame's size, and a `copy`.
    detour: Option<([Framebuffer; 2], Effect)>,
}

impl VideoCanvas {
    /// The effect draws at `size`, which may be a pixel short of the layout's. `picture` asks for a framebuffer.
    pub fn new(
        gl: &Context,
        layout: FrameLayout,
        size: [u32; 2],
        picture: (Format, bool),
        looks_for_alpha: bool,
    ) -> Result<Self> {
        let even = layout
            .size
            .map(|side| side.next_multiple_of(layout.chroma_step.unwrap_or(1)));
        let (format, is_wanted) = picture;
        let mut detour = None;
        if is_wanted || even != size {
            let pictures = [
                Framebuffer::new(gl, size, format)?,
                Framebuffer::new(gl, even, format)?,
            ];
            detour = Some((pictures, Effect::builtin(gl, "copy")?));
        }
        let frame = VideoFrame::new(gl, layout.format()?, even)?;
        Ok(Self {
            frame,
            layout,
            looks_for_alpha,
            detour,
        })
    }

    /// Leaves out the column and the row that only made the frame's sides even.
    fn cropped(&self, bytes: Vec<u8>) -> Vec<u8> {
        let mut whole = self.layout;
        whole.size = self.frame.size();
        if whole.size == self.layout.size {
            return bytes;
        }
        let (mut rest, mut kept) = (&bytes[..], Vec::new());
        for ([stride, count], [row, rows]) in whole
            .plane_sizes()
            .into_iter()
            .zip(self.layout.plane_sizes())
        {
            let plane = rest.split_off(..stride * count).unwrap_or_default();
            kept.extend(
                plane
                    .chunks(stride.max(1))
                    .take(rows)
                    .flat_map(|whole| &whole[..row]),
            );
        }
        kept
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

//! Video frames to the GPU and back, through pixel buffers, so that neither side waits.

use std::collections::VecDeque;
use std::time::Duration;

use super::format::Packing;
use super::framebuffer::{ReadInto, Scratch};
use super::pixel_store::RowLayout;
use super::texture::Texels;
use super::{Buffer, Context, Fence, Format, Framebuffer, Region, Sampled, Texture2D};
use crate::Result;
use crate::error::bail;

/// Sends frames to a texture without waiting for draws that still read the frame before.
#[derive(Debug)]
pub struct FrameUploader {
    buffer: Buffer<u8>,
}

impl FrameUploader {
    /// An uploader for frames of any size.
    ///
    /// # Errors
    ///
    /// Only the errors of [any GL call](crate::ErrorKind).
    pub fn new(context: &Context) -> Result<FrameUploader> {
        let buffer = Buffer::zeroed(context, 1)?;
        Ok(FrameUploader { buffer })
    }

    /// Fills `texture` from a frame whose rows start `row_stride` bytes apart. The frame's first row
    /// becomes the texture's first.
    ///
    /// The frame has the texture's own texels, in this machine's byte order: a byte for each channel
    /// of `Rgba8`, two for `R16`, a half float for each of `Rgba16F`, and 32 bits in all, red lowest,
    /// for `Rgb10A2`.
    ///
    /// # Errors
    ///
    /// [`OutOfBounds`](crate::ErrorKind::OutOfBounds) if the frame or the stride is too short,
    /// [`Invalid`](crate::ErrorKind::Invalid) for a stride that GL cannot be told, and
    /// [`TypeMismatch`](crate::ErrorKind::TypeMismatch) for a compressed texture.
    pub fn upload(&mut self, texture: &Texture2D, frame: &[u8], row_stride: usize) -> Result<()> {
        self.upload_as(&texture.into(), texture.format(), frame, row_stride)
    }

    /// As [`upload`](Self::upload), from the texels of `format`. The texture may be a rectangle.
    pub(crate) fn upload_as(
        &mut self,
        texture: &Sampled,
        format: Format,
        frame: &[u8],
        row_stride: usize,
    ) -> Result<()> {
        texture.store.follow()?;
        let [width, height, _] = texture.store.size.get();
        if format.is_compressed() {
            bail!(
                TypeMismatch,
                "a frame cannot go to a {format:?} texture; use Rgba8"
            );
        }
        let packing = format.exact_packing();
        let row = width as usize * packing.size;
        if row_stride < row {
            bail!(
                OutOfBounds,
                "a row stride of {row_stride} bytes does not suit rows of {width} {format:?} texels, \
                 which take {row}; count it in bytes, and give the texture the frame's own format"
            );
        }
        let memory = &*self.buffer.memory;
        (memory.object.context).owns(&texture.store.object.context, "texture")?;
        let rows = RowLayout::new(packing, [width, height, 1], Some(row_stride))?;
        rows.fit(frame.len())?;
        self.buffer
            .stream(&frame[..frame.len().min(rows.span + rows.padding)])?;
        let region = Region::default().row_stride(row_stride);
        (texture.store).upload(region, packing, Texels::Buffer(memory))
    }
}

/// Brings frames back as RGBA8 while later ones are drawn: [`start`](Self::start) each as it is
/// drawn, and [`finish`](Self::finish) it a frame or two later. For planes and deeper formats there is
/// `effect::VideoFrame`.
///
/// ```
/// # use glowline::*;
/// # let gl = Context::headless()?;
/// let target = Framebuffer::new(&gl, [2, 2], Format::Rgba8)?;
/// let (mut frames, mut pixels) = (FrameDownloader::new(&gl), [0; 16]);
/// for red in [0.0, 1.0, 0.0] {
///     target.clear([red, 0.0, 0.0, 1.0])?;
///     frames.start(&target)?;
///     if frames.pending() > 1 {
///         frames.finish(&mut pixels, 8)?; // The frame before this one.
///     }
/// }
/// assert_eq!(pixels[0], 255);
/// # Ok::<(), Error>(())
/// ```
#[derive(Debug)]
pub struct FrameDownloader {
    context: Context,
    pending: VecDeque<(Buffer<u8>, Fence, [u32; 2], Packing)>,
    spare: Vec<Buffer<u8>>,
    resolved: Scratch,
    /// A frame on its way to rows with gaps. Each read from a buffer is a round trip to the driver.
    tight: Vec<u8>,
}

impl FrameDownloader {
    const MOST_PENDING: usize = 16;

    /// A downloader for frames of any size.
    pub fn new(context: &Context) -> FrameDownloader {
        FrameDownloader {
            context: context.clone(),
            pending: VecDeque::new(),
            spare: Vec::new(),
            resolved: Scratch::default(),
            tight: Vec::new(),
        }
    }

    /// Starts copying what `source` holds now.
    ///
    /// # Errors
    ///
    /// [`Limit`](crate::ErrorKind::Limit) if 16 frames are under way, [`Missing`](crate::ErrorKind::Missing) if
    /// `source` has no colour, and [`TypeMismatch`](crate::ErrorKind::TypeMismatch) if it holds signed integers.
    pub fn start(&mut self, source: &Framebuffer) -> Result<()> {
        self.start_with(source, source.rgba::<u8>()?)
    }

    /// As [`start`](Self::start), and the frame comes back as the texels of `format`.
    #[cfg(feature = "effect")]
    pub(crate) fn start_as(&mut self, source: &Framebuffer, format: Format) -> Result<()> {
        self.start_with(source, format.exact_packing())
    }

    fn start_with(&mut self, source: &Framebuffer, packing: Packing) -> Result<()> {
        if self.pending.len() == Self::MOST_PENDING {
            bail!(
                Limit,
                "{} frames are under way; finish one before starting another",
                Self::MOST_PENDING
            );
        }
        self.context.owns(source.context(), "framebuffer")?;
        let len = RowLayout::flat(packing, source.size(), None)?.span.max(1);
        let buffer = match self.spare.pop().filter(|spare| spare.len() == len) {
            Some(spare) => spare,
            None => Buffer::zeroed_for(&self.context, len, glow::STREAM_READ)?,
        };
        source.resolved(&self.resolved)?.transfer(
            packing,
            None,
            ReadInto::Buffer(&buffer.memory),
        )?;
        let fence = Fence::new(&self.context)?;
        self.pending
            .push_back((buffer, fence, source.size(), packing));
        self.context.flush()
    }

    /// How many frames were started and are not finished.
    pub fn pending(&self) -> usize {
        self.pending.len()
    }

    /// Whether the oldest frame has arrived, so that `finish` would not wait.
    ///
    /// # Errors
    ///
    /// Only the errors of [any GL call](crate::ErrorKind).
    pub fn is_ready(&self) -> Result<bool> {
        self.pending
            .front()
            .map_or(Ok(false), |oldest| oldest.1.wait(Duration::ZERO))
    }

    /// Copies the oldest frame into `frame`, the framebuffer's bottom row first and each row
    /// `row_stride` bytes after the last, and returns its size. Bytes between rows are left alone.
    ///
    /// # Errors
    ///
    /// [`Invalid`](crate::ErrorKind::Invalid) if no frame is under way or GL cannot be told the stride, and
    /// [`OutOfBounds`](crate::ErrorKind::OutOfBounds) if `frame` or the stride is too short.
    pub fn finish(&mut self, frame: &mut [u8], row_stride: usize) -> Result<[u32; 2]> {
        let Some(&(ref buffer, _, size, packing)) = self.pending.front() else {
            bail!(Invalid, "no frame is under way; call `start` first");
        };
        let row = size[0] as usize * packing.size;
        let rows = RowLayout::flat(packing, size, Some(row_stride))?;
        rows.fit(frame.len())?;
        if row_stride == row || rows.span == 0 {
            buffer.read_into(0, &mut frame[..rows.span])?;
        } else {
            if self.tight.len() != buffer.len() {
                self.tight = super::data::zeroes(buffer.len())?;
            }
            buffer.read_into(0, &mut self.tight)?;
            for (into, from) in frame.chunks_mut(row_stride).zip(self.tight.chunks(row)) {
                into[..row].copy_from_slice(from);
            }
        }
        self.spare
            .extend(self.pending.pop_front().map(|oldest| oldest.0));
        Ok(size)
    }
}

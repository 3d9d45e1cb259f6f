//! A video frame on the GPU: its planes, and their way from and to memory.

use std::cell::{OnceCell, RefCell};
use std::rc::Rc;

use super::model::video_format::{Packing, VideoFormat};
use crate::Result;
use crate::error::bail;
use crate::gl::{
    Context, Format, FrameDownloader, FrameUploader, Framebuffer, Sampled, Texture2D, kind,
};

/// A picture as decoders give it and encoders want it: one texture for each plane, with a [`VideoFormat`].
///
/// It can be an effect's input, its target, or the value of any `sampler2D`. Clones share the planes.
///
/// ```
/// use glowline::effect::{VideoFormat, VideoFrame};
/// use glowline::{Context, Effect};
///
/// let gl = Context::headless()?;
/// let nv12 = VideoFormat::named("nv12")?;
/// let (input, output) = (VideoFrame::new(&gl, nv12, [2, 2])?, VideoFrame::new(&gl, nv12, [2, 2])?);
/// input.write(&[81, 81, 81, 81, 90, 240])?; // Four pixels of red, and their chroma.
/// Effect::builtin(&gl, "grayscale")?.render(&input, &output, 0.0)?;
///
/// let mut gray = [0; 6];
/// output.start_read()?;
/// output.finish_read(&mut gray)?;
/// assert_eq!(gray[4..], [128, 128]);
/// # Ok::<(), glowline::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct VideoFrame(Rc<Planes>);

#[derive(Debug)]
struct Planes {
    format: VideoFormat,
    size: [u32; 2],
    textures: Vec<Sampled>,
    /// This field and those below it are filled in when they are first needed.
    targets: OnceCell<Vec<Framebuffer>>,
    whole: OnceCell<(Framebuffer, Texture2D)>,
    uploaders: RefCell<Vec<FrameUploader>>,
    downloaders: RefCell<Vec<FrameDownloader>>,
}

impl VideoFrame {
    /// Makes a frame with textures of its own, whose samples start at zero.
    ///
    /// # Errors
    ///
    /// [`Invalid`](crate::ErrorKind::Invalid) for an odd side along which pixels share their chroma, and
    /// [`Limit`](crate::ErrorKind::Limit) for a size that the driver's textures cannot have.
    pub fn new(gl: &Context, format: VideoFormat, size: [u32; 2]) -> Result<Self> {
        let plane = |(format, block): (Format, [u32; 2])| {
            Texture2D::new(gl, [0, 1].map(|i| size[i] / block[i]), format)
        };
        let planes = format.settled(size)?.planes();
        let textures: Vec<_> = planes.map(plane).collect::<Result<_>>()?;
        Self::from_textures(format, &textures)
    }

    /// Makes a frame whose planes are these textures, which may be [a host's](crate::Host::texture_of). They are
    /// all 2D textures or all rectangles, and hold the planes' samples as those lie in memory.
    ///
    /// Luma, a chroma or alpha is `R8`, and both chromas are `Rg8`. With more than 8 bits they are `R16`
    /// and `Rg16`. `yuyv422` is `Rgba8` of half the width. `rgba` takes any colour format, so this also
    /// states the row order and the alpha of an ordinary texture.
    ///
    /// Keep the frame for as long as its textures: the first draw to it makes framebuffers.
    ///
    /// # Errors
    ///
    /// [`TypeMismatch`](crate::ErrorKind::TypeMismatch) names a plane that is missing, or that has another
    /// kind, format or size. An odd size is [`Invalid`](crate::ErrorKind::Invalid).
    pub fn from_textures(
        format: VideoFormat,
        planes: impl IntoIterator<Item = impl Into<Sampled>>,
    ) -> Result<Self> {
        let textures: Vec<Sampled> = planes.into_iter().map(Into::into).collect();
        check_count(format, textures.len())?;
        let [width, height, _] = textures[0].size()?;
        let first = textures[0].glsl_type(false).to_string();
        let (_, [pixels, _]) = format.planes().next().expect("every format has a plane");
        let size = [width * pixels, height];
        let format = format.settled(size)?;
        for (i, (texture, (wanted, block))) in textures.iter().zip(format.planes()).enumerate() {
            let sampler = texture.glsl_type(false).to_string();
            if sampler != first || !["sampler2D", "sampler2DRect"].contains(&&*sampler) {
                bail!(
                    TypeMismatch,
                    "plane {i} needs a {sampler}; the planes of a frame are all for sampler2D or all for sampler2DRect"
                );
            }
            let ([across, down], [width, height, _]) =
                ([0, 1].map(|i| size[i] / block[i]), texture.size()?);
            let has = texture.store.format;
            // Only the conversion of an ordinary picture undoes the decoding of sRGB.
            let is_ordinary = format.is_rgba() && sampler == "sampler2D";
            let is_color = format.is_rgb() && !has.is_depth() && (is_ordinary || !has.is_srgb());
            if [width, height] != [across, down] || (has != wanted && !is_color) {
                bail!(
                    TypeMismatch,
                    "plane {i} of this {format} frame is {across}x{down} {wanted:?}, but its texture is \
                     {width}x{height} {has:?}"
                );
            }
        }
        Ok(Self(Rc::new(Planes {
            format,
            size,
            textures,
            targets: OnceCell::new(),
            whole: OnceCell::new(),
            uploaders: RefCell::default(),
            downloaders: RefCell::default(),
        })))
    }

    /// The frame's format, in which the matrix and the siting have their defaults unless they were stated.
    pub fn format(&self) -> VideoFormat {
        self.0.format
    }

    /// Its width and height in pixels.
    pub fn size(&self) -> [u32; 2] {
        self.0.size
    }

    /// The bytes of a frame whose rows and planes follow each other with no gaps, as in ffmpeg's `rawvideo`.
    pub fn byte_len(&self) -> usize {
        self.rows().map(|(row, count)| row * count).sum()
    }

    /// Fills the frame from [`byte_len`](Self::byte_len) bytes, without waiting for draws that still read it.
    ///
    /// # Errors
    ///
    /// [`OutOfBounds`](crate::ErrorKind::OutOfBounds) for any other length.
    pub fn write(&self, mut bytes: &[u8]) -> Result<()> {
        self.check_length(bytes.len())?;
        self.upload(
            self.rows()
                .map(|(row, count)| (bytes.split_off(..row * count).unwrap_or_default(), row)),
        )
    }

    /// Fills the frame as [`write`](Self::write) does, from planes that lie apart. Each is given as its bytes and
    /// its stride, which is the count of bytes from the start of one row to that of the next.
    ///
    /// # Errors
    ///
    /// [`OutOfBounds`](crate::ErrorKind::OutOfBounds) names a plane or a stride that is too short, and
    /// [`TypeMismatch`](crate::ErrorKind::TypeMismatch) a wrong count of planes. Nothing is then written.
    pub fn write_planes(&self, planes: &[(&[u8], usize)]) -> Result<()> {
        self.check_planes(planes.iter().map(|(bytes, stride)| (bytes.len(), *stride)))?;
        self.upload(planes.iter().copied())
    }

    /// Starts copying what the frame holds now to memory, and does not wait. The frame can be drawn to again at once.
    ///
    /// # Errors
    ///
    /// [`Limit`](crate::ErrorKind::Limit) if 16 reads are under way.
    pub fn start_read(&self) -> Result<()> {
        let downloaders = &mut *self.0.downloaders.borrow_mut();
        downloaders.resize_with(self.0.textures.len(), || FrameDownloader::new(self.gl()));
        let targets = self.targets()?;
        for (i, (format, _)) in self.0.format.planes().enumerate() {
            downloaders[i].start_as(&targets[i], format)?;
        }
        Ok(())
    }

    /// How many reads were started and are not finished.
    pub fn pending_reads(&self) -> usize {
        let downloaders = self.0.downloaders.borrow();
        downloaders.first().map_or(0, FrameDownloader::pending)
    }

    /// Finishes the oldest read, and puts its frame in `bytes`, laid out as for [`write`](Self::write). It waits
    /// for the GPU if it must, so finish each read a frame after you start it.
    ///
    /// # Errors
    ///
    /// As [`write`](Self::write), and [`Invalid`](crate::ErrorKind::Invalid) if no read was started.
    pub fn finish_read(&self, mut bytes: &mut [u8]) -> Result<()> {
        self.check_length(bytes.len())?;
        self.download(
            self.rows()
                .map(|(row, count)| (bytes.split_off_mut(..row * count).unwrap_or_default(), row)),
        )
    }

    /// Does what [`finish_read`](Self::finish_read) does, into planes that are given as for
    /// [`write_planes`](Self::write_planes). The bytes between rows are left alone.
    ///
    /// # Errors
    ///
    /// Those of [`write_planes`](Self::write_planes), and [`Invalid`](crate::ErrorKind::Invalid) if no read was
    /// started.
    pub fn finish_read_planes(&self, planes: &mut [(&mut [u8], usize)]) -> Result<()> {
        self.check_planes(planes.iter().map(|(bytes, stride)| (bytes.len(), *stride)))?;
        self.download(
            planes
                .iter_mut()
                .map(|(bytes, stride)| (&mut **bytes, *stride)),
        )
    }

    fn gl(&self) -> &Context {
        &self.0.textures[0].store.object.context
    }

    /// The bytes in a row, and the rows, of each plane.
    fn rows(&self) -> impl Iterator<Item = (usize, usize)> {
        self.0.format.planes().map(|(format, block)| {
            let [across, down] = [0, 1].map(|i| (self.0.size[i] / block[i]) as usize);
            (across * format.size(), down)
        })
    }

    fn check_length(&self, length: usize) -> Result<()> {
        let (format, [width, height], wanted) = (self.0.format, self.0.size, self.byte_len());
        if length != wanted {
            bail!(
                OutOfBounds,
                "a {width}x{height} frame in {format} has {wanted} bytes, not {length}. If its rows have \
                 gaps, give each plane with its stride"
            );
        }
        Ok(())
    }

    /// Checks the length and the stride of each plane.
    fn check_planes(&self, planes: impl ExactSizeIterator<Item = (usize, usize)>) -> Result<()> {
        let (format, [width, height]) = (self.0.format, self.0.size);
        check_count(format, planes.len())?;
        let all = planes.zip(self.rows()).zip(format.planes()).enumerate();
        for (i, (((length, stride), (row, count)), (texel, _))) in all {
            let span = stride.saturating_mul(count - 1).saturating_add(row);
            let fault = match texel.size() {
                _ if stride < row => {
                    format!("has rows of {row} bytes, so its stride cannot be {stride}")
                }
                size if !stride.is_multiple_of(size) => {
                    format!("has a stride of {stride} bytes, which is no multiple of {size}")
                }
                _ if length < span => {
                    format!("takes {span} bytes at a stride of {stride}, and has only {length}")
                }
                _ => continue,
            };
            bail!(
                OutOfBounds,
                "plane {i} of a {width}x{height} frame in {format} {fault}"
            );
        }
        Ok(())
    }

    fn upload<'a>(&self, planes: impl Iterator<Item = (&'a [u8], usize)>) -> Result<()> {
        let uploaders = &mut *self.0.uploaders.borrow_mut();
        for (i, ((bytes, stride), (format, _))) in planes.zip(self.0.format.planes()).enumerate() {
            if uploaders.len() == i {
                uploaders.push(FrameUploader::new(self.gl())?);
            }
            uploaders[i].upload_as(&self.0.textures[i], format, bytes, stride)?;
        }
        Ok(())
    }

    fn download<'a>(&self, planes: impl Iterator<Item = (&'a mut [u8], usize)>) -> Result<()> {
        if self.pending_reads() == 0 {
            bail!(Invalid, "no read is under way; call `start_read` first");
        }
        let downloaders = &mut *self.0.downloaders.borrow_mut();
        let mut both = downloaders.iter_mut().zip(planes);
        both.try_for_each(|(downloader, (bytes, stride))| {
            downloader.finish(bytes, stride).map(drop)
        })
    }

    /// Whether what was last drawn to it was opaque, even if it has no plane for alpha. One step of 255 below
    /// that is taken for rounding.
    #[cfg(feature = "cli")]
    pub(crate) fn was_opaque(&self) -> Result<bool> {
        let (drawn, bits) = (self.whole()?.0, self.0.format.bits);
        if bits == 8 {
            let pixels = drawn.read::<[u8; 4]>()?;
            return Ok(pixels.iter().fold(255, |least, pixel| pixel[3].min(least)) >= 254);
        }
        let pixels = drawn.read::<[u16; 4]>()?;
        Ok(pixels.iter().all(|pixel| pixel[3] >= 254 << (bits - 8)))
    }

    pub(super) fn textures(&self) -> &[Sampled] {
        &self.0.textures
    }

    pub(super) fn has_rectangles(&self) -> bool {
        self.0.textures[0].texture::<kind::Rectangle>().is_some()
    }

    /// A framebuffer for each plane.
    pub(super) fn targets(&self) -> Result<&[Framebuffer]> {
        let target = |plane: &Sampled| {
            Ok(Framebuffer::builder(self.gl())
                .color(plane.image())
                .build()?
                .with_srgb(false))
        };
        let make = || self.0.textures.iter().map(target).collect();
        kept(&self.0.targets, make).map(Vec::as_slice)
    }

    /// The framebuffer to which an effect's last pass draws. For Y'CbCr, one of its attachments is the texture
    /// beside it, which has every sample for every pixel. The other is the luma plane, if there is one.
    pub(super) fn whole(&self) -> Result<(&Framebuffer, Option<&Texture2D>)> {
        let format = self.0.format;
        if format.is_rgb() {
            return Ok((&self.targets()?[0], None));
        }
        let (target, samples) = kept(&self.0.whole, || {
            let samples = Texture2D::new(self.gl(), self.0.size, format.depth())?;
            let builder = Framebuffer::builder(self.gl()).color(&samples);
            let builder = match format.packing {
                Packing::Pairs(_) => builder,
                _ => builder.color(self.0.textures[0].image()),
            };
            Ok((builder.build()?, samples))
        })?;
        Ok((target, Some(samples)))
    }
}

fn check_count(format: VideoFormat, count: usize) -> Result<()> {
    let wanted = format.planes().count();
    if count != wanted {
        let planes = if wanted == 1 { "plane" } else { "planes" };
        bail!(
            TypeMismatch,
            "a frame in {format} has {wanted} {planes}, not {count}"
        );
    }
    Ok(())
}

/// What the cell holds, which is made first if it is empty.
fn kept<T>(cell: &OnceCell<T>, make: impl FnOnce() -> Result<T>) -> Result<&T> {
    match cell.get() {
        Some(value) => Ok(value),
        None => make().map(|value| cell.get_or_init(|| value)),
    }
}

//! Texels into a texture and out of it.

use std::ops::Range;

use glow::{CompressedPixelUnpackData, HasContext, PixelPackData, PixelUnpackData};

use super::kind::Plain;
use super::{Shape, Store, Texture};
use crate::Result;
use crate::error::bail;
use crate::gl::buffer::Memory;
use crate::gl::context::Gl;
use crate::gl::data::{Number, bytes, bytes_mut, zeroes};
use crate::gl::format::Packing;
use crate::gl::pixel_store::RowLayout;
use crate::gl::{Buffer, Data, Rect};

/// The part of a texture that a write fills, and how its rows lie in the data. The default is all of
/// level 0, tightly packed.
#[doc(alias = "glPixelStorei")]
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[must_use = "each method returns a new region"]
pub struct Region {
    level: u32,
    rect: Option<Rect>,
    layers: Option<(u32, u32)>,
    stride: Option<usize>,
    reversed: bool,
}

impl Region {
    /// Chooses a mipmap level.
    pub fn level(self, level: u32) -> Region {
        Region { level, ..self }
    }

    /// Only this rectangle of each layer. A 1D texture is one row high.
    pub fn rect(mut self, rect: Rect) -> Region {
        self.rect = Some(rect);
        self
    }

    /// Only these layers of an array, slices of a volume or faces of a cube.
    pub fn layers(mut self, layers: Range<u32>) -> Region {
        self.layers = Some((layers.start, layers.end));
        self
    }

    /// The bytes from the start of one row of the data to the start of the next.
    pub fn row_stride(mut self, bytes: usize) -> Region {
        self.stride = Some(bytes);
        self
    }

    /// The data has blue first and red third, as capture cards, Cairo and Windows give it. With three
    /// channels that is BGR.
    #[doc(alias = "GL_BGRA", alias = "GL_BGR")]
    pub fn bgra(mut self) -> Region {
        self.reversed = true;
        self
    }
}

#[derive(Clone, Copy)]
pub(in crate::gl) enum Texels<'a> {
    Slice(&'a [u8]),
    Buffer(&'a Memory),
}

impl<K: Plain> Texture<K> {
    /// Fills level 0. `data` has the format's channels for every texel, as numbers or as arrays of
    /// them, with no gaps: row after row from the bottom, then layer after layer. A compressed
    /// [format](crate::Format) takes its blocks in the same order, as bytes.
    ///
    /// # Errors
    ///
    /// [`TypeMismatch`](crate::ErrorKind::TypeMismatch) if `T` does not suit the format,
    /// [`OutOfBounds`](crate::ErrorKind::OutOfBounds) if the data is too short, and
    /// [`Invalid`](crate::ErrorKind::Invalid) if it is too long.
    #[doc(
        alias = "glTexSubImage1D",
        alias = "glTexSubImage2D",
        alias = "glTexSubImage3D",
        alias = "glCompressedTexSubImage2D"
    )]
    pub fn write<T: Data>(&self, data: &[T]) -> Result<()> {
        self.write_region(Region::default(), data)
    }

    /// Fills a part of the texture.
    ///
    /// # Errors
    ///
    /// As for [`write`](Self::write). [`OutOfBounds`](crate::ErrorKind::OutOfBounds) if the region is not inside
    /// the texture or its stride is too short. [`Invalid`](crate::ErrorKind::Invalid) if it cuts through compressed
    /// blocks, or its stride or `bgra` does not suit the format.
    pub fn write_region<T: Data>(&self, region: Region, data: &[T]) -> Result<()> {
        (self.store).upload(region, self.written_as::<T>()?, Texels::Slice(bytes(data)))
    }

    /// Fills a part of the texture from the start of a pixel buffer, without waiting for the copy.
    ///
    /// # Errors
    ///
    /// As for [`write_region`](Self::write_region), but the buffer may be longer.
    #[doc(alias = "GL_PIXEL_UNPACK_BUFFER")]
    pub fn write_from<T: Data>(&self, region: Region, buffer: &Buffer<T>) -> Result<()> {
        let memory = &*buffer.memory;
        (self.store.object.context).owns(&memory.object.context, "pixel buffer")?;
        (self.store).upload(region, self.written_as::<T>()?, Texels::Buffer(memory))
    }

    /// Reads level 0, laid out as [`Texture::write`] takes texels. It waits for the GPU.
    ///
    /// # Errors
    ///
    /// [`TypeMismatch`](crate::ErrorKind::TypeMismatch) if `T` does not suit the format, and
    /// [`Limit`](crate::ErrorKind::Limit) for 2 GiB or more.
    #[doc(alias = "glGetTexImage")]
    pub fn read<T: Data>(&self) -> Result<Vec<T>> {
        self.read_level(0)
    }

    /// Reads a whole mipmap level.
    ///
    /// # Errors
    ///
    /// As for [`read`](Self::read), and [`OutOfBounds`](crate::ErrorKind::OutOfBounds) if there is no such level.
    pub fn read_level<T: Data>(&self, level: u32) -> Result<Vec<T>> {
        self.store.download(level, self.packing::<T>()?)
    }

    fn packing<T: Data>(&self) -> Result<Packing> {
        self.format().packing::<T>(self.format().channels())
    }

    fn written_as<T: Data>(&self) -> Result<Packing> {
        let format = self.format();
        if !format.is_compressed() {
            return self.packing::<T>();
        }
        if T::LAYOUT.number().map(|number| number.0) != Some(Number::U8) {
            bail!(
                TypeMismatch,
                "{format:?} blocks are made of u8, not {}",
                T::LAYOUT
            );
        }
        Ok(format.exact_packing())
    }
}

impl Store {
    pub(super) fn download<T: Data>(&self, level: u32, packing: Packing) -> Result<Vec<T>> {
        self.follow()?;
        self.check_level(level)?;
        let (shape, size) = (self.form(), self.level_size(level));
        let rows = RowLayout::new(packing, size, None)?;
        // A cube is read face by face. OpenGL 4.1 cannot read any other part of a level.
        let faces: usize = if shape == Shape::Cube { 6 } else { 1 };
        if rows.span / faces > i32::MAX as usize {
            bail!(
                Limit,
                "level {level} comes to {} bytes, and GL reads a texture up to 2 GiB; attach it to \
                 a framebuffer, layer by layer, and read that",
                rows.span
            );
        }
        let mut data = zeroes::<T>(rows.span / size_of::<T>())?;
        self.zero(level)?;
        let (gl, level) = (self.edit()?, self.gl_level(level));
        // GL writes as much as the bound level holds, so that is asked rather than known.
        let sides = [
            glow::TEXTURE_WIDTH,
            glow::TEXTURE_HEIGHT,
            glow::TEXTURE_DEPTH,
        ];
        let [width, height, depth] = sides.map(|p| self.level_parameter(gl, level, p) as u32);
        if [width, height, depth.saturating_mul(faces as u32)] != size {
            gl.check_reset()?;
            bail!(
                Driver,
                "the driver has lost level {level} of the texture; make the texture again"
            );
        }
        rows.pack(gl, None);
        for (into, face) in bytes_mut(&mut data).chunks_mut(rows.span / faces).zip(0..) {
            let (target, level) = (shape.image_target(face), level as i32);
            // SAFETY: the level has the size that the slice fits, and `pack` set the layout.
            unsafe {
                if packing.is_blocks() {
                    (gl.0.extra.GetCompressedTexImage)(target, level, into.as_mut_ptr());
                } else {
                    let into = PixelPackData::Slice(Some(into));
                    gl.get_tex_image(target, level, packing.format, packing.kind, into);
                }
            }
        }
        gl.check_reset().map(|()| data)
    }

    pub(in crate::gl) fn upload(
        &self,
        region: Region,
        packing: Packing,
        texels: Texels<'_>,
    ) -> Result<()> {
        self.follow()?;
        self.check_level(region.level)?;
        let [width, height, depth] = self.level_size(region.level);
        let rect = region.rect.unwrap_or([width, height].into());
        let (front, back) = region.layers.unwrap_or((0, depth));
        if rect.overhangs() || !rect.fits([width, height]) || front > back || back > depth {
            bail!(
                OutOfBounds,
                "{rect} in layers {front}..{back} is not inside level {}, which is {width}x{height} \
                 in layers 0..{depth}",
                region.level
            );
        }
        if self.format.has_stencil() && packing.format != glow::DEPTH_STENCIL {
            bail!(
                TypeMismatch,
                "depth and stencil are written together, as u32"
            );
        }
        let Some(packing) = (if region.reversed {
            packing.reversed()
        } else {
            Some(packing)
        }) else {
            bail!(
                Invalid,
                "{:?} data has no red and blue to swap; leave out `bgra`",
                self.format
            );
        };
        let size = [rect.width, rect.height, back - front];
        let rows = RowLayout::new(packing, size, region.stride)?;
        let (available, buffer) = match texels {
            Texels::Slice(data) => (data.len(), None),
            Texels::Buffer(memory) => (memory.size(), Some(memory)),
        };
        rows.fit(available)?;
        let whole = region.bgra() == Region::default().bgra();
        if whole && buffer.is_none() && available > rows.span {
            bail!(
                Invalid,
                "the data is too long: {width}x{height}x{depth} {:?} texels take {} bytes, and it \
                 has {available}. Check the size and the channels, or give a row stride",
                self.format,
                rows.span
            );
        }
        let gl = self.edit()?;
        if rows.span == 0 {
            return Ok(());
        }
        let level = self.gl_level(region.level);
        let compressed = match self.object.is_owned() {
            true => packing.is_blocks(),
            false => self.level_parameter(gl, level, glow::TEXTURE_COMPRESSED) != 0,
        };
        let cuts = |start: u32, end: u32, side: u32| {
            !start.is_multiple_of(4) || (!end.is_multiple_of(4) && end != side)
        };
        let [right, top] = rect.end();
        if compressed && (cuts(rect.x, right, width) || cuts(rect.y, top, height)) {
            bail!(
                Invalid,
                "{rect} cuts through the texture's blocks of 4x4 texels; write whole ones"
            );
        }
        match size == [width, height, depth] {
            true => self.filled(region.level),
            false => self.zero(region.level)?,
        }
        self.touch();
        let upload = Upload {
            gl,
            shape: self.form(),
            level,
            packing,
            texels,
        };
        for chunk in rows.chunks(buffer) {
            let (y, height) = (rect.y + chunk.rows.start, chunk.rows.len() as u32);
            let rect = Rect::new(rect.x, y, rect.width, height);
            let layers = front + chunk.layers.start..front + chunk.layers.end;
            chunk.layout.unpack(gl, buffer);
            // SAFETY: the piece lies in the level, `unpack` set the layout, and the data spans it.
            unsafe { upload.write(rect, layers, chunk.start, chunk.layer_stride) };
        }
        Ok(())
    }
}

/// An upload to the bound texture.
struct Upload<'a> {
    gl: Gl<'a>,
    shape: Shape,
    level: u32,
    packing: Packing,
    texels: Texels<'a>,
}

impl Upload<'_> {
    /// `start` and `layer` are the bytes to the box's first texel, and from one layer to the next.
    ///
    /// # Safety
    ///
    /// The box lies in the level, and the data spans it by the unpack state.
    unsafe fn write(&self, rect: Rect, layers: Range<u32>, start: usize, layer: usize) {
        let (gl, Packing { format, kind, .. }) = (self.gl, self.packing);
        let from = |offset: usize| match self.texels {
            Texels::Slice(data) => PixelUnpackData::Slice(Some(&data[offset..])),
            Texels::Buffer(_) => PixelUnpackData::BufferOffset(offset as u32),
        };
        let blocks = |at: usize, layers: usize| match self.texels {
            Texels::Slice(data) => CompressedPixelUnpackData::Slice(&data[at..][..layer * layers]),
            Texels::Buffer(_) => {
                CompressedPixelUnpackData::BufferRange(at as u32..(at + layer * layers) as u32)
            }
        };
        let [x, y, w, h] = rect.words().map(|word| word as i32);
        let (target, level) = (self.shape.target(), self.level as i32);
        let (z, d) = (layers.start as i32, layers.len() as i32);
        // SAFETY: passed on to the caller.
        unsafe {
            match self.shape {
                Shape::D1 => {
                    let data = match self.texels {
                        Texels::Slice(data) => data[start..].as_ptr().cast(),
                        Texels::Buffer(_) => std::ptr::without_provenance(start),
                    };
                    (gl.0.extra.TexSubImage1D)(target, level, x, w, format, kind, data);
                }
                Shape::D2Array | Shape::CubeArray if self.packing.is_blocks() => {
                    let data = blocks(start, layers.len());
                    gl.compressed_tex_sub_image_3d(target, level, x, y, z, w, h, d, format, data);
                }
                Shape::D3 | Shape::D2Array | Shape::CubeArray => {
                    gl.tex_sub_image_3d(target, level, x, y, z, w, h, d, format, kind, from(start));
                }
                _ => {
                    for (face, at) in layers.zip((start..).step_by(layer)) {
                        let target = self.shape.image_target(face);
                        if self.packing.is_blocks() {
                            let data = blocks(at, 1);
                            gl.compressed_tex_sub_image_2d(target, level, x, y, w, h, format, data);
                        } else {
                            gl.tex_sub_image_2d(target, level, x, y, w, h, format, kind, from(at));
                        }
                    }
                }
            }
        }
    }
}

//! Texture objects.

mod foreign;
mod image;
pub mod kind;
mod levels;
mod renderbuffer;
mod shape;
mod store;
mod transfer;
mod typed;
mod zero;

use std::marker::PhantomData;
use std::ops::RangeInclusive;
use std::rc::Rc;

use super::sealed::Size;
use super::{Buffer, Context, Data, Format, Sampling};
use crate::Result;
use crate::error::bail;
pub use image::{Image, Sampled};
use kind::{Kind, Multisampled, Plain};
pub use renderbuffer::Renderbuffer;
pub(super) use shape::Shape;
#[cfg(feature = "effect")]
pub(crate) use store::Revision;
pub(super) use store::Store;
pub use transfer::Region;
pub(super) use transfer::Texels;
pub use typed::{Sampler, TypedTexture};

/// A texture of some [`kind`]. Its rows are given and returned bottom first, as GL has them. Clones
/// share the texels.
///
/// ```
/// # use glowline::*;
/// # let gl = Context::headless()?;
/// let pixels: [[u8; 3]; 3] = [[255, 0, 0], [0, 255, 0], [0, 0, 255]];
/// let texture = Texture2D::with_data(&gl, [3, 1], Format::Rgb8, &pixels)?;
/// texture.set_sampling(Sampling::NEAREST.wrap(Wrap::Repeat));
/// assert_eq!(texture.read::<[u8; 3]>()?, pixels);
/// # Ok::<(), Error>(())
/// ```
#[doc(alias = "glGenTextures", alias = "glDeleteTextures")]
#[derive(Clone, Debug)]
pub struct Texture<K> {
    pub(super) store: Rc<Store>,
    kind: PhantomData<K>,
}

/// A row of texels.
pub type Texture1D = Texture<kind::D1>;
/// A picture.
pub type Texture2D = Texture<kind::D2>;
/// A volume.
pub type Texture3D = Texture<kind::D3>;
/// A stack of pictures.
pub type TextureArray = Texture<kind::D2Array>;
/// Six square pictures around a point.
pub type TextureCube = Texture<kind::Cube>;
/// A picture with several samples in a pixel.
pub type TextureMultisample = Texture<kind::Multisample>;

impl<K: Kind> Texture<K> {
    pub(super) fn from_store(store: Rc<Store>) -> Self {
        let kind = PhantomData;
        Texture { store, kind }
    }

    fn create(
        context: &Context,
        size: K::Size,
        format: Format,
        samples: u32,
        mipmaps: bool,
    ) -> Result<Self> {
        let size = match (K::SHAPE, size.to_box()) {
            (Shape::Cube, [side, ..]) => [side, side, 6],
            (_, size) => size,
        };
        let levels = if mipmaps { K::SHAPE.levels(size) } else { 1 };
        Store::new(context, K::SHAPE, size, format, samples, levels).map(Self::from_store)
    }

    /// The size of level 0.
    pub fn size(&self) -> K::Size {
        self.level_size(0)
    }

    /// The size of a mipmap level.
    pub fn level_size(&self, level: u32) -> K::Size {
        K::Size::from_box(self.followed().level_size(level))
    }

    /// How texels are stored. For a borrowed texture, the nearest format that glowline has.
    pub fn format(&self) -> Format {
        self.store.format
    }

    /// The number of mipmap levels.
    pub fn levels(&self) -> u32 {
        self.followed().levels.get()
    }

    /// Only a host's texture takes GL calls to follow. Where those fail, its next use says why.
    fn followed(&self) -> &Store {
        let store = &*self.store;
        let takes_calls = !store.object.is_owned() && store.owner.is_none();
        if !takes_calls || store.object.context.is_entered() {
            _ = store.follow();
        }
        store
    }

    /// How shaders read the texture from now on, where they are not told otherwise.
    pub fn set_sampling(&self, sampling: Sampling) {
        if self.store.sampling.replace(sampling) != sampling {
            self.store.touch();
        }
    }

    /// The texture, to be read in this way by the one sampler that it is given to.
    #[must_use = "give it to `Program::set_texture`, or use `set_sampling`"]
    pub fn sampled(&self, sampling: Sampling) -> Sampled {
        let (store, sampling) = (self.store.clone(), Some(sampling));
        Sampled { store, sampling }
    }

    /// One mipmap level, to attach to a framebuffer or to give to an image uniform.
    pub fn level(&self, level: u32) -> Image {
        Image::new(self.store.clone(), level)
    }

    /// The GL name, for a host to bind and sample. It stays glowline's to delete. The texture's own
    /// parameters are bilinear (nearest for integers) and clamped.
    pub fn gl_name(&self) -> u32 {
        self.store.expose();
        self.store.object.name.get()
    }

    /// Equal for as long as shaders would see the same. `None` if that cannot be known: the texture
    /// is a host's, its name was handed out, or it shows a buffer.
    #[cfg(feature = "effect")]
    pub(crate) fn revision(&self) -> Option<Revision> {
        self.store.revision()
    }

    /// A key that tells this texture from all others, and that does not keep it alive.
    #[cfg(feature = "effect")]
    pub(crate) fn downgrade(&self) -> std::rc::Weak<dyn std::any::Any> {
        Rc::<Store>::downgrade(&self.store)
    }

    /// Names the texture in debug messages and graphics debuggers. Needs OpenGL 4.3.
    ///
    /// # Errors
    ///
    /// [`Unsupported`](crate::ErrorKind::Unsupported) with neither OpenGL 4.3 nor `KHR_debug`, and
    /// [`Invalid`](crate::ErrorKind::Invalid) for a borrowed texture.
    #[doc(alias = "glObjectLabel")]
    pub fn set_label(&self, label: &str) -> Result<()> {
        self.store.object.set_label(label)
    }
}

impl<K: Plain> Texture<K> {
    /// A texture of one level. Its texels start at zero, which costs nothing if it is written in
    /// full before the next draw.
    ///
    /// # Errors
    ///
    /// [`Limit`](crate::ErrorKind::Limit) if a side is 0 or over the driver's limit,
    /// [`Unsupported`](crate::ErrorKind::Unsupported) if the driver lacks the format, and
    /// [`Invalid`](crate::ErrorKind::Invalid) if this kind cannot have that format or size.
    #[doc(alias = "glTexImage1D", alias = "glTexImage2D", alias = "glTexImage3D")]
    pub fn new(context: &Context, size: K::Size, format: Format) -> Result<Self> {
        Self::create(context, size, format, 0, false)
    }

    /// A texture of one level that holds `data`, as [`Texture::write`] takes it.
    ///
    /// # Errors
    ///
    /// As for [`new`](Self::new) and [`write`](Self::write).
    pub fn with_data<T: Data>(
        context: &Context,
        size: K::Size,
        format: Format,
        data: &[T],
    ) -> Result<Self> {
        let texture = Self::new(context, size, format)?;
        texture.write(data)?;
        Ok(texture)
    }

    /// A texture with all mipmap levels, down to one texel, for you to write or draw. They start
    /// at zero, and it starts with [`Sampling::MIPMAPPED`].
    ///
    /// # Errors
    ///
    /// As for [`new`](Self::new).
    #[doc(
        alias = "glTexStorage1D",
        alias = "glTexStorage2D",
        alias = "glTexStorage3D"
    )]
    pub fn with_mipmaps(context: &Context, size: K::Size, format: Format) -> Result<Self> {
        Self::create(context, size, format, 0, true)
    }

    /// Fills the levels above the base from it, adding them if the texture has none. A texture that
    /// gains levels and is sampled bilinearly becomes trilinear. A 1D array waits for the GPU to
    /// gain them.
    ///
    /// # Errors
    ///
    /// [`Invalid`](crate::ErrorKind::Invalid) for a borrowed texture, and for integer, depth or compressed texels.
    #[doc(alias = "glGenerateMipmap")]
    pub fn generate_mipmaps(&self) -> Result<()> {
        let format = self.format();
        if !format.is_averaged() {
            bail!(
                Invalid,
                "{format:?} texels cannot be averaged; write each level yourself"
            );
        }
        self.store.generate_mipmaps()
    }

    /// Lets shaders see only these levels, the first as their level 0. The others can be drawn to
    /// meanwhile.
    ///
    /// That takes immutable storage. A texture that was not made by `with_mipmaps` is moved to such
    /// the first time, which waits for the GPU. On a driver with neither OpenGL 4.2 nor the
    /// extension, a draw instead reads a copy of these levels, and waits for it after each change.
    ///
    /// # Errors
    ///
    /// [`OutOfBounds`](crate::ErrorKind::OutOfBounds) for a level that is not there, and
    /// [`Invalid`](crate::ErrorKind::Invalid) for an empty range or a borrowed texture.
    #[doc(alias = "GL_TEXTURE_BASE_LEVEL", alias = "GL_TEXTURE_MAX_LEVEL")]
    pub fn set_level_range(&self, levels: RangeInclusive<u32>) -> Result<()> {
        let (base, top) = (*levels.start(), *levels.end());
        self.store.check_level(top)?;
        if base > top {
            bail!(
                Invalid,
                "the levels {levels:?} are none; put the lower first"
            );
        }
        self.store.show_levels(base, top)
    }
}

impl<K: Multisampled> Texture<K> {
    /// A texture with at least this many samples in a pixel.
    ///
    /// # Errors
    ///
    /// [`Limit`](crate::ErrorKind::Limit) if a side or the count of samples is 0 or over the driver's limit, and
    /// [`Invalid`](crate::ErrorKind::Invalid) for a compressed format.
    #[doc(alias = "glTexImage2DMultisample", alias = "glTexImage3DMultisample")]
    pub fn with_samples(
        context: &Context,
        size: K::Size,
        format: Format,
        samples: u32,
    ) -> Result<Self> {
        store::check_samples(context, format, samples, K::SHAPE.target())?;
        Self::create(context, size, format, samples, false)
    }
}

impl Texture<kind::Buffer> {
    /// Shows a buffer's bytes to shaders as texels of `format`.
    ///
    /// # Errors
    ///
    /// [`Invalid`](crate::ErrorKind::Invalid) unless the format is `Rgb32F` or has 1, 2 or 4 linear channels of one
    /// size. [`Limit`](crate::ErrorKind::Limit) for no texels, or more than the driver shows.
    #[doc(alias = "glTexBuffer")]
    pub fn from_buffer<T: Data>(buffer: &Buffer<T>, format: Format) -> Result<Self> {
        Store::over_buffer(buffer.memory.clone(), format).map(Self::from_store)
    }
}

#[cfg(all(test, feature = "headless", feature = "effect"))]
mod tests {
    use crate::*;

    #[test]
    fn the_revision_changes_with_all_that_a_shader_could_see() -> Result<()> {
        let gl = Context::headless()?;
        let [target, other] = [(); 2].map(|()| Framebuffer::new(&gl, [2, 2], Format::R8).unwrap());
        let texture = target.texture().unwrap();
        let vertex = "#version 410\nvoid main() { gl_Position = vec4(0); }";
        let program = Program::new(&gl, vertex, "#version 410\nvoid main() {}")?;
        let mesh = Mesh::empty(&gl, Primitive::Points, 1);
        let changes: [&dyn Fn() -> Result<()>; 6] = [
            &|| texture.write(&[1_u8; 4]),
            &|| target.clear([0.5; 4]),
            &|| target.draw(&program, &mesh, &DrawState::new()),
            &|| other.blit_to(&target),
            &|| texture.generate_mipmaps(),
            &|| texture.set_level_range(0..=0),
        ];
        for change in changes {
            let before = texture.revision().unwrap();
            target.blit_to(&other)?;
            assert_eq!(texture.revision(), Some(before));
            change()?;
            assert_ne!(texture.revision().unwrap(), before);
        }
        texture.gl_name();
        assert_eq!(texture.revision(), None);
        Ok(())
    }
}

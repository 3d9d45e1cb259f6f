//! Textures whose format is in their type.

use std::marker::PhantomData;
use std::ops::Deref;

use super::kind::{self, Kind, Plain};
use super::{Region, Sampled, Texture};
use crate::Result;
use crate::error::bail;
use crate::gl::typed::{Gives, Known, Stores};
use crate::gl::{Context, Data, Sampling};

/// A [`Texture`] whose format is one of those in [`typed`](crate::typed). It derefs to the plain
/// texture for all that has nothing to do with the format.
#[derive(Clone, Debug)]
pub struct TypedTexture<F, K = kind::D2> {
    texture: Texture<K>,
    /// How it is read, if not as the texture says.
    sampling: Option<Sampling>,
    format: PhantomData<F>,
}

impl<K: Kind> Texture<K> {
    /// The same texture with its format in its type.
    ///
    /// # Errors
    ///
    /// [`TypeMismatch`](crate::ErrorKind::TypeMismatch) if it has another format.
    pub fn typed<F: Known>(&self) -> Result<TypedTexture<F, K>> {
        let (has, wanted) = (self.format(), F::FORMAT);
        if has != wanted {
            bail!(
                TypeMismatch,
                "the texture is {has:?}, not {wanted:?}; use `typed::<{has:?}>()`, or make it as {wanted:?}"
            );
        }
        Ok(TypedTexture {
            texture: self.clone(),
            sampling: None,
            format: PhantomData,
        })
    }
}

impl<F: Known, K: Kind> TypedTexture<F, K> {
    /// The same texture, to be read in this way by the samplers that it is given to.
    #[must_use = "give it to a sampler, or use `set_sampling`"]
    pub fn sampled(&self, sampling: Sampling) -> Self {
        let sampling = Some(sampling);
        Self {
            sampling,
            ..self.clone()
        }
    }
}

impl<F: Known, K: Plain> TypedTexture<F, K> {
    /// A texture of one level, whose texels start at zero.
    ///
    /// # Errors
    ///
    /// As for [`Texture::new`].
    pub fn new(context: &Context, size: K::Size) -> Result<Self> {
        Texture::new(context, size, F::FORMAT)?.typed()
    }

    /// A texture of one level that holds these texels.
    ///
    /// # Errors
    ///
    /// As for [`Texture::with_data`].
    pub fn with_data<T: Data>(context: &Context, size: K::Size, texels: &[T]) -> Result<Self>
    where
        F: Stores<T>,
    {
        Texture::with_data(context, size, F::FORMAT, texels)?.typed()
    }

    /// Fills level 0, row after row from the bottom.
    ///
    /// # Errors
    ///
    /// As for [`Texture::write`].
    pub fn write<T: Data>(&self, texels: &[T]) -> Result<()>
    where
        F: Stores<T>,
    {
        self.texture.write(texels)
    }

    /// Fills a part of the texture.
    ///
    /// # Errors
    ///
    /// As for [`Texture::write_region`].
    pub fn write_region<T: Data>(&self, region: Region, texels: &[T]) -> Result<()>
    where
        F: Stores<T>,
    {
        self.texture.write_region(region, texels)
    }

    /// Reads level 0. It waits for the GPU.
    ///
    /// # Errors
    ///
    /// As for [`Texture::read`].
    pub fn read<T: Data>(&self) -> Result<Vec<T>>
    where
        F: Stores<T>,
    {
        self.texture.read()
    }

    /// Reads a whole mipmap level.
    ///
    /// # Errors
    ///
    /// As for [`Texture::read_level`].
    pub fn read_level<T: Data>(&self, level: u32) -> Result<Vec<T>>
    where
        F: Stores<T>,
    {
        self.texture.read_level(level)
    }
}

impl<F, K> Deref for TypedTexture<F, K> {
    type Target = Texture<K>;

    fn deref(&self) -> &Texture<K> {
        &self.texture
    }
}

impl<F, K> From<&TypedTexture<F, K>> for Sampled {
    #[inline]
    fn from(typed: &TypedTexture<F, K>) -> Sampled {
        let (store, sampling) = (typed.texture.store.clone(), typed.sampling);
        Sampled { store, sampling }
    }
}

/// What a typed program's sampler of the kind `K`, which gives `S`, can read. The compiler checks the
/// kind of any texture and the format of a [`TypedTexture`], and the draw checks the rest.
#[diagnostic::on_unimplemented(
    message = "a sampler of the kind `{K}` that gives `{S}` cannot read a `{Self}`",
    note = "give it a reference to a texture of that kind"
)]
pub trait Sampler<K, S> {
    /// The texture, and how to read it.
    fn to_sampled(&self) -> Sampled;
}

impl<F: Gives<S>, K: Kind, S> Sampler<K, S> for TypedTexture<F, K> {
    #[inline]
    fn to_sampled(&self) -> Sampled {
        self.into()
    }
}

impl<K: Kind, S> Sampler<K, S> for Texture<K> {
    #[inline]
    fn to_sampled(&self) -> Sampled {
        self.into()
    }
}

impl<K, S> Sampler<K, S> for Sampled {
    #[inline]
    fn to_sampled(&self) -> Sampled {
        self.clone()
    }
}

impl<K, S, T: Sampler<K, S>> Sampler<K, S> for &T {
    #[inline]
    fn to_sampled(&self) -> Sampled {
        T::to_sampled(self)
    }
}

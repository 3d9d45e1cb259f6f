//! Textures with their kind erased, as programs and framebuffers hold them.

use std::rc::Rc;

use super::kind::Kind;
use super::{Renderbuffer, Shape, Store, Texture};
use crate::Result;
use crate::error::bail;
use crate::gl::glsl_type::TypeClass;
use crate::gl::{GlslType, Sampling, Scalar, Wrap};

/// A texture of any kind, and how to read it: what a sampler uniform is set to. `&texture` converts
/// to one that follows the texture's own sampling, and [`Texture::sampled`] makes one that does not.
#[derive(Clone, Debug)]
pub struct Sampled {
    pub(crate) store: Rc<Store>,
    pub(super) sampling: Option<Sampling>,
}

impl<K: Kind> From<&Texture<K>> for Sampled {
    #[inline]
    fn from(texture: &Texture<K>) -> Sampled {
        Sampled::new(texture.store.clone())
    }
}

impl Sampled {
    pub(crate) fn new(store: Rc<Store>) -> Sampled {
        let sampling = None;
        Sampled { store, sampling }
    }

    #[inline]
    pub(crate) fn sampling(&self) -> Sampling {
        self.sampling.unwrap_or(self.store.sampling.get())
    }

    /// The type of the sampler that reads it. Depth suits a `shadow` sampler too.
    #[inline]
    pub(crate) fn glsl_type(&self, shadow: bool) -> GlslType {
        let store = &*self.store;
        GlslType(TypeClass::Sampler(
            store.scalar,
            store.form(),
            shadow && store.format.is_depth(),
        ))
    }

    /// The sampling, less what would make the texture incomplete or the result undefined.
    #[inline]
    pub(crate) fn effective(&self, shadow: bool) -> Sampling {
        let store = &*self.store;
        let mut sampling = self.sampling().within(store.format);
        if store.levels.get() == 1 && store.has_host_mipmaps.get() != Some(true) {
            sampling.mipmaps = None;
        }
        if store.scalar != Scalar::Float {
            sampling = sampling.for_integers(store.scalar);
        }
        if store.shape == Some(Shape::Rectangle) {
            sampling.wrap =
                (sampling.wrap).map(|w| if w == Wrap::Border { w } else { Wrap::Clamp });
        }
        let compare = sampling.compare.unwrap_or(crate::Compare::LessOrEqual);
        sampling.compare = shadow.then_some(compare);
        sampling
    }
}

/// What an effect needs to know of a texture of any kind.
#[cfg(feature = "effect")]
impl Sampled {
    pub(crate) fn size(&self) -> Result<[u32; 3]> {
        self.store.follow().map(|()| self.store.size.get())
    }

    /// Its sampling, unless that is only the one that every texture starts with.
    pub(crate) fn chosen_sampling(&self) -> Option<Sampling> {
        (self.sampling).or(Some(self.sampling()).filter(|&own| own != Sampling::LINEAR))
    }

    pub(crate) fn read_with(&self, sampling: Sampling) -> Sampled {
        let (store, sampling) = (self.store.clone(), Some(sampling));
        Sampled { store, sampling }
    }

    /// The texture, if it is of this kind.
    pub(crate) fn texture<K: Kind>(&self) -> Option<Texture<K>> {
        (self.store.form() == K::SHAPE).then(|| Texture::from_store(self.store.clone()))
    }

    pub(crate) fn image(&self) -> Image {
        Image::new(self.store.clone(), 0)
    }

    /// Whether both stand for one GL texture.
    pub(crate) fn is(&self, other: &Self) -> bool {
        let [a, b] = [self, other].map(|texture| &texture.store.object);
        a.context == b.context && a.name == b.name
    }
}

/// What a framebuffer draws to or an image uniform stores to: one level of a texture with all its
/// layers, a single layer of that, or a renderbuffer. `&texture` converts to its level 0. It keeps
/// the texture alive.
#[derive(Clone, Debug)]
pub struct Image {
    pub(crate) store: Rc<Store>,
    pub(crate) level: u32,
    pub(crate) layer: Option<u32>,
}

impl Image {
    pub(super) fn new(store: Rc<Store>, level: u32) -> Image {
        let layer = None;
        Image {
            store,
            level,
            layer,
        }
    }

    /// Only this layer of an array, slice of a volume, or face of a cube (+x, −x, +y, −y, +z, −z).
    #[must_use = "it returns a new image"]
    pub fn layer(mut self, layer: u32) -> Image {
        self.layer = Some(layer);
        self
    }

    pub(crate) fn is_layered(&self) -> bool {
        self.layer.is_none() && self.store.form().layer_axis().is_some()
    }

    /// The size of one layer, if the level and the layer exist.
    pub(crate) fn size(&self) -> Result<[u32; 2]> {
        self.store.follow()?;
        self.store.check_level(self.level)?;
        let mut size = self.store.level_size(self.level);
        let axis = self.store.form().layer_axis();
        let layers = axis.map_or(1, |axis| std::mem::replace(&mut size[axis], 1));
        if let Some(layer) = self.layer.filter(|&layer| layer >= layers) {
            bail!(
                OutOfBounds,
                "there is no layer {layer}: the texture has layers 0..{layers}"
            );
        }
        Ok([size[0], size[1]])
    }
}

impl<K: Kind> From<&Texture<K>> for Image {
    fn from(texture: &Texture<K>) -> Image {
        texture.level(0)
    }
}

impl From<&Renderbuffer> for Image {
    fn from(renderbuffer: &Renderbuffer) -> Image {
        Image::new(renderbuffer.0.clone(), 0)
    }
}

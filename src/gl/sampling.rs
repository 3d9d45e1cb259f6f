//! How textures are filtered and wrapped, and the sampler objects that hold it.

use std::cell::RefCell;
use std::rc::{Rc, Weak};

use glow::HasContext;

use super::context::Context;
use super::draw::Compare;
use super::object::{Class, Object};
use super::{Format, Scalar};
use crate::Result;

/// How values between texels, or between mipmap levels, are found.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Filter {
    /// The nearest one.
    Nearest,
    /// A weighted mean of the neighbours.
    Linear,
}

/// What lies outside a texture.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
#[repr(u16)]
pub enum Wrap {
    /// The texture's edge goes on.
    Clamp = glow::CLAMP_TO_EDGE as u16,
    /// The texture repeats.
    Repeat = glow::REPEAT as u16,
    /// The texture repeats as its mirror image.
    Mirror = glow::MIRRORED_REPEAT as u16,
    /// The colour given to [`Sampling::border`].
    Border = glow::CLAMP_TO_BORDER as u16,
}

/// How a shader reads a texture. glowline keeps a sampler object for each value in use.
///
/// What a texture cannot do is left out rather than read as black: integer textures are never
/// filtered, and only shadow samplers compare.
///
/// ```
/// # use glowline::*;
/// const TILED: Sampling = Sampling::MIPMAPPED.wrap(Wrap::Repeat);
/// ```
#[doc(
    alias = "glSamplerParameteri",
    alias = "glTexParameteri",
    alias = "glBindSampler"
)]
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[must_use = "give it to `Texture::set_sampling` or `Texture::sampled`"]
pub struct Sampling {
    pub(super) minify: Filter,
    pub(super) magnify: Filter,
    pub(super) mipmaps: Option<Filter>,
    pub(super) wrap: [Wrap; 3],
    pub(super) compare: Option<Compare>,
    anisotropy: u8,
    /// The bits of floats or, for an integer texture, integers.
    border: [u32; 4],
    integers: bool,
}

impl Sampling {
    /// Bilinear, clamped to the edge: what a texture starts with.
    pub const LINEAR: Sampling = Sampling {
        minify: Filter::Linear,
        magnify: Filter::Linear,
        mipmaps: None,
        wrap: [Wrap::Clamp; 3],
        compare: None,
        anisotropy: 1,
        border: [0; 4],
        integers: false,
    };
    /// The nearest texel, clamped to the edge.
    pub const NEAREST: Sampling = Self::LINEAR.filter(Filter::Nearest, Filter::Nearest);
    /// Trilinear, clamped to the edge.
    pub const MIPMAPPED: Sampling = Self::LINEAR.mipmaps(Filter::Linear);

    /// The filters for where the texture is drawn smaller, and larger, than it is.
    pub const fn filter(self, minify: Filter, magnify: Filter) -> Sampling {
        Sampling {
            minify,
            magnify,
            ..self
        }
    }

    /// Reads the mipmaps, with this filter between levels.
    pub const fn mipmaps(mut self, between: Filter) -> Sampling {
        self.mipmaps = Some(between);
        self
    }

    /// Takes up to this many samples along a surface that is seen at a slant, which keeps mipmapped
    /// floors sharp. It is cut to what the driver has: 16 on most, and 1, which is off, on one with
    /// neither OpenGL 4.6 nor the extension.
    #[doc(alias = "GL_TEXTURE_MAX_ANISOTROPY", alias = "anisotropic")]
    pub const fn anisotropy(mut self, samples: u8) -> Sampling {
        self.anisotropy = samples;
        self
    }

    /// One wrap mode for all axes.
    pub const fn wrap(self, wrap: Wrap) -> Sampling {
        self.wrap_each([wrap; 3])
    }

    /// The wrap modes along s, t and r.
    pub const fn wrap_each(self, wrap: [Wrap; 3]) -> Sampling {
        Sampling { wrap, ..self }
    }

    /// Puts this colour outside the texture, on all axes. It is clamped to what the format
    /// holds, and an integer texture gets its whole part.
    pub const fn border(mut self, [r, g, b, a]: [f32; 4]) -> Sampling {
        self.border = [r.to_bits(), g.to_bits(), b.to_bits(), a.to_bits()];
        self.wrap(Wrap::Border)
    }

    /// How a shadow sampler compares its reference with the texture: `LessOrEqual` unless told.
    pub const fn compare(mut self, compare: Compare) -> Sampling {
        self.compare = Some(compare);
        self
    }

    #[cfg(feature = "effect")]
    pub(crate) fn reads_mipmaps(self) -> bool {
        self.mipmaps.is_some()
    }

    /// Clamps the border to what the format can hold. OpenGL 4.6, 8.14.2, leaves any other undefined.
    #[inline]
    pub(super) fn within(mut self, format: Format) -> Sampling {
        if self.border != [0; 4] {
            let (least, most) = format.range();
            let clamp = |bits: u32| f32::from_bits(bits).clamp(least as f32, most as f32);
            self.border = self.border.map(|bits| clamp(bits).to_bits());
        }
        self
    }

    /// Drops the filtering, which a texture of these integers cannot have, and converts the border.
    pub(super) fn for_integers(self, scalar: Scalar) -> Sampling {
        let whole = |bits: u32| match scalar {
            Scalar::Int => f32::from_bits(bits) as i32 as u32,
            _ => f32::from_bits(bits) as u32,
        };
        Sampling {
            mipmaps: self.mipmaps.and(Some(Filter::Nearest)),
            anisotropy: 1,
            border: self.border.map(whole),
            integers: true,
            ..self.filter(Filter::Nearest, Filter::Nearest)
        }
    }
}

impl Default for Sampling {
    fn default() -> Sampling {
        Sampling::LINEAR
    }
}

/// The sampler objects of a context. The programs that use one keep it alive.
#[derive(Default)]
pub(crate) struct SamplerPool(RefCell<Vec<(Sampling, Weak<Object>)>>);

pub(super) fn sampler_object(context: &Context, sampling: Sampling) -> Result<Rc<Object>> {
    let gl = context.enter()?;
    let mut pool = gl.0.samplers.0.borrow_mut();
    pool.retain(|entry| entry.1.strong_count() > 0);
    let known = pool.iter().find(|entry| entry.0 == sampling);
    if let Some(object) = known.and_then(|entry| entry.1.upgrade()) {
        return Ok(object);
    }
    let object = Rc::new(Object::new(context, Class::Sampler)?);
    let filter = |within: Filter, between: Option<Filter>| match (within, between) {
        (Filter::Nearest, None) => glow::NEAREST,
        (Filter::Linear, None) => glow::LINEAR,
        (Filter::Nearest, Some(Filter::Nearest)) => glow::NEAREST_MIPMAP_NEAREST,
        (Filter::Linear, Some(Filter::Nearest)) => glow::LINEAR_MIPMAP_NEAREST,
        (Filter::Nearest, Some(Filter::Linear)) => glow::NEAREST_MIPMAP_LINEAR,
        (Filter::Linear, Some(Filter::Linear)) => glow::LINEAR_MIPMAP_LINEAR,
    };
    let sampler = glow::NativeSampler(object.name);
    // SAFETY: the sampler exists, and a border colour is four numbers.
    unsafe {
        let set = |parameter: u32, to: u32| gl.sampler_parameter_i32(sampler, parameter, to as i32);
        set(
            glow::TEXTURE_MIN_FILTER,
            filter(sampling.minify, sampling.mipmaps),
        );
        set(glow::TEXTURE_MAG_FILTER, filter(sampling.magnify, None));
        set(glow::TEXTURE_WRAP_S, sampling.wrap[0] as u32);
        set(glow::TEXTURE_WRAP_T, sampling.wrap[1] as u32);
        set(glow::TEXTURE_WRAP_R, sampling.wrap[2] as u32);
        if let Some(compare) = sampling.compare {
            set(glow::TEXTURE_COMPARE_MODE, glow::COMPARE_REF_TO_TEXTURE);
            set(glow::TEXTURE_COMPARE_FUNC, compare as u32);
        }
        let samples = gl.0.limits.anisotropy().min(sampling.anisotropy.into());
        if samples > 1 {
            gl.sampler_parameter_f32(sampler, glow::TEXTURE_MAX_ANISOTROPY, samples as f32);
        }
        // A border of another type than the texels is undefined.
        let (border, color) = (glow::TEXTURE_BORDER_COLOR, sampling.border);
        match sampling.integers {
            true => (gl.0.extra.SamplerParameterIuiv)(sampler.0.get(), border, color.as_ptr()),
            false => gl.sampler_parameter_f32_slice(sampler, border, &color.map(f32::from_bits)),
        }
    }
    pool.push((sampling, Rc::downgrade(&object)));
    Ok(object)
}

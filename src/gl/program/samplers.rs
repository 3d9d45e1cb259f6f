//! Giving samplers their textures.

use std::rc::Rc;

use super::reload::Given;
use super::resources::{Attached, Opaque, position};
use super::{Linked, Program};
use crate::Result;
use crate::error::bail;
use crate::gl::context::{Feature, Gl};
use crate::gl::glsl_type::TypeClass;
use crate::gl::object::Object;
use crate::gl::sampling::sampler_object;
use crate::gl::state::Slot;
use crate::gl::texture::{Shape, Store};
use crate::gl::{Buffer, Context, Format, GlslType, Sampled, Sampling, Scalar};

/// What a sampler has been given, and how it last read that.
#[derive(Default)]
pub(super) struct Sampler {
    pub texture: Option<Sampled>,
    /// The sampler object is held here, so that it lives for as long as a draw may have it bound.
    object: Option<(Sampling, Rc<Object>)>,
    /// What it reads while it has no texture, once that has been needed.
    pub blank: Option<Sampled>,
}

impl Sampler {
    /// The texture that it was given, unless that is only the blank one.
    pub fn own(&self) -> Option<Sampled> {
        let is_blank = |given: &Sampled| {
            self.blank
                .as_ref()
                .is_some_and(|blank| Rc::ptr_eq(&blank.store, &given.store))
        };
        self.texture.clone().filter(|given| !is_blank(given))
    }
}

/// The sampler objects that a program has needed of late.
pub(super) type Recent = Vec<(Sampling, Rc<Object>)>;

/// A sampler uniform that has been looked up once, for changing its texture between many draws.
#[derive(Clone, Debug)]
pub struct SamplerUniform {
    program: Program,
    /// The slot and its type, unless it is optimised out.
    slot: Option<(usize, GlslType)>,
}

impl Program {
    /// Gives a sampler its texture, which the program keeps until it is given another. The texture
    /// unit is the sampler's `layout(binding)`, or else a free one.
    ///
    /// A sampler that is read only behind a branch need not be given one. It then reads as opaque
    /// black.
    ///
    /// # Errors
    ///
    /// As for [`sampler`](Self::sampler) and [`SamplerUniform::set`].
    #[doc(
        alias = "glBindTexture",
        alias = "glActiveTexture",
        alias = "glUniform1i"
    )]
    pub fn set_texture(&self, name: &str, texture: impl Into<Sampled>) -> Result<()> {
        let (sampler, texture) = (self.sampler(name)?, texture.into());
        if !sampler.is_active() {
            self.0.shelve(name, Given::Texture(texture.clone()));
        }
        sampler.set(texture)
    }

    /// Looks up a sampler uniform. One that is declared but optimised out is no error.
    ///
    /// # Errors
    ///
    /// [`UnknownName`](crate::ErrorKind::UnknownName) if no such uniform is declared,
    /// [`TypeMismatch`](crate::ErrorKind::TypeMismatch) if it is no sampler, and
    /// [`OutOfBounds`](crate::ErrorKind::OutOfBounds) for an index past its end.
    pub fn sampler(&self, name: &str) -> Result<SamplerUniform> {
        let resolved = self.find(name)?;
        if let Some(has) = resolved.glsl_type.filter(|has| !has.is_sampler()) {
            bail!(
                TypeMismatch,
                "`{name}` is a {has}, not a sampler; use `{}`",
                has.rust()
            );
        }
        let slot = position(&self.0.resources.borrow().samplers, resolved).zip(resolved.glsl_type);
        Ok(SamplerUniform {
            program: self.clone(),
            slot,
        })
    }

    /// Lets go of all textures and images.
    pub fn unset_textures(&self) {
        let resources = &mut *self.0.resources.borrow_mut();
        (resources.samplers.iter_mut()).for_each(|slot| slot.given.texture = None);
        (resources.images.iter_mut()).for_each(|slot| slot.given.image = None);
        (self.0.shelf.borrow_mut())
            .retain(|_, given| !matches!(given, Given::Texture(_) | Given::Image(_)));
        self.0.may_lack_textures.set(true);
    }
}

impl SamplerUniform {
    /// Gives the sampler a texture.
    ///
    /// # Errors
    ///
    /// [`TypeMismatch`](crate::ErrorKind::TypeMismatch) if the texture's kind or format does not suit the sampler.
    #[inline]
    pub fn set(&self, texture: impl Into<Sampled>) -> Result<()> {
        let (program, texture) = (&*self.program.0, texture.into());
        let store = &*texture.store;
        (program.object.context).owns(&store.object.context, "texture")?;
        let Some((slot, has)) = self.slot else {
            return Ok(());
        };
        let slot = &mut program.resources.borrow_mut().samplers[slot];
        let given = texture.glsl_type(slot.shadow);
        if given != has {
            let (name, format) = (program.name_of(slot), store.format);
            bail!(
                TypeMismatch,
                "`{name}` is a {has}, but this {format:?} texture needs a {given}"
            );
        }
        if store.is_follower() {
            program.follows_textures.set(true);
        }
        slot.given.texture = Some(texture);
        Ok(())
    }

    /// Whether the program uses the sampler, rather than only declaring it.
    pub fn is_active(&self) -> bool {
        self.slot.is_some()
    }
}

impl Linked {
    /// Makes every texture that the shaders can reach ready to be read. That changes state, so it
    /// comes before a draw sets any.
    #[inline(always)]
    pub fn complete(&self) -> Result<()> {
        if self.may_lack_textures.get() {
            self.add_blanks()?;
        }
        self.object.context.zero_unwritten()?;
        if self.follows_textures.get() {
            let resources = self.resources.borrow();
            for texture in resources
                .samplers
                .iter()
                .flat_map(|slot| &slot.given.texture)
            {
                texture.store.follow()?;
                if texture.sampling().mipmaps.is_some() {
                    texture.store.follow_mipmaps()?;
                }
                texture.store.original().update_level_copy()?;
            }
            for image in resources.images.iter().flat_map(|slot| &slot.given.image) {
                image.store.follow()?;
            }
        }
        Ok(())
    }

    /// Gives a blank texture to each sampler that has none, unless it is sure to be read.
    #[cold]
    fn add_blanks(&self) -> Result<()> {
        let mut needed = None;
        for slot in &mut self.resources.borrow_mut().samplers {
            if slot.given.texture.is_none() && slot.given.blank.is_none() {
                let name = self.name_of(slot);
                let sampled = self
                    .sources
                    .iter()
                    .flat_map(|s| s.1.tree().always_sampled());
                if needed
                    .get_or_insert_with(|| Vec::from_iter(sampled))
                    .contains(&name)
                {
                    bail!(
                        Missing,
                        "the sampler `{name}` has no texture; give it one with `set_texture`"
                    );
                }
                let form = self.uniforms[slot.uniform].glsl_type().0;
                slot.given.blank = blank(&self.object.context, form)?;
                self.warn_once(
                    self.uniforms[slot.uniform].name(),
                    format_args!(
                        "the sampler `{name}` has no texture, so it is black if its branch is \
                         taken; give it one with `set_texture`"
                    ),
                );
            }
            if slot.given.texture.is_none() {
                slot.given.texture = slot.given.blank.clone();
            }
        }
        self.may_lack_textures.set(false);
        Ok(())
    }

    #[inline(always)]
    pub(super) fn bind_textures(
        &self,
        gl: Gl<'_>,
        slots: &mut [Opaque<Sampler>],
        recent: &mut Recent,
        base: u32,
        attached: Attached<'_>,
    ) -> Result<()> {
        for slot in slots {
            let Some(texture) = &slot.given.texture else {
                bail!(
                    Missing,
                    "the sampler `{}` has no texture",
                    self.name_of(slot)
                );
            };
            let store = &*texture.store;
            let (lowest, highest) = store.visible.get();
            if let Some(level) = attached.level_of(store, lowest..=highest) {
                self.allow_attached(gl, slot, store, level, attached)?;
            }
            gl.bind(
                Slot::Texture(store.form(), base + slot.unit),
                store.sampled_key(),
            );
            let sampling = texture.effective(slot.shadow);
            let object = match &mut slot.given.object {
                Some((known, object)) if *known == sampling => object,
                other => {
                    &mut other
                        .insert((sampling, self.sampler_object(recent, sampling)?))
                        .1
                }
            };
            gl.bind(Slot::Sampler(base + slot.unit), object.key());
        }
        Ok(())
    }

    fn sampler_object(&self, recent: &mut Recent, sampling: Sampling) -> Result<Rc<Object>> {
        if let Some(known) = recent.iter().find(|known| known.0 == sampling) {
            return Ok(known.1.clone());
        }
        // A border colour that is animated must not pile up objects.
        if recent.len() >= 64 {
            drop(recent.remove(0));
        }
        let object = sampler_object(&self.object.context, sampling)?;
        recent.push((sampling, object.clone()));
        Ok(object)
    }

    /// Fails unless GL defines what a sampler reads from this level of the draw's own target: that
    /// is depth which the draw leaves as it is, after a texture barrier.
    #[cold]
    fn allow_attached(
        &self,
        gl: Gl<'_>,
        slot: &Opaque<Sampler>,
        store: &Store,
        level: u32,
        attached: Attached<'_>,
    ) -> Result<()> {
        let way_out = match store.format.is_depth() {
            false => "draw to another texture, or hide that level with `set_level_range`",
            true if !gl.has(Feature::TextureBarrier) => {
                "even unwritten depth needs OpenGL 4.5 for that, so sample a copy from `blit_depth_to`"
            }
            true if attached.state.writes_depth_stencil() => {
                "draw with `depth_write(false)` and no stencil writes, or sample a copy"
            }
            true => {
                // SAFETY: the context is current, and has the function.
                unsafe { (gl.0.extra.TextureBarrier)() };
                return Ok(());
            }
        };
        bail!(
            FeedbackLoop,
            "`{}` reads level {level} of the texture that is being drawn to; {way_out}",
            self.name_of(slot)
        )
    }
}

/// One texel of zero for a sampler of this type. With none bound, integer samplers would be
/// undefined, and the others would read a host's default texture.
pub(super) fn blank(context: &Context, form: TypeClass) -> Result<Option<Sampled>> {
    let TypeClass::Sampler(scalar, shape, shadow) = form else {
        return Ok(None);
    };
    let format = match scalar {
        _ if shadow => Format::Depth16,
        Scalar::Int => Format::R8I,
        Scalar::Uint => Format::R8Ui,
        _ => Format::R8,
    };
    let store = match shape {
        Shape::Buffer => Store::over_buffer(Buffer::new(context, &[0_u8])?.memory, format),
        Shape::Cube | Shape::CubeArray => Store::new(context, shape, [1, 1, 6], format, 0, 1),
        Shape::Multisample | Shape::MultisampleArray => {
            Store::new(context, shape, [1; 3], format, 1, 1)
        }
        _ => Store::new(context, shape, [1; 3], format, 0, 1),
    };
    Ok(Some(Sampled::new(store?)))
}

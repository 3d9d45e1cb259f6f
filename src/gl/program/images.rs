//! Giving image uniforms their texels. Where an image does not fit, GL makes no error: it drops the
//! stores, or leaves the values undefined.

use glow::HasContext;

use super::resources::{Attached, Opaque, position};
use super::{Linked, Program, root};
use crate::Result;
use crate::error::bail;
use crate::gl::context::{Feature, Gl};
use crate::gl::glsl_type::TypeClass;
use crate::gl::state::Slot;
use crate::gl::texture::{Shape, Store};
use crate::gl::{GlslType, Image, Scalar};

#[derive(Default)]
pub(super) struct ImageSlot {
    pub image: Option<Image>,
    /// Whether a shader may store to it.
    pub stores: bool,
}

macro_rules! formats {
    ($($code:ident)*) => { &[$((stringify!($code), glow::$code)),*] };
}

/// The formats that an image's `layout` can name, each by GL's name for it in lower case.
const FORMATS: &[(&str, u32)] = formats!(
    RGBA32F RGBA16F RG32F RG16F R11F_G11F_B10F R32F R16F RGBA16 RGB10_A2 RGBA8 RG16 RG8 R16 R8
    RGBA16_SNORM RGBA8_SNORM RG16_SNORM RG8_SNORM R16_SNORM R8_SNORM
    RGBA32I RGBA16I RGBA8I RG32I RG16I RG8I R32I R16I R8I
    RGBA32UI RGBA16UI RGB10_A2UI RGBA8UI RG32UI RG16UI RG8UI R32UI R16UI R8UI
);

impl Program {
    /// Gives an image uniform the texels that it loads and stores, in the format that its `layout`
    /// names. Their level must be one that [`set_level_range`](crate::Texture::set_level_range)
    /// shows. Needs OpenGL 4.2.
    ///
    /// # Errors
    ///
    /// [`UnknownName`](crate::ErrorKind::UnknownName) if no such uniform is declared,
    /// [`TypeMismatch`](crate::ErrorKind::TypeMismatch) for another kind or format than it takes, and
    /// [`OutOfBounds`](crate::ErrorKind::OutOfBounds) for a level or layer that is not there.
    /// [`Incomplete`](crate::ErrorKind::Incomplete) if a host's texture is incomplete,
    /// [`Limit`](crate::ErrorKind::Limit) for too many samples, and [`Unsupported`](crate::ErrorKind::Unsupported)
    /// if the driver has no images.
    #[doc(alias = "glBindImageTexture")]
    pub fn set_image(&self, name: &str, image: impl Into<Image>) -> Result<()> {
        let (context, image) = (&self.0.object.context, image.into());
        context.need(Feature::Images)?;
        context.owns(&image.store.object.context, "texture")?;
        image.size()?;
        let (resolved, format) = (self.find(name)?, image.store.format);
        let shape = match (image.store.shape, image.layer) {
            (Some(Shape::D1Array), Some(_)) => Shape::D1,
            (Some(Shape::MultisampleArray), Some(_)) => Shape::Multisample,
            (Some(shape), Some(_)) if shape.layer_axis().is_some() => Shape::D2,
            (Some(shape), _) => shape,
            (None, _) => bail!(TypeMismatch, "`{name}` takes a texture, not a renderbuffer"),
        };
        let Some((own, _)) = FORMATS.iter().find(|known| known.1 == format.code()) else {
            bail!(
                TypeMismatch,
                "`{name}` cannot store {format:?}; use 1, 2 or 4 linear channels"
            );
        };
        let given = GlslType(TypeClass::Image(format.scalar(), shape));
        if let Some(has) = resolved.glsl_type.filter(|&has| has != given) {
            bail!(
                TypeMismatch,
                "`{name}` is a {has}, but this {format:?} texture needs an {given}"
            );
        }
        let Some(slot) = position(&self.0.resources.borrow().images, resolved) else {
            self.0.shelve(name, super::reload::Given::Image(image));
            return Ok(());
        };
        let trees = self.0.sources.iter().map(|source| source.1.tree());
        let declarations = trees.filter_map(|tree| tree.loose_uniform(root(name)));
        let mut words = declarations.flat_map(|one| one.layout_items().map(|item| item.text()));
        let others = FORMATS.iter().filter(|known| known.0 != *own);
        if let Some(declared) = words.find(|word| {
            others
                .clone()
                .any(|known| known.0.eq_ignore_ascii_case(word))
        }) {
            bail!(
                TypeMismatch,
                "`{name}` has `layout({declared})`, and the texture is {format:?}; change the \
                 texture, or write `layout({})`",
                own.to_ascii_lowercase()
            );
        }
        let (samples, most) = (image.store.samples, context.limits().image_samples());
        if samples > most {
            bail!(
                Limit,
                "an image can have {most} samples on this driver, not {samples}; use a sampler"
            );
        }
        if !image.store.object.is_owned() {
            check_borrowed(name, &image.store)?;
        }
        if image.store.is_follower() {
            self.0.follows_textures.set(true);
        }
        self.0.resources.borrow_mut().images[slot].given.image = Some(image);
        Ok(())
    }
}

/// An image goes by its texture's own format and parameters, which here are a host's.
fn check_borrowed(name: &str, store: &Store) -> Result<()> {
    let (gl, shape, base) = (store.edit()?, store.form(), store.gl_level(0));
    // SAFETY: the texture is bound, and each parameter has one value.
    let ask =
        |parameter: u32| unsafe { gl.get_tex_parameter_i32(shape.target(), parameter) as u32 };
    let of_level = |level: u32, parameter: u32| store.level_parameter(gl, level, parameter) as u32;
    if of_level(base, glow::TEXTURE_INTERNAL_FORMAT) != store.format.code() {
        bail!(
            TypeMismatch,
            "`{name}` needs a texture that is exactly {:?}; give the host's that sized format",
            store.format
        );
    }
    // A multisample texture has neither filters nor mipmaps.
    if store.samples > 0 {
        return Ok(());
    }
    let (minify, magnify) = (ask(glow::TEXTURE_MIN_FILTER), ask(glow::TEXTURE_MAG_FILTER));
    let is_nearest =
        magnify == glow::NEAREST && matches!(minify, glow::NEAREST | glow::NEAREST_MIPMAP_NEAREST);
    let levels = shape.levels(store.size.get()) - 1;
    let top = (base + levels).min(ask(glow::TEXTURE_MAX_LEVEL));
    let has_levels = matches!(minify, glow::NEAREST | glow::LINEAR)
        || (gl.has(Feature::TextureStorage) && ask(glow::TEXTURE_IMMUTABLE_FORMAT) != 0)
        || (base..=top)
            .all(|level| of_level(level, glow::TEXTURE_WIDTH) == store.level_size(level - base)[0]);
    if !has_levels || (store.scalar != Scalar::Float && !is_nearest) {
        bail!(
            Incomplete,
            "the host's texture for `{name}` is incomplete, so GL would ignore it; set its \
             GL_TEXTURE_MIN_FILTER and GL_TEXTURE_MAG_FILTER to GL_NEAREST"
        );
    }
    Ok(())
}

impl Linked {
    pub(super) fn bind_images(
        &self,
        gl: Gl<'_>,
        slots: &[Opaque<ImageSlot>],
        base: u32,
        attached: Attached<'_>,
    ) -> Result<()> {
        for slot in slots {
            let Some(image) = &slot.given.image else {
                bail!(
                    Missing,
                    "the image `{}` has no texture; give it one with `set_image`",
                    self.name_of(slot)
                );
            };
            let (store, level) = (&*image.store, image.store.gl_level(image.level));
            if attached.level_of(store, level..=level).is_some() {
                bail!(
                    FeedbackLoop,
                    "the image `{}` is level {level} of the texture that is being drawn to; draw \
                     to another texture",
                    self.name_of(slot)
                );
            }
            let (lowest, highest) = store.visible.get();
            if !(lowest..=highest).contains(&level) {
                bail!(
                    OutOfBounds,
                    "the image `{}` is level {level}, which `set_level_range({lowest}..={highest})` \
                     hides from images too; show it, and name the level that a sampler is to read \
                     in `texelFetch` or `textureLod`",
                    self.name_of(slot)
                );
            }
            if slot.given.stores {
                store.touch();
                store
                    .buffer
                    .as_ref()
                    .inspect(|buffer| buffer.written_by_gpu());
            }
            let [name, serial, ..] = store.object.key();
            let layer = image.layer.map_or(1, |layer| layer << 1);
            let binding = [
                name,
                serial,
                level,
                layer,
                glow::READ_WRITE,
                store.format.code(),
            ];
            gl.set(Slot::Image(base + slot.unit), binding);
        }
        Ok(())
    }
}

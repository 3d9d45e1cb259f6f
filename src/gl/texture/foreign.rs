//! A host's textures.

use std::num::NonZeroU32;
use std::rc::Weak;

use glow::HasContext;

use super::{Shape, Store};
use crate::Result;
use crate::error::bail;
use crate::gl::Format;
use crate::gl::context::{Context, Feature, Gl};
use crate::gl::object::{Class, Object};

/// Whether texels of this internal format are decoded from sRGB, which a texture cannot be asked.
/// These are all such formats in the Khronos registry.
fn is_srgb(code: u32) -> bool {
    matches!(
        code,
        0x8C40..=0x8C4F // Unsized, sized, luminance, generically compressed, and S3TC.
            | 0x8E8D // BPTC.
            | 0x8FBD | 0x8FBE // One and two channels.
            | 0x9275 | 0x9277 | 0x9279 | 0x88EE // ETC.
            | 0x93D0..=0x93DD | 0x93E0..=0x93E9 // ASTC.
            | 0x8A54..=0x8A57 | 0x93F0 | 0x93F1 // PVRTC.
    )
}

/// How many levels a texture of this shape can be asked about.
fn most_levels(gl: Gl<'_>, shape: Shape) -> u32 {
    let limits = &gl.0.limits;
    let side = match shape {
        Shape::D3 => limits.texture_size_3d(),
        Shape::Cube | Shape::CubeArray => limits.texture_size_cube(),
        _ => limits.texture_size(),
    };
    shape.levels([side; 3])
}

impl Store {
    /// Describes the host's texture by asking the driver.
    pub fn foreign(context: &Context, name: u32, shape: Shape) -> Result<Store> {
        let gl = context.enter()?;
        if shape == Shape::Buffer {
            bail!(
                Unsupported,
                "a host's buffer texture cannot be borrowed; copy its data to a `Buffer`"
            );
        }
        // SAFETY: any name may be asked about.
        let exists = |name: &NonZeroU32| unsafe { gl.is_texture(glow::NativeTexture(*name)) };
        let Some(name) = NonZeroU32::new(name).filter(exists) else {
            bail!(
                UnknownName,
                "the host's context has no texture named {name}"
            );
        };
        let (extra, target) = (&gl.0.extra, shape.target());
        let object = Object::borrowed(gl, context, Class::Texture, name);
        let mut store = Store::describe(object, Some(shape), [1; 3], Format::Rgba8);
        // Binding another kind of texture is a GL error, which only direct access lets us foresee, and Mesa
        // only in the core profile.
        let mut kind = target as i32;
        // SAFETY: the texture exists, and each parameter has one value.
        let base = unsafe {
            if gl.has(Feature::DirectAccess) && !gl.has(Feature::Compatibility) {
                (extra.GetTextureParameteriv)(name.get(), glow::TEXTURE_TARGET, &mut kind);
            }
            if kind == target as i32 {
                store.edit()?;
            }
            if kind != target as i32 || gl.get_parameter_i32(shape.binding()) as u32 != name.get() {
                gl.forget();
                bail!(
                    TypeMismatch,
                    "the host's texture {name} is not a {}; borrow it with `texture_of` as the kind that it is",
                    match shape {
                        Shape::D2 => "GL_TEXTURE_2D".into(),
                        _ => format!("{} texture", shape.suffix()),
                    }
                );
            }
            match shape.levels([2; 3]) {
                1 => 0,
                _ => gl.get_tex_parameter_i32(target, glow::TEXTURE_BASE_LEVEL) as u32,
            }
        };
        let Some((size, code)) = store.host_level(gl, base) else {
            bail!(
                Missing,
                "the host's texture {name} has no pixels{}; call glTexImage{} on it first",
                if shape == Shape::Cube {
                    ", or faces that differ"
                } else {
                    ""
                },
                if shape == Shape::D2 { "2D" } else { "" }
            );
        };
        if matches!(shape, Shape::Multisample | Shape::MultisampleArray) {
            store.samples = store.level_parameter(gl, 0, glow::TEXTURE_SAMPLES) as u32;
        }
        let ask = |parameter: u32| store.level_parameter(gl, base, parameter);
        // A compressed one is read and written as the texels that it stands for.
        let format = match Format::from_gl(code).filter(|format| !format.is_compressed()) {
            Some(format) => format,
            None if is_srgb(code) => Format::Srgba8,
            None => match [glow::TEXTURE_DEPTH_SIZE, glow::TEXTURE_STENCIL_SIZE].map(ask) {
                [0, 0] => {
                    let component = ask(glow::TEXTURE_RED_TYPE) as u32;
                    Format::nearest(component, ask(glow::TEXTURE_RED_SIZE), 4, false)
                }
                [0, _] => bail!(
                    Unsupported,
                    "the host's texture {name} holds only a stencil; copy it to a GL_R8UI one"
                ),
                [_, 0] => Format::Depth32F,
                _ => Format::Depth24Stencil8,
            },
        };
        (store.format, store.scalar, store.code) = (format, format.scalar(), code);
        store.size.set(size);
        store.visible.set((base, base));
        store.seen.set(context.epoch());
        store.owner = (context.0.textures.borrow().get(&name)).and_then(Weak::upgrade);
        store.owner.as_ref().inspect(|owner| owner.expose());
        store.follow_lender().map(|()| store)
    }

    /// The size and the internal format of a level of the bound texture, if it has pixels and all its
    /// faces are alike.
    fn host_level(&self, gl: Gl<'_>, level: u32) -> Option<([u32; 3], u32)> {
        let shape = self.form();
        let face = |face: u32| {
            // SAFETY: each level parameter has one value.
            let ask = |parameter: u32| unsafe {
                gl.get_tex_level_parameter_i32(shape.image_target(face), level as i32, parameter)
                    as u32
            };
            let depth = match shape.layer_axis() {
                _ if shape == Shape::Cube => 6,
                Some(2) => ask(glow::TEXTURE_DEPTH),
                _ => 1,
            };
            let size = [ask(glow::TEXTURE_WIDTH), ask(glow::TEXTURE_HEIGHT), depth];
            (size, ask(glow::TEXTURE_INTERNAL_FORMAT))
        };
        let first = (level < most_levels(gl, shape)).then(|| face(0))?;
        let faces = if shape == Shape::Cube { 6 } else { 1 };
        (!first.0.contains(&0) && (1..faces).all(|other| face(other) == first)).then_some(first)
    }

    /// Finds out whether a host's texture has all its mipmaps. If it lacks one, a sampler that asks for
    /// them would read black.
    pub fn follow_mipmaps(&self) -> Result<()> {
        let (shape, base) = (self.form(), self.visible.get().0);
        let count = shape.levels(self.size.get());
        if self.object.is_owned()
            || self.owner.is_some()
            || count == 1
            || self.has_host_mipmaps.get().is_some()
        {
            return Ok(());
        }
        let gl = self.edit()?;
        // SAFETY: the texture is bound, and the parameter has one value.
        let top =
            unsafe { gl.get_tex_parameter_i32(shape.target(), glow::TEXTURE_MAX_LEVEL) } as u32;
        let is_there =
            |level| self.host_level(gl, base + level) == Some((self.level_size(level), self.code));
        let is_whole = top > base && (1..count.min(top - base + 1)).all(is_there);
        self.has_host_mipmaps.set(Some(is_whole));
        Ok(())
    }

    /// Makes a borrowed handle stand for the levels that its texture shows now. The host can act
    /// only between scopes and in raw calls, so its texture is looked at once after each of those.
    pub(super) fn follow_lender(&self) -> Result<()> {
        let (context, name) = (&self.object.context, self.object.name);
        if let Some(owner) = &self.owner {
            let (base, top) = owner.visible.get();
            self.visible.set((base, top));
            self.levels.set(top - base + 1);
            self.size.set(owner.level_size(base));
            self.needs_level_copy.set(owner.needs_level_copy.get());
        } else if !self.object.is_owned() && self.seen.get() != context.epoch() {
            context.enter()?;
            // If the name is now one of ours, the host has deleted its texture.
            let is_ours =
                (context.0.textures.borrow().get(&name)).is_some_and(|s| s.strong_count() > 0);
            let is_same = |now: &Store| {
                now.code == self.code && (now.size == self.size || now.visible != self.visible)
            };
            let now = (!is_ours).then(|| Store::foreign(context, name.get(), self.form()).ok());
            let Some(now) = now.flatten().filter(is_same) else {
                bail!(
                    Invalid,
                    "the host has resized, reformatted or deleted its texture {name}; borrow it again"
                );
            };
            self.size.swap(&now.size);
            self.visible.swap(&now.visible);
            self.seen.swap(&now.seen);
            self.has_host_mipmaps.set(None);
        }
        Ok(())
    }
}

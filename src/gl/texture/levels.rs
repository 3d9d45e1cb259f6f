//! Mipmap levels: making them, and hiding some from shaders.
//!
//! By OpenGL 4.6, 9.4.1, a framebuffer is incomplete while it has a level of a mutable texture that
//! lies outside the base and maximum levels. So those are narrowed only on immutable storage.

use glow::HasContext;

use super::transfer::Texels;
use super::{Region, Shape, Store};
use crate::Result;
use crate::error::bail;
use crate::gl::Filter;
use crate::gl::context::{Feature, Gl};
use crate::gl::state::SlotValue;

impl Store {
    fn check_owned(&self) -> Result<()> {
        if !self.object.is_owned() {
            bail!(
                Invalid,
                "a borrowed texture's levels are the host's; copy it to one of your own"
            );
        }
        Ok(())
    }

    /// Gives a texture with no storage its first `levels`.
    pub(super) fn allocate_levels(&self, levels: u32) -> Result<()> {
        if levels > 1 && self.object.context.has(Feature::TextureStorage) {
            self.make_immutable(levels)?;
        } else {
            self.allocate(0)?;
            self.add_levels(levels)?;
        }
        self.now_has(levels)
    }

    fn make_immutable(&self, levels: u32) -> Result<()> {
        let (gl, shape, code) = (self.edit()?, self.form(), self.code);
        let ([w, h, d], count) = (self.size.get().map(|side| side as i32), levels as i32);
        let target = shape.target();
        // SAFETY: the texture is bound and still mutable, and its size has that many levels.
        let immutable = unsafe {
            match shape {
                Shape::D1 => gl.tex_storage_1d(target, count, code, w),
                Shape::D3 | Shape::D2Array | Shape::CubeArray => {
                    gl.tex_storage_3d(target, count, code, w, h, d);
                }
                _ => gl.tex_storage_2d(target, count, code, w, h),
            }
            gl.get_tex_parameter_i32(target, glow::TEXTURE_IMMUTABLE_FORMAT) != 0
        };
        self.immutable.set(immutable);
        gl.check_allocation(immutable, "the texture")
    }

    /// The name stays, and with it all that refers to the texture. The texels go by way of the CPU.
    fn move_to_immutable(&self, levels: u32) -> Result<()> {
        let kept = (0..self.levels.get()).map(|level| self.stored(level));
        let kept = kept.collect::<Result<Vec<_>>>()?;
        self.make_immutable(levels)?;
        (kept.iter().zip(0..)).try_for_each(|(texels, level)| self.restore(level, texels))
    }

    /// Adds levels to a mutable texture that has one. Mesa fails to generate into the levels of a
    /// small array that were given one by one, so where it can, glGenerateMipmap makes them.
    fn add_levels(&self, levels: u32) -> Result<()> {
        if levels == 1 || !self.format.is_averaged() {
            return (1..levels).try_for_each(|level| self.allocate(level));
        }
        let gl = self.generate(0, levels - 1)?;
        let present = self.level_parameter(gl, levels - 1, glow::TEXTURE_WIDTH) > 0;
        gl.check_allocation(present, "the texture's mipmaps")
    }

    fn now_has(&self, levels: u32) -> Result<()> {
        self.levels.set(levels);
        self.visible.set((0, levels - 1));
        let sampling = self.sampling.get();
        if levels > 1 && sampling.minify == Filter::Linear && sampling.mipmaps.is_none() {
            self.sampling.set(sampling.mipmaps(Filter::Linear));
        }
        self.narrow(0, levels - 1).map(drop)
    }

    fn narrow(&self, base: u32, top: u32) -> Result<Gl<'_>> {
        let (gl, target) = (self.edit()?, self.form().target());
        // SAFETY: the texture is bound.
        unsafe {
            gl.tex_parameter_i32(target, glow::TEXTURE_BASE_LEVEL, base as i32);
            gl.tex_parameter_i32(target, glow::TEXTURE_MAX_LEVEL, top as i32);
        }
        Ok(gl)
    }

    fn generate(&self, base: u32, top: u32) -> Result<Gl<'_>> {
        let gl = self.narrow(base, top)?;
        gl.synchronise();
        // A driver may do it by drawing, and so must find the same state each time.
        gl.switch(glow::RASTERIZER_DISCARD, false);
        gl.switch(glow::FRAMEBUFFER_SRGB, self.format.is_srgb());
        // SAFETY: the texture is bound, and has its base level.
        unsafe { gl.generate_mipmap(self.form().target()) };
        Ok(gl)
    }

    /// Fills the visible levels from the first of them, after adding all if there is only one.
    pub(super) fn generate_mipmaps(&self) -> Result<()> {
        self.check_owned()?;
        let (levels, (base, top)) = (self.form().levels(self.size.get()), self.visible.get());
        self.zero(base)?;
        self.touch();
        if self.levels.get() < levels {
            // Mesa loses the levels that it adds to a mutable 1D array of an odd width.
            if self.form() == Shape::D1Array && self.object.context.has(Feature::TextureStorage) {
                self.move_to_immutable(levels)?;
            }
            self.add_levels(levels)?;
            return self.now_has(levels);
        }
        if base < top {
            self.generate(base, top)?;
            (base..=top).for_each(|level| self.filled(level));
        }
        if self.needs_level_copy.get() {
            self.narrow(0, levels - 1)?;
        }
        Ok(())
    }

    pub(super) fn show_levels(&self, base: u32, top: u32) -> Result<()> {
        self.check_owned()?;
        let levels = self.levels.get();
        let hides = (base, top) != (0, levels - 1);
        if hides && !self.immutable.get() && self.object.context.has(Feature::TextureStorage) {
            self.move_to_immutable(levels)?;
        }
        match self.immutable.get() {
            true => _ = self.narrow(base, top)?,
            false => _ = self.object.context.enter()?,
        }
        self.needs_level_copy.set(hides && !self.immutable.get());
        self.level_copy.take();
        self.visible.set((base, top));
        self.touch();
        Ok(())
    }

    /// A level's texels, with nothing lost.
    fn stored(&self, level: u32) -> Result<Vec<u8>> {
        self.download(level, self.format.exact_packing())
    }

    fn restore(&self, level: u32, texels: &[u8]) -> Result<()> {
        let region = Region::default().level(level);
        self.upload(region, self.format.exact_packing(), Texels::Slice(texels))
    }

    /// What to bind for a sampler to see the visible levels. `update_level_copy` comes first.
    #[inline]
    pub fn sampled_key(&self) -> SlotValue {
        match self.needs_level_copy.get() {
            false => self.object.key(),
            true => (self.original().level_copy.borrow().as_ref())
                .map_or(self.object.key(), |copy| copy.0.object.key()),
        }
    }

    /// Returns the texture of ours that this handle borrows, or else the handle's own storage.
    pub fn original(&self) -> &Store {
        self.owner.as_deref().unwrap_or(self)
    }

    /// With no immutable storage, shaders read a copy of the visible levels. Making it changes
    /// bindings and switches, so this comes before a draw sets any.
    pub fn update_level_copy(&self) -> Result<()> {
        if !self.needs_level_copy.get() {
            return Ok(());
        }
        let ((base, top), revision) = (self.visible.get(), self.revision());
        let known = self.level_copy.borrow().clone();
        let copy = match known {
            Some((_, made_from)) if revision.is_some() && made_from == revision => return Ok(()),
            Some((copy, _)) => copy,
            None => {
                let (context, size) = (&self.object.context, self.level_size(base));
                Store::new(context, self.form(), size, self.format, 0, top - base + 1)?
            }
        };
        (base..=top).try_for_each(|level| copy.restore(level - base, &self.stored(level)?))?;
        self.level_copy.replace(Some((copy, revision)));
        Ok(())
    }
}

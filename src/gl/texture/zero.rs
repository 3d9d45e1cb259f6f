//! New storage starts at zero, where GL leaves in it whatever the memory held before.
//!
//! A texture is zeroed as late as can be, so that a level which is filled first costs nothing. A
//! transfer or an attachment zeroes its own level. A draw, a dispatch, raw calls and the end of a
//! scope zero all that is left.

use std::rc::{Rc, Weak};

use super::{Image, Region, Shape, Store, Texels};
use crate::Result;
use crate::gl::data::zeroes;
use crate::gl::pixel_store::RowLayout;
use crate::gl::{Context, Format, Framebuffer, Rect};

/// About how many bytes of zeroes go up in one call.
const BAND: usize = 1 << 20;

impl Context {
    /// This changes bindings and the pixel store, so it comes before a draw sets any state.
    #[inline]
    pub(in crate::gl) fn zero_unwritten(&self) -> Result<()> {
        if self.0.unwritten.borrow().is_empty() {
            return Ok(());
        }
        self.zero_each()
    }

    #[cold]
    fn zero_each(&self) -> Result<()> {
        let next = || self.0.unwritten.borrow_mut().pop();
        while let Some(store) = next() {
            store.upgrade().map_or(Ok(()), |store| store.zero_all())?;
        }
        Ok(())
    }
}

impl Store {
    /// Marks new storage as unwritten. Storage that takes no uploads is zeroed at once.
    pub(super) fn start_at_zero(self: &Rc<Self>) -> Result<()> {
        self.unwritten.set((1 << self.levels.get()) - 1);
        if !self.takes_uploads() {
            // A framebuffer clears what is new to it.
            let builder = Framebuffer::builder(&self.object.context);
            let image = Image::new(self.clone(), 0);
            return match self.format.is_depth() {
                true => builder.depth(image).build().map(drop),
                false => builder.color(image).build().map(drop),
            };
        }
        let mut all = self.object.context.0.unwritten.borrow_mut();
        let is_done =
            |last: &mut Weak<Store>| last.upgrade().is_none_or(|s| s.unwritten.get() == 0);
        while all.pop_if(is_done).is_some() {}
        all.push(Rc::downgrade(self));
        Ok(())
    }

    fn takes_uploads(&self) -> bool {
        !matches!(
            self.shape,
            None | Some(Shape::Multisample | Shape::MultisampleArray)
        )
    }

    /// Whether it is unwritten, and best zeroed by a clear, which is quicker than an upload. Zink can
    /// lose the clear of one image of a texture when another is written, so there must be no other.
    pub fn awaits_clear(&self) -> bool {
        let is_one_image = || self.levels.get() == 1 && self.form().layer_axis().is_none();
        self.is_unwritten(0) && (is_one_image() || !self.takes_uploads())
    }

    fn is_unwritten(&self, level: u32) -> bool {
        self.unwritten.get() >> level & 1 != 0
    }

    /// Notes that every texel of the level gets a value, so that it need not be zeroed.
    pub fn filled(&self, level: u32) {
        self.unwritten.set(self.unwritten.get() & !(1 << level));
    }

    #[cold]
    pub(super) fn zero_all(&self) -> Result<()> {
        (0..self.levels.get()).try_for_each(|level| self.zero(level))
    }

    /// Zeroes a level that has never been written, by uploads, which every format takes.
    pub fn zero(&self, level: u32) -> Result<()> {
        if !self.is_unwritten(level) {
            return Ok(());
        }
        let (packing, [width, height, depth]) =
            (self.format.exact_packing(), self.level_size(level));
        // A band is a whole number of compressed blocks high.
        let four_rows = RowLayout::new(packing, [width, 4, 1], None)?.span;
        let tall = height.min(4 * (BAND / four_rows).max(1) as u32);
        let mut band = zeroes::<u8>(RowLayout::new(packing, [width, tall, 1], None)?.span)?;
        if let Some(block) = zero_block(self.format) {
            (band.chunks_mut(block.len())).for_each(|into| into.copy_from_slice(block));
        }
        // A context that cannot be entered must leave the level marked as unwritten.
        self.object.context.enter()?;
        self.filled(level);
        for layer in 0..depth {
            for y in (0..height).step_by(tall as usize) {
                let rect = Rect::new(0, y, width, tall.min(height - y));
                let region = Region::default().level(level).layers(layer..layer + 1);
                self.upload(region.rect(rect), packing, Texels::Slice(&band))?;
            }
        }
        Ok(())
    }
}

/// The block that decodes to zeroes, where that is not the one of zero bytes.
fn zero_block(format: Format) -> Option<&'static [u8]> {
    match format {
        // With two equal colours, the index 3 is transparent black and the index 0 is opaque.
        Format::Bc1 | Format::Bc1Srgb => Some(&[0, 0, 0, 0, 255, 255, 255, 255]),
        // A first byte of zero is reserved. This one picks mode 6, which has all four channels.
        Format::Bc7 | Format::Bc7Srgb => Some(&[64, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0]),
        _ => None,
    }
}

//! Colour buffers for copies that GL cannot make in one step.

use std::cell::RefCell;

use super::{AttachedBuffer, Framebuffer};
use crate::Result;
use crate::gl::texture::Store;
use crate::gl::{Context, Texture2D};

/// The last few framebuffers that were needed are kept, so that a steady frame makes no object.
#[derive(Debug, Default)]
pub(crate) struct Scratch(RefCell<Vec<Framebuffer>>);

impl Scratch {
    const KEPT: usize = 4;

    /// Gives a framebuffer with one sample in a pixel and the internal format of `like`.
    pub(super) fn get(
        &self,
        context: &Context,
        size: [u32; 2],
        like: AttachedBuffer,
    ) -> Result<Framebuffer> {
        let AttachedBuffer { format, code, .. } = like;
        let mut kept = self.0.borrow_mut();
        let fits = |kept: &Framebuffer| {
            kept.size() == size && kept.color.is_some_and(|color| color.code == code)
        };
        let found = match kept.iter().position(fits) {
            Some(index) => kept.remove(index),
            None => {
                let color = Texture2D::from_store(Store::with_code(context, size, format, code)?);
                Framebuffer::builder(context).color(&color).build()?
            }
        };
        kept.truncate(Self::KEPT - 1);
        kept.insert(0, found.clone());
        Ok(found)
    }
}

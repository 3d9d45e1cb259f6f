//! The pictures that an effect makes for itself: test cards, the keyboard and blanks.

use super::pool::{KEPT_FRAMES, are_alike};
use super::texture::AnyTexture;
use crate::Result;
use crate::assets::Picture;
use crate::effect::model::definition::Dimension;
use crate::effect::moment::Keys;
use crate::effect::plan::draws::{Backing, Plan, Surface};
use crate::gl::{Context, Format, Texture2D};

/// Each picture is made when it is first needed.
#[derive(Default)]
pub(super) struct OwnPictures {
    /// Each test card, with the number of frames since a plan had a use for it.
    cards: Vec<(Texture2D, u8)>,
    /// The keyboard's texture, with the keys that it shows.
    keyboard: Option<(Texture2D, [Keys; 3])>,
    blanks: Vec<(Dimension, AnyTexture)>,
    black: Option<Texture2D>,
}

impl OwnPictures {
    pub fn test_card(&mut self, gl: &Context, size: [u32; 2]) -> Result<Texture2D> {
        if let Some((card, _)) = self.cards.iter().find(|(card, _)| card.size() == size) {
            return Ok(card.clone());
        }
        let card = Picture::test_card(size).to_texture(gl)?;
        self.cards.push((card.clone(), 0));
        Ok(card)
    }

    pub fn keyboard(&mut self, gl: &Context, keys: [Keys; 3]) -> Result<Texture2D> {
        let (texture, shown) = match &mut self.keyboard {
            Some(keyboard) => keyboard,
            empty => empty.insert((
                Texture2D::with_data(gl, [256, 3], Format::R8, &[0_u8; 768])?,
                Default::default(),
            )),
        };
        if *shown != keys {
            texture.write(&std::array::from_fn::<u8, 768, _>(|i| {
                255 * u8::from(keys[i / 256].has(i % 256))
            }))?;
            *shown = keys;
        }
        Ok(texture.clone())
    }

    pub fn blank(&mut self, gl: &Context, dimension: Dimension) -> Result<AnyTexture> {
        if let Some((_, blank)) = self.blanks.iter().find(|(own, _)| *own == dimension) {
            return Ok(blank.clone());
        }
        let blank = AnyTexture::blank(gl, dimension)?;
        self.blanks.push((dimension, blank.clone()));
        Ok(blank)
    }

    pub fn black(&mut self, gl: &Context) -> Result<&Texture2D> {
        Ok(match &mut self.black {
            Some(black) => black,
            empty => empty.insert(Texture2D::with_data(gl, [1, 1], Format::R8, &[0_u8])?),
        })
    }

    pub fn end_frame(&mut self, plan: &Plan) {
        self.cards.retain_mut(|(card, idle)| {
            let wants = |surface: &Surface| {
                surface.backing == Backing::TestCard && are_alike(surface.size, card.size())
            };
            *idle = if plan.surfaces.iter().any(wants) {
                0
            } else {
                *idle + 1
            };
            *idle <= KEPT_FRAMES
        });
    }
}

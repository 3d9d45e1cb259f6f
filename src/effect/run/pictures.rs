//! The pictures that an effect makes for itself: test cards, the keyboard and blanks.

use super::pool::{KEPT_FRAMES, are_alike};
use super::texture::AnyTexture;
use crate::Result;
use crate::assets::Picture;
use crate::effect::moment::Keys;
use crate::effect::plan::draws::{Backing, Plan, Surface};
use crate::gl::{Context, Format, Texture2D};

/// Each picture is made when it is first needed.
#[derive(Default)]
pub(super) struct OwnPictures {
    /// The test cards and the blanks, each with its size and the number of frames since a plan had a use for it.
    stills: Vec<(Backing, [u32; 2], AnyTexture, u8)>,
    /// The keyboard's texture, with the keys that it shows.
    keyboard: Option<(Texture2D, [Keys; 3])>,
}

impl OwnPictures {
    /// The texture of a surface that is a test card or a blank.
    pub fn still(&mut self, gl: &Context, surface: &Surface) -> Result<AnyTexture> {
        let Surface { backing, size, .. } = *surface;
        let mut stills = self.stills.iter();
        if let Some((_, _, texture, _)) = stills.find(|one| (one.0, one.1) == (backing, size)) {
            return Ok(texture.clone());
        }
        let texture: AnyTexture = match backing {
            Backing::TestCard => Picture::test_card(size).to_texture(gl)?.into(),
            Backing::Black => Texture2D::with_data(gl, size, Format::R8, &[0_u8])?.into(),
            Backing::Blank(dimension) => {
                AnyTexture::upload(gl, &Picture::from_rgba8(size, vec![0; 4])?, dimension)?
            }
            _ => unreachable!("a plan reads only what it has drawn or was given"),
        };
        self.stills.push((backing, size, texture.clone(), 0));
        Ok(texture)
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

    /// Frees the test cards that no plan has wanted for a while.
    pub fn end_frame(&mut self, plan: &Plan) {
        self.stills.retain_mut(|(backing, size, _, idle)| {
            let wants = |one: &Surface| one.backing == *backing && are_alike(one.size, *size);
            let is_wanted = *backing != Backing::TestCard || plan.surfaces.iter().any(wants);
            *idle = if is_wanted { 0 } else { *idle + 1 };
            *idle <= KEPT_FRAMES
        });
    }
}

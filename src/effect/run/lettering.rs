//! The text of a `text` effect, as the texture that its shader reads.

use super::pool;
use crate::Result;
use crate::assets::text::{Fit, TextBox, Typesetter};
use crate::effect::model::parameter::Parameter;
use crate::gl::{Context, Format, Region, Texture2D};

/// The texture is painted again only when its text, its numbers or its size have changed.
pub(super) struct Lettering {
    typesetter: Typesetter,
    pixels: Vec<u8>,
    /// The texture is at least as large as the text's area, which lies in its corner.
    texture: Option<Texture2D>,
    shown: Option<(TextBox, f64)>,
}

impl Lettering {
    /// Sets the default text in the default font, if the effect's parameters start with those two.
    pub fn of(parameters: &[Parameter]) -> Result<Option<Self>> {
        let mut texts = parameters.iter().map_while(Parameter::text);
        let both = texts.next().zip(texts.next());
        both.map(|(text, font)| Self::new(font, text)).transpose()
    }

    fn new(font: &str, text: &str) -> Result<Self> {
        let mut lettering = Self {
            typesetter: Typesetter::new(font)?,
            pixels: Vec::new(),
            texture: None,
            shown: None,
        };
        lettering.set_text(text)?;
        Ok(lettering)
    }

    pub fn set_text(&mut self, text: &str) -> Result<()> {
        self.typesetter.set_text(text)?;
        self.shown = None;
        Ok(())
    }

    pub fn set_font(&mut self, font: &str) -> Result<()> {
        *self = Self::new(font, self.typesetter.text())?;
        Ok(())
    }

    /// Paints the text if need be. `numbers` are the values of
    /// [`LETTERING`](crate::effect::model::definition::LETTERING).
    pub fn texture(
        &mut self,
        gl: &Context,
        area: [u32; 2],
        numbers: [f64; 11],
    ) -> Result<Texture2D> {
        let [size, fit, align, vertical, rest @ ..] = numbers;
        let [sides, ends, scroll, tabular, color @ ..] = rest;
        let color = color.map(|part| (part * 255.0).round() as u8);
        if self.typesetter.set_style(tabular != 0.0, color)? {
            self.shown = None;
        }
        let height = f64::from(area[1]);
        let layout = TextBox {
            area,
            size: (size * height) as f32,
            margin: [sides, ends].map(|part| (part * height) as f32),
            align: [align, vertical].map(|choice| choice as f32 / 2.0),
            fit: [Fit::Shrink, Fit::Wrap, Fit::Lines, Fit::Crawl][fit as usize],
        };
        let has_colors = self.typesetter.has_colors();
        let format = if has_colors {
            Format::Rgba8
        } else {
            Format::R8
        };
        let suits =
            |texture: &Texture2D| texture.format() == format && pool::suits(texture.size(), area);
        let texture = match self.texture.clone().filter(suits) {
            Some(texture) => texture,
            None => {
                // A panel that slides is a pixel wider in some frames.
                let most = gl.limits().texture_size();
                let available = area.map(|side| side + u32::from(side < most));
                self.shown = None;
                let texture = Texture2D::new(gl, available, format)?;
                self.texture.insert(texture).clone()
            }
        };
        if self.shown != Some((layout, scroll)) {
            self.typesetter
                .paint(&layout, scroll * height, &mut self.pixels)?;
            if has_colors {
                for pixel in self.pixels.as_chunks_mut().0 {
                    let [r, g, b, a] = *pixel;
                    *pixel = if a == 0 {
                        [0, 0, 0, 255]
                    } else {
                        [r, g, b, 255 - a]
                    };
                }
            }
            let corner = Region::default().rect(area.into());
            texture.write_region(corner, &self.pixels)?;
            self.shown = Some((layout, scroll));
        }
        Ok(texture)
    }
}

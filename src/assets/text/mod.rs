//! Text as pixels.
//!
//! `names` finds the chosen font, and `fonts` those that stand in for it. `letters` has cosmic-text shape a text
//! and finds where a line may end, and `lines` fits the letters to a box. `typesetter` paints them, from the
//! pictures that `glyph` draws with the help of `bitmap` and `colr`.

mod bitmap;
mod colr;
mod fonts;
mod glyph;
mod letters;
mod lines;
mod names;
mod prepare;
mod typesetter;

#[cfg(feature = "effect")]
pub(crate) use lines::{Fit, TextBox};
#[cfg(feature = "effect")]
pub(crate) use names::is_font_file;
pub(crate) use typesetter::Typesetter;

use super::Picture;
use super::picture::check_size;
use crate::Result;

impl Picture {
    /// Draws white text on a transparent picture that is just large enough, as for a label. `size` is the
    /// font's size in pixels; lines are 1.2 times that apart, and break only at `\n`. Emoji keep
    /// their own colours.
    ///
    /// The font is DejaVu Sans, which is built in. For other fonts, wrapping and colours there is the
    /// effect `text`. Needs the feature `text`.
    ///
    /// ```
    /// let label = glowline::Picture::text("Příliš žluťoučký kůň", 20.0)?;
    /// assert_eq!(label.size()[1], 24);
    /// # Ok::<(), glowline::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`Limit`](crate::ErrorKind::Limit) if `size` is not over 0 and at most 4,096, if the text has over 100,000
    /// bytes or piles up too many marks, or if the result is larger than a [`Picture`] may be.
    pub fn text(text: &str, size: f32) -> Result<Self> {
        let mut typesetter = Typesetter::new("sans")?;
        typesetter.set_text(text)?;
        let layout = typesetter.label(size)?;
        check_size(layout.area, 1)?;
        let mut pixels = Vec::new();
        typesetter.paint(&layout, 0.0, &mut pixels)?;
        if !typesetter.has_colors() {
            pixels = pixels.iter().flat_map(|&a| [255, 255, 255, a]).collect();
        }
        let top_first = pixels.rchunks_exact(4 * layout.area[0] as usize).flatten();
        Self::from_rgba8(layout.area, top_first.copied().collect())
    }
}

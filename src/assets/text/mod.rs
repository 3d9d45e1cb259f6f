//! Text as pixels. cosmic-text shapes, wraps and rasterises it; this places it in a box.

mod fonts;
mod prepare;
mod typesetter;

#[cfg(feature = "effect")]
pub(crate) use fonts::is_font_file;
pub(crate) use typesetter::{Fit, TextBox, Typesetter};

use super::Picture;
use super::picture::check_size;
use crate::Result;

impl Picture {
    /// White text on a transparent picture that is just large enough, as for a label. `size` is the
    /// font's size in pixels; lines are 1.2 times that apart, and break only at `\n`.
    ///
    /// The font is DejaVu Sans, which is built in. For other fonts, wrapping and colours there is the
    /// effect `text`. Needs the feature `text`.
    ///
    /// ```
    /// let label = glowline::Picture::text("Příliš žluťoučký kůň", 20.0)?;
    /// assert_eq!(label.size()[1], 24);
    /// # Ok::<(), glowline::Error>(())
    /// ```
    pub fn text(text: &str, size: f32) -> Result<Self> {
        let mut typesetter = Typesetter::new("sans")?;
        typesetter.set_text(text)?;
        // The margin holds what overhangs a letter's own width, as the tail of a `j` does.
        let margin = (size / 8.0).ceil();
        let [width, height] = typesetter.measure(size)?;
        let area = [width + 2.0 * margin, height].map(|side| (side - 0.001).ceil().max(1.0) as u32);
        check_size(area, 1)?;
        let layout = TextBox {
            area,
            size,
            margin: [margin, 0.0],
            align: [0.0, 0.0],
            fit: Fit::Lines,
        };
        let mut coverage = Vec::new();
        typesetter.paint(&layout, 0.0, &mut coverage)?;
        let top_first = coverage.rchunks_exact(area[0] as usize).flatten();
        Self::from_rgba8(area, top_first.flat_map(|&a| [255, 255, 255, a]).collect())
    }
}

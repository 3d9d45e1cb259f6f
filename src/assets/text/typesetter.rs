//! Keeps a text's lines and the pictures of its glyphs, and paints them.

use std::collections::BTreeMap;
use std::panic::{AssertUnwindSafe, catch_unwind};

use super::fonts::Fonts;
use super::glyph::{Glyph, Ink, REACH};
use super::letters::{Letter, Letters};
use super::lines::{Block, Fit, TextBox};
use super::prepare::prepare;
use crate::Result;
use crate::error::bail;

const LARGEST_SIZE: f32 = 4096.0;
/// Letters under this many pixels leave no mark.
const SMALLEST_SIZE: f64 = 0.05;
/// The gap between a crawling text and its next copy, in font sizes.
const CRAWL_GAP: f64 = 2.0;
/// The pictures of glyphs take at most this many bytes. They are all of one size, and go when that changes.
const CACHE_BYTES: usize = 64 << 20;
/// A picture takes at most this much more than its pixels, in the map and in the allocator.
const ENTRY_BYTES: usize = 160;
/// A glyph is placed to this part of a pixel, so that it moves smoothly.
const STEPS: f64 = 4.0;

/// A text in a font. It keeps its lines and glyphs, so painting it again elsewhere is cheap.
pub(crate) struct Typesetter {
    fonts: Fonts,
    text: String,
    is_tabular: bool,
    letters: Letters,
    has_colors: bool,
    /// The lines, and what they were broken for.
    block: Option<(TextBox, Block)>,
    brush: Brush,
}

impl Typesetter {
    /// `font` is `sans`, `bold`, `serif`, `mono`, a font file, or an installed family or face.
    pub fn new(font: &str) -> Result<Self> {
        let mut fonts = guarded(|| Fonts::open(font))?;
        Ok(Self {
            letters: guarded(|| Letters::new(&mut fonts, "", false))?,
            fonts,
            text: String::new(),
            is_tabular: false,
            has_colors: false,
            block: None,
            brush: Brush::new(0.0, [255; 3]),
        })
    }

    pub fn set_text(&mut self, text: &str) -> Result<()> {
        self.shape(text, self.is_tabular)
    }

    #[cfg(feature = "effect")]
    pub fn text(&self) -> &str {
        &self.text
    }

    /// Sets whether digits have one width, and the letters' colour. Returns whether that changes what is painted.
    #[cfg(feature = "effect")]
    pub fn set_style(&mut self, is_tabular: bool, color: [u8; 3]) -> Result<bool> {
        let is_reshaped = is_tabular != self.is_tabular;
        if is_reshaped {
            self.shape(&self.text.clone(), is_tabular)?;
        }
        let is_recolored = self.has_colors && color != self.brush.color;
        if is_recolored {
            self.brush = Brush::new(0.0, color);
        }
        Ok(is_reshaped || is_recolored)
    }

    /// Whether some glyph has colours of its own, as an emoji does.
    pub fn has_colors(&self) -> bool {
        self.has_colors
    }

    /// The box that just holds the text at `size`, broken only where it breaks itself.
    pub fn label(&self, size: f32) -> Result<TextBox> {
        check(size)?;
        Ok(Block::label(&self.letters, size))
    }

    /// Fills `pixels` for the area, bottom row first. A pixel is one byte of coverage, or RGBA if the text
    /// [has colours](Self::has_colors). A crawling text is moved left by `scroll` pixels, and any other up.
    pub fn paint(&mut self, layout: &TextBox, scroll: f64, pixels: &mut Vec<u8>) -> Result<()> {
        // The warning waits until now, as the font may be given after the text.
        let missing = std::mem::take(&mut self.letters.missing);
        if !missing.is_empty() {
            let missing: String = missing.into_iter().take(12).collect();
            log::warn!(
                "no font here has the letters {missing:?} in a form that can be drawn, so boxes show in \
                 their place. Give a font that has them, or install one"
            );
        }
        let count = layout.area[0] as usize * layout.area[1] as usize;
        pixels.clear();
        if self.has_colors {
            let [r, g, b] = self.brush.color;
            pixels.resize(4 * count, 0);
            pixels.as_chunks_mut().0.fill([r, g, b, 0]);
        } else {
            pixels.resize(count, 0);
        }
        if layout.size <= 0.0 || layout.inner().iter().any(|&side| side <= 0.0) {
            return Ok(());
        }
        check(layout.size)?;
        self.block
            .take_if(|(arranged_for, _)| arranged_for != layout);
        let arrange = || (*layout, Block::new(&self.letters, layout));
        let (_, block) = self.block.get_or_insert_with(arrange);
        let size = block.size;
        if size < SMALLEST_SIZE {
            return Ok(());
        }
        if size != self.brush.size {
            self.brush = Brush::new(size, self.brush.color);
        }

        let [width, height] = layout.area.map(f64::from);
        let (period, shift) = if layout.fit == Fit::Crawl {
            let period = (block.width + CRAWL_GAP * size).max(1.0);
            let margin = f64::from(layout.margin[0]);
            (
                period,
                [(margin - scroll).rem_euclid(period) - period - margin, 0.0],
            )
        } else {
            (f64::INFINITY, [0.0, (-scroll * STEPS).round() / STEPS])
        };
        let reach = f64::from(REACH) * size;
        for line in &block.lines {
            let [mut left, baseline] = [0, 1].map(|i| line.origin[i] + shift[i]);
            let [ink_left, top, _, bottom] = line.ink.0;
            while left + ink_left < width && baseline + top < height && baseline + bottom > 0.0 {
                let first = line.letters.partition_point(|(x, _)| left + x < -reach);
                for &(x, index) in line.letters[first..]
                    .iter()
                    .take_while(|(x, _)| left + x < width + reach)
                {
                    let letter = index.map_or(&self.letters.hyphen, |i| {
                        &self.letters.paragraphs[line.paragraph][i]
                    });
                    for (glyph, at) in &letter.glyphs {
                        let origin = [left + x + at[0] * size, baseline + at[1] * size];
                        self.brush.stamp(glyph, origin, layout.area, pixels)?;
                    }
                }
                left += period;
            }
        }
        Ok(())
    }

    fn shape(&mut self, text: &str, is_tabular: bool) -> Result<()> {
        let prepared = prepare(text)?;
        self.letters = guarded(|| Letters::new(&mut self.fonts, &prepared, is_tabular))?;
        let mut all = self.letters.paragraphs.iter().flatten();
        self.has_colors = all.any(Letter::has_colors) || self.letters.hyphen.has_colors();
        (self.text, self.is_tabular, self.block) = (text.to_owned(), is_tabular, None);
        Ok(())
    }
}

/// The pictures of glyphs at one size and in one colour.
struct Brush {
    size: f64,
    color: [u8; 3],
    /// A key is a glyph, which `Fonts` keeps in its place, and the steps by which it is off a pixel's corner.
    pictures: BTreeMap<(*const Glyph, [u8; 2]), Vec<u8>>,
    bytes: usize,
}

impl Brush {
    fn new(size: f64, color: [u8; 3]) -> Self {
        Self {
            size,
            color,
            pictures: BTreeMap::new(),
            bytes: 0,
        }
    }

    /// Lays a glyph over `pixels`, with its origin so far from their top left.
    fn stamp(
        &mut self,
        glyph: &Glyph,
        origin: [f64; 2],
        area: [u32; 2],
        pixels: &mut [u8],
    ) -> Result<()> {
        let steps = origin.map(|at| (at * STEPS).round());
        let origin = steps.map(|at| at / STEPS);
        let corner = origin.map(f64::floor);
        let ink = glyph
            .ink
            .placed(self.size, [0, 1].map(|i| origin[i] - corner[i]));
        let whole = ink.pixels().placed(1.0, corner);
        let shown = whole.within(Ink::over(area));
        if shown == Ink::NONE {
            return Ok(());
        }
        let sides = |Ink(of): Ink| [of[2] - of[0], of[3] - of[1]].map(|side| side as usize);
        let depth = if glyph.has_colors() { 4 } else { 1 };
        let bytes = sides(whole)[0] * sides(whole)[1] * depth + ENTRY_BYTES;
        // Of a huge glyph only the part that shows is drawn, and it is not kept.
        let is_kept = bytes <= CACHE_BYTES / 4;
        let drawn = if is_kept { whole } else { shown };
        let key = (
            std::ptr::from_ref(glyph),
            steps.map(|at| at.rem_euclid(STEPS) as u8),
        );
        if !self.pictures.contains_key(&key) {
            if self.bytes + bytes > CACHE_BYTES {
                *self = Self::new(self.size, self.color);
            }
            let origin = [0, 1].map(|i| (origin[i] - drawn.0[i]) as f32);
            let area = sides(drawn).map(|side| side as u32);
            let picture = guarded(|| Ok(glyph.draw(self.size as f32, origin, area, self.color)))?;
            self.bytes += if is_kept { bytes } else { 0 };
            self.pictures.insert(key, picture);
        }

        let row_bytes = pixels.len() / area[1] as usize;
        let channels = row_bytes / area[0] as usize;
        let [skipped_x, skipped_y] = [0, 1].map(|i| (shown.0[i] - drawn.0[i]) as usize);
        let from = self.pictures[&key]
            .chunks_exact(sides(drawn)[0] * depth)
            .skip(skipped_y);
        let to = pixels
            .rchunks_exact_mut(row_bytes)
            .skip(shown.0[1] as usize);
        for (from, to) in from.zip(to) {
            let (from, to) = (
                &from[skipped_x * depth..],
                &mut to[shown.0[0] as usize * channels..],
            );
            if channels == 1 {
                // Letters that touch share a pixel between them, so their parts add up.
                to.iter_mut()
                    .zip(from)
                    .for_each(|(to, from)| *to = to.saturating_add(*from));
                continue;
            }
            for (to, from) in to
                .as_chunks_mut()
                .0
                .iter_mut()
                .zip(from.chunks_exact(depth))
            {
                lay_over(from, self.color, to);
            }
        }
        if !is_kept {
            self.pictures.remove(&key);
        }
        Ok(())
    }
}

/// Lays a pixel of a glyph over one that is not premultiplied. Their alphas add up, as coverage does.
fn lay_over(ink: &[u8], color: [u8; 3], pixel: &mut [u8; 4]) {
    let share = u32::from(ink[ink.len() - 1]);
    if share > 0 {
        let alpha = (share + u32::from(pixel[3])).min(255);
        for i in 0..3 {
            let own = if ink.len() == 4 {
                u32::from(ink[i]) * 255
            } else {
                u32::from(color[i]) * share
            };
            pixel[i] = ((own + u32::from(pixel[i]) * (alpha - share)) / alpha).min(255) as u8;
        }
        pixel[3] = alpha as u8;
    }
}

/// The readers of fonts can panic on a damaged one, as where a sum overflows in a debug build.
fn guarded<T>(read: impl FnOnce() -> Result<T>) -> Result<T> {
    match catch_unwind(AssertUnwindSafe(read)) {
        Ok(value) => value,
        Err(_) => bail!(Parse, "the font is damaged. Take another"),
    }
}

fn check(size: f32) -> Result<()> {
    if !(size > 0.0 && size <= LARGEST_SIZE) {
        bail!(
            Limit,
            "a font's size must be over 0 and at most {LARGEST_SIZE} pixels, not {size}"
        );
    }
    Ok(())
}

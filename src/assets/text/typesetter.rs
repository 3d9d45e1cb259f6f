//! Sets a text in a box, and paints how much of each pixel it covers.

use std::collections::BTreeSet;
use std::panic::{AssertUnwindSafe, catch_unwind};

use cosmic_text::{
    Align, Buffer, CacheKey, Command, LayoutRun, Metrics, Shaping, SwashCache, SwashContent,
    SwashImage, Wrap,
};

use super::fonts::Fonts;
use super::prepare::prepare;
use crate::Result;
use crate::error::bail;

const LARGEST_SIZE: f32 = 4096.0;
/// The distance from one line to the next, in font sizes.
const LINE_HEIGHT: f32 = 1.2;
/// How far from its origin a glyph may reach, in font sizes.
const REACH: f32 = 4.0;
/// The gap between a crawling text and its next copy, in font sizes.
const CRAWL_GAP: f32 = 2.0;
/// Past this many bytes of glyphs, the cache starts afresh.
const CACHE_BYTES: usize = 64 << 20;

/// What becomes of a text that is too long for its box.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Fit {
    /// Wraps between words, and gets smaller until all of it shows.
    Shrink,
    /// Wraps, keeps its size and is cut off.
    Wrap,
    /// Breaks only where the text does, and is cut off.
    Lines,
    /// Breaks as `Lines` does, and repeats sideways without end.
    Crawl,
}

/// Where and how large a text is set. Lengths are in pixels.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct TextBox {
    pub area: [u32; 2],
    pub size: f32,
    /// The space that is kept clear at the sides, and at the top and bottom.
    pub margin: [f32; 2],
    /// The part of the spare space that lies left of each line, and above the text.
    pub align: [f32; 2],
    pub fit: Fit,
}

/// A text in a font. It keeps its lines and glyphs, so painting it again elsewhere is cheap.
pub(crate) struct Typesetter {
    fonts: Fonts,
    buffer: Buffer,
    glyphs: SwashCache,
    cached_bytes: usize,
    /// What the buffer's lines were broken for.
    layout: Option<TextBox>,
}

impl Typesetter {
    /// `font` is `sans`, `bold`, `serif`, `mono`, a font file or an installed family.
    pub fn new(font: &str) -> Result<Self> {
        Ok(Self {
            fonts: Fonts::open(font)?,
            buffer: Buffer::new_empty(Metrics::relative(1.0, LINE_HEIGHT)),
            glyphs: SwashCache::new(),
            cached_bytes: 0,
            layout: None,
        })
    }

    /// Shapes `text`. The machine's fonts are looked at only if ours lack one of its letters, and a
    /// warning names those that no font has.
    pub fn set_text(&mut self, text: &str) -> Result<()> {
        let text = prepare(text)?;
        let mut missing = guarded(|| self.shape(&text))?;
        if self.fonts.add_installed(&missing) {
            missing = guarded(|| self.shape(&text))?;
        }
        if !missing.is_empty() {
            let missing: String = missing.into_iter().take(12).collect();
            log::warn!(
                "no font here has the letters {missing:?}, so boxes show in their place. \
                 Give a font that has them, or install one"
            );
        }
        Ok(())
    }

    /// The width and height of the text at `size`, broken only where it breaks itself.
    pub fn measure(&mut self, size: f32) -> Result<[f32; 2]> {
        check(size)?;
        self.layout = None;
        Ok(self.break_lines(size, None, Wrap::None))
    }

    /// Fills `coverage` with a byte for each pixel of the area, bottom row first. A crawling text is
    /// moved left by `scroll` pixels, and any other up.
    pub fn paint(&mut self, layout: &TextBox, scroll: f64, coverage: &mut Vec<u8>) -> Result<()> {
        let [width, height] = layout.area.map(|side| side as usize);
        coverage.clear();
        coverage.resize(width * height, 0);
        let inner = [0, 1].map(|i| layout.area[i] as f32 - 2.0 * layout.margin[i]);
        if layout.size <= 0.0 || inner.iter().any(|&side| side <= 0.0) {
            return Ok(());
        }
        if self.layout != Some(*layout) {
            check(layout.size)?;
            self.arrange(layout, inner);
            self.layout = Some(*layout);
        }

        let size = self.buffer.metrics().font_size;
        let extent = self.extent();
        let mut top = layout.margin[1] + (inner[1] - extent[1]) * layout.align[1];
        // Where each line's copies start, and how far apart they are.
        let (mut start, mut period) = (layout.margin[0], f32::INFINITY);
        if layout.fit == Fit::Crawl {
            period = (extent[0] + CRAWL_GAP * size).max(1.0);
            start = (f64::from(start) - scroll).rem_euclid(period.into()) as f32 - period;
        } else {
            top -= scroll as f32;
        }
        let is_near =
            |at: f32, side: usize| (-REACH * size..side as f32 + REACH * size).contains(&at);

        for line in self.buffer.layout_runs() {
            let baseline = (top + line.line_y).round();
            if !is_near(baseline, height) {
                continue;
            }
            let [from, to] = span(&line);
            let spare = if period.is_finite() {
                extent[0]
            } else {
                inner[0]
            } - (to - from);
            let mut left = start + spare * layout.align[0] - from;
            while left + from < width as f32 {
                for glyph in line.glyphs.iter().filter(|g| is_near(left + g.x, width)) {
                    let placed = glyph.physical((left, 0.0), 1.0);
                    if !self.glyphs.image_cache.contains_key(&placed.cache_key) {
                        if self.cached_bytes > CACHE_BYTES {
                            self.glyphs.image_cache.clear();
                            self.cached_bytes = 0;
                        }
                        let (glyphs, fonts) = (&mut self.glyphs, &mut self.fonts);
                        self.cached_bytes +=
                            guarded(|| rasterise(glyphs, fonts, placed.cache_key))??;
                    }
                    if let Some(image) = &self.glyphs.image_cache[&placed.cache_key] {
                        let origin = [placed.x.into(), baseline as i64 + i64::from(placed.y)];
                        lay_over(image, origin, [width, height], coverage);
                    }
                }
                left += period;
            }
        }
        Ok(())
    }

    /// Shapes the text, and returns the letters that no font has.
    fn shape(&mut self, text: &str) -> BTreeSet<char> {
        let attributes = &self.fonts.attributes;
        self.buffer
            .set_text(text, attributes, Shaping::Advanced, Some(Align::Left));
        self.layout = None;
        self.break_lines(1.0, None, Wrap::None);
        let missing = self.buffer.layout_runs().flat_map(|line| {
            let boxes = line.glyphs.iter().filter(|glyph| glyph.glyph_id == 0);
            boxes.filter_map(move |glyph| line.text.get(glyph.start..glyph.end))
        });
        missing.flat_map(str::chars).collect()
    }

    fn arrange(&mut self, layout: &TextBox, inner: [f32; 2]) {
        match layout.fit {
            Fit::Lines | Fit::Crawl => self.break_lines(layout.size, None, Wrap::None),
            Fit::Wrap => self.break_lines(layout.size, Some(inner[0]), Wrap::WordOrGlyph),
            Fit::Shrink => {
                let mut fits = |size: f32| {
                    let [width, height] = self.break_lines(size, Some(inner[0]), Wrap::Word);
                    width <= inner[0] + 0.01 && height <= inner[1] + 0.01
                };
                if fits(layout.size) {
                    return;
                }
                // The largest size that fits, to a part in a hundred.
                let (mut small, mut large) = (layout.size.min(0.01), layout.size);
                while large > small * 1.01 {
                    let middle = (small * large).sqrt();
                    *if fits(middle) { &mut small } else { &mut large } = middle;
                }
                self.break_lines(small, Some(inner[0]), Wrap::Word)
            }
        };
    }

    /// Breaks the lines at this size and width, and returns the text's width and height.
    fn break_lines(&mut self, size: f32, width: Option<f32>, wrap: Wrap) -> [f32; 2] {
        self.buffer.set_wrap(wrap);
        let metrics = Metrics::relative(size, LINE_HEIGHT);
        self.buffer.set_metrics_and_size(metrics, width, None);
        self.buffer
            .shape_until_scroll(&mut self.fonts.system, false);
        self.extent()
    }

    /// The width of the longest line, and the height of all.
    fn extent(&self) -> [f32; 2] {
        let lines = self.buffer.layout_runs();
        lines.fold([0.0, 0.0], |[width, _], line| {
            [width.max(line.line_w), line.line_top + line.line_height]
        })
    }
}

/// The readers of fonts can panic on a damaged one, as where a sum overflows in a debug build.
fn guarded<T>(read: impl FnOnce() -> T) -> Result<T> {
    match catch_unwind(AssertUnwindSafe(read)) {
        Ok(value) => Ok(value),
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

/// A line's left and right ends, whichever way it is written.
fn span(line: &LayoutRun<'_>) -> [f32; 2] {
    let left = line.glyphs.iter().map(|glyph| glyph.x).reduce(f32::min);
    let left = left.unwrap_or(0.0);
    [left, left + line.line_w]
}

/// Puts a glyph in the cache, and returns what it takes there.
fn rasterise(glyphs: &mut SwashCache, fonts: &mut Fonts, key: CacheKey) -> Result<usize> {
    let size = f32::from_bits(key.font_size_bits);
    let outline = glyphs.get_outline_commands_uncached(&mut fonts.system, key);
    let mut points = outline.iter().flatten().flat_map(|command| match *command {
        Command::MoveTo(a) | Command::LineTo(a) => [a; 3],
        Command::QuadTo(a, b) => [a, b, b],
        Command::CurveTo(a, b, c) => [a, b, c],
        Command::Close => Default::default(),
    });
    // The rasteriser would allocate memory for the whole outline.
    if points.any(|point| point.x.abs().max(point.y.abs()) > 4.0 * REACH * size + 1.0) {
        bail!(
            Parse,
            "the font is damaged: a letter is many times the font's size. Take another"
        );
    }
    let image = glyphs.get_image(&mut fonts.system, key);
    Ok(size_of::<SwashImage>() + image.as_ref().map_or(0, |image| image.data.len()))
}

/// Lays a glyph over `coverage`, with its origin so many pixels from the top left.
fn lay_over(image: &SwashImage, origin: [i64; 2], area: [usize; 2], coverage: &mut [u8]) {
    let place = image.placement;
    let (left, top) = (
        origin[0] + i64::from(place.left),
        origin[1] - i64::from(place.top),
    );
    let within = |start: i64, length: u32, side: usize| {
        start.max(0)..(start + i64::from(length)).min(side as i64)
    };
    for y in within(top, place.height, area[1]) {
        let row = &mut coverage[(area[1] - 1 - y as usize) * area[0]..][..area[0]];
        for x in within(left, place.width, area[0]) {
            let at = ((y - top) * i64::from(place.width) + x - left) as usize;
            let ink = match image.content {
                SwashContent::Mask => image.data.get(at).map_or(0, |&ink| u32::from(ink)),
                // A coloured glyph shows in the text's colour, by its brightness.
                _ => image.data.get(4 * at..4 * at + 4).map_or(0, |rgba| {
                    let [r, g, b, a] = [0, 1, 2, 3].map(|i| u32::from(rgba[i]));
                    (r + g + b) * a / (3 * 255)
                }),
            };
            // Letters that touch share a pixel between them, so their parts add up.
            let pixel = &mut row[x as usize];
            *pixel = pixel.saturating_add(ink as u8);
        }
    }
}

//! Fills lines with letters, and places them in a box so that their ink shows.

use unicode_bidi::BidiInfo;

use super::glyph::Ink;
use super::letters::{Break, Letter, Letters};

/// The distance from one line to the next, in font sizes.
const LINE_HEIGHT: f64 = 1.2;
/// So small a part of a pixel is not seen, and may lie outside.
const SLACK: f64 = 0.01;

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

impl TextBox {
    /// The size of the area within the margins.
    pub(super) fn inner(&self) -> [f64; 2] {
        [0, 1].map(|i| f64::from(self.area[i] as f32 - 2.0 * self.margin[i]))
    }
}

/// One line of a text. Its lengths are pixels in `f64`, as the longest crawl has millions.
pub(super) struct Line {
    pub paragraph: usize,
    /// The left end of its baseline. All baselines are on whole pixels, so they are sharp and keep their distance.
    pub origin: [f64; 2],
    /// From left to right, each letter's distance from the origin, and its index unless it is an added hyphen.
    pub letters: Vec<(f64, Option<usize>)>,
    /// The ink, from the origin.
    pub ink: Ink,
    width: f64,
}

/// A text's lines at one size.
pub(super) struct Block {
    pub size: f64,
    pub lines: Vec<Line>,
    /// The width of the longest line.
    pub width: f64,
    fits: bool,
}

impl Block {
    pub fn new(text: &Letters, layout: &TextBox) -> Self {
        let mut large = f64::from(layout.size);
        let block = Self::at(text, layout, large);
        if block.fits || layout.fit != Fit::Shrink {
            return block;
        }
        // The search finds the largest size that fits, to a part in a hundred.
        let mut small = large.min(0.01);
        while large > small * 1.01 {
            let middle = (small * large).sqrt();
            match Self::at(text, layout, middle).fits {
                true => small = middle,
                false => large = middle,
            }
        }
        Self::at(text, layout, small)
    }

    /// The smallest box that holds the lines and all their ink, with a little room at the sides.
    pub fn label(text: &Letters, size: f32) -> TextBox {
        let (area, margin, align) = ([0; 2], [0.0; 2], [0.0; 2]);
        let layout = TextBox {
            area,
            size,
            margin,
            align,
            fit: Fit::Lines,
        };
        let block = Self::unmoved(text, &layout, size.into());
        let room = Ink([0.0, 0.0, block.width, block.height()]);
        let [left, top, right, bottom] = block.ink().union(room).0;
        let margin = (block.size / 8.0)
            .max(-left)
            .max(right - block.width)
            .ceil();
        let area = [block.width + 2.0 * margin, bottom - (top + SLACK).floor()];
        TextBox {
            area: area.map(|side| (side - 0.001).ceil().max(1.0) as u32),
            margin: [margin as f32, 0.0],
            ..layout
        }
    }

    /// The lines move from their places only as far as their ink would be cut off.
    fn at(text: &Letters, layout: &TextBox, size: f64) -> Self {
        let mut block = Self::unmoved(text, layout, size);
        let (down, mut fits) = nudge(block.ink(), layout, 1);
        for line in &mut block.lines {
            let (right, line_fits) = nudge(line.ink.placed(1.0, line.origin), layout, 0);
            line.origin[0] += if layout.fit == Fit::Crawl { 0.0 } else { right };
            line.origin[1] += down;
            fits &= line_fits;
        }
        block.fits &= fits;
        block
    }

    /// Places the lines by their advances and their number alone, so that they stand still as the letters change.
    fn unmoved(text: &Letters, layout: &TextBox, size: f64) -> Self {
        let inner = layout.inner();
        let room = match layout.fit {
            Fit::Shrink | Fit::Wrap => (inner[0] + SLACK) / size,
            Fit::Lines | Fit::Crawl => f64::INFINITY,
        };
        let mut lines = Vec::new();
        for (paragraph, letters) in text.paragraphs.iter().enumerate() {
            let mut start = 0;
            loop {
                let end = start + line_length(&letters[start..], room, &text.hyphen, layout.fit);
                lines.push(Line::new(text, paragraph, [start, end], room, size));
                if end == letters.len() {
                    break;
                }
                start = end;
            }
        }
        let width = lines.iter().map(|line| line.width).fold(0.0, f64::max);
        let mut block = Self {
            size,
            lines,
            width,
            fits: false,
        };
        block.fits = width <= inner[0] + SLACK && block.height() <= inner[1] + SLACK;

        let (margin, align) = (layout.margin.map(f64::from), layout.align.map(f64::from));
        let top = margin[1] + (inner[1] - block.height()) * align[1];
        let across = if layout.fit == Fit::Crawl {
            width
        } else {
            inner[0]
        };
        for (i, line) in block.lines.iter_mut().enumerate() {
            let baseline = top + size * (LINE_HEIGHT * (i as f64 + 0.5) + text.baseline);
            line.origin = [
                margin[0] + (across - line.width) * align[0],
                baseline.round(),
            ];
        }
        block
    }

    fn height(&self) -> f64 {
        self.lines.len() as f64 * LINE_HEIGHT * self.size
    }

    fn ink(&self) -> Ink {
        let inks = self
            .lines
            .iter()
            .map(|line| line.ink.placed(1.0, line.origin));
        inks.fold(Ink::NONE, Ink::union)
    }
}

impl Line {
    fn new(
        text: &Letters,
        paragraph: usize,
        [start, mut end]: [usize; 2],
        room: f64,
        size: f64,
    ) -> Self {
        let all = &text.paragraphs[paragraph];
        let next = all.get(end).map(|letter| letter.before);
        // Spaces at a paragraph's end count, if there is room for them.
        let advances = all[start..].iter().map(|letter| letter.advance);
        if next.is_some() || advances.sum::<f64>() > room {
            while end > start && all[end - 1].is_space {
                end -= 1;
            }
        }
        let mut levels: Vec<_> = all[start..end].iter().map(|letter| letter.level).collect();
        if next == Some(Break::Hyphenated) {
            levels.extend(levels.last().copied());
        }
        let (mut width, mut ink, mut letters) = (0.0, Ink::NONE, Vec::new());
        for i in BidiInfo::reorder_visual(&levels) {
            let index = Some(start + i).filter(|&index| index < end);
            let letter = index.map_or(&text.hyphen, |index| &all[index]);
            letters.push((width, index));
            ink = ink.union(letter.ink().placed(size, [width, 0.0]));
            width += letter.advance * size;
        }
        Self {
            paragraph,
            origin: [0.0; 2],
            letters,
            ink,
            width,
        }
    }
}

/// How many of these letters go on a line. A word that is too long for one is split only if it cannot shrink.
fn line_length(letters: &[Letter], room: f64, hyphen: &Letter, fit: Fit) -> usize {
    let (mut width, mut last) = (0.0, None);
    for (i, letter) in letters.iter().enumerate() {
        match letter.before {
            Break::Hyphenated if width + hyphen.advance > room && last.is_some() => {}
            Break::Hyphenated | Break::Allowed if i > 0 => last = Some(i),
            _ => {}
        }
        width += letter.advance;
        let is_over = width > room && !letter.is_space && letter.advance > 0.0;
        if is_over && let Some(end) = last.or((fit == Fit::Wrap && i > 0).then_some(i)) {
            return end;
        }
    }
    letters.len()
}

/// Finds the fewest whole pixels along an axis that bring the ink into the area, and whether any do. Ink that is
/// too long shows the end at which it is aligned.
fn nudge(Ink(ink): Ink, layout: &TextBox, axis: usize) -> (f64, bool) {
    let least = (-ink[axis] - SLACK).ceil();
    let most = (f64::from(layout.area[axis]) - ink[axis + 2] + SLACK).floor();
    let by = match layout.align[axis] {
        _ if least <= most => least.max(0.0).min(most),
        0.0 => least.max(0.0),
        1.0 => most.min(0.0),
        _ => 0.0,
    };
    (by, least <= most)
}

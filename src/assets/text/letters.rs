//! Shapes a text into letters, each from a font that can draw it. Lengths are in font sizes.

use std::collections::{BTreeSet, HashMap};
use std::ops::Range;
use std::sync::Arc;

use cosmic_text::harfrust::UnicodeBuffer;
use cosmic_text::skrifa::MetadataProvider;
use cosmic_text::{AttrsList, CacheKeyFlags, FeatureTag, ShapeLine, Shaping};
use icu_segmenter::LineSegmenter;
use unicode_bidi::Level;
use unicode_segmentation::UnicodeSegmentation;
use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

use super::fonts::Fonts;
use super::glyph::{Face, Glyph, Ink};
use crate::Result;

/// The distance from one tab stop to the next, in spaces.
const TAB: f64 = 8.0;

/// What happens if a line ends before a letter.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Break {
    Forbidden,
    Allowed,
    Hyphenated,
}

/// A letter with its marks, a ligature or an emoji.
#[derive(Clone)]
pub(super) struct Letter {
    pub glyphs: Vec<(Arc<Glyph>, [f64; 2])>,
    pub advance: f64,
    pub level: Level,
    pub before: Break,
    /// Whether it is dropped at the end of a line.
    pub is_space: bool,
    /// Its bytes in its paragraph.
    source: Range<usize>,
}

impl Letter {
    fn new(source: Range<usize>) -> Self {
        let (level, before) = (Level::ltr(), Break::Forbidden);
        Self {
            glyphs: Vec::new(),
            advance: 0.0,
            level,
            before,
            is_space: false,
            source,
        }
    }

    fn push(&mut self, glyph: Arc<Glyph>, [x, y]: [f32; 2], advance: f32) {
        self.glyphs
            .push((glyph, [self.advance + f64::from(x), f64::from(-y)]));
        self.advance += f64::from(advance);
    }

    pub fn ink(&self) -> Ink {
        let inks = self
            .glyphs
            .iter()
            .map(|(glyph, at)| glyph.ink.placed(1.0, *at));
        inks.fold(Ink::NONE, Ink::union)
    }

    pub fn has_colors(&self) -> bool {
        self.glyphs.iter().any(|(glyph, _)| glyph.has_colors())
    }

    /// Counts the glyphs that show as a box, as no font has them.
    fn boxes(&self) -> usize {
        self.glyphs
            .iter()
            .filter(|(glyph, _)| glyph.id.to_u32() == 0)
            .count()
    }

    /// Whether a font claims to have this letter, and draws nothing for it.
    fn is_blank(&self, text: &str) -> bool {
        let shows =
            |c: char| c.width() > Some(0) && !c.is_whitespace() && !"\u{2800}\u{fffc}".contains(c);
        // A font may put a blank of its own in place of a letter that is part of a ligature.
        let is_own = |c: char| {
            let mut glyphs = self.glyphs.iter();
            glyphs.any(|(glyph, _)| glyph.face.tables().charmap().map(c) == Some(glyph.id))
        };
        self.ink() == Ink::NONE && text.chars().any(|c| shows(c) && is_own(c))
    }
}

/// A shaped text.
pub(super) struct Letters {
    pub paragraphs: Vec<Vec<Letter>>,
    pub hyphen: Letter,
    /// The chosen font alone sets this distance from a line's middle down to its baseline, whatever the text is.
    pub baseline: f64,
    /// The letters that no font can draw.
    pub missing: BTreeSet<String>,
}

impl Letters {
    /// The machine's fonts are looked at only for emoji, and for letters that ours lack.
    pub fn new(fonts: &mut Fonts, text: &str, is_tabular: bool) -> Result<Self> {
        let mut attributes = fonts.attributes.clone();
        if is_tabular {
            attributes.font_features.enable(FeatureTag::new(b"tnum"));
        }
        let attributes = AttrsList::new(&attributes);
        let shape_all = |fonts: &mut Fonts| -> Result<Vec<_>> {
            text.split('\n')
                .map(|line| shape(fonts, &attributes, line))
                .collect()
        };
        let mut paragraphs = shape_all(fonts)?;
        let (mut lacking, mut alone) = (BTreeSet::new(), BTreeSet::new());
        for (line, letters) in text.split('\n').zip(&paragraphs) {
            for letter in letters {
                let source = &line[letter.source.clone()];
                if is_emoji(source) || letter.is_blank(source) {
                    alone.insert(key_of(source));
                } else if letter.boxes() > 0 {
                    lacking.extend(source.chars());
                }
            }
        }
        fonts.seek(lacking.union(&alone).copied());
        if lacking.iter().filter(|&&c| fonts.let_in(c)).count() > 0 {
            paragraphs = shape_all(fonts)?;
        }

        let mut first = |text: &str| -> Result<Letter> {
            Ok(shape(fonts, &attributes, text)?
                .pop()
                .unwrap_or(Letter::new(0..0)))
        };
        let (hyphen, tab) = (first("-")?, (TAB * first(" ")?.advance).max(0.01));
        let mut digit = 0.0;
        for c in ('0'..='9').filter(|_| is_tabular) {
            digit = first(&c.to_string())?.advance.max(digit);
        }
        let breaker = LineSegmenter::new_dictionary(Default::default());
        let (mut missing, mut chosen) = (BTreeSet::new(), HashMap::new());
        for (line, letters) in text.split('\n').zip(&mut paragraphs) {
            let (starts, mut x) = (BTreeSet::from_iter(breaker.segment_str(line)), 0.0);
            for letter in letters {
                let Range { start, end } = letter.source;
                let source = &line[start..end];
                if is_emoji(source) || letter.is_blank(source) {
                    if !chosen.contains_key(source) {
                        chosen.insert(source, best(fonts, source)?);
                    }
                    letter.glyphs.clone_from(&chosen[source].glyphs);
                    letter.advance = chosen[source].advance;
                } else if source == "\t" {
                    letter.advance = ((x / tab + 1e-9_f64).floor() + 1.0) * tab - x;
                } else if is_tabular {
                    tabulate(letter, &line[start..], digit);
                }
                if letter.boxes() > 0 {
                    missing.insert(source.to_owned());
                }
                x += letter.advance;
                letter.is_space = source.trim().is_empty()
                    && !source.contains(['\u{a0}', '\u{2007}', '\u{202f}']);
                letter.before = match starts.contains(&start) {
                    true if line[..start].ends_with('\u{ad}') => Break::Hyphenated,
                    true => Break::Allowed,
                    false => Break::Forbidden,
                };
            }
        }
        let metrics = fonts.chosen.font.metrics();
        let baseline = f64::from((metrics.ascent + metrics.descent) / fonts.chosen.em() / 2.0);
        Ok(Self {
            paragraphs,
            hyphen,
            baseline,
            missing,
        })
    }
}

/// The letters of a paragraph, in the order in which they are read.
fn shape(fonts: &mut Fonts, attributes: &AttrsList, text: &str) -> Result<Vec<Letter>> {
    let graphemes = text.grapheme_indices(true);
    let mut letters: Vec<_> = graphemes
        .map(|(at, it)| Letter::new(at..at + it.len()))
        .collect();
    let mut line = ShapeLine::new(&mut fonts.system, text, attributes, Shaping::Advanced, 1);
    for span in &mut line.spans {
        for word in &mut span.words {
            if line.rtl {
                word.glyphs.reverse();
            }
            for shaped in &word.glyphs {
                let is_slanted = shaped.cache_key_flags.contains(CacheKeyFlags::FAKE_ITALIC);
                let at = letters.partition_point(|letter| letter.source.end <= shaped.start);
                letters[at].level = span.level;
                match Face::load(&mut fonts.system, shaped.font_id, shaped.font_weight) {
                    Some(face) => {
                        let glyph = fonts.glyph(&face, shaped.glyph_id, is_slanted)?;
                        let offset = [shaped.x_offset, shaped.y_offset];
                        letters[at].push(glyph, offset, shaped.x_advance);
                    }
                    None => push_box(fonts, &mut letters[at])?,
                }
            }
        }
    }
    // The glyphs of a ligature have gone to the first of its letters.
    letters.dedup_by(|letter, before| {
        if letter.glyphs.is_empty() {
            before.source.end = letter.source.end;
        }
        letter.glyphs.is_empty()
    });
    Ok(letters)
}

fn push_box(fonts: &mut Fonts, letter: &mut Letter) -> Result<()> {
    let glyph = fonts.glyph(&fonts.chosen.clone(), 0, false)?;
    letter.push(glyph.clone(), [0.0; 2], glyph.advance);
    Ok(())
}

/// Whether Unicode's annex 51 shows this as an emoji rather than as a sign. Those are the wide ones among the symbols.
fn is_emoji(letter: &str) -> bool {
    let is_symbol =
        letter.starts_with(|c| matches!(c, '\u{2030}'..'\u{2c00}' | '\u{1f000}'..'\u{1fb00}'));
    let is_wide = is_symbol && letter.width() > 1;
    (is_wide || letter.contains(['\u{fe0f}', '\u{20e3}'])) && !letter.contains('\u{fe0e}')
}

/// The character by which fonts are sought for a letter. Nearly all have the digit that starts a keycap.
fn key_of(letter: &str) -> char {
    let mut telling = letter.chars().filter(|&c| !c.is_ascii() && c != '\u{fe0f}');
    telling.next().or(letter.chars().next()).unwrap_or(' ')
}

/// Shapes one letter with each font that may have it. The best draws it whole, as one picture, and in colour if it
/// is an emoji. A font that the user gave counts as coloured, unless the text asks for colour by U+FE0F.
fn best(fonts: &mut Fonts, text: &str) -> Result<Letter> {
    fonts.seek([key_of(text)].into_iter());
    let mut ranked = Vec::new();
    for (i, face) in fonts.candidates(key_of(text)).iter().enumerate() {
        let mut buffer = UnicodeBuffer::new();
        buffer.push_str(text);
        buffer.guess_segment_properties();
        let shaped = face.font.shaper().shape(buffer, &[]);
        let mut letter = Letter::new(0..0);
        for (glyph, at) in shaped.glyph_infos().iter().zip(shaped.glyph_positions()) {
            let [x, y, advance] =
                [at.x_offset, at.y_offset, at.x_advance].map(|units| units as f32 / face.em());
            let glyph = fonts.glyph(face, glyph.glyph_id as u16, false)?;
            letter.push(glyph, [x, y], advance);
        }
        if letter.ink() == Ink::NONE {
            letter = Letter::new(0..0);
            push_box(fonts, &mut letter)?;
        }
        let (boxes, glyphs) = (letter.boxes(), letter.glyphs.len());
        let positions = shaped.glyph_positions().iter();
        let pictures = positions.filter(|at| at.x_advance != 0).count();
        let is_given = i == 0 && !fonts.is_built_in && !text.contains('\u{fe0f}');
        let suits = is_given || letter.has_colors() == is_emoji(text);
        ranked.push(((boxes == glyphs, boxes, pictures, !suits, glyphs), letter));
    }
    let best = ranked.into_iter().min_by_key(|(rank, _)| *rank);
    Ok(best.expect("the chosen font is a candidate").1)
}

/// Undoes the kerning of a digit and of what stands before one, and centres a digit in the width of the widest.
/// That serves a font with no tabular figures of its own. `text` runs from the letter to the paragraph's end.
fn tabulate(letter: &mut Letter, text: &str, widest: f64) {
    let rest = &text[letter.source.len()..];
    if let [(glyph, at)] = &mut letter.glyphs[..] {
        if text.starts_with(|c: char| c.is_ascii_digit()) {
            (at[0], letter.advance) = ((widest - f64::from(glyph.advance)) / 2.0, widest);
        } else if letter.advance > 0.0
            && [text, rest]
                .iter()
                .any(|it| it.starts_with(char::is_numeric))
        {
            letter.advance = glyph.advance.into();
        }
    }
}

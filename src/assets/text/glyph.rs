//! One glyph of a font: where its ink lies, and its picture at a size.

use std::sync::Arc;

use cosmic_text::fontdb::{ID, Weight};
use cosmic_text::skrifa::instance::{Location, Size};
use cosmic_text::skrifa::outline::OutlinePen;
use cosmic_text::skrifa::{FontRef, GlyphId, MetadataProvider};
use cosmic_text::{Font, FontSystem};
use tiny_skia::Transform;
use zeno::{Command, Fill, Mask, PathBuilder};

use super::bitmap::Bitmap;
use super::colr;
use crate::Result;
use crate::error::bail;

/// How far from its origin a glyph may reach, in font sizes.
pub(super) const REACH: f32 = 16.0;
/// An upright font that stands in for an italic leans by this much, which is 14 degrees.
const SLANT: f32 = 0.249;

/// The left, top, right and bottom of the box round what is painted. Down is positive.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Ink(pub [f64; 4]);

impl Ink {
    pub const NONE: Self = Self([
        f64::INFINITY,
        f64::INFINITY,
        f64::NEG_INFINITY,
        f64::NEG_INFINITY,
    ]);

    pub fn of(path: &[Command], transform: Transform) -> Self {
        let bounds = zeno::bounds(path, Fill::NonZero, for_zeno(transform));
        let sides = [bounds.min.x, bounds.min.y, bounds.max.x, bounds.max.y];
        if bounds.is_empty() {
            Self::NONE
        } else {
            Self(sides.map(f64::from))
        }
    }

    pub fn over(area: [u32; 2]) -> Self {
        Self([0, 0, area[0], area[1]].map(f64::from))
    }

    /// The whole pixels that it touches.
    pub fn pixels(self) -> Self {
        let [left, top, right, bottom] = self.0;
        Self([left.floor(), top.floor(), right.ceil(), bottom.ceil()])
    }

    pub fn union(self, Self(b): Self) -> Self {
        let [left, top] = [0, 1].map(|i| self.0[i].min(b[i]));
        let [right, bottom] = [2, 3].map(|i| self.0[i].max(b[i]));
        Self([left, top, right, bottom])
    }

    pub fn within(self, Self(b): Self) -> Self {
        let [left, top] = [0, 1].map(|i| self.0[i].max(b[i]));
        let [right, bottom] = [2, 3].map(|i| self.0[i].min(b[i]));
        match left < right && top < bottom {
            true => Self([left, top, right, bottom]),
            false => Self::NONE,
        }
    }

    /// The same ink, `scale` times as large and then moved.
    pub fn placed(self, scale: f64, by: [f64; 2]) -> Self {
        Self(std::array::from_fn(|i| self.0[i] * scale + by[i % 2]))
    }

    pub fn reaches(self, distance: f32) -> bool {
        self != Self::NONE && !self.0.iter().all(|side| side.abs() <= distance.into())
    }
}

/// A font at one weight.
#[derive(Clone)]
pub(super) struct Face {
    pub font: Arc<Font>,
    index: u32,
    weight: Weight,
}

impl Face {
    pub fn load(system: &mut FontSystem, id: ID, weight: Weight) -> Option<Self> {
        let (font, index) = (system.get_font(id, weight)?, system.db().face(id)?.index);
        // OpenType's `head` table allows 16 to 16,384.
        (font.metrics().units_per_em >= 16).then_some(Self {
            font,
            index,
            weight,
        })
    }

    /// The units to the em.
    pub fn em(&self) -> f32 {
        self.font.metrics().units_per_em.into()
    }

    pub fn tables(&self) -> FontRef<'_> {
        FontRef::from_index(self.font.data(), self.index).expect("cosmic-text has read it")
    }

    pub fn location(&self) -> Location {
        self.tables()
            .axes()
            .location([("wght", f32::from(self.weight.0))])
    }

    /// A glyph's outline in the font's units. It is not hinted, or letters would jump as they move or grow.
    pub fn outline(&self, id: GlyphId) -> Vec<Command> {
        let (mut pen, glyph) = (Pen(Vec::new()), self.tables().outline_glyphs().get(id));
        // With no size, a variable font's points would be rounded to whole units.
        let drawn =
            glyph.map(|glyph| glyph.draw((Size::new(self.em()), &self.location()), &mut pen));
        if matches!(drawn, Some(Ok(_))) {
            pen.0
        } else {
            Vec::new()
        }
    }
}

#[derive(PartialEq)]
enum Kind {
    Outline,
    Layers,
    Bitmap,
}

/// A glyph of a face. Its lengths are in font sizes.
pub(super) struct Glyph {
    pub face: Face,
    pub id: GlyphId,
    /// The advance with no kerning.
    pub advance: f32,
    /// The ink is [`Ink::NONE`] for a space, and for a glyph that cannot be drawn.
    pub ink: Ink,
    kind: Kind,
    /// This takes the font's units to font sizes, with down positive.
    upright: Transform,
}

impl Glyph {
    pub fn new(face: Face, id: u16, is_slanted: bool) -> Result<Self> {
        let (id, unit) = (GlyphId::from(id), face.em().recip());
        let mut upright = Transform::from_scale(unit, -unit);
        let (kind, ink) = if let Some(ink) = colr::ink(&face, id, upright) {
            (Kind::Layers, ink)
        } else if let Some(bitmap) = Bitmap::of(&face, id) {
            (Kind::Bitmap, bitmap.ink)
        } else {
            upright.kx = if is_slanted { SLANT * unit } else { 0.0 };
            (Kind::Outline, Ink::of(&face.outline(id), upright))
        };
        if ink.reaches(REACH) {
            bail!(
                Parse,
                "the font is damaged: a letter is many times the font's size. Take another"
            );
        }
        let location = face.location();
        let advance = face
            .tables()
            .glyph_metrics(Size::unscaled(), &location)
            .advance_width(id);
        let advance = advance.unwrap_or(0.0) * unit;
        Ok(Self {
            face,
            id,
            advance,
            ink,
            kind,
            upright,
        })
    }

    pub fn has_colors(&self) -> bool {
        self.kind != Kind::Outline
    }

    /// Draws it top row first, with its origin at `origin` of the `area`. A pixel is one byte of coverage, or
    /// premultiplied RGBA if it has colours, of which one may be the text's `color`.
    pub fn draw(&self, size: f32, origin: [f32; 2], area: [u32; 2], color: [u8; 3]) -> Vec<u8> {
        let transform = self
            .upright
            .post_scale(size, size)
            .post_translate(origin[0], origin[1]);
        match self.kind {
            Kind::Outline => coverage(&self.face.outline(self.id), transform, area),
            Kind::Layers => colr::draw(&self.face, self.id, transform, area, color),
            Kind::Bitmap => Bitmap::of(&self.face, self.id)
                .map_or(Vec::new(), |bitmap| bitmap.draw(size, origin, area)),
        }
    }
}

/// The share of each pixel that a path covers.
pub(super) fn coverage(
    path: &[Command],
    transform: Transform,
    [width, height]: [u32; 2],
) -> Vec<u8> {
    Mask::new(path)
        .transform(for_zeno(transform))
        .size(width, height)
        .render()
        .0
}

/// zeno applies a transform rightly, but its product of two that turn or lean is wrong.
fn for_zeno(it: Transform) -> Option<zeno::Transform> {
    Some(zeno::Transform::new(
        it.sx, it.ky, it.kx, it.sy, it.tx, it.ty,
    ))
}

struct Pen(Vec<Command>);

impl OutlinePen for Pen {
    fn move_to(&mut self, x: f32, y: f32) {
        self.0.move_to([x, y]);
    }

    fn line_to(&mut self, x: f32, y: f32) {
        self.0.line_to([x, y]);
    }

    fn quad_to(&mut self, x1: f32, y1: f32, x: f32, y: f32) {
        self.0.quad_to([x1, y1], [x, y]);
    }

    fn curve_to(&mut self, x1: f32, y1: f32, x2: f32, y2: f32, x: f32, y: f32) {
        self.0.curve_to([x1, y1], [x2, y2], [x, y]);
    }

    fn close(&mut self) {
        self.0.close();
    }
}

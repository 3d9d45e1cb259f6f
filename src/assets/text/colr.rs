//! Colour glyphs that are layers of shapes, as in both versions of the table `COLR`. skrifa walks the layers, and
//! tiny-skia blends them.

use cosmic_text::skrifa::color::{self, Brush, ColorPainter, ColorStop, CompositeMode, Extend};
use cosmic_text::skrifa::instance::Size;
use cosmic_text::skrifa::raw::TableProvider;
use cosmic_text::skrifa::raw::tables::colr::{Colr, Paint};
use cosmic_text::skrifa::raw::types::{BoundingBox, Point};
use cosmic_text::skrifa::{GlyphId, MetadataProvider};
use tiny_skia::{BlendMode, Pixmap, PixmapPaint, Transform};
use zeno::{Command, PathBuilder};

use super::glyph::{Face, Ink, REACH, coverage};

/// Layers can share layers, so a few bytes can ask for years of painting. A glyph may take this many steps.
const MOST_STEPS: usize = 20_000;
const DEEPEST_STEP: usize = 32;

/// Where the glyph's ink lies in font sizes, if it has layers and they can be drawn.
pub(super) fn ink(face: &Face, id: GlyphId, upright: Transform) -> Option<Ink> {
    let font = face.tables();
    let (glyph, table) = (font.color_glyphs().get(id)?, font.colr().ok()?);
    match table.v1_base_glyph(id) {
        Ok(Some((paint, _))) => walk(&table, &paint, 0, &mut { MOST_STEPS })?,
        _ => (table.v0_base_glyph(id).ok()??.len() <= MOST_STEPS).then_some(())?,
    }
    let mut painter = Painter::new(face, upright, [0, 0], [0; 3]);
    glyph.paint(&face.location(), &mut painter).ok()?;
    let clip = glyph.bounding_box(&face.location(), Size::unscaled());
    let ink = clip.map_or(painter.ink, |clip| {
        painter.ink.within(Ink::of(&rectangle(clip), upright))
    });
    (ink != Ink::NONE && !painter.shapes.reaches(4.0 * REACH)).then_some(ink)
}

pub(super) fn draw(
    face: &Face,
    id: GlyphId,
    transform: Transform,
    area: [u32; 2],
    color: [u8; 3],
) -> Vec<u8> {
    let mut painter = Painter::new(face, transform, area, color);
    let glyph = face.tables().color_glyphs().get(id);
    let painted = glyph.and_then(|glyph| glyph.paint(&face.location(), &mut painter).ok());
    painted
        .and(painter.layers.pop().flatten())
        .map_or(Vec::new(), Pixmap::take)
}

/// Takes the steps that skrifa will, and gives up when none are left. skrifa itself cannot be stopped.
fn walk(table: &Colr<'_>, paint: &Paint<'_>, depth: usize, steps: &mut usize) -> Option<()> {
    *steps = steps.checked_sub(1).filter(|_| depth < DEEPEST_STEP)?;
    macro_rules! children {
        ($($wrapper:ident)*) => {
            match paint {
                $(Paint::$wrapper(it) => vec![it.paint().ok()?],)*
                // skrifa may go through a shape's paint twice.
                Paint::Glyph(it) => vec![it.paint().ok()?; 2],
                Paint::Composite(it) => vec![it.source_paint().ok()?, it.backdrop_paint().ok()?],
                Paint::ColrGlyph(it) => vec![table.v1_base_glyph(it.glyph_id().into()).ok()??.0],
                Paint::ColrLayers(it) => (it.first_layer_index() as usize..)
                    .take(it.num_layers().into())
                    .map(|layer| Some(table.v1_layer(layer).ok()?.0))
                    .collect::<Option<_>>()?,
                _ => Vec::new(),
            }
        };
    }
    let children = children!(
        Transform VarTransform Translate VarTranslate Scale VarScale ScaleAroundCenter VarScaleAroundCenter
        ScaleUniform VarScaleUniform ScaleUniformAroundCenter VarScaleUniformAroundCenter Rotate VarRotate
        RotateAroundCenter VarRotateAroundCenter Skew VarSkew SkewAroundCenter VarSkewAroundCenter
    );
    children
        .iter()
        .try_for_each(|child| walk(table, child, depth + 1, steps))
}

/// A shape's bounds, and its share of each pixel of the area within them.
struct Clip {
    ink: Ink,
    corner: [usize; 2],
    width: usize,
    shares: Vec<u8>,
}

impl Clip {
    fn full(ink: Ink, area: [u32; 2]) -> Self {
        let [left, top, right, bottom] = ink
            .pixels()
            .within(Ink::over(area))
            .0
            .map(|side| side as usize);
        let width = right.saturating_sub(left);
        let shares = vec![255; width * bottom.saturating_sub(top)];
        Self {
            ink,
            corner: [left, top],
            width,
            shares,
        }
    }

    fn pixels(&self) -> impl Iterator<Item = ([usize; 2], u8)> {
        let at = |i| {
            [
                self.corner[0] + i % self.width,
                self.corner[1] + i / self.width,
            ]
        };
        self.shares
            .iter()
            .enumerate()
            .map(move |(i, &share)| (at(i), share))
    }
}

/// Paints the layers that skrifa gives it. With an empty area it paints nothing, and only finds the ink.
struct Painter<'a> {
    face: &'a Face,
    area: [u32; 2],
    /// The colour of an index that is not in the palette, which stands for the text's own.
    color: [u8; 3],
    palette: Vec<color::Color>,
    transforms: Vec<Transform>,
    /// The first is the whole plane, and each lies within those before it.
    clips: Vec<Clip>,
    layers: Vec<Option<Pixmap>>,
    /// The bounds of all that was filled.
    ink: Ink,
    /// The bounds of every shape, filled or not.
    shapes: Ink,
}

impl<'a> Painter<'a> {
    fn new(face: &'a Face, transform: Transform, area: [u32; 2], color: [u8; 3]) -> Self {
        let font = face.tables();
        let palette = font
            .color_palettes()
            .get(0)
            .map(|first| first.colors().to_vec());
        Self {
            face,
            area,
            color,
            palette: palette.unwrap_or_default(),
            transforms: vec![transform],
            clips: vec![Clip::full(
                Ink([f64::MIN, f64::MIN, f64::MAX, f64::MAX]),
                area,
            )],
            layers: vec![Pixmap::new(area[0], area[1])],
            ink: Ink::NONE,
            shapes: Ink::NONE,
        }
    }

    fn transform(&self) -> Transform {
        self.transforms[self.transforms.len() - 1]
    }

    fn clip(&mut self, path: &[Command]) {
        let outer = &self.clips[self.clips.len() - 1];
        let shape = Ink::of(path, self.transform());
        self.shapes = self.shapes.union(shape);
        let ink = shape.within(outer.ink);
        let mut clip = Clip::full(ink, self.area);
        if !clip.shares.is_empty() {
            let [left, top] = clip.corner.map(|at| at as f32);
            let size = [clip.width, clip.shares.len() / clip.width].map(|side| side as u32);
            let own = coverage(path, self.transform().post_translate(-left, -top), size);
            let both = |(([x, y], _), own): (([usize; 2], u8), u8)| {
                let outer = outer.shares[(y - outer.corner[1]) * outer.width + x - outer.corner[0]];
                (u16::from(own) * u16::from(outer) / 255) as u8
            };
            clip.shares = clip.pixels().zip(own).map(both).collect();
        }
        self.clips.push(clip);
    }

    /// A premultiplied colour, from 0 to 255.
    fn color(&self, index: u16, alpha: f32) -> [f32; 4] {
        let entry = self.palette.get(usize::from(index));
        let ([r, g, b], a) =
            entry.map_or((self.color, 255), |c| ([c.red, c.green, c.blue], c.alpha));
        [r, g, b, 255].map(|part| f32::from(part) * f32::from(a) / 255.0 * alpha.clamp(0.0, 1.0))
    }

    /// The brush's colour at a point, if it paints there.
    fn shade(&self, brush: &Brush<'_>, at: Point<f32>) -> Option<[f32; 4]> {
        let dot = |a: Point<f32>, b: Point<f32>| a.x * b.x + a.y * b.y;
        let (along, stops, extend) = match *brush {
            Brush::Solid {
                palette_index,
                alpha,
            } => return Some(self.color(palette_index, alpha)),
            Brush::LinearGradient {
                p0,
                p1,
                color_stops,
                extend,
            } => (
                dot(at - p0, p1 - p0) / dot(p1 - p0, p1 - p0),
                color_stops,
                extend,
            ),
            Brush::RadialGradient {
                c0,
                r0,
                c1,
                r1,
                color_stops,
                extend,
            } => {
                // The last circle through the point whose radius is not negative gives the colour.
                let (from, step, growth) = (at - c0, c1 - c0, r1 - r0);
                let a = dot(step, step) - growth * growth;
                let b = dot(from, step) + r0 * growth;
                let c = dot(from, from) - r0 * r0;
                let q = b + (b * b - a * c).sqrt().copysign(b);
                let roots = [q / a, c / q].into_iter();
                let roots = roots.filter(|t| t.is_finite() && r0 + t * growth >= 0.0);
                (roots.reduce(f32::max)?, color_stops, extend)
            }
            Brush::SweepGradient {
                c0,
                start_angle,
                end_angle,
                color_stops,
                extend,
            } => {
                // skrifa gives clockwise angles.
                let angle = (c0.y - at.y).atan2(at.x - c0.x).to_degrees();
                let along = (angle.rem_euclid(360.0) - start_angle) / (end_angle - start_angle);
                (along, color_stops, extend)
            }
        };
        let along = match extend {
            Extend::Repeat => along.rem_euclid(1.0),
            Extend::Reflect => 1.0 - (along.rem_euclid(2.0) - 1.0).abs(),
            _ => along,
        };
        let next = stops.partition_point(|stop| stop.offset <= along);
        let (a, b) = (
            stops.get(next.saturating_sub(1))?,
            stops.get(next).or(stops.last())?,
        );
        let part = if a.offset < b.offset {
            (along - a.offset) / (b.offset - a.offset)
        } else {
            0.0
        };
        let [a, b] = [a, b].map(|stop: &ColorStop| self.color(stop.palette_index, stop.alpha));
        Some(std::array::from_fn(|i| a[i] + (b[i] - a[i]) * part))
    }
}

impl ColorPainter for Painter<'_> {
    fn push_transform(&mut self, by: color::Transform) {
        let by = Transform::from_row(by.xx, by.yx, by.xy, by.yy, by.dx, by.dy);
        self.transforms.push(self.transform().pre_concat(by));
    }

    fn pop_transform(&mut self) {
        self.transforms.pop();
    }

    fn push_clip_glyph(&mut self, id: GlyphId) {
        self.clip(&self.face.outline(id));
    }

    fn push_clip_box(&mut self, clip: BoundingBox<f32>) {
        self.clip(&rectangle(clip));
    }

    fn pop_clip(&mut self) {
        self.clips.pop();
    }

    fn fill(&mut self, brush: Brush<'_>) {
        let clip = &self.clips[self.clips.len() - 1];
        if self.clips.len() > 1 {
            self.ink = self.ink.union(clip.ink);
        }
        let Some(back) = self.transform().invert() else {
            return;
        };
        let Some(mut layer) = self.layers.last_mut().and_then(Option::take) else {
            return;
        };
        let pixels = layer.data_mut().as_chunks_mut::<4>().0;
        for ([x, y], share) in clip.pixels().filter(|&(_, share)| share > 0) {
            let pixel = &mut pixels[y * self.area[0] as usize + x];
            let mut at = tiny_skia::Point::from_xy(x as f32 + 0.5, y as f32 + 0.5);
            back.map_point(&mut at);
            let color = self
                .shade(&brush, Point::new(at.x, at.y))
                .unwrap_or_default();
            let color = color.map(|part| part * f32::from(share) / 255.0);
            let kept = 1.0 - color[3] / 255.0;
            *pixel = std::array::from_fn(|i| (color[i] + f32::from(pixel[i]) * kept + 0.5) as u8);
        }
        self.layers.pop();
        self.layers.push(Some(layer));
    }

    fn push_layer(&mut self, _: CompositeMode) {
        self.layers.push(Pixmap::new(self.area[0], self.area[1]));
    }

    fn pop_layer_with_mode(&mut self, mode: CompositeMode) {
        use BlendMode::*;
        // The modes are in the order of their numbers in OpenType.
        const MODES: &[BlendMode] = &[
            Clear,
            Source,
            Destination,
            SourceOver,
            DestinationOver,
            SourceIn,
            DestinationIn,
            SourceOut,
            DestinationOut,
            SourceAtop,
            DestinationAtop,
            Xor,
            Plus,
            Screen,
            Overlay,
            Darken,
            Lighten,
            ColorDodge,
            ColorBurn,
            HardLight,
            SoftLight,
            Difference,
            Exclusion,
            Multiply,
            Hue,
            Saturation,
            Color,
            Luminosity,
        ];
        let paint = PixmapPaint {
            blend_mode: MODES.get(mode as usize).copied().unwrap_or(Clear),
            ..PixmapPaint::default()
        };
        if let (Some(Some(upper)), Some(Some(lower))) = (self.layers.pop(), self.layers.last_mut())
        {
            lower.draw_pixmap(0, 0, upper.as_ref(), &paint, Transform::identity(), None);
        }
    }
}

fn rectangle(of: BoundingBox<f32>) -> Vec<Command> {
    let mut path = Vec::new();
    path.add_rect(
        [of.x_min, of.y_min],
        of.x_max - of.x_min,
        of.y_max - of.y_min,
    );
    path
}

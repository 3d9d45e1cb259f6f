//! Colour glyphs that are pictures, as in the tables `CBDT` and `sbix`.

use cosmic_text::skrifa::bitmap::{BitmapData, Origin};
use cosmic_text::skrifa::instance::Size;
use cosmic_text::skrifa::{GlyphId, MetadataProvider};

use super::glyph::{Face, Ink};
use crate::assets::Picture;

const LONGEST_SIDE: u32 = 2048;

pub(super) struct Bitmap {
    /// Where it lies, in font sizes.
    pub ink: Ink,
    size: [u32; 2],
    /// The pixels are premultiplied, with the top row first.
    pixels: Vec<[u8; 4]>,
}

impl Bitmap {
    /// The glyph's largest picture, which serves every size, so that it looks the same as it grows.
    pub fn of(face: &Face, id: GlyphId) -> Option<Self> {
        let glyph = face
            .tables()
            .bitmap_strikes()
            .glyph_for_size(Size::unscaled(), id)?;
        let size = [glyph.width, glyph.height];
        let pixels: Vec<_> = match glyph.data {
            BitmapData::Png(png) => {
                let stated = size.map(u32::to_be_bytes);
                if png.get(16..24)? != stated.as_flattened() || size[0].max(size[1]) > LONGEST_SIDE
                {
                    return None;
                }
                let premultiplied = |&[r, g, b, a]: &[u8; 4]| {
                    [r, g, b, 255].map(|part| (u16::from(part) * u16::from(a) / 255) as u8)
                };
                let pixels = Picture::decode(png).ok()?.to_rgba8();
                pixels.as_chunks().0.iter().map(premultiplied).collect()
            }
            BitmapData::Bgra(bytes) => bytes
                .as_chunks()
                .0
                .iter()
                .map(|&[b, g, r, a]| [r, g, b, a])
                .collect(),
            BitmapData::Mask(_) => return None,
        };
        let [width, height] = [size[0] as f32 / glyph.ppem_x, size[1] as f32 / glyph.ppem_y];
        let left = glyph.bearing_x / face.em() + glyph.inner_bearing_x / glyph.ppem_x;
        let mut top = -glyph.bearing_y / face.em() - glyph.inner_bearing_y / glyph.ppem_y;
        if glyph.placement_origin == Origin::BottomLeft {
            top -= height;
        }
        let ink = Ink([left, top, left + width, top + height].map(f64::from));
        let is_whole = pixels.len() == (size[0] * size[1]) as usize;
        (is_whole && pixels.iter().any(|pixel| pixel[3] > 0)).then_some(Self { ink, size, pixels })
    }

    /// Each pixel is the average of the texels under it, or of one texel's area where it is smaller than that.
    pub fn draw(&self, size: f32, origin: [f32; 2], area: [u32; 2]) -> Vec<u8> {
        let sides = self.ink.placed(size.into(), origin.map(f64::from)).0;
        let [columns, rows] = [0, 1].map(|axis| {
            let scale = f64::from(self.size[axis]) / (sides[axis + 2] - sides[axis]);
            let weights = |pixel: u32| -> Vec<(usize, f64)> {
                let middle = (f64::from(pixel) + 0.5 - sides[axis]) * scale;
                let [from, to] = [-0.5, 0.5].map(|half| middle + half * scale.max(1.0));
                let share = |at: f64| (to.min(at + 1.0) - from.max(at)) / (to - from);
                let texels = from as u32..self.size[axis].min(to.ceil() as u32);
                texels.map(|at| (at as usize, share(at.into()))).collect()
            };
            (0..area[axis]).map(weights).collect::<Vec<_>>()
        });
        let mut drawn = Vec::with_capacity(4 * rows.len() * columns.len());
        for row in &rows {
            for column in &columns {
                let mut sum = [0.5; 4];
                for &(y, high) in row {
                    for &(x, wide) in column {
                        let texel = self.pixels[y * self.size[0] as usize + x];
                        sum = std::array::from_fn(|i| sum[i] + high * wide * f64::from(texel[i]));
                    }
                }
                drawn.extend(sum.map(|part| part as u8));
            }
        }
        drawn
    }
}

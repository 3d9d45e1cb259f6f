//! Converts between raw frames and RGBA.
//!
//! ffmpeg's quick conversion darkens and tints, and its careful one is slow and depends on the
//! version. So the matrix is applied here, a row at a time, in loops that the compiler vectorises.
//! A 4:2:0 sample goes to each of its four pixels and comes back as their mean, so a frame that
//! nothing has changed loses no sharpness.

use glowline::{Data, Format, Framebuffer, Result, Texture2D};

use super::color::Tags;
use super::pixel_format::PixelFormat;

/// A frame as OpenGL has it: bottom row first, with straight alpha.
pub enum Rgba {
    Bytes(Vec<u8>),
    Words(Vec<u16>),
}

impl Rgba {
    pub fn read(target: &Framebuffer) -> Result<Self> {
        match target.format() {
            Some(Format::Rgba8) => target.read().map(Self::Bytes),
            _ => target.read().map(Self::Words),
        }
    }

    /// Fills a texture of four channels, or of three, which leaves out the alpha.
    pub fn upload(&self, texture: &Texture2D) -> Result<()> {
        fn write<T: Data>(texture: &Texture2D, samples: &[T]) -> Result<()> {
            let colors = samples.as_chunks().0.iter().map(|&[r, g, b, _]| [r, g, b]);
            match texture.format().channels() {
                3 => texture.write(&Vec::from_iter(colors)),
                _ => texture.write(samples),
            }
        }
        match self {
            Self::Bytes(samples) => write(texture, samples),
            Self::Words(samples) => write(texture, samples),
        }
    }

    /// One step of 255 below opaque is taken for rounding.
    pub fn is_opaque(&self) -> bool {
        match self {
            Self::Bytes(samples) => {
                samples
                    .as_chunks()
                    .0
                    .iter()
                    .fold(u32::MAX, |all, pixel| all & u32::from_le_bytes(*pixel))
                    >= 0xFE00_0000
            }
            Self::Words(samples) => (samples.as_chunks::<4>().0.iter()).all(|p| p[3] >= 0xFE00),
        }
    }
}

/// How a raw frame lies in the pipe, top row first.
#[derive(Clone, Copy)]
pub struct FrameLayout {
    pub size: [u32; 2],
    /// A sample has 8 bits, or 10 or 16 in two bytes.
    bits: u8,
    has_alpha: bool,
    /// How its Y'CbCr planes are coded. Packed RGBA has none.
    planes: Option<Planes>,
}

#[derive(Clone, Copy)]
struct Planes {
    /// The shares of red and blue in luma.
    weights: [f32; 2],
    is_full_range: bool,
    /// How many pixels share a chroma sample, each way.
    chroma_step: usize,
}

impl FrameLayout {
    /// The simplest layout that loses nothing of `format`.
    pub fn holding(format: PixelFormat, tags: Tags, size: [u32; 2]) -> Self {
        let weights = tags.weights().filter(|_| !format.is_rgb);
        Self {
            size,
            bits: match format.bits {
                ..=8 => 8,
                9..=10 if weights.is_some() => 10,
                _ => 16,
            },
            has_alpha: format.has_alpha,
            planes: weights.map(|weights| Planes {
                weights,
                is_full_range: tags.is_full_range,
                chroma_step: 1 + usize::from(format.has_half_chroma),
            }),
        }
    }

    /// ffmpeg's name for it.
    pub fn name(&self) -> String {
        let Some(planes) = self.planes else {
            return if self.bits == 8 { "rgba" } else { "rgba64le" }.into();
        };
        let alpha = if self.has_alpha { "a" } else { "" };
        let chroma = if planes.chroma_step == 2 { 420 } else { 444 };
        match self.bits {
            8 => format!("yuv{alpha}{chroma}p"),
            bits => format!("yuv{alpha}{chroma}p{bits}le"),
        }
    }

    /// NUT's name for it.
    pub fn fourcc(&self) -> [u8; 4] {
        let step = self.planes.map(|planes| planes.chroma_step);
        match (step, self.bits, self.has_alpha) {
            (None, 8, _) => *b"RGBA",
            (None, ..) => *b"RBA\x40",
            (Some(2), 8, false) => *b"I420",
            (Some(_), 8, false) => *b"444P",
            (Some(step), bits, alpha) => [b'Y', b'3' + u8::from(alpha), [0, 11][step - 1], bits],
        }
    }

    /// The bytes in a frame.
    pub fn length(&self) -> usize {
        self.plane_sizes()
            .iter()
            .map(|[row, rows]| row * rows)
            .sum()
    }

    /// The bytes in a row, and the rows, of each plane.
    fn plane_sizes(&self) -> [[usize; 2]; 4] {
        let [width, height] = self.size.map(|side| side as usize);
        let bytes = usize::from(self.bits.div_ceil(8));
        let Some(Planes { chroma_step, .. }) = self.planes else {
            return [[width * bytes * 4, height], [0; 2], [0; 2], [0; 2]];
        };
        let chroma = [
            width.div_ceil(chroma_step) * bytes,
            height.div_ceil(chroma_step),
        ];
        let alpha = [width * bytes, height * usize::from(self.has_alpha)];
        [[width * bytes, height], chroma, chroma, alpha]
    }

    /// Where row `y` of a plane lies.
    fn row(&self, plane: usize, y: usize) -> std::ops::Range<usize> {
        let sizes = self.plane_sizes();
        let before: usize = sizes[..plane].iter().map(|[row, rows]| row * rows).sum();
        let start = before + y * sizes[plane][0];
        start..start + sizes[plane][0]
    }

    /// The code of zero, and the codes in one unit, for luma, both chromas and alpha.
    fn levels(&self) -> [[f32; 2]; 4] {
        let step = (1 << (self.bits - 8)) as f32;
        let most = step * 256.0 - 1.0;
        let (luma, chroma) = match self.planes {
            Some(planes) if !planes.is_full_range => ([16.0 * step, 219.0 * step], 224.0 * step),
            _ => ([0.0, most], most),
        };
        let chroma = [128.0 * step, chroma];
        [luma, chroma, chroma, [0.0, most]]
    }

    /// Makes `rgba` the frame in `raw`, at a depth that holds it.
    pub fn unpack(&self, raw: &[u8], rgba: &mut Rgba) {
        match (self.bits, &mut *rgba) {
            (8, Rgba::Bytes(samples)) => self.unpack_to(raw, samples),
            (9.., Rgba::Words(samples)) => self.unpack_to(raw, samples),
            (bits, _) => {
                *rgba = match bits {
                    8 => Rgba::Bytes(Vec::new()),
                    _ => Rgba::Words(Vec::new()),
                };
                self.unpack(raw, rgba);
            }
        }
    }

    fn unpack_to<T: Channel>(&self, raw: &[u8], samples: &mut Vec<T>) {
        let [width, height] = self.size.map(|side| side as usize);
        samples.resize(width * height * 4, T::default());
        let rows = samples.rchunks_exact_mut(width * 4).enumerate();
        let Some(planes) = self.planes else {
            return rows.for_each(|(y, row)| T::copy_from_bytes(row, &raw[self.row(0, y)]));
        };
        let load = |plane: usize, y: usize, row: &mut [f32]| {
            let ([zero, unit], codes) = (self.levels()[plane], &raw[self.row(plane, y)]);
            let scale = T::MOST / unit;
            if self.bits == 8 {
                for (value, code) in row.iter_mut().zip(codes) {
                    *value = (f32::from(*code) - zero) * scale;
                }
            } else {
                for (value, code) in row.iter_mut().zip(codes.as_chunks().0) {
                    *value = (f32::from(u16::from_le_bytes(*code)) - zero) * scale;
                }
            }
        };
        let [kr, kb] = planes.weights;
        let [to_red, to_blue] = [2.0 - 2.0 * kr, 2.0 - 2.0 * kb];
        let to_green = [to_blue * kb, to_red * kr].map(|share| share / (1.0 - kr - kb));
        let [mut luma, mut blue, mut red, mut alpha, mut half] =
            [(); 5].map(|()| vec![T::MOST; width + 1]);
        for (y, row) in rows {
            load(0, y, &mut luma);
            for (plane, chroma) in [(1, &mut blue), (2, &mut red)] {
                if planes.chroma_step == 1 {
                    load(plane, y, chroma);
                } else if y % 2 == 0 {
                    load(plane, y / 2, &mut half);
                    for (pair, value) in chroma.as_chunks_mut().0.iter_mut().zip(&half) {
                        *pair = [*value; 2];
                    }
                }
            }
            if self.has_alpha {
                load(3, y, &mut alpha);
            }
            let values = luma.iter().zip(&blue).zip(&red).zip(&alpha);
            for (pixel, (((l, cb), cr), a)) in row.as_chunks_mut().0.iter_mut().zip(values) {
                *pixel = T::pixel([
                    code(l + to_red * cr, T::MOST),
                    code(l - to_green[0] * cb - to_green[1] * cr, T::MOST),
                    code(l + to_blue * cb, T::MOST),
                    code(*a, T::MOST),
                ]);
            }
        }
    }

    /// Makes `raw` the frame in `rgba`, which is `width` wide. If that is a pixel short either way,
    /// its edge is repeated. With no alpha here, a frame that is not opaque is laid over black.
    pub fn pack(&self, rgba: &Rgba, width: u32, is_opaque: bool, raw: &mut Vec<u8>) {
        raw.resize(self.length(), 0);
        let flattens = !is_opaque && !self.has_alpha;
        match rgba {
            Rgba::Bytes(samples) => self.pack_from(samples, width as usize, flattens, raw),
            Rgba::Words(samples) => self.pack_from(samples, width as usize, flattens, raw),
        }
    }

    fn pack_from<T: Channel>(&self, samples: &[T], width: usize, flattens: bool, raw: &mut [u8]) {
        let mut store = |plane: usize, y: usize, row: &[f32]| {
            let ([zero, unit], codes) = (self.levels()[plane], &mut raw[self.row(plane, y)]);
            let (scale, most) = (unit / T::MOST, self.levels()[3][1]);
            if self.bits == 8 {
                for (byte, value) in codes.iter_mut().zip(row) {
                    *byte = code(zero + value * scale, most) as u8;
                }
            } else {
                for (word, value) in codes.as_chunks_mut().0.iter_mut().zip(row) {
                    *word = (code(zero + value * scale, most) as u16).to_le_bytes();
                }
            }
        };
        let [kr, kb] = self.planes.map_or([0.0; 2], |planes| planes.weights);
        let step = self.planes.map_or(1, |planes| planes.chroma_step);
        let share = 1.0 / (step * step) as f32;
        let [to_cb, to_cr] = [kb, kr].map(|weight| share / (2.0 - 2.0 * weight));
        let [
            mut r,
            mut g,
            mut b,
            mut a,
            mut luma,
            mut blue,
            mut red,
            mut half,
        ] = [(); 8].map(|()| vec![0.0; width + 1]);
        let (height, rows) = (self.size[1] as usize, samples.len() / (width * 4));

        for y in 0..height.next_multiple_of(step) {
            let row = &samples[rows.saturating_sub(y + 1) * width * 4..][..width * 4];
            let channels = r.iter_mut().zip(&mut g).zip(&mut b).zip(&mut a);
            for (pixel, (((r, g), b), a)) in row.as_chunks().0.iter().zip(channels) {
                [*r, *g, *b, *a] = T::values(*pixel);
            }
            a[width] = a[width - 1];
            for channel in [&mut r, &mut g, &mut b] {
                channel[width] = channel[width - 1];
                if flattens {
                    (channel.iter_mut().zip(&a)).for_each(|(value, a)| *value *= a / T::MOST);
                }
            }
            let colors = r.iter().zip(&g).zip(&b);
            if self.planes.is_none() {
                let pixels = colors.zip(&a).flat_map(|(((r, g), b), a)| [*r, *g, *b, *a]);
                store(0, y, &pixels.collect::<Vec<f32>>());
                continue;
            }
            let results = luma.iter_mut().zip(&mut blue).zip(&mut red);
            for (((r, g), b), ((l, cb), cr)) in colors.zip(results) {
                // In this form a grey is its own luma, with no chroma left over.
                *l = g + kr * (r - g) + kb * (b - g);
                *cb += (b - *l) * to_cb;
                *cr += (r - *l) * to_cr;
            }
            if y < height {
                store(0, y, &luma);
                if self.has_alpha {
                    store(3, y, &a);
                }
            }
            for (plane, chroma) in [(1, &mut blue), (2, &mut red)] {
                if step == 1 {
                    store(plane, y, chroma);
                } else if y % 2 == 1 {
                    for (sum, [left, right]) in half.iter_mut().zip(chroma.as_chunks().0) {
                        *sum = left + right;
                    }
                    store(plane, y / 2, &half);
                } else {
                    continue;
                }
                chroma.fill(0.0);
            }
        }
    }
}

/// The nearest whole number from 0 to `most`. Adding 2²³ rounds, and unlike a cast it vectorises.
#[inline(always)]
fn code(value: f32, most: f32) -> u32 {
    let value = if value > 0.0 { value } else { 0.0 };
    let value = if value < most { value } else { most };
    (value + 8_388_608.0).to_bits() & 0xFFFF
}

trait Channel: Copy + Default {
    const MOST: f32;
    fn pixel(codes: [u32; 4]) -> [Self; 4];
    fn values(pixel: [Self; 4]) -> [f32; 4];
    fn copy_from_bytes(samples: &mut [Self], bytes: &[u8]);
}

impl Channel for u8 {
    const MOST: f32 = 255.0;

    fn pixel([r, g, b, a]: [u32; 4]) -> [Self; 4] {
        (r | g << 8 | b << 16 | a << 24).to_le_bytes()
    }

    fn values(pixel: [Self; 4]) -> [f32; 4] {
        let all = i32::from_le_bytes(pixel);
        let byte = |shift: u32| (all >> shift & 255) as f32;
        [byte(0), byte(8), byte(16), byte(24)]
    }

    fn copy_from_bytes(samples: &mut [Self], bytes: &[u8]) {
        samples.copy_from_slice(bytes);
    }
}

impl Channel for u16 {
    const MOST: f32 = 65_535.0;

    fn pixel([r, g, b, a]: [u32; 4]) -> [Self; 4] {
        [r as Self, g as Self, b as Self, a as Self]
    }

    fn values([r, g, b, a]: [Self; 4]) -> [f32; 4] {
        [r.into(), g.into(), b.into(), a.into()]
    }

    fn copy_from_bytes(samples: &mut [Self], bytes: &[u8]) {
        for (sample, word) in samples.iter_mut().zip(bytes.as_chunks().0) {
            *sample = Self::from_le_bytes(*word);
        }
    }
}

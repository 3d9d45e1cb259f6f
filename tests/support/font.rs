//! Writes small TrueType fonts whose glyphs are rectangles, by the OpenType specification.

#![allow(dead_code)]

/// A font of 1,000 units to the em, of which 800 lie above the baseline. Glyph 0 is a small square.
#[derive(Clone)]
pub struct Font {
    /// Each glyph's advance, and its left, bottom, right and top. A blank one has no height.
    glyphs: Vec<(i32, [i32; 4])>,
    letters: Vec<(char, i32)>,
    names: Vec<(i32, String)>,
    /// The weight, the width from 1 to 9, and 1 for an italic.
    pub style: [i32; 3],
    tables: Vec<([u8; 4], Vec<u8>)>,
}

pub const BLANK: [i32; 4] = [0; 4];
pub const SQUARE: [i32; 4] = [0, -200, 1000, 800];

/// Numbers of 16 bits.
pub fn words(numbers: &[i32]) -> Vec<u8> {
    numbers
        .iter()
        .flat_map(|&n| (n as u16).to_be_bytes())
        .collect()
}

/// Numbers of 32 bits.
pub fn longs(numbers: &[usize]) -> Vec<u8> {
    numbers
        .iter()
        .flat_map(|&n| (n as u32).to_be_bytes())
        .collect()
}

impl Font {
    pub fn new(family: &str) -> Self {
        Self {
            glyphs: vec![(500, [100, 0, 200, 100])],
            letters: Vec::new(),
            names: vec![(1, family.into()), (6, format!("{family}PS"))],
            style: [400, 5, 0],
            tables: Vec::new(),
        }
    }

    pub fn name(mut self, id: i32, name: &str) -> Self {
        self.names.push((id, name.into()));
        self
    }

    /// Adds the next glyph, which stands for all of these letters.
    pub fn glyph(mut self, letters: &str, advance: i32, rectangle: [i32; 4]) -> Self {
        let id = self.glyphs.len() as i32;
        self.letters.extend(letters.chars().map(|c| (c, id)));
        self.glyphs.push((advance, rectangle));
        self
    }

    pub fn table(mut self, tag: &[u8; 4], bytes: Vec<u8>) -> Self {
        self.tables.push((*tag, bytes));
        self
    }

    /// Gives it a palette of red, blue and green.
    fn colored(self, layers: Vec<u8>) -> Self {
        let colors = vec![0, 0, 255, 255, 255, 0, 0, 255, 0, 255, 0, 255];
        let palette = [words(&[0, 3, 1, 3, 0, 14, 0]), colors].concat();
        self.table(b"CPAL", palette).table(b"COLR", layers)
    }

    /// Makes a glyph of layers, each a glyph and a colour of the palette, as `COLR` version 0 does.
    pub fn layers(self, glyph: i32, layers: &[[i32; 2]]) -> Self {
        let count = layers.len() as i32;
        let head = words(&[0, 1, 0, 14, 0, 20, count, glyph, 0, count]);
        self.colored([head, words(layers.as_flattened())].concat())
    }

    /// Gives a glyph a paint of `COLR` version 1.
    pub fn paint(self, glyph: i32, paint: Vec<u8>) -> Self {
        let head = [words(&[1, 0, 0, 0, 0, 0, 0]), longs(&[34, 0, 0, 0, 0])].concat();
        self.colored([head, words(&[0, 1, glyph, 0, 10]), paint].concat())
    }

    /// Gives glyph 1 a PNG of 10 by 10 pixels that fills `SQUARE`, in `CBDT` or else in `sbix`.
    pub fn bitmap(self, is_cbdt: bool, png: &[u8]) -> Self {
        if is_cbdt {
            let data = [
                words(&[3, 0]),
                vec![10, 10, 0, 8, 10],
                longs(&[png.len()]),
                png.into(),
            ];
            let strike = [
                longs(&[56, 24, 1, 0]),
                vec![0; 24],
                words(&[1, 1]),
                vec![10, 10, 32, 1],
            ];
            let index = [words(&[1, 1, 0, 8, 1, 17]), longs(&[4, 0, 9 + png.len()])];
            let places = [words(&[3, 0, 0, 1]), strike.concat(), index.concat()];
            return self
                .table(b"CBDT", data.concat())
                .table(b"CBLC", places.concat());
        }
        let start = 8 + 4 * self.glyphs.len();
        let mut offsets = vec![start + 8 + png.len(); self.glyphs.len() + 1];
        offsets[..2].fill(start);
        let head = words(&[1, 1, 0, 1, 0, 12, 10, 72]);
        let table = [
            head,
            longs(&offsets),
            words(&[0, -2]),
            b"png ".into(),
            png.into(),
        ];
        self.table(b"sbix", table.concat())
    }

    /// Has the feature `ccmp` put one glyph in place of several.
    pub fn ligature(self, parts: &[i32], whole: i32) -> Self {
        let scripts = [words(&[1]), b"DFLT".into(), words(&[8, 4, 0, 0, -1, 1, 0])].concat();
        let features = [words(&[1]), b"ccmp".into(), words(&[8, 0, 1, 0])].concat();
        let lookup = [
            1,
            4,
            4,
            0,
            1,
            8,
            1,
            8,
            1,
            14,
            1,
            1,
            parts[0],
            1,
            4,
            whole,
            parts.len() as i32,
        ];
        let head = words(&[1, 0, 10, 30, 44]);
        self.table(
            b"GSUB",
            [head, scripts, features, words(&lookup), words(&parts[1..])].concat(),
        )
    }

    /// Makes it variable. From a weight of 100 to 900 the right side of glyph 1 moves by 800 units, and from a
    /// width of 100 to 200 its top moves by 200. Name 256 is the instance of weight 500 and width 200.
    pub fn variable(self) -> Self {
        let axis = |tag: &[u8], most| [tag, &words(&[100, 0, 100, 0, most, 0, 0, 256])].concat();
        let instance = words(&[256, 0, 500, 0, 200, 0]);
        let axes = [
            words(&[1, 0, 16, 2, 2, 20, 1, 12]),
            axis(b"wght", 900),
            axis(b"wdth", 200),
            instance,
        ];
        // The deltas are for all points: four corners and four phantoms, across and then up.
        let run = |deltas: [i32; 4]| [vec![0x47], words(&deltas), vec![0; 8]].concat();
        let deltas = |x, y| [vec![0], run([0, 0, x, x]), run([0, y, y, 0])].concat();
        let heads = words(&[2, 20, 35, 0xa000, 0x4000, 0, 35, 0xa000, 0, 0x4000]);
        let head = words(&[1, 0, 2, 0, 0, 26, 2, 0, 0, 26, 0, 0, 45]);
        let changes = [head, heads, deltas(800, 0), deltas(0, 200)];
        self.table(b"fvar", axes.concat())
            .table(b"gvar", changes.concat())
    }

    pub fn bytes(mut self) -> Vec<u8> {
        let count = self.glyphs.len() as i32;
        let (mut shapes, mut places, mut advances) = (Vec::new(), vec![0], Vec::new());
        for &(advance, [left, bottom, right, top]) in &self.glyphs {
            if top > bottom {
                shapes.extend(words(&[1, left, bottom, right, top, 3, 0, 0x0101, 0x0101]));
                shapes.extend(words(&[
                    left,
                    0,
                    right - left,
                    0,
                    bottom,
                    top - bottom,
                    0,
                    bottom - top,
                ]));
            }
            places.push(shapes.len());
            advances.extend([advance, left]);
        }
        self.letters.sort();
        let mut map = words(&[0, 1, 3, 10, 0, 12, 12, 0]);
        map.extend(longs(&[
            16 + 12 * self.letters.len(),
            0,
            self.letters.len(),
        ]));
        for &(c, id) in &self.letters {
            map.extend(longs(&[c as usize, c as usize, id as usize]));
        }
        self.names.sort();
        let (mut names, mut strings) = (
            vec![0, self.names.len() as i32, 6 + 12 * self.names.len() as i32],
            Vec::new(),
        );
        for (id, name) in &self.names {
            names.extend([
                3,
                1,
                0x409,
                *id,
                2 * name.len() as i32,
                2 * strings.len() as i32,
            ]);
            strings.extend(name.bytes().map(i32::from));
        }
        let mut style = [0; 39];
        [style[2], style[3], style[31]] = self.style;
        let head = [1, 0, 0, 0, 0, 0, 0x5f0f, 0x3cf5, 0, 1000];
        self.tables.extend([
            (
                *b"head",
                [words(&head), vec![0; 30], words(&[1, 0])].concat(),
            ),
            (
                *b"hhea",
                [words(&[1, 0, 800, -200]), vec![0; 26], words(&[count])].concat(),
            ),
            (
                *b"maxp",
                [words(&[1, 0, count, 4, 1]), vec![0; 22]].concat(),
            ),
            (*b"hmtx", words(&advances)),
            (*b"glyf", shapes),
            (*b"loca", longs(&places)),
            (*b"cmap", map),
            (*b"name", [words(&names), words(&strings)].concat()),
            (*b"OS/2", words(&style)),
        ]);
        self.tables.sort();
        let (mut file, mut body) = (
            words(&[1, 0, self.tables.len() as i32, 0, 0, 0]),
            Vec::new(),
        );
        for (tag, table) in &self.tables {
            file.extend(tag);
            file.extend(longs(&[
                0,
                12 + 16 * self.tables.len() + body.len(),
                table.len(),
            ]));
            body.extend(table);
            body.resize(body.len().next_multiple_of(4), 0);
        }
        [file, body].concat()
    }
}

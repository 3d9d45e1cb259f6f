//! What a picture's file says beside its pixels: what goes on to a new file, and what cannot.

use std::collections::{BTreeMap, BTreeSet};
use std::io::Cursor;
use std::ops::RangeInclusive;

use exif::experimental::Writer;
use exif::{Context, Field, In, Rational, Tag, Value};

use super::Picture;

/// EXIF's tag for the time of capture, as `2020:01:02 03:04:05`.
pub(super) const CAPTURED: u16 = 36_867;
/// The main directory's tags whose text is kept: the date, the artist and the copyright.
const MAIN_TEXTS: [u16; 3] = [306, 315, 33_432];
/// The EXIF directory's kept tags: the dates of capture and scanning, with their zones and subseconds.
const EXIF_TEXTS: [u16; 8] = [
    CAPTURED, 36_868, 36_880, 36_881, 36_882, 37_520, 37_521, 37_522,
];
/// The tags that say only how the pixels are stored, or which program stored them.
const STORAGE: [RangeInclusive<u16>; 15] = [
    254..=266,
    273..=284,
    292..=297,
    305..=305,
    317..=325,
    332..=332,
    338..=341,
    347..=347,
    529..=532,
    34_665..=34_665,
    34_675..=34_675,
    36_864..=36_864,
    37_121..=37_122,
    40_960..=40_963,
    40_965..=40_965,
];
/// If no text is longer than this, all the texts fit in one JPEG segment.
const LONGEST_TEXT: usize = 4096;
/// A block of EXIF that is larger is not read. Its tags may all point at the same bytes, and each is copied.
const LARGEST_EXIF: usize = 1 << 16;
const INCHES_A_METRE: f64 = 1.0 / 0.0254;

#[derive(Clone, Default)]
pub(super) struct Metadata {
    /// The texts that are kept, by their tags.
    pub texts: BTreeMap<u16, Vec<u8>>,
    /// The resolution in pixels an inch, across and down.
    pub resolution: Option<[f64; 2]>,
    pub left_out: BTreeSet<&'static str>,
}

impl Picture {
    /// Gives the picture the dates, the resolution, the artist and the copyright of `original`,
    /// which are then saved with them where the format holds them.
    ///
    /// Nothing else goes along. The rest of EXIF tells where a photograph was taken, and its thumbnail
    /// shows it as it was.
    #[must_use]
    pub fn with_metadata_of(mut self, original: &Picture) -> Self {
        self.metadata = Metadata {
            left_out: BTreeSet::new(),
            ..original.metadata.clone()
        };
        self
    }

    /// Names what the file holds and the picture does not, such as "further pages" or "EXIF data".
    /// Saving over that file would lose these.
    pub fn left_out(&self) -> impl Iterator<Item = &str> {
        self.metadata.left_out.iter().copied()
    }
}

impl Metadata {
    /// Notes that the file holds `what` and the picture does not, if it `is_there`.
    pub fn leave_out(&mut self, what: &'static str, is_there: bool) {
        self.left_out.extend(is_there.then_some(what));
    }

    /// Takes in one tag of a TIFF or of EXIF, with its value if that is text.
    pub fn add_tag(&mut self, tag: u16, text: impl FnOnce() -> Option<Vec<u8>>) {
        let is_kept = MAIN_TEXTS.contains(&tag) || EXIF_TEXTS.contains(&tag);
        match is_kept.then(text).flatten() {
            Some(text) if text.len() <= LONGEST_TEXT => drop(self.texts.insert(tag, text)),
            _ => self.leave_out("EXIF data", !STORAGE.iter().any(|tags| tags.contains(&tag))),
        }
    }

    /// Takes a resolution in pixels an inch. Of two, the first holds, unless it is the 72 that writers
    /// put where they know none.
    pub fn add_resolution(&mut self, both: [f64; 2]) {
        let is_sound = both.iter().all(|one| (0.01..1e6).contains(one));
        if is_sound && self.resolution.is_none_or(|known| known == [72.0; 2]) {
            self.resolution = Some(both);
        }
    }

    /// Takes a resolution in pixels a metre, and rounds it if it stands for a whole number an inch.
    pub fn add_per_metre(&mut self, both: [f64; 2]) {
        let both = both.map(|one| one / INCHES_A_METRE);
        self.add_resolution(both.map(|one| {
            if (one - one.round()).abs() < 0.013 {
                one.round()
            } else {
                one
            }
        }));
    }

    /// Takes a resolution with TIFF's code for the unit: 2, the default, is an inch, and 3 a centimetre.
    pub fn add_tiff_resolution(&mut self, both: [Option<f64>; 2], unit: Option<u32>) {
        match (both, unit.unwrap_or(2)) {
            ([Some(x), Some(y)], 2) => self.add_resolution([x, y]),
            ([Some(x), Some(y)], 3) => self.add_resolution([x * 2.54, y * 2.54]),
            _ => {}
        }
    }

    /// Takes in a block of EXIF. Damaged notes about the pixels are no reason to refuse them.
    pub fn add_exif(&mut self, block: &[u8]) {
        let block = block.strip_prefix(b"Exif\0\0").unwrap_or(block);
        if block.len() > LARGEST_EXIF {
            return self.leave_out("EXIF data", true);
        }
        let read = exif::Reader::new()
            .continue_on_error(true)
            .read_raw(block.to_vec());
        let mut is_whole = true;
        let read = read.or_else(|error| error.distill_partial_result(|_| is_whole = false));
        self.leave_out("EXIF data", !is_whole || read.is_err());
        let Ok(exif) = read else {
            return;
        };
        // Further directories are of the thumbnail, and the interoperability one names a standard.
        for field in exif.fields().filter(|field| field.ifd_num == In::PRIMARY) {
            match (field.tag.context(), &field.value) {
                (Context::Interop, _) => {}
                (Context::Gps, _) => self.leave_out("EXIF data", true),
                (_, Value::Ascii(texts)) => {
                    self.add_tag(field.tag.number(), || texts.first().cloned())
                }
                _ => self.add_tag(field.tag.number(), || None),
            }
        }
        let value = |tag| Some(&exif.get_field(tag, In::PRIMARY)?.value);
        let both = [Tag::XResolution, Tag::YResolution].map(|tag| match value(tag)? {
            Value::Rational(ratios) => Some(ratios.first()?.to_f64()),
            other => other.get_uint(0).map(f64::from),
        });
        self.add_tiff_resolution(
            both,
            value(Tag::ResolutionUnit).and_then(|unit| unit.get_uint(0)),
        );
    }

    /// The texts of the main directory, or else those of the EXIF directory.
    pub fn texts_of(&self, is_main: bool) -> impl Iterator<Item = (u16, &[u8])> {
        let texts = self.texts.iter().map(|(tag, text)| (*tag, &text[..]));
        texts.filter(move |(tag, _)| MAIN_TEXTS.contains(tag) == is_main)
    }

    /// The resolution as fractions of an inch.
    pub fn ratios(&self) -> Option<[[u32; 2]; 2]> {
        Some(
            self.resolution?
                .map(|one| [(one * 1000.0).round() as u32, 1000]),
        )
    }

    pub fn per_metre(&self) -> Option<[u32; 2]> {
        Some(
            self.resolution?
                .map(|one| (one * INCHES_A_METRE).round() as u32),
        )
    }

    /// A block of EXIF, if there is anything to say.
    pub fn exif(&self) -> Option<Vec<u8>> {
        let mut values = Vec::new();
        for context in [Context::Tiff, Context::Exif] {
            let texts = self.texts_of(context == Context::Tiff);
            values.extend(
                texts.map(|(tag, text)| (Tag(context, tag), Value::Ascii(vec![text.into()]))),
            );
        }
        if let Some(ratios) = self.ratios() {
            let [x, y] = ratios.map(|[num, denom]| Value::Rational(vec![Rational { num, denom }]));
            let inch = (Tag::ResolutionUnit, Value::Short(vec![2]));
            values.extend([(Tag::XResolution, x), (Tag::YResolution, y), inch]);
        }
        let field = |(tag, value)| Field {
            tag,
            ifd_num: In::PRIMARY,
            value,
        };
        let fields: Vec<Field> = values.into_iter().map(field).collect();
        let (mut writer, mut block) = (Writer::new(), Cursor::new(Vec::new()));
        fields.iter().for_each(|field| writer.push_field(field));
        (!fields.is_empty() && writer.write(&mut block, false).is_ok()).then(|| block.into_inner())
    }
}

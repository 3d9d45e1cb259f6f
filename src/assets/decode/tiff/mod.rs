//! Reads a TIFF. The tiff crate decompresses the samples, and this module makes colours of them by the tags.

mod colors;
mod storage;
mod tags;
mod view;

use image::metadata::Orientation;
use tiff::decoder::Decoder;
use tiff::decoder::ifd::Value;
use tiff::tags::Tag;

use super::refusal::{damaged, rare};
use crate::Result;
use crate::assets::metadata::Metadata;
use crate::assets::picture::{Picture, Sample, Samples, check_size};
use colors::{AlphaMode, ColorModel};
use storage::{NumberKind, Storage, refusal};
use view::PatchedFile;

const INK_SET: Tag = Tag::Unknown(332);
const LUMA_WEIGHTS: Tag = Tag::Unknown(529);
const REFERENCE_BLACK_WHITE: Tag = Tag::Unknown(532);
const LZW: u32 = 5;
const JPEG: u32 = 7;

type TagReader<'a> = Decoder<PatchedFile<'a>>;

/// All that is needed to read the samples.
struct SampleLayout {
    storage: Storage,
    colors: ColorModel,
    alpha: AlphaMode,
    /// The channels of the colour, and of any alpha.
    wanted: Vec<usize>,
    /// The pixels across and down that share their chroma.
    block: [u32; 2],
}

pub(super) fn decode(bytes: &[u8]) -> Result<Picture> {
    let mut view =
        PatchedFile::new(bytes).ok_or_else(|| damaged("TIFF", "its directory is missing"))?;
    let (Some(width), Some(height)) = (view.number(Tag::ImageWidth), view.number(Tag::ImageLength))
    else {
        return Err(damaged("TIFF", "it states no size"));
    };
    check_size([width, height], 1)?;
    let meaning = view.number(Tag::PhotometricInterpretation);
    check_kind(meaning, view.number(Tag::Compression).unwrap_or(1))?;
    view.set(Tag::PhotometricInterpretation, 1);
    // Early writers listed tiles as strips.
    if view.has(Tag::TileWidth) && !view.has(Tag::TileOffsets) {
        view.rename(Tag::StripOffsets, Some(Tag::TileOffsets));
        view.rename(Tag::StripByteCounts, Some(Tag::TileByteCounts));
    }

    let mut tags = storage::open(&view)?;
    check_lzw(&mut tags, bytes)?;
    let layout = SampleLayout::of(&mut tags, [width, height], meaning)?;
    let sample_bytes = layout.storage.sample_bytes()?;
    check_size([width, height], sample_bytes)?;
    // Damaged notes about the pixels are no reason to refuse them.
    let icc = tags.find_tag(Tag::IccProfile).transpose();
    let icc = icc.and_then(|read| {
        let read = read.and_then(Value::into_u8_vec);
        read.inspect_err(|error| log::warn!("a TIFF's colour profile was left out: {error}"))
            .ok()
    });
    let orientation = view
        .number(Tag::Orientation)
        .and_then(|n| Orientation::from_exif(n.try_into().ok()?));
    let is_preview = view.number(Tag::NewSubfileType).unwrap_or(0) & 1 == 1;
    let has_more = tags.more_images() || view.has(Tag::SubIfd);
    if is_preview && has_more {
        return Err(rare(
            "TIFF",
            "it starts with a small preview, as a camera's raw file does",
        ));
    }
    let mut metadata = Metadata::default();
    tags::read(&mut tags, &mut metadata);
    metadata.leave_out("further pages", has_more);
    let has_spare = layout.wanted.len() < layout.storage.channels;
    metadata.leave_out("further channels", has_spare);
    if has_spare {
        log::warn!("a TIFF picture has channels beside its colour and alpha, which were not read");
    }
    metadata.leave_out("CMYK inks", matches!(layout.colors, ColorModel::Inks));
    let is_exact = match layout.storage.number {
        NumberKind::Unsigned => layout.storage.bits <= 16,
        NumberKind::Signed => false,
        NumberKind::Float => layout.storage.bits <= 32,
    };
    metadata.leave_out("signed or very deep samples", !is_exact);
    if tags.more_images() {
        log::warn!("a TIFF file holds several pictures, and only the first was read");
    }

    // The decoder has no use for these, and refuses some that are valid.
    view.rename(Tag::ExtraSamples, None);
    if layout.storage.number == NumberKind::Unsigned {
        view.rename(Tag::SampleFormat, None);
    }
    // A predictor is a step of LZW and Deflate. With other methods, libtiff ignores the tag.
    if !matches!(view.number(Tag::Compression), Some(LZW | 8 | 32_946)) {
        if view.number(Tag::Predictor) > Some(1) {
            log::warn!(
                "a TIFF picture names a predictor that its compression has not, which was ignored"
            );
        }
        view.rename(Tag::Predictor, None);
    }
    let samples = match sample_bytes {
        1 => layout.read::<u8>(view, icc.as_deref()),
        2 => layout.read::<u16>(view, icc.as_deref()),
        _ => layout.read::<f32>(view, icc.as_deref()),
    }?;
    let icc = icc.filter(|_| !matches!(layout.colors, ColorModel::Inks));
    let mut picture =
        Picture::from_top_first([width, height], samples).with_profile(icc.as_deref());
    picture.metadata = metadata;
    picture.turned(orientation.unwrap_or(Orientation::NoTransforms))
}

/// Refuses the colours and the compressions that are not read, by name.
fn check_kind(meaning: Option<u32>, compression: u32) -> Result<()> {
    let what = match (meaning, compression) {
        (Some(0..=6), 1 | 4 | LZW | JPEG | 8 | 32_773 | 32_946) => return Ok(()),
        (None, _) => "it does not say what its samples mean",
        (Some(8..=10), _) => "L*a*b* colour",
        (Some(32_803 | 34_892), _) => "a camera's raw data",
        (Some(32_844 | 32_845), _) => "LogLuv colour",
        (Some(other @ 7..), _) => &format!("photometric interpretation {other}"),
        (_, 2 | 3 | 32_771) => "CCITT Group 3 fax compression",
        (_, 6) => "old-style JPEG compression",
        (_, 32_809) => "ThunderScan compression",
        (_, 32_909) => "PixarLog compression",
        (_, 34_661) => "JBIG compression",
        (_, 33_003 | 33_005 | 34_712) => "JPEG 2000 compression",
        (_, 34_887) => "LERC compression",
        (_, 34_925) => "LZMA compression",
        (_, 50_000) => "Zstandard compression",
        (_, 50_001) => "WebP compression",
        (_, 50_002 | 52_546) => "JPEG XL compression",
        (_, other) => &format!("compression {other}"),
    };
    Err(rare("TIFF", what))
}

/// Before TIFF 5.0, LZW had its bits the other way round, which its first code shows.
fn check_lzw(tags: &mut TagReader, bytes: &[u8]) -> Result<()> {
    let view = tags.inner();
    if view.number(Tag::Compression) != Some(LZW) || view.number(Tag::FillOrder) == Some(2) {
        return Ok(());
    }
    let (strips, tiles) = (
        numbers(tags, Tag::StripOffsets)?,
        numbers(tags, Tag::TileOffsets)?,
    );
    let start = strips.first().or(tiles.first());
    match start.and_then(|&start| bytes.get(start as usize..)) {
        Some([0, second, ..]) if second & 1 == 1 => Err(rare("TIFF", "old-style LZW compression")),
        _ => Ok(()),
    }
}

impl SampleLayout {
    fn of(tags: &mut TagReader, size: [u32; 2], meaning: Option<u32>) -> Result<Self> {
        let storage = Storage {
            size,
            channels: first(tags, Tag::SamplesPerPixel, 1)? as usize,
            bits: first(tags, Tag::BitsPerSample, 1)?,
            number: match first(tags, Tag::SampleFormat, 1)? {
                1 | 4 => NumberKind::Unsigned,
                2 => NumberKind::Signed,
                3 => NumberKind::Float,
                _ => return Err(rare("TIFF", "complex numbers")),
            },
            is_planar: first(tags, Tag::PlanarConfiguration, 1)? == 2,
        };
        let mut block = [1, 1];
        let colors = match meaning {
            Some(2) => ColorModel::Rgb,
            Some(3) => palette(tags, storage)?,
            Some(5) if first(tags, INK_SET, 1)? == 1 && storage.channels >= 4 => ColorModel::Inks,
            Some(5) => return Err(rare("TIFF", "inks other than CMYK")),
            Some(6) if (storage.number, storage.bits) != (NumberKind::Unsigned, 8) => {
                return Err(rare("TIFF", "YCbCr of other than 8 bits"));
            }
            Some(6) => {
                // The JPEG decoder gives chroma for each pixel.
                if first(tags, Tag::Compression, 1)? != JPEG || storage.is_planar {
                    block = numbers(tags, Tag::ChromaSubsampling)?
                        .try_into()
                        .unwrap_or([2, 2]);
                }
                let references = fractions(tags, REFERENCE_BLACK_WHITE);
                ColorModel::YCbCr {
                    weights: fractions(tags, LUMA_WEIGHTS).unwrap_or([0.299, 0.587, 0.114]),
                    references: references.unwrap_or([0.0, 255.0, 128.0, 255.0, 128.0, 255.0]),
                }
            }
            Some(0) => ColorModel::InverseGrey,
            _ => ColorModel::Grey,
        };
        let Some(spare) = storage.channels.checked_sub(colors.channels()) else {
            return Err(damaged(
                "TIFF",
                "a pixel has too few samples for its colour",
            ));
        };

        let mut extras = numbers(tags, Tag::ExtraSamples)?;
        // Some writers count a sample of the colour among them.
        extras.drain(..extras.len().saturating_sub(spare));
        // Many writers leave the tag out for alpha.
        if extras.is_empty() && spare == 1 {
            extras.push(2);
        }
        let mut wanted: Vec<usize> = (0..colors.channels()).collect();
        let mut alpha = AlphaMode::None;
        if let Some(at) = extras.iter().position(|extra| matches!(extra, 1 | 2)) {
            wanted.push(storage.channels - extras.len() + at);
            alpha = match extras[at] {
                1 => AlphaMode::Premultiplied,
                _ => AlphaMode::Straight,
            };
        }
        Ok(Self {
            storage,
            colors,
            alpha,
            wanted,
            block,
        })
    }

    fn read<T: Sample>(&self, view: PatchedFile, icc: Option<&[u8]>) -> Result<Samples> {
        let stored: Vec<T> = match self.block {
            [1, 1] => self.storage.read(view, &self.wanted)?,
            _ if self.alpha != AlphaMode::None => {
                return Err(rare("TIFF", "subsampled YCbCr with alpha"));
            }
            block => self.storage.read_subsampled(view, block)?,
        };
        self.colors.to_rgba(stored, self.alpha, icc)
    }
}

fn palette(tags: &mut TagReader, storage: Storage) -> Result<ColorModel> {
    if storage.number != NumberKind::Unsigned || storage.bits > 16 {
        return Err(rare("TIFF", "a palette whose indices are not 1 to 16 bits"));
    }
    let map = numbers(tags, Tag::ColorMap)?;
    let (count, listed) = (1 << storage.bits, map.len() / 3);
    if listed < count {
        return Err(damaged("TIFF", "its palette is too short"));
    }
    // Writers make 16 bits of 8 by 257 or by 256, and some old ones not at all.
    let is_of_bytes = map.iter().all(|&value| value < 256);
    let unit = |value: u32| match storage.bits {
        _ if is_of_bytes => value as f32 / 255.0,
        ..=8 => (value >> 8) as f32 / 255.0,
        _ => value as f32 / 65_535.0,
    };
    let color = |index| [0, 1, 2].map(|channel| unit(map[channel * listed + index]));
    Ok(ColorModel::Palette((0..count).map(color).collect()))
}

/// The tag's numbers. There are none if the file lacks the tag.
fn numbers(tags: &mut TagReader, tag: Tag) -> Result<Vec<u32>> {
    Ok(tags
        .find_tag_unsigned_vec(tag)
        .map_err(refusal)?
        .unwrap_or_default())
}

fn first(tags: &mut TagReader, tag: Tag, default: u32) -> Result<u32> {
    Ok(numbers(tags, tag)?.first().copied().unwrap_or(default))
}

fn fractions<const N: usize>(tags: &mut TagReader, tag: Tag) -> Option<[f32; N]> {
    let Value::List(values) = tags.get_tag(tag).ok()? else {
        return None;
    };
    let fractions = values.into_iter().map(|value| match value {
        Value::Rational(above, below @ 1..) => Some(above as f32 / below as f32),
        _ => None,
    });
    fractions.collect::<Option<Vec<_>>>()?.try_into().ok()
}

//! OpenEXR: choosing among its channels, and placing its data in the display window.

use std::collections::BTreeMap;
use std::io::Cursor;

use exr::block::lines::LineRef;
use exr::block::reader::ChunksReader;
use exr::meta::attribute::SampleType;
use exr::meta::header::Header;
use exr::prelude::{Vec2, f16};

use super::refusal::{LARGEST_FILE_MIB, damaged, rare, too_large};
use crate::assets::memory::zeroed;
use crate::assets::metadata::{CAPTURED, Metadata};
use crate::assets::picture::{Picture, Samples, check_size};
use crate::assets::{alpha, light};
use crate::{Error, Result};

/// The channels of a file's part that give red, green, blue and alpha.
type Channels = [Option<usize>; 4];

pub(super) fn decode(bytes: &[u8]) -> Result<Picture> {
    let reader = exr::block::read(Cursor::new(bytes), false).map_err(refusal)?;
    let (part, channels) = choose(reader.headers())?;
    let header = reader.headers()[part].clone();
    let window = header.shared_attributes.display_window;
    let size = sides(window.size);
    let count = check_size(size, 4)?;
    check_cost(reader.headers(), &header, bytes.len())?;
    let metadata = metadata(reader.headers(), &header, channels);

    let mut samples = zeroed::<f32>(count)?;
    let pixels = samples.as_chunks_mut::<4>().0;
    let (data, shown) = (header.own_attributes.layer_position, window.position);
    let [left, top] =
        [(data.0, shown.0), (data.1, shown.1)].map(|(a, b)| i64::from(a) - i64::from(b));
    let [width, height] = size.map(i64::from);
    let (mut values, mut area) = (Vec::new(), 0);
    let is_wanted = |layer, level| layer == part && level == Vec2(0, 0);
    let chunks = reader.filter_chunks(false, |_, _, block| is_wanted(block.layer, block.level));
    let read = chunks
        .map_err(refusal)?
        .decompress_sequential(false, |_, block| {
            let size = block.index.pixel_size.area();
            if !is_wanted(block.index.layer, block.index.level)
                || block.data.len() != size * header.channels.bytes_per_pixel
            {
                return Ok(());
            }
            area += size;
            for line in block.lines(&header.channels) {
                let (channel, Vec2(x, y)) = (line.location.channel, line.location.position);
                let (x, y) = (x as i64 + left, y as i64 + top);
                if !channels.contains(&Some(channel)) || !(0..height).contains(&y) {
                    continue;
                }
                read_line(line, header.channels.list[channel].sample_type, &mut values)?;
                let row = &mut pixels[(y * width) as usize..][..width as usize];
                for place in (0..4).filter(|&place| channels[place] == Some(channel)) {
                    let inside = values.iter().skip((-x).max(0) as usize);
                    for (pixel, &value) in row.iter_mut().skip(x.max(0) as usize).zip(inside) {
                        pixel[place] = value;
                    }
                }
            }
            Ok(())
        });
    read.map_err(refusal)?;
    if area != header.layer_size.area() {
        return Err(damaged("EXR", "some of its blocks are missing"));
    }
    for pixel in pixels {
        match channels[3] {
            Some(_) => alpha::unpremultiply(pixel),
            None => pixel[3] = 1.0,
        }
    }
    to_srgb_primaries(&header, &mut samples);
    let mut picture = Picture::from_top_first(size, Samples::Floats(samples));
    (picture.profile, picture.metadata) = (Some(light::LINEAR.clone()), metadata);
    Ok(picture)
}

fn sides(size: Vec2<usize>) -> [u32; 2] {
    [size.0, size.1].map(|side| u32::try_from(side).unwrap_or(u32::MAX))
}

/// Refuses what would take the decoder more memory or time than any picture within the limits.
fn check_cost(all: &[Header], header: &Header, file_length: usize) -> Result<()> {
    check_size(sides(header.layer_size), 4)?;
    let (block, data) = (header.max_block_pixel_size(), header.layer_size);
    let block = block.0.min(data.0) * block.1.min(data.1);
    if block.saturating_mul(header.channels.bytes_per_pixel) as u64 > LARGEST_FILE_MIB << 20 {
        return Err(too_large("EXR"));
    }
    // Each block has 8 bytes in a table.
    if all
        .iter()
        .any(|header| header.chunk_count > file_length / 8)
    {
        return Err(damaged("EXR", "it is too short for its size"));
    }
    Ok(())
}

fn read_line(line: LineRef, kind: SampleType, values: &mut Vec<f32>) -> exr::error::UnitResult {
    values.clear();
    let mut push = |value: exr::error::Result<f32>| value.map(|value| values.push(value));
    match kind {
        SampleType::F16 => (line.read_samples()).try_for_each(|v| push(v.map(f16::to_f32))),
        SampleType::F32 => line.read_samples().try_for_each(push),
        SampleType::U32 => (line.read_samples()).try_for_each(|v| push(v.map(|v: u32| v as f32))),
    }
}

/// Chooses the part and the channels to show. It takes colour before grey, and the main layer before those
/// with names such as `diffuse.R`.
fn choose(headers: &[Header]) -> Result<(usize, Channels)> {
    let mut layers = BTreeMap::<_, BTreeMap<_, _>>::new();
    for (part, header) in headers.iter().enumerate() {
        for (index, channel) in header.channels.list.iter().enumerate() {
            let name = channel.name.to_string().to_lowercase();
            let (layer, name) = name.rsplit_once('.').unwrap_or(("", &name));
            let channels = layers.entry((part, layer.to_owned())).or_default();
            channels.insert(name.to_owned(), index);
        }
    }
    if layers.values().any(|channels| channels.contains_key("ry")) {
        return Err(rare("EXR", "luminance and chroma channels"));
    }
    let shown = layers.iter().filter_map(|((part, name), channels)| {
        let find = |names: &[&str]| names.iter().find_map(|&name| channels.get(name).copied());
        let color = [
            find(&["r", "red"]),
            find(&["g", "green"]),
            find(&["b", "blue"]),
        ];
        let vector = [find(&["x"]), find(&["y"]), find(&["z"])];
        let alpha = find(&["a", "alpha"]);
        let (rank, [red, green, blue], alpha) = match channels.len() {
            1 if vector[1].is_none() => (3, [channels.values().next().copied(); 3], None),
            _ if color.iter().any(Option::is_some) => (0, color, alpha),
            _ if vector[0].is_some() => (2, vector, alpha),
            _ => (1, [Some(vector[1]?); 3], alpha),
        };
        let is_main = ["combined", "beauty", "rgba"]
            .iter()
            .any(|main| name.ends_with(main));
        let order = (rank > 1, !name.is_empty(), !is_main, rank);
        Some((order, (*part, [red, green, blue, alpha])))
    });
    let Some((_, layer)) = shown.min_by_key(|(order, _)| *order) else {
        let names = headers.iter().flat_map(|header| &header.channels.list);
        let names: Vec<_> = names
            .take(8)
            .map(|c| c.name.to_string().escape_debug().to_string())
            .collect();
        return Err(rare(
            "EXR",
            format!("no colour or grey among the channels {}", names.join(", ")),
        ));
    };
    if layers.len() > 1 {
        log::warn!(
            "an EXR picture has {} layers, and only one was read",
            layers.len()
        );
    }
    Ok(layer)
}

fn to_srgb_primaries(header: &Header, samples: &mut [f32]) {
    let Some(given) = header.shared_attributes.chromaticities else {
        return;
    };
    let given =
        [given.red, given.green, given.blue, given.white].map(|at| [at.0, at.1].map(f64::from));
    let profile = match given {
        // CIE XYZ has no white of its own to adapt from: its values are the colours themselves.
        [[1.0, 0.0], [0.0, 1.0], [0.0, 0.0], _] => light::of_xyz(),
        _ => light::of_primaries(given),
    };
    light::to_srgb_primaries(&profile, samples);
}

fn metadata(all: &[Header], header: &Header, shown: Channels) -> Metadata {
    /// The attributes that are kept, or that say only how the pixels are stored.
    const KNOWN: &str = "channels compression dataWindow displayWindow lineOrder pixelAspectRatio \
        screenWindowCenter screenWindowWidth tiles type version chunkCount chromaticities software \
        capDate xDensity";

    let (mut metadata, own) = (Metadata::default(), &header.own_attributes);
    if let Some(date) = &own.capture_date {
        metadata.add_tag(CAPTURED, || Some(date.as_slice().into()));
    }
    metadata.add_resolution([own.horizontal_density.map_or(0.0, f64::from); 2]);
    let is_all_shown =
        (0..header.channels.list.len()).all(|channel| shown.contains(&Some(channel)));
    metadata.leave_out("further layers or channels", all.len() > 1 || !is_all_shown);
    let window = header.shared_attributes.display_window;
    metadata.leave_out(
        "pixels outside its window",
        !window.contains(header.data_window()),
    );
    let is_known = |name: &[u8]| KNOWN.split(' ').any(|known| known.as_bytes() == name);
    let mut attributes = header.all_named_attributes();
    metadata.leave_out(
        "further attributes",
        !attributes.all(|(name, _)| is_known(name)),
    );
    metadata
}

fn refusal(error: exr::error::Error) -> Error {
    let refusal = match &error {
        exr::error::Error::NotSupported(what) => {
            let what = match what {
                _ if what.contains("deep") => "deep data, with many samples in a pixel",
                _ if what.contains("subsampling") => "luminance with subsampled chroma",
                _ if what.contains("j2k") => "HTJ2K compression",
                what => what,
            };
            rare("EXR", what)
        }
        other => damaged("EXR", other),
    };
    refusal.caused_by(error)
}

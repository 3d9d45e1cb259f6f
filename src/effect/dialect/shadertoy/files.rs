//! Shadertoy's media files: a picture, the six pictures of a cube map, or a volume's `.bin`.

use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};

use crate::assets::Picture;
use crate::effect::model::Shape;
use crate::error::bail;
use crate::{Error, ErrorKind, Result};

/// The most texels along a volume's side. The site's have 32.
const MAX_SIDE: u32 = 256;
const HEADER: usize = 20;

/// The picture that a sampler of this shape is made from: for six faces or a volume, a strip.
pub(crate) fn open(path: &Path, shape: Shape) -> Result<Picture> {
    let is_bin = path
        .extension()
        .is_some_and(|end| end.eq_ignore_ascii_case("bin"));
    match shape {
        Shape::Volume if is_bin => volume(path),
        Shape::Cube => cube(path),
        _ => picture(path),
    }
}

fn picture(path: &Path) -> Result<Picture> {
    Picture::open(path).map(Picture::into_srgb)
}

/// `sky.png` is the face +x, and `sky_1.png` to `sky_5.png` are the others.
fn other_faces(first: &Path) -> [PathBuf; 5] {
    std::array::from_fn(|i| {
        let mut name = first.file_stem().unwrap_or_default().to_owned();
        name.push(format!("_{}.", i + 1));
        name.push(first.extension().unwrap_or_default());
        first.with_file_name(name)
    })
}

fn cube(path: &Path) -> Result<Picture> {
    let (first, others) = (picture(path)?, other_faces(path));
    let [side, height] = first.size();
    if side != height || !others.iter().any(|other| other.exists()) {
        return Ok(first);
    }
    let mut strip = first.to_rgba8();
    for other in others {
        let face = picture(&other)?;
        if face.size() != first.size() {
            let (other, path) = (other.display(), path.display());
            bail!(
                Invalid,
                "{other} is a face of the cube map {path}, so it must be {side}x{side} too"
            );
        }
        strip.extend(face.to_rgba8());
    }
    Picture::from_rgba8([side, 6 * side], strip)
}

/// After a signature come the three sides as 32 bits each, the channels and the layout as 8, and the format as 16:
/// 0 for bytes. All are little-endian.
fn volume(path: &Path) -> Result<Picture> {
    let name = path.display();
    let mut bytes = Vec::new();
    if !path.is_file() {
        bail!(Io, "cannot read {name}: there is no such plain file");
    }
    let most = HEADER as u64 + 4 * u64::from(MAX_SIDE).pow(3);
    let read = File::open(path).and_then(|file| file.take(most).read_to_end(&mut bytes));
    read.map_err(|error| Error::new(ErrorKind::Io, format!("cannot read {name}: {error}")))?;

    let Some((header, texels)) = bytes.split_first_chunk::<HEADER>() else {
        bail!(Parse, "{name} is too short for a Shadertoy volume");
    };
    let [width, height, depth] =
        [4, 8, 12].map(|at| u32::from_le_bytes([0, 1, 2, 3].map(|i| header[at + i])));
    let channels = usize::from(header[16]);
    let fits = width == height
        && [width, depth]
            .iter()
            .all(|side| (1..=MAX_SIDE).contains(side));
    if !fits || !(1..=4).contains(&channels) || header[18..] != [0, 0] {
        bail!(
            Unsupported,
            "{name} is no Shadertoy volume of bytes with square slices and at most {MAX_SIDE} texels a side; \
            give a picture that is a strip of its slices"
        );
    }
    let (row, slice) = (
        width as usize * channels,
        (width * height) as usize * channels,
    );
    let Some(texels) = texels.get(..slice * depth as usize) else {
        bail!(
            Parse,
            "{name} ends before its {width}x{height}x{depth} texels do"
        );
    };
    // A slice's first row is the bottom one of its square.
    let rows = texels
        .chunks_exact(slice)
        .flat_map(|slice| slice.rchunks_exact(row));
    let pixels = rows
        .flat_map(|row| row.chunks_exact(channels))
        .flat_map(|texel| {
            let mut pixel = [0, 0, 0, 255];
            pixel[..channels].copy_from_slice(texel);
            pixel
        });
    Picture::from_rgba8([width, height * depth], pixels.collect())
}

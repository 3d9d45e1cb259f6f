//! The media that a shader names: a picture, the six pictures of a cube map, or a Shadertoy volume.

use std::io::Read;
use std::path::{Path, PathBuf};

use crate::Result;
use crate::assets::Picture;
use crate::effect::model::definition::{Dimension, Fallback};
use crate::error::bail;
use crate::files::{self, Allowed, io_error};

/// Ends a sentence about a media file that cannot be found.
pub const NOT_THERE: &str = "which did not come with the shader";

/// The most texels along a volume's side. The site's have 32.
const MAX_SIDE: u32 = 256;
const HEADER: usize = 20;

/// What stands for the faces +x, -x, +y, -y, +z and -z in a name with `{}`, in VS Code's Shader Toy.
const FACE_NAMES: [&str; 4] = [
    "e w u d n s",
    "east west up down north south",
    "px nx py ny pz nz",
    "posx negx posy negy posz negz",
];

/// What a slot shows of a file that a shader names.
pub fn fallback(path: &Path, dimension: Dimension, allowed: Allowed) -> Result<Fallback> {
    match dimension {
        Dimension::D2 => allowed.require(path).map(|()| Fallback::File(path.into())),
        _ => open(path, dimension, Some(allowed)).map(Fallback::Picture),
    }
}

/// The picture that a sampler of this shape is made from: for six faces or a volume, a strip. A path
/// of the user's own needs no `allowed`.
pub(crate) fn open(path: &Path, dimension: Dimension, allowed: Option<Allowed>) -> Result<Picture> {
    let is_there = |path: &Path| match allowed {
        Some(allowed) => Ok(allowed.find(path)?.is_some()),
        None => Ok(path.exists()),
    };
    let require = |path: &Path| allowed.map_or(Ok(()), |allowed| allowed.require(path));
    let face = |path: &Path| require(path).and_then(|()| picture(path));
    let is_bin = path
        .extension()
        .is_some_and(|end| end.eq_ignore_ascii_case("bin"));
    match dimension {
        Dimension::D3 if is_bin => require(path).and_then(|()| volume(path)),
        Dimension::Cube => cube(&faces(path, is_there)?, face),
        _ => face(path),
    }
}

/// Reads a picture's file, and converts it to sRGB.
pub(crate) fn picture(path: &Path) -> Result<Picture> {
    #[cfg(feature = "assets")]
    return Picture::open(path).map(Picture::into_srgb);
    #[cfg(not(feature = "assets"))]
    Err(crate::assets::no_reader(path))
}

/// The files of a cube map: six, or else one that has it all. On the site, `sky.png` is the face +x,
/// and `sky_1.png` to `sky_5.png` are the others.
fn faces(path: &Path, is_there: impl Fn(&Path) -> Result<bool>) -> Result<Vec<PathBuf>> {
    let text = path.to_string_lossy();
    for names in FACE_NAMES.iter().filter(|_| text.contains("{}")) {
        let faces: Vec<PathBuf> = names
            .split(' ')
            .map(|name| text.replace("{}", name).into())
            .collect();
        if is_there(&faces[0])? {
            return Ok(faces);
        }
    }
    let numbered = (1..6).map(|number| {
        let mut name = path.file_stem().unwrap_or_default().to_owned();
        name.push(format!("_{number}."));
        name.push(path.extension().unwrap_or_default());
        path.with_file_name(name)
    });
    let mut faces: Vec<PathBuf> = [path.to_owned()].into_iter().chain(numbered).collect();
    let found = faces[1..].iter().map(|face| is_there(face));
    if !found.collect::<Result<Vec<_>>>()?.contains(&true) {
        faces.truncate(1);
    }
    Ok(faces)
}

fn cube(faces: &[PathBuf], open: impl Fn(&Path) -> Result<Picture>) -> Result<Picture> {
    let first = open(&faces[0])?;
    let [side, height] = first.size();
    if side != height || faces.len() == 1 {
        return Ok(first);
    }
    let mut strip = first.to_rgba8();
    for other in &faces[1..] {
        let face = open(other)?;
        if face.size() != first.size() {
            let (other, path) = (other.display(), faces[0].display());
            bail!(
                Invalid,
                "{other} is a face of the cube map {path}, so it must be {side}x{side} too"
            );
        }
        strip.extend(face.to_rgba8());
    }
    Picture::from_rgba8([side, 6 * side], strip)
}

/// Reads a Shadertoy volume. After a signature, its header has the three sides as 32 bits each, the channels and
/// the layout as 8, and the format as 16, which is 0 for bytes. All are little-endian.
fn volume(path: &Path) -> Result<Picture> {
    let name = path.display();
    let mut bytes = Vec::new();
    if !files::is_file(path) {
        bail!(Io, "cannot read {name}: there is no such plain file");
    }
    let most = HEADER as u64 + 4 * u64::from(MAX_SIDE).pow(3);
    let read = files::open(path)?.reader.take(most).read_to_end(&mut bytes);
    read.map_err(|error| io_error("read", path, error))?;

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
    let row = width as usize * channels;
    let slice = (width * height) as usize * channels;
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

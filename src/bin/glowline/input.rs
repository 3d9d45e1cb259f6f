//! Telling the files on the command line apart.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use glowline::{ErrorKind, Model, Picture, Source, Stage};

use crate::failure::{Outcome, misuse};
use crate::file_name::{self, extension};
use crate::values;
use crate::video::{self, Video};

pub enum InputFile {
    Stage(Stage, Source),
    Mesh(Model),
    PictureOrVideo(PictureOrVideo),
}

pub enum PictureOrVideo {
    Picture(Picture),
    Video(Video),
}

/// Reads a file as what it is. An animated picture counts as a video if the output is `animated`.
pub fn open(path: &Path, animated: bool) -> Outcome<InputFile> {
    let name = path.to_string_lossy();
    let is_number = |part: &str| part.is_empty() || values::number(part).is_some();
    if !path.exists() && name.split(',').all(is_number) {
        misuse!(
            "`{name}` is not a file. A value with spaces needs quotes: --set \"Tint = 1, 0.5, 0\""
        );
    }
    if let Some(stage) = Stage::from_path(path) {
        return Ok(InputFile::Stage(stage, Source::file(path)?));
    }
    match &*extension(path) {
        "obj" => Ok(InputFile::Mesh(Model::open_shape(path)?)),
        "cube" => misuse!(
            "{name} is a colour table. Give it to a sampler3D by name: --set \"Name={name}\""
        ),
        "glsl" => misuse!("{name} could be any stage: name it .vert, .tesc, .tese, .geom or .frag"),
        _ => Ok(open_picture_or_video(path, animated).map(InputFile::PictureOrVideo)?),
    }
}

pub fn open_picture_or_video(path: &Path, animated: bool) -> glowline::Result<PictureOrVideo> {
    match Picture::open(path) {
        Ok(picture) => Ok(match video::describe_animation(path)? {
            Some(video) if animated => PictureOrVideo::Video(video),
            Some(_) => {
                let path = path.display();
                log::warn!(
                    "{path} is animated, and this is its first frame. A .gif or a video has them all"
                );
                PictureOrVideo::Picture(picture)
            }
            None => PictureOrVideo::Picture(picture),
        }),
        Err(error) if error.kind() == ErrorKind::Unsupported && is_video(path) => {
            video::probe(path).map(PictureOrVideo::Video)
        }
        Err(error) => Err(error),
    }
}

/// Tells a video by its name or its first bytes. Nothing else goes to ffmpeg, which plays even text.
fn is_video(path: &Path) -> bool {
    let mut start = [0; 12];
    // A pipe can be read only once, so it is never opened for a second look.
    if !path.is_file() || (File::open(path).and_then(|mut file| file.read(&mut start))).is_err() {
        return false;
    }
    let signatures: [&[u8]; 9] = [
        b"nut/multimed",
        b"DKIF",
        b"\x1A\x45\xDF\xA3",
        b"OggS",
        b"FLV\x01",
        b"YUV4MPEG2",
        b"\0\0\x01\xBA",
        b"\x30\x26\xB2\x75",
        b"\x06\x0E\x2B\x34",
    ];
    let is_photo = matches!(&start[8..], b"heic" | b"heix" | b"mif1" | b"avif");
    signatures
        .iter()
        .any(|signature| start.starts_with(signature))
        || (&start[4..8] == b"ftyp" && !is_photo)
        || &start[8..] == b"AVI "
        || file_name::is_video(path)
        || matches!(&*extension(path), "mts" | "m2ts" | "dv" | "h264" | "hevc")
}

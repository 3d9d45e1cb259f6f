//! An output may replace one of its own inputs only if nothing of that input is lost.

use std::path::{Path, PathBuf};

use glowline::{Format, Picture, Result};
use image::{ImageFormat, ImageReader};

use crate::args::Render;
use crate::chain::Chain;
use crate::failure::fail;
use crate::file_name::{extension, is_linear};
use crate::output::OutputKind;
use crate::sequence::Sequence;
use crate::video::Movie;

/// The files that `render` would write, and that it also reads.
pub fn replaced(args: &Render, kind: &OutputKind, chain: &Chain) -> Vec<PathBuf> {
    let links = args.sequence.chain.links.iter();
    let given = links.flat_map(|link| {
        let settings = link.settings.iter().map(|(_, text)| Path::new(text));
        link.files.iter().map(PathBuf::as_path).chain(settings)
    });
    let videos = chain.clips.iter().map(|clip| &clip.video.path);
    let named = chain.effect.files().iter().chain(videos);
    let inputs = given.chain(named.map(PathBuf::as_path));
    let inputs: Vec<_> = inputs.filter_map(|path| path.canonicalize().ok()).collect();
    let is_input = |path: &PathBuf| {
        path.is_file() && path.canonicalize().is_ok_and(|real| inputs.contains(&real))
    };
    kind.existing(&args.out, args.sequence.frames)
        .into_iter()
        .filter(is_input)
        .collect()
}

/// Fails if the input at `path` holds something that the output will not. `depth` is the output's format,
/// and `movie` is given if the output is a video.
pub fn check(
    path: &Path,
    args: &Render,
    sequence: &Sequence,
    depth: Format,
    movie: Option<&Movie>,
) -> Result<()> {
    let (chain, given, [width, height]) = (&sequence.chain, &args.sequence, sequence.size);
    let is_it = |other: &Path| other.canonicalize().ok() == path.canonicalize().ok();
    let video = chain.video().filter(|video| is_it(&video.path));
    let is_whole = (given.frames).is_none_or(|frames| frames.start == 0 && frames.end.is_none())
        && given.chain.time == 0.0
        && given.chain.fps.is_none();
    let shrinking = |own: [u32; 2]| (width < own[0] || height < own[1]).then_some("its size");
    let mut lost = Vec::new();
    if chain.unread.as_deref().is_some_and(is_it) {
        lost.push("its picture, which the effect does not read");
    }
    let picture;
    match (movie, video.filter(|video| video.streams.is_some())) {
        (Some(movie), Some(video)) => {
            if !is_whole {
                lost.push("any frames that --frames, --time or --fps leave out");
            }
            lost.extend(shrinking(video.size));
            lost.extend(movie.losses(video));
        }
        (Some(_), None) => lost.push("its own frames and sound"),
        (None, _) => {
            picture = Picture::open(path)?;
            lost.extend(picture.left_out());
            if video.is_some() && is_whole && path == args.out && extension(path) == "gif" {
                lost.retain(|what| *what != "further frames");
            }
            lost.extend(shrinking(picture.size()));
            lost.extend(picture_losses(path, &picture, chain, depth));
        }
    }
    if !lost.is_empty() {
        fail!(
            Invalid,
            "the output would replace its input {}, and this would be lost for good: {}. Write to another file",
            path.display(),
            lost.join("; ")
        );
    }
    Ok(())
}

/// What the picture's own values lose on their way through the chain and back to their file.
fn picture_losses(
    path: &Path,
    picture: &Picture,
    chain: &Chain,
    depth: Format,
) -> Vec<&'static str> {
    let held = ImageReader::open(path).and_then(ImageReader::with_guessed_format);
    let mut lost = Vec::new();
    if held.is_ok_and(|held| held.format() != ImageFormat::from_extension(extension(path))) {
        lost.push("its format, which is not the one that its name says");
    }
    if picture.format() != depth && (depth == Format::Rgba8 || picture.format() == Format::Rgba32F)
    {
        lost.push("its depth");
    }
    let is_converted =
        picture.profile().is_some() && chain.colors.profile.is_none() && !is_linear(path);
    if is_converted && picture.clone().into_srgb() != *picture {
        lost.push("its colour profile");
    }
    lost
}

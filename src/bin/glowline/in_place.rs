//! An output that replaces one of its own inputs, which it may do only if nothing is lost.

use std::path::{Path, PathBuf};

use glowline::{Format, Picture, Result};
use image::{ImageFormat, ImageReader};

use crate::args::Render;
use crate::chain::{Chain, DEFAULT_SIZE};
use crate::failure::fail;
use crate::file_name::{extension, is_linear};
use crate::output::OutputKind;
use crate::writer::Movie;

/// The files that `render` would write, and that it also reads.
pub fn replaced(args: &Render, kind: &OutputKind, chain: &Chain) -> Vec<PathBuf> {
    let links = args.chain.links.iter();
    let given = links.flat_map(|link| {
        let settings = link.settings.iter().map(|(_, text)| Path::new(text));
        link.files.iter().map(PathBuf::as_path).chain(settings)
    });
    let named = chain
        .effect
        .files()
        .iter()
        .chain(chain.clips.iter().map(|clip| &clip.video.path));
    let inputs = given.chain(named.map(PathBuf::as_path));
    let inputs: Vec<_> = inputs.filter_map(|path| path.canonicalize().ok()).collect();
    let is_input = |path: &PathBuf| {
        path.is_file() && path.canonicalize().is_ok_and(|real| inputs.contains(&real))
    };
    kind.existing(&args.out, args.frames)
        .into_iter()
        .filter(is_input)
        .collect()
}

/// Fails if the input at `path` holds what the output will not. `depth` is the output's, and `movie` is
/// there if that is a video.
pub fn check(
    path: &Path,
    args: &Render,
    chain: &Chain,
    depth: Format,
    movie: Option<&Movie>,
) -> Result<()> {
    let first = chain.clips.first().map(|clip| &clip.video);
    let video = first.filter(|video| video.path.canonicalize().ok() == path.canonicalize().ok());
    let is_whole = args
        .frames
        .is_none_or(|frames| frames.start == 0 && frames.end.is_none())
        && args.clock.time == 0.0
        && args.clock.fps.is_none();
    let is_unread = (chain.unread.as_ref())
        .is_some_and(|unread| unread.canonicalize().ok() == path.canonicalize().ok());
    let mut lost =
        Vec::from_iter(is_unread.then_some("its picture, which the effect does not read"));
    let [width, height] = args.size.or(chain.size).unwrap_or(DEFAULT_SIZE);
    let shrinking = |own: [u32; 2]| (width < own[0] || height < own[1]).then_some("its size");
    let picture;
    match (movie, video.filter(|video| video.streams().is_some())) {
        (Some(movie), Some(video)) => {
            lost.extend(
                (!is_whole).then_some("any frames that --frames, --time or --fps leave out"),
            );
            lost.extend(shrinking(video.size));
            lost.extend(movie.losses(video));
        }
        (Some(_), None) => lost.push("its own frames and sound"),
        (None, _) => {
            picture = Picture::open(path)?;
            let plays_on =
                video.is_some() && is_whole && path == args.out && extension(path) == "gif";
            lost.extend(
                picture
                    .left_out()
                    .filter(|what| !(plays_on && *what == "further frames")),
            );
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
    let is_misnamed =
        held.is_ok_and(|held| held.format() != ImageFormat::from_extension(extension(path)));
    let rank = |format| {
        [Format::Rgba8, Format::Rgba16]
            .iter()
            .take_while(|own| **own != format)
            .count()
    };
    let is_converted =
        picture.profile().is_some() && chain.colors.profile.is_none() && !is_linear(path);
    let losses = [
        (
            is_misnamed,
            "its format, which is not the one that its name says",
        ),
        (rank(picture.format()) > rank(depth), "its depth"),
        (
            is_converted && picture.clone().into_srgb() != *picture,
            "its colour profile",
        ),
    ];
    losses
        .into_iter()
        .filter_map(|(is_lost, what)| is_lost.then_some(what))
        .collect()
}

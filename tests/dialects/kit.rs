//! Drawing to float targets, and comparing the pixels with numbers.

use std::fs;

use glowline::effect::Moment;
use glowline::{Context, Effect, Format, Framebuffer, Picture, Result, Source};
use tempfile::TempDir;

pub const SIZE: [u32; 2] = [4, 2];

/// One frame of [`SIZE`], bottom row first.
#[track_caller]
pub fn draw(gl: &Context, effect: &mut Effect, moment: impl Into<Moment>) -> Vec<[f32; 4]> {
    draw_at(gl, effect, moment, SIZE).unwrap()
}

pub fn draw_at(
    gl: &Context,
    effect: &mut Effect,
    moment: impl Into<Moment>,
    size: [u32; 2],
) -> Result<Vec<[f32; 4]>> {
    let target = Framebuffer::new(gl, size, Format::Rgba32F)?;
    effect.render(None, &target, moment.into())?;
    target.read()
}

#[track_caller]
pub fn near(found: [f32; 4], expected: [f32; 4]) {
    let is_near = found
        .iter()
        .zip(expected)
        .all(|(a, b)| (a - b).abs() <= 0.006);
    assert!(is_near, "found {found:?}, expected {expected:?}");
}

/// The bottom left pixel of a shader at time 0.
#[track_caller]
pub fn first_pixel(gl: &Context, text: &str) -> [f32; 4] {
    draw(gl, &mut Effect::new(gl, text).unwrap(), 0.0)[0]
}

/// A picture of [`SIZE`] whose red is 0.2 times its column. Its top row is green, its bottom row not.
pub fn steps() -> Picture {
    let row = |green| (0..4).flat_map(move |x| [51 * x, green, 0, 255]);
    Picture::from_rgba8(SIZE, row(255).chain(row(0)).collect()).unwrap()
}

pub fn solid(color: [u8; 4]) -> Picture {
    Picture::from_rgba8([1, 1], color.into()).unwrap()
}

pub fn folder(files: &[(&str, &str)]) -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in files {
        fs::write(folder.path().join(name), text).unwrap();
    }
    folder
}

/// Where the first message about a faulty shader points.
#[track_caller]
pub fn place_of_error(gl: &Context, name: &str, text: &str) -> String {
    let error = Effect::new(gl, Source::new(name, text))
        .map(drop)
        .unwrap_err();
    error.diagnostics()[0].location().unwrap().to_string()
}

pub fn names(effect: &Effect) -> Vec<&str> {
    effect.parameters().iter().map(|one| one.name()).collect()
}

#[track_caller]
pub fn warns(effect: &Effect, part: &str) {
    let warnings = effect.warnings();
    assert!(
        warnings.iter().any(|one| one.message().contains(part)),
        "{warnings:?}"
    );
}

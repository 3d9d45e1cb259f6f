//! Pictures, maps, models and output files.

#[path = "../support/mod.rs"]
mod support;

mod exr_files;
mod maps;
mod metadata;
mod models;
mod obj_files;
mod output;
mod outside_data;
mod pictures;
mod profiles;
mod text;
mod textures;
mod tiff_files;

#[track_caller]
fn assert_near<const N: usize>(found: [f32; N], expected: [f32; N], within: f32) {
    let near = found
        .iter()
        .zip(expected)
        .all(|(found, expected)| (found - expected).abs() <= within);
    assert!(near, "{found:?} is not within {within} of {expected:?}");
}

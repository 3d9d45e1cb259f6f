//! What a file's name says of it.

use std::path::Path;

const VIDEO_EXTENSIONS: [&str; 10] = [
    "mp4", "m4v", "mov", "mkv", "webm", "avi", "ogv", "mpg", "mpeg", "ts",
];

/// The extension in lower case.
pub fn extension(path: &Path) -> String {
    path.extension()
        .unwrap_or_default()
        .to_string_lossy()
        .to_lowercase()
}

pub fn is_video(path: &Path) -> bool {
    VIDEO_EXTENSIONS.contains(&extension(path).as_str())
}

pub fn is_picture_or_video(path: &Path) -> bool {
    image::ImageFormat::from_extension(extension(path)).is_some() || is_video(path)
}

/// Whether the format holds linear light.
pub fn is_linear(path: &Path) -> bool {
    matches!(&*extension(path), "exr" | "hdr")
}

/// Whether the name is that of a stage, or ends in `.glsl` and could be any stage's.
pub fn is_shader(path: &Path) -> bool {
    glowline::Stage::from_path(path).is_some() || extension(path) == "glsl"
}

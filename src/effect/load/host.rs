//! The uniforms that the host feeds to plain GLSL, by name.

use crate::effect::model::definition::{Feed, Transform};
use crate::source::upgrade::PREFIX;

/// The feed for a uniform whose name alone says what it holds.
pub(crate) fn feed(name: &str) -> Option<Feed> {
    Some(match name {
        // The thesis's listings.
        "Frame" => Feed::TimeInFrames,
        "FrameToTime" => Feed::FrameLength,
        "TargetSize" => Feed::Resolution,
        "MinBoundingVertex" => Feed::Bounds { max: false },
        "MaxBoundingVertex" => Feed::Bounds { max: true },

        // glslViewer.
        "u_time" => Feed::Time,
        "u_delta" => Feed::Delta,
        "u_frame" => Feed::FrameNumber,
        "u_date" => Feed::Date { first_month: 0 },
        "u_resolution" => Feed::Resolution,
        "u_mouse" => Feed::Pointer,

        // A shader on a mesh.
        "CameraPosition" | "u_camera" => Feed::Camera,
        "LightPosition" | "u_light" => Feed::Light { eye_space: false },

        "glowline_LightInEyeSpace" => Feed::Light { eye_space: true },

        "glowline_BlurredWindow" => Feed::BlurWindow,
        "glowline_BlurredIsPremultiplied" => Feed::BlurIsPremultiplied,

        _ => return matrix(name),
    })
}

/// `ModelView`, `modelViewMatrix`, `u_modelViewMatrix` and the upgrade's `glowline_ModelViewMatrix` are
/// all one. `Inverse` and `Transpose` may stand anywhere in the name.
fn matrix(name: &str) -> Option<Feed> {
    let name = name.strip_prefix(PREFIX).unwrap_or(name);
    let mut name = name.to_ascii_lowercase().replace('_', "");
    let mut take = |word: &str| {
        let found = name.find(word);
        found
            .inspect(|at| name.replace_range(*at..at + word.len(), ""))
            .is_some()
    };
    let (inverse, transpose, _) = (take("inverse"), take("transpose"), take("matrix"));
    let (of, is_normal) = match name.strip_prefix('u').unwrap_or(&name) {
        "model" => (Transform::Model, false),
        "view" | "modelview" => (Transform::View, false),
        "projection" => (Transform::Projection, false),
        "viewprojection" | "modelviewprojection" | "mvp" => (Transform::ViewProjection, false),
        "normal" => (Transform::View, true),
        _ => return None,
    };
    Some(Feed::Matrix {
        of,
        inverse: inverse != is_normal,
        transpose: transpose != is_normal,
    })
}

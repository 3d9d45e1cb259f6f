//! The uniforms that the host feeds to plain GLSL, by name.

use super::model::{Feed, Transform};

/// The feed for a uniform that needs no sampler to answer it.
pub(super) fn feed(name: &str) -> Option<Feed> {
    let matrix = |of| Feed::Matrix {
        of,
        inverse: false,
        transpose: false,
    };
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

        "glowline_BlurredWindow" => Feed::BlurWindow,
        "glowline_BlurredIsPremultiplied" => Feed::BlurIsPremultiplied,

        // `ModelView`, `modelViewMatrix`, `u_modelViewMatrix` and `uModelView` are all one.
        _ => {
            let name = name.to_ascii_lowercase().replace('_', "");
            let name = name.strip_prefix('u').unwrap_or(&name);
            match name.strip_suffix("matrix").unwrap_or(name) {
                "model" => matrix(Transform::Model),
                "view" => matrix(Transform::View),
                "modelview" => matrix(Transform::ModelView),
                "projection" => matrix(Transform::Projection),
                "viewprojection" => matrix(Transform::ViewProjection),
                "modelviewprojection" | "mvp" => matrix(Transform::ModelViewProjection),
                "normal" => Feed::Matrix {
                    of: Transform::ModelView,
                    inverse: true,
                    transpose: true,
                },
                _ => return None,
            }
        }
    })
}

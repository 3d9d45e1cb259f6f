//! The files of `glsl/lib`, which any shader can `#include <glowline/…>`.

macro_rules! library {
    ($($name:literal,)*) => {
        /// Each file's name, without `glowline/`, and its text.
        pub(in crate::source) const FILES: &[(&str, &str)] = &[$(($name, include_str!(concat!("../../../glsl/lib/", $name)))),*];
    };
}

// One line for each file: its name in quotes, then a comma.
library! {
    "TextureUV.shader",
    "blurred.glsl",
    "brdf.glsl",
    "edges.glsl",
    "fresnel.glsl",
    "lighting.glsl",
    "luminance.glsl",
    "lut.glsl",
    "noise.glsl",
    "parallax.glsl",
    "picture.glsl",
    "sampled.glsl",
    "smootherstep.glsl",
    "srgb.glsl",
    "surface.glsl",
    "tangent_space.glsl",
}

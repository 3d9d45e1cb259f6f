#version 410 core
//! A true Gaussian blur of any radius. Transparent pixels leave no dark fringe.
// The two-pass blur that thesis 8.2.5 ends by proposing. The work is done before this shader runs:
// passes/shrink.frag makes the picture smaller, and passes/gaussian.frag blurs its rows, then its
// columns. What is left is to magnify the result.

/// The standard deviation, in pixels of the picture.
/// @range 0 256
uniform float Sigma = 8.0;

#include <glowline/picture.glsl>
#include <glowline/blurred.glsl>

out vec4 color;

void main() {
    vec2 uv = PictureUV();
    color = OrBackground(uv, Faded(Blurred(uv)));
}

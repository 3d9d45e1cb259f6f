#version 410 core
//! Smooths the steps that multisampling leaves, by blurring along edges and never across them.
// This is the idea of Timothy Lottes's FXAA, in its short form with no search along the edge.

#include <glowline/luminance.glsl>

in vec2 UV;

uniform sampler2D Texture;
uniform vec2 SourceSize;

/// The least contrast that counts as an edge.
/// @range 0 1
uniform float Threshold = 0.08;

out vec4 color;

vec3 at(vec2 pixels) {
    return textureLod(Texture, UV + pixels / SourceSize, 0.0).rgb;
}

void main() {
    // The brightness at the pixel's four corners, each the mean of four pixels.
    vec4 corners = vec4(luminance(at(vec2(-0.5, -0.5))), luminance(at(vec2(0.5, -0.5))),
                        luminance(at(vec2(-0.5, 0.5))), luminance(at(vec2(0.5, 0.5))));
    float least = min(min(corners.x, corners.y), min(corners.z, corners.w));
    float most = max(max(corners.x, corners.y), max(corners.z, corners.w));
    color = vec4(at(vec2(0.0)), 1.0);
    if (most - least < Threshold) return;

    // The edge runs at a right angle to the slope. The nearer it is to an axis, the longer its steps are.
    vec2 along = vec2(dot(corners, vec4(1, 1, -1, -1)), dot(corners, vec4(-1, 1, -1, 1)));
    along /= max(length(along), 1e-6);
    vec2 far = clamp(along / max(8.0 * min(abs(along.x), abs(along.y)), 1e-3), -2.0, 2.0);
    vec3 near = (at(0.5 * along) + at(-0.5 * along)) / 2.0;
    vec3 wide = (2.0 * near + at(far) + at(-far)) / 4.0;
    // A brightness that is not among the corners' means that the wider reads have left the edge.
    float brightness = luminance(wide);
    color.rgb = brightness < least || brightness > most ? near : wide;
}

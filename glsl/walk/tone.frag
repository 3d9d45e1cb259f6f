#version 410 core
//! Adds the bloom, brings any amount of light below white, as film does, and encodes it for the screen.

#include <glowline/srgb.glsl>

in vec2 UV;

uniform sampler2D Texture, Bloom;

/// The share of all light that a lens spreads. It shows round whatever is far brighter than white.
/// @range 0 1
uniform float Glow = 0.06;

out vec4 color;

void main() {
    vec3 light = mix(texture(Texture, UV).rgb, texture(Bloom, UV).rgb, Glow);
    color = vec4(linearToSrgb(1.0 - exp(-light)), 1.0);
}

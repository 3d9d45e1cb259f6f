#version 410 core
//! Soft bands that leave at one edge as they enter at the other.
// Thesis 8.1.4.

/// The bands' colour.
/// @color
uniform vec3 BandAmbient = vec3(0.2, 0.8, 1.0);

/// The bands' opacity.
/// @range 0 1
uniform float BandAlpha = 1.0;

/// How many bands show at once.
/// @range 1 64
uniform int BandCount = 3;

/// A band's width, as a part of the target.
/// @range 0 2
uniform float BandWidth = 0.25;

/// Crossings of the target per second. Negative values run backwards.
/// @slider -2 2
uniform float BandSpeed = 0.15;

/// The way the bands move.
/// @choices right, up
uniform int BandDirection = 0;

/// The background's colour.
/// @color
uniform vec3 MaterialAmbient = vec3(0.03, 0.08, 0.25);

/// The background's opacity.
/// @range 0 1
uniform float MaterialAlpha = 1.0;

// How far each band has moved towards the place of the next, from 0 to 1.
/// @host fract(BandCount * BandSpeed * TIME)
uniform float Shift;

#include <glowline/surface.glsl>
#include <glowline/smootherstep.glsl>

out vec4 color;

void main() {
    vec2 uv = SurfaceUV();
    float x = BandDirection == 0 ? uv.x : uv.y;

    // fract repeats the pattern, so a band that leaves comes back in. f is 0 or 1 on a centre line.
    float f = fract(BandCount * x - Shift);
    float toCentre = min(f, 1.0 - f) / BandCount;
    float band = 1.0 - smootherstep(0.0, BandWidth / 2.0, toCentre);

    color = mix(vec4(MaterialAmbient, MaterialAlpha), vec4(BandAmbient, BandAlpha), band);
}

#version 410 core
//! A smooth shadow from black to a colour.
// Thesis 8.1.1.

/// The colour at the bright end.
/// @color
uniform vec3 MaterialAmbient = vec3(0.15, 0.55, 1.0);

/// Opacity.
/// @range 0 1
uniform float MaterialAlpha = 1.0;

/// The way from dark to bright.
/// @choices right, left, up, down
uniform int ShadowDirection = 0;

/// Where along that way the shadow starts to lift, and where it is gone.
/// @slider 0 1
uniform vec2 ShadowRange = vec2(0.0, 1.0);

/// The curve between the two.
/// @choices smooth, power
uniform int ShadowType = 0;

/// The exponent of the power curve.
/// @range 0 32
uniform float ShadowExponent = 2.0;

/// How dark the dark end is.
/// @range 0 1
uniform float ShadowIntensity = 1.0;

#include <glowline/surface.glsl>

out vec4 color;

void main() {
    vec2 uv = SurfaceUV();
    float x = ShadowDirection < 2 ? uv.x : uv.y;
    if (ShadowDirection == 1 || ShadowDirection == 3) x = 1.0 - x;

    // s runs from 0 to 1 over the range. An empty range is a hard edge.
    float width = ShadowRange.y - ShadowRange.x;
    float s = width == 0.0 ? step(ShadowRange.x, x) : clamp((x - ShadowRange.x) / width, 0.0, 1.0);

    // GLSL leaves pow(0, 0) undefined.
    float power = ShadowExponent == 0.0 ? 1.0 : pow(s, ShadowExponent);
    float g = ShadowType == 0 ? s * s * (3.0 - 2.0 * s) : power;

    color = vec4(MaterialAmbient * (1.0 - ShadowIntensity * (1.0 - g)), MaterialAlpha);
}

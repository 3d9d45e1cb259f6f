#version 410 core
//! A glow that crosses the target once a second, swelling and fading.
// Thesis 8.1.3.

/// The light's colour.
/// @color
uniform vec3 LightAmbient = vec3(1.0, 0.85, 0.55);

/// The light's opacity.
/// @range 0 1
uniform float LightAlpha = 1.0;

/// How far the glow spreads. At 0 or less there is none.
/// @slider 0 2
uniform float LightPower = 0.3;

/// Follows the thesis's prose, where the brightness does not jump in mid-screen, not its listing.
uniform bool Continuous = false;

/// Runs from right to left.
uniform bool Reverse = false;

/// The background's colour.
/// @color
uniform vec3 MaterialAmbient = vec3(0.02, 0.03, 0.1);

/// The background's opacity.
/// @range 0 1
uniform float MaterialAlpha = 1.0;

// How far the light has come, from 0 to 1.
/// @host fract(TIME)
uniform float Progress;

#include <glowline/surface.glsl>

out vec4 color;

void main() {
    float c = Progress;
    vec2 toLight = SurfaceUV() - vec2(Reverse ? 1.0 - c : c, 0.5);
    float power = 0.1 * LightPower;

    // The light falls off with the square of the distance. `core` keeps it finite at its centre.
    // The listing halves the core only on the way out, hence the jump.
    float core = c <= 0.5 && !Continuous ? power : power / 2.0;
    float light = power > 0.0 ? min(c, 1.0 - c) * power / (dot(toLight, toLight) + core) : 0.0;

    color = mix(vec4(MaterialAmbient, MaterialAlpha), vec4(LightAmbient, LightAlpha), light);
}

#version 410 core
//! An analogue clock that shows the time of day.
// Thesis 8.1.5.

/// The width of the lines. Negative values give 1.5.
/// @slider 0 5
uniform float Thickness = 1.2;

/// Moves the hands smoothly rather than in steps.
uniform bool Sweep = false;

/// Keeps each edge a pixel and a half wide. The thesis's are narrower on a small panel, and look jagged there.
uniform bool Smooth = false;

/// The colour of the rim, hands and ticks.
/// @color
uniform vec3 ClockAmbient = vec3(0.0);

/// The colour of the face.
/// @color
uniform vec3 ClockInAmbient = vec3(1.0);

/// The clock's opacity.
/// @range 0 1
uniform float ClockAlpha = 1.0;

/// The background's colour.
/// @color
uniform vec3 MaterialAmbient = vec3(1.0);

/// The background's opacity.
/// @range 0 1
uniform float MaterialAlpha = 1.0;

// DAYTIME is the seconds since midnight. Split up by the host, each part keeps its fraction.
/// @host mod(DAYTIME, 60)
uniform float Seconds;
/// @host mod(DAYTIME / 60, 60)
uniform float Minutes;
/// @host mod(DAYTIME / 3600, 12)
uniform float Hours;

#include <glowline/surface.glsl>

out vec4 color;

// Paints every point within `reach` of a shape, with a soft edge. It mixes with what is already
// there, so `canvas` must be inout: the listing has `out`, which starts undefined.
void paint(inout vec4 canvas, vec4 ink, float toShape, float reach) {
    float wider = Smooth ? max(1.5 / TargetSize.y - 0.005, 0.0) : 0.0;
    canvas = mix(canvas, ink, 1.0 - smoothstep(reach - wider, reach + 0.01 + wider, toShape));
}

// The distance from p to a spoke between two radii, `turn` of a full circle clockwise from twelve.
float toSpoke(vec2 p, float turn, float inner, float outer) {
    float angle = radians(360.0) * turn;
    vec2 along = vec2(sin(angle), cos(angle));
    return distance(p, along * clamp(dot(p, along), inner, outer));
}

void main() {
    // Centred, with y from -1 to 1 and square pixels.
    vec2 p = (2.0 * SurfaceUV() - 1.0) * vec2(TargetSize.x / TargetSize.y, 1.0);
    float k = Thickness < 0.0 ? 0.015 : 0.01 * Thickness;
    vec4 ink = vec4(ClockAmbient, ClockAlpha);

    vec3 now = vec3(Seconds, Minutes, Hours);
    vec3 turns = (Sweep ? now : floor(now)) / vec3(60.0, 60.0, 12.0);

    vec4 canvas = vec4(MaterialAmbient, MaterialAlpha);
    paint(canvas, ink, length(p), 0.8 + k);
    paint(canvas, vec4(ClockInAmbient, ClockAlpha), length(p), 0.8 - k);
    paint(canvas, ink, length(p), k + 0.02);
    paint(canvas, ink, toSpoke(p, turns.x, 0.0, 0.65), k - 0.01);
    paint(canvas, ink, toSpoke(p, turns.y, 0.0, 0.65), k);
    paint(canvas, ink, toSpoke(p, turns.z, 0.0, 0.5), k);
    for (int hour = 0; hour < 12; hour++)
        paint(canvas, ink, toSpoke(p, hour / 12.0, 0.73, 0.8), k / 3.0);
    color = canvas;
}

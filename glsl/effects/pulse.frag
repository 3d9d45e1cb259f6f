#version 410 core
//! One colour that cycles through red, blue and green.
// Thesis 8.1.2.

/// Opacity.
/// @range 0 1
uniform float MaterialAlpha = 1.0;

// After a month, a float counts time in steps of a quarter of a second. So the host, which has
// doubles, takes the whole turns off and passes only what is left.
/// @host mod(TIME, 2 * PI)
uniform float Phase;

out vec4 color;

void main() {
    // Three sine waves, a third of a turn apart. Their negative halves show as black.
    vec3 waves = sin(Phase + radians(vec3(0.0, 120.0, 240.0)));
    color = vec4(max(waves, 0.0), MaterialAlpha);
}

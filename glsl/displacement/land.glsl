// A landscape, which heights.frag and colors.frag paint into two maps.

#include <glowline/noise.glsl>

// Smooth hills, sinking to 0 at the map's border.
float hills(vec2 uv) {
    vec2 p = 2.0 * uv - 1.0;
    float island = 1.0 - smoothstep(0.1, 0.88, length(p) + 0.2 * noise(2.4 * p + 1.3));
    return clamp(island * (0.6 + 0.8 * fbm(2.3 * p + vec2(4.2, 7.9), 5)), 0.0, 1.0);
}

// The same hills cut into terraces.
float mesas(vec2 uv) {
    float level = 5.0 * hills(uv);
    float terraced = floor(level) + smoothstep(0.35, 0.9, fract(level));
    return mix(level, terraced, 0.8) / 5.0;
}

// The shape of the land, which the vertex and the tessellation evaluation stages share.

#include <glowline/noise.glsl>

uniform mat4 ViewProjection;
uniform float Relief; // How tall the land is.
uniform int Seed;     // Which island this is.

// The height at (x, z): noise on a mound, so that the edges lie under the sea.
float heightAt(vec2 place) {
    float mound = 0.42 - 0.78 * length(place);
    float hills = fbm(2.1 * place + 13.7 * float(Seed), 5);
    float height = mound + (0.45 + 0.6 * mound) * hills;
    // Squaring flattens the lowlands and sharpens the peaks.
    return height * (0.6 + 1.3 * abs(height));
}

// A point of the surface in xyz, and the ground's height in w. The sea is flat, however deep it is.
vec4 lift(vec2 place) {
    float height = heightAt(place);
    return vec4(place.x, Relief * max(height, 0.0), place.y, height);
}

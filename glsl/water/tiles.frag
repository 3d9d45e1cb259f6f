#version 410 core
// The floor's texture: eight by eight tiles, each of its own shade.

#include <glowline/noise.glsl>

in vec2 UV;

out vec4 color;

void main() {
    uvec2 tile = uvec2(8.0 * UV);
    vec3 glaze = mix(vec3(0.16, 0.58, 0.68), vec3(0.4, 0.76, 0.78), random3(tile.x + 8u * tile.y).x);
    vec2 fromCentre = abs(fract(8.0 * UV) - 0.5);
    float joint = smoothstep(0.44, 0.48, max(fromCentre.x, fromCentre.y));
    color = vec4(mix(glaze, vec3(0.08, 0.36, 0.48), joint), 1.0);
}

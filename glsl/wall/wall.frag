#version 410 core

// Paints the brick wall of `bump` and `parallax`: its colours, or its heights. It tiles.

#include <glowline/noise.glsl>

in vec2 UV;

uniform bool Heights;

out vec4 color;

const vec2 BRICKS = vec2(3.0, 6.0);

void main() {
    // Every other row is moved along by half a brick.
    vec2 place = UV * BRICKS;
    place.x += 0.5 * mod(floor(place.y), 2.0);
    vec3 luck = random3(ivec2(mod(floor(place), BRICKS)));

    // From the brick's middle, in heights of a brick, and from there to its chipped, rounded edge.
    vec2 p = (fract(place) - 0.5) * vec2(2.0, 1.0);
    vec2 own = p + 50.0 * luck.xy;
    float inside = 0.12 - length(max(abs(p) - vec2(0.82, 0.32), 0.0)) + 0.035 * fbm(4.0 * own, 3)
                 + min(0.82 - abs(p.x), 0.32 - abs(p.y)) * float(abs(p.x) < 0.82 && abs(p.y) < 0.32);
    float grain = fbm(3.0 * own, 5), grit = noise(28.0 * own);

    float brick = smoothstep(-0.05, 0.2, inside);
    float height = 0.05 + brick * (0.72 + 0.14 * luck.z + 0.16 * grain) + 0.006 * grit;

    vec3 clay = mix(vec3(0.66, 0.27, 0.19), vec3(0.88, 0.52, 0.3), luck.z) * (1.0 + 0.3 * grain);
    vec3 paint = mix(vec3(0.5, 0.47, 0.44), clay, smoothstep(-0.005, 0.02, inside)) * (1.0 + 0.07 * grit);
    color = vec4(Heights ? vec3(height) : paint, 1.0);
}

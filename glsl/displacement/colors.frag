#version 410 core
// The colour map: sea, sand, then layers of rock with grass on their ledges.

#include "land.glsl"

in vec2 UV;

out vec4 color;

void main() {
    float height = hills(UV);
    vec3 rock = mix(vec3(0.72, 0.34, 0.2), vec3(0.96, 0.72, 0.48), 0.5 + 0.5 * sin(45.0 * mesas(UV)));
    vec3 grass = mix(vec3(0.3, 0.52, 0.24), vec3(0.62, 0.7, 0.32), height + 0.3 * noise(40.0 * UV));
    float cliff = 1.0 - smoothstep(0.16, 0.26, abs(fract(5.0 * height) - 0.62));
    vec3 land = mix(vec3(0.95, 0.87, 0.66), mix(grass, rock, cliff), smoothstep(0.07, 0.11, height));
    vec3 sea = mix(vec3(0.1, 0.36, 0.58), vec3(0.3, 0.76, 0.78), sqrt(min(height / 0.04, 1.0)));
    color = vec4(mix(sea, land, smoothstep(0.035, 0.045, height)), 1.0);
}

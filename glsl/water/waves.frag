#version 410 core
// The ripples' height map. Each wave fits the map a whole number of times, so the map tiles.

#include <glowline/noise.glsl>

in vec2 UV;

out vec4 color;

void main() {
    float height = 0.0;
    for (uint wave = 0u; wave < 64u; wave++) {
        vec3 random = random3(wave);
        float heading = 2.4 * wave;
        vec2 crests = round(mix(2.5, 22.0, random.x * random.x) * vec2(cos(heading), sin(heading)));
        height += sin(6.2831853 * (dot(crests, UV) + random.y)) / pow(length(crests), 1.6);
    }
    color = vec4(0.5 + 0.1 * height);
}

#version 410 core
// The lighting. It has no main: it is compiled once, and linked into both programs that call it.

#include <glowline/lighting.glsl>

uniform vec3 Eye;
uniform int Lamps;
uniform float Turn;

// The colour of a point, in linear light.
vec3 shade(vec3 position, vec3 n, vec3 surface) {
    vec3 v = normalize(Eye - position);
    vec3 sum = surface * vec3(0.006, 0.008, 0.018);
    for (int i = 0; i < Lamps; i++) {
        // The lamps lie on a spiral, each of another hue, and every other one circles backwards.
        float angle = 2.4 * i + (i % 2 == 0 ? Turn : -Turn);
        float radius = 1.0 + 3.6 * sqrt((i + 0.5) / Lamps);
        vec3 lamp = vec3(radius * cos(angle), i % 3 == 0 ? 0.45 : -0.5, radius * sin(angle));
        vec3 hue = 0.5 + 0.5 * cos(0.9 * i + vec3(0.0, 2.1, 4.2));

        vec3 l = normalize(lamp - position);
        vec3 arriving = (hue * hue + 0.04) * inverseSquare(lamp - position) * lambert(n, l);
        sum += arriving * (surface + 0.8 * blinnPhong(n, l, v, 60.0));

        // The lamp itself glows where the line of sight passes near it on the way here.
        float along = max(dot(lamp - position, v), 0.0);
        float miss = distance(position + along * v, lamp);
        sum += (hue * hue + 0.03) * pow(0.085 / (miss + 0.015), 3.0);
    }
    return 1.0 - exp(-sum);
}

#version 410 core

// Three things worked out in linear light, where twice the number is twice the light: a lit ball,
// three lamps that overlap, and an even ramp. A screen takes sRGB, so they must be encoded for it.

#include <glowline/lighting.glsl>
#include <glowline/srgb.glsl>

in vec2 place;

uniform vec3 ToLight;
uniform float Exposure;
uniform bool Encode;

out vec4 color;

// How much of this pixel is within a shape, from the distance outside its edge.
float covered(float outside) {
    return clamp(0.5 - outside / fwidth(place.y), 0.0, 1.0);
}

vec3 ball(vec2 p) {
    vec3 n = vec3(p, sqrt(max(1.0 - dot(p, p), 0.0)));
    float shine = 0.5 * blinnPhong(n, ToLight, vec3(0.0, 0.0, 1.0), 80.0);
    return vec3(0.9, 0.24, 0.06) * (0.02 + lambert(n, ToLight)) + shine;
}

vec3 lamps(vec2 p) {
    vec3 light;
    for (int i = 0; i < 3; i++) {
        float angle = radians(120.0) * i;
        float fade = 1.0 - smoothstep(0.0, 0.29, distance(p, 0.12 * vec2(sin(angle), cos(angle))));
        light[i] = 0.9 * fade * fade;
    }
    return light;
}

void main() {
    vec3 light = vec3(0.007, 0.008, 0.015) + lamps(place - vec2(0.0, -0.27));

    vec2 fromBall = place - vec2(0.0, 0.53);
    light = mix(light, ball(fromBall / 0.38), covered(length(fromBall) - 0.38));

    vec2 outsideRamp = abs(place - vec2(0.0, -0.73)) - vec2(0.5, 0.05);
    light = mix(light, vec3(clamp(place.x + 0.5, 0.0, 1.0)), covered(max(outsideRamp.x, outsideRamp.y)));

    // Encoding comes last, after all the adding and mixing.
    light *= Exposure;
    color = vec4(Encode ? linearToSrgb(light) : light, 1.0);
}

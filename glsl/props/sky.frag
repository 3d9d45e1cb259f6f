#version 410 core
// The sky, on the inside of a large sphere.

#include <glowline/noise.glsl>
#include <glowline/srgb.glsl>
#include "../props/daylight.glsl"

uniform vec3 Eye;

in vec3 WorldPosition;

out vec4 color;

void main() {
    vec3 ray = normalize(WorldPosition - Eye);
    float up = max(ray.y, 0.0);
    vec3 sky = mix(Zenith, Haze, exp(-7.0 * up));

    // Clouds lie in a flat layer, so they crowd together towards the horizon.
    float cover = smoothstep(0.0, 0.5, fbm(1.1 * ray.xz / (up + 0.14) + 3.0, 5));
    sky = mix(sky, vec3(1.0, 0.97, 0.94), 0.9 * cover * smoothstep(0.0, 0.08, up));
    sky += Sunlight * exp(1500.0 * (dot(ray, ToSun) - 1.0));

    color = vec4(linearToSrgb(sky), 1.0);
}

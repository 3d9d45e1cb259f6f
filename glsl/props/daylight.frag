#version 410 core
// A prop under the sun and the sky.

#include <glowline/fresnel.glsl>
#include <glowline/lighting.glsl>
#include <glowline/srgb.glsl>
#include "../props/daylight.glsl"
#include "../props/paint.glsl"

uniform vec3 Eye;

in vec3 WorldPosition;
in vec3 Normal;

out vec4 color;

void main() {
    vec3 n = normalize(Normal);
    vec3 v = normalize(Eye - WorldPosition);

    // A bright patch of sky opposite the sun keeps the shaded side round.
    vec3 toFill = normalize(vec3(0.5, 0.6, 0.65));
    vec3 light = 0.9 * Sunlight * lambert(n, ToSun) + 0.75 * lambert(n, toFill) + 0.2 * Haze;
    float gloss = Checks > 0.0 ? 0.0 : 1.0;
    float highlights = blinnPhong(n, ToSun, v, 120.0) + 0.4 * blinnPhong(n, toFill, v, 120.0);
    vec3 sheen = Sunlight * highlights + 0.4 * Haze * fresnelSchlick(0.01, abs(dot(n, v)));
    vec3 lit = paint(WorldPosition) * light + gloss * sheen;

    float haze = smoothstep(6.0, 70.0, length(WorldPosition));
    color = vec4(linearToSrgb(mix(lit, Haze, haze)), 1.0);
}

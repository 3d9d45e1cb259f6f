#version 410 core
// A matt material under the sun and the sky, in linear light with no upper limit.

#include <glowline/lighting.glsl>

in vec3 WorldPosition;
in vec3 Normal;
in vec2 UV;

uniform sampler2D Map; // In an sRGB format, so it is read as linear light.
uniform vec3 Color, Emitted;
uniform sampler2DShadow ShadowMap;
uniform mat4 SunView;
uniform vec3 ToSun;

out vec4 color;

// From 0 in shadow to 1. Each lookup blends four comparisons.
float sunlit() {
    vec3 place = (SunView * vec4(WorldPosition, 1.0)).xyz * 0.5 + 0.5;
    vec3 aside = vec3(0.5 / textureSize(ShadowMap, 0), 0.0);
    return (texture(ShadowMap, place + aside) + texture(ShadowMap, place - aside)
          + texture(ShadowMap, place + aside * vec3(1, -1, 0)) + texture(ShadowMap, place - aside * vec3(1, -1, 0))) / 4.0;
}

void main() {
    vec3 n = normalize(Normal);
    // The sky lights from above, and the ground gives some back.
    vec3 ambient = mix(vec3(0.5, 0.38, 0.28), vec3(0.3, 0.38, 0.55), 0.5 + 0.5 * n.y);
    vec3 sun = vec3(4.5, 3.6, 2.5) * lambert(n, ToSun) * sunlit();
    vec4 map = texture(Map, UV);
    vec3 light = Color * map.rgb * (ambient + sun) + Emitted;

    // Alpha goes from 0 to 1 within the pixel where the map's passes a half.
    float cover = (map.a - 0.5) / max(fwidth(map.a), 1e-4) + 0.5;
    color = vec4(light, clamp(cover, 0.0, 1.0));
}

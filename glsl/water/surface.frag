#version 410 core
// The water's surface: a rippled mix of the mirrored scene and the scene below.

#include <glowline/fresnel.glsl>
#include <glowline/lighting.glsl>
#include <glowline/srgb.glsl>
#include <glowline/tangent_space.glsl>
#include "../props/daylight.glsl"

uniform sampler2D Reflection;
uniform sampler2D Refraction;
uniform sampler2D Depths;
uniform sampler2D NormalMap;
uniform sampler2D DuDvMap;

uniform mat4 ViewProjection;
uniform vec3 Eye;
// How far the maps have slid, in their own widths.
uniform float Scroll;
uniform float Distortion = 0.005;
uniform vec3 WaterColor = vec3(0.0, 0.06, 0.12);

in vec3 WorldPosition;

out vec4 color;

// The map stores offsets from -1 to 1 as 0 to 1.
vec2 dudv(vec2 uv) {
    return texture(DuDvMap, uv).rg * 2.0 - 1.0;
}

void main() {
    // One lookup slides one way, and shifts a second that slides the other way.
    vec2 uv = vec2(WorldPosition.x, -WorldPosition.z) / 2.8;
    vec2 shifted = uv - Scroll + 0.012 * dudv(0.6 * uv + Scroll);
    vec2 ripple = dudv(shifted);
    vec3 n = tangentBasis(vec3(0, 1, 0), vec4(1, 0, 0, 1)) * decodeNormal(texture(NormalMap, shifted).rgb);

    // Both passes were drawn through this camera, so they are read where this fragment is on screen.
    vec4 clip = ViewProjection * vec4(WorldPosition, 1.0);
    vec2 screen = clip.xy / clip.w * 0.5 + 0.5;
    screen = clamp(screen + Distortion * ripple, 0.001, 0.999);
    vec3 reflection = srgbToLinear(texture(Reflection, screen).rgb);
    vec3 refraction = srgbToLinear(texture(Refraction, screen).rgb);
    float z = pow(texture(Depths, screen).r, 4.0);

    vec3 v = normalize(Eye - WorldPosition);
    float F = fresnelSchlick(0.02, dot(n, v));
    vec3 water = F * reflection + (1.0 - F) * mix(refraction, WaterColor, z);
    color = vec4(linearToSrgb(water + 2.5 * Sunlight * phong(n, ToSun, v, 1200.0)), 1.0);
}

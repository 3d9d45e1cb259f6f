#version 410 core

// Shows one level's nearest or farthest depths: yellow is near, and dark blue is far.

in vec2 uv;

uniform sampler2D Pyramid;
uniform int Level;
uniform bool Farthest;
uniform mat4 Unproject;
uniform float Middle; // The distance to the middle of the scene.

out vec4 color;

void main() {
    vec2 range = texelFetch(Pyramid, ivec2(uv * textureSize(Pyramid, Level)), Level).rg;

    // Stored depths crowd towards 1. Undoing the projection gives the distance back.
    vec4 seen = Unproject * vec4(0.0, 0.0, 2.0 * (Farthest ? range.y : range.x) - 1.0, 1.0);
    float beyond = -seen.z / seen.w - Middle;

    vec3 paint = mix(vec3(1.0, 0.9, 0.45), vec3(0.95, 0.35, 0.4), smoothstep(-2.4, -0.4, beyond));
    paint = mix(paint, vec3(0.33, 0.2, 0.62), smoothstep(-0.8, 1.8, beyond));
    color = vec4(mix(paint, vec3(0.08, 0.09, 0.13), smoothstep(1.5, 5.0, beyond)), 1.0);
}

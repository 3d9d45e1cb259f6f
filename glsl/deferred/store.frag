#version 410 core
// Deferred shading's first pass lights nothing. It stores what the lighting will need.

#include <glowline/srgb.glsl>
#include <glowline/tangent_space.glsl>
#include "../props/paint.glsl"

in vec3 WorldPosition;
in vec3 Normal;

// The framebuffer decides which attachment each output goes to.
layout(location = 0) out vec4 color;
layout(location = 1) out vec4 normal;

void main() {
    color = vec4(linearToSrgb(paint(WorldPosition)), 1.0);
    normal = vec4(encodeNormal(normalize(Normal)), 1.0);
}

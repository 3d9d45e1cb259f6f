#version 410 core

// Gouraud shading: a colour for each vertex, blended between them. A highlight that falls between
// vertices is lost.

#include "light.glsl"

in vec3 position;
in vec3 normal;

uniform mat4 ViewProjection;

out vec3 lit;

void main() {
    lit = shade(position, normal);
    gl_Position = ViewProjection * vec4(position, 1.0);
}

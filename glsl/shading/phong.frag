#version 410 core

// Phong shading: the normal is blended between the vertices, and each pixel is lit by itself.

#include "light.glsl"

in vec3 surfacePosition;
in vec3 surfaceNormal;

out vec4 color;

void main() {
    color = vec4(shade(surfacePosition, surfaceNormal), 1.0);
}

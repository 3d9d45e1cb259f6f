#version 410 core

// Flat shading: one colour for each triangle. Only this stage sees all three corners.

#include "light.glsl"

layout(triangles) in;
layout(triangle_strip, max_vertices = 3) out;

in vec3 surfacePosition[];

out vec3 lit;

void main() {
    vec3 a = surfacePosition[0], b = surfacePosition[1], c = surfacePosition[2];
    vec3 facet = shade((a + b + c) / 3.0, cross(b - a, c - a));
    for (int i = 0; i < 3; i++) {
        lit = facet;
        gl_Position = gl_in[i].gl_Position;
        EmitVertex();
    }
}

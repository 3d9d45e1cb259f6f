#version 410 core
#include <grow.glsl>
layout(triangles) in;
layout(triangle_strip, max_vertices = 3) out;
in float evaluated[];
out float amount;

void main() {
    for (int i = 0; i < 3; i++) {
        amount = grow(evaluated[i]);
        gl_Position = gl_in[i].gl_Position;
        EmitVertex();
    }
}

#version 410 core

// Turns one point into a quad that covers the target.

layout(points) in;
layout(triangle_strip, max_vertices = 4) out;

out vec2 uv;

void main() {
    for (int i = 0; i < 4; i++) {
        uv = vec2(i & 1, i >> 1);
        gl_Position = vec4(2.0 * uv - 1.0, 0.0, 1.0);
        EmitVertex();
    }
}

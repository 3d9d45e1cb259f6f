#version 410 core

// Stage 4, geometry, once for each whole triangle: drops those that lie wholly below Cut.

layout(triangles) in;
layout(triangle_strip, max_vertices = 3) out;

layout(location = 0) in vec4 corners[];
layout(location = 0) out vec4 ground;

uniform float Cut;

void main() {
    if (max(corners[0].w, max(corners[1].w, corners[2].w)) < Cut) return;

    for (int i = 0; i < 3; i++) {
        ground = corners[i];
        gl_Position = gl_in[i].gl_Position;
        EmitVertex();
    }
}

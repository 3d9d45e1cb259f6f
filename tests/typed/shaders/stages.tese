#version 410 core
layout(triangles) in;
in float controlled[];
out float evaluated;

void main() {
    evaluated = controlled[0] * 10;
    vec3 w = gl_TessCoord;
    gl_Position = w.x * gl_in[0].gl_Position + w.y * gl_in[1].gl_Position + w.z * gl_in[2].gl_Position;
}

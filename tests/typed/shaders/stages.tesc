#version 410 core
layout(vertices = 3) out;
uniform float Offset = 1;
in float started[];
out float controlled[];

void main() {
    controlled[gl_InvocationID] = started[gl_InvocationID] + Offset;
    gl_out[gl_InvocationID].gl_Position = gl_in[gl_InvocationID].gl_Position;
    gl_TessLevelInner[0] = gl_TessLevelOuter[0] = gl_TessLevelOuter[1] = gl_TessLevelOuter[2] = 1;
}

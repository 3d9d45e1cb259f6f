#version 410 core

// Stage 2, tessellation control, once for each corner of a patch: says how finely to cut it.

layout(vertices = 3) out;

layout(location = 0) in vec4 corners[];
layout(location = 0) out vec4 patchCorners[];

uniform float Level;

void main() {
    patchCorners[gl_InvocationID] = corners[gl_InvocationID];

    // Each edge is cut into Level pieces. Neighbours must agree on an edge, or cracks open.
    gl_TessLevelOuter[0] = Level;
    gl_TessLevelOuter[1] = Level;
    gl_TessLevelOuter[2] = Level;
    gl_TessLevelInner[0] = Level;
}

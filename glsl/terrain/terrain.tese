#version 410 core

// Stage 3, tessellation evaluation, once for each vertex that the cutting made: puts it in place.

#include "height.glsl"

layout(triangles, equal_spacing, ccw) in;

layout(location = 0) in vec4 corners[];
layout(location = 0) out vec4 ground;

void main() {
    // gl_TessCoord is the weight of each corner. `precise` makes neighbours round alike.
    precise vec4 onPatch =
        gl_TessCoord.x * corners[0] + gl_TessCoord.y * corners[1] + gl_TessCoord.z * corners[2];

    // Left there, the new vertices would only fill the flat patch. Lifting them anew smooths it.
    ground = lift(onPatch.xz);
    gl_Position = ViewProjection * vec4(ground.xyz, 1.0);
}

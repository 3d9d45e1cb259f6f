#version 410 core

// Stage 1, once for each vertex: lifts a flat grid.

#include "height.glsl"

in vec3 position;

// All five stages pass this on at location 0, so any of the middle ones can be left out.
layout(location = 0) out vec4 ground;

void main() {
    ground = lift(position.xz);
    gl_Position = ViewProjection * vec4(ground.xyz, 1.0);
}

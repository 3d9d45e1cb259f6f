#version 410 core

// Bump mapping changes only the normal that the light meets. The surface stays flat.

#include "surface.glsl"

out vec4 color;

void main() {
    color = vec4(shade(surfaceUV), 1.0);
}

// What every built-in effect starts from: where the fragment lies on the surface being drawn.
#ifndef GLOWLINE_SURFACE
#define GLOWLINE_SURFACE

#include <glowline/TextureUV.shader>

in vec2 UV;
in vec3 VertexPosition;

// Fed by the host: the target's size in pixels, and the box round the surface.
uniform vec2 TargetSize;
uniform vec3 MinBoundingVertex;
uniform vec3 MaxBoundingVertex;

/// How the effect is laid on a mesh. On a flat target both give the same.
/// @choices uv, position
uniform int TextureMapping = 0;

// (u, v), from (0, 0) at the bottom left to (1, 1) at the top right.
vec2 SurfaceUV() {
    return TextureUV(UV, TextureMapping, MinBoundingVertex, MaxBoundingVertex, VertexPosition);
}

#endif

// PictureUV() of picture.glsl, for the vertex stage. It is linear, so three corners can work it out
// for all the pixels between them.
#include <glowline/TextureUV.shader>

uniform vec2 SourceSize, TargetSize;
uniform vec3 MinBoundingVertex, MaxBoundingVertex;
uniform int TextureMapping, ScaleMethod;

vec2 glowline_place(vec2 uv, vec3 position) {
    uv = TextureUV(uv, TextureMapping, MinBoundingVertex, MaxBoundingVertex, position);
    return ResizeUV(uv, SourceSize, TargetSize, ScaleMethod);
}

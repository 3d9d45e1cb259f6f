#version 410 core

// Looking aslant at a raised point, we would see a texel nearer to us than the flat surface shows.
// Parallax mapping guesses which from one height, and lights that texel as `bump` does.

#include <glowline/parallax.glsl>
#include "../bump/surface.glsl"

uniform sampler2D HeightMap;
uniform float Scale, Bias;
uniform int Parallax; // 0 none, 1 divided by the view's z, 2 with offset limiting.

out vec4 color;

void main() {
    vec3 view = normalize(toEye);
    float height = texture(HeightMap, surfaceUV).r;

    vec2 uv = surfaceUV;
    if (Parallax == 1) uv += parallaxOffset(view, height, Scale, Bias);
    if (Parallax == 2) uv += parallaxOffsetLimited(view, height, Scale, Bias);
    color = vec4(shade(uv), 1.0);
}

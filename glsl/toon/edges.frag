#version 410 core
// Outlines found in the finished picture: where the normal turns sharply, or the depth jumps.

#include <glowline/edges.glsl>

uniform sampler2D Colors;
uniform sampler2D Normals;
uniform sampler2D Depths;
// Pixels between the kernels' taps.
uniform float Reach;

in vec2 UV;

out vec4 color;

void main() {
    vec2 texel = Reach / textureSize(Colors, 0);

    vec3 turn = laplace(Normals, UV, texel, 1).rgb;
    float crease = max(max(turn.r, turn.g), max(turn.b, 0.0));
    mat2x4 slope = sobel(Depths, UV, texel);
    float jump = length(vec2(slope[0].r, slope[1].r));

    float edge = min(crease + jump, 1.0);
    color = vec4(texture(Colors, UV).rgb - (edge < 0.15 ? 0.0 : edge), 1.0);
}

#version 410 core
// The second pass lights each pixel once, however many triangles were drawn over it.

#include <glowline/srgb.glsl>
#include <glowline/tangent_space.glsl>

uniform sampler2D Colors;
uniform sampler2D Normals;
uniform sampler2D Depths;
uniform mat4 ClipToWorld;

in vec2 UV;

out vec4 color;

vec3 shade(vec3 position, vec3 n, vec3 surface);

void main() {
    float depth = texture(Depths, UV).r;
    if (depth == 1.0) {
        discard; // Nothing was drawn here.
    }
    // The position need not be stored: the pixel's place and its depth give it back.
    vec4 world = ClipToWorld * vec4(vec3(UV, depth) * 2.0 - 1.0, 1.0);
    vec3 n = decodeNormal(texture(Normals, UV).rgb);
    vec3 lit = shade(world.xyz / world.w, n, srgbToLinear(texture(Colors, UV).rgb));
    color = vec4(linearToSrgb(lit), 1.0);
}

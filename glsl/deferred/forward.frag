#version 410 core
// Forward shading: every fragment is lit as it is drawn, even one that is covered later.

#include <glowline/srgb.glsl>
#include "../props/paint.glsl"

in vec3 WorldPosition;
in vec3 Normal;

out vec4 color;

vec3 shade(vec3 position, vec3 n, vec3 surface);

void main() {
    vec3 lit = shade(WorldPosition, normalize(Normal), paint(WorldPosition));
    color = vec4(linearToSrgb(lit), 1.0);
}

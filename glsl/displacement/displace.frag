#version 410 core
// The colour map, as it is or lit. Moving the vertices has not turned their normals, so the light
// needs a normal map.

#include <glowline/lighting.glsl>
#include <glowline/tangent_space.glsl>

uniform sampler2D ColorMap;
// The normals of the surface at a scaleFactor of 1.
uniform sampler2D NormalMap;
uniform float scaleFactor;
uniform bool Bump;
uniform vec3 ToLight;

in vec2 UV;
in vec3 Normal;
in vec4 Tangent;

out vec4 color;

void main() {
    color = vec4(texture(ColorMap, UV).rgb, 1.0);
    if (Bump) {
        // Slopes grow with the scale.
        vec3 mapped = decodeNormal(texture(NormalMap, UV).rgb) * vec3(scaleFactor, scaleFactor, 1.0);
        vec3 n = tangentBasis(Normal, Tangent) * normalize(mapped);
        color.rgb *= vec3(0.3, 0.3, 0.42) + vec3(0.95, 0.85, 0.62) * lambert(n, ToLight);
    }
}

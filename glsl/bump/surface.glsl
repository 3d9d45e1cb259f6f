// Lights a texel of the surface, in tangent space. `parallax` shares this with `bump`.

#include <glowline/lighting.glsl>
#include <glowline/tangent_space.glsl>

in vec2 surfaceUV;
in vec3 toLight;
in vec3 toEye;

uniform sampler2D ColorMap, NormalMap;
uniform bool Bump;

vec3 shade(vec2 uv) {
    // In tangent space a smooth surface has the same normal everywhere. The map tilts it.
    vec3 n = Bump ? decodeNormal(texture(NormalMap, uv).rgb) : vec3(0.0, 0.0, 1.0);
    vec3 l = normalize(toLight), v = normalize(toEye);

    // However a bump leans, no light reaches the far side of the object.
    float reached = smoothstep(0.0, 0.1, l.z);
    vec3 paint = texture(ColorMap, uv).rgb;
    return 0.22 * paint + reached * (1.15 * paint * lambert(n, l) + 0.2 * phong(n, l, v, 20.0));
}

// The light that leaves one point of a surface. The three kinds of shading all use this, and differ
// only in where they call it: once a triangle, once a vertex or once a pixel.

#include <glowline/lighting.glsl>

uniform vec3 Eye, LightPosition;
uniform vec3 MaterialColor, LightColor = vec3(1.0, 0.96, 0.9);
uniform float LightPower, Reflectivity, Exponent;
uniform bool Ambient, Diffuse, Specular;

vec3 shade(vec3 position, vec3 normal) {
    vec3 toLight = LightPosition - position;
    vec3 n = normalize(normal), l = normalize(toLight), eye = normalize(Eye - position);

    vec3 sum = vec3(0.0);
    if (Ambient) sum += 0.1 * MaterialColor;
    if (Diffuse) sum += MaterialColor * LightColor * LightPower * lambert(n, l) * inverseSquare(toLight);
    // phong is max(eye . reflect(-l, n), 0) to the power Exponent. That is minus l, not minus one.
    if (Specular) sum += LightColor * Reflectivity * phong(n, l, eye, Exponent);
    return sum;
}

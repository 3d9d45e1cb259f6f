// Reflectance functions (BRDFs), in linear light. What the eye sees of one light is
//     brdf * lambert(n, l) * the light that arrives.
// Each is the same with l and v swapped, and returns no more energy than it gets.
// The directions are those of lighting.glsl. `r0` is that of fresnel.glsl.
#ifndef GLOWLINE_BRDF
#define GLOWLINE_BRDF

#include <glowline/fresnel.glsl>
#include <glowline/lighting.glsl>

const float glowline_Pi = 3.14159265;

// A matt surface scatters alike in all directions: color / pi.
vec3 diffuseBrdf(vec3 color) {
    return color / glowline_Pi;
}

// Phong's highlight, normalised by (s + 2) / 2 pi, times Fresnel.
vec3 phongBrdf(vec3 n, vec3 l, vec3 v, vec3 r0, float shininess) {
    float scale = (shininess + 2.0) / (2.0 * glowline_Pi);
    return fresnelSchlick(r0, dot(l, halfVector(l, v))) * scale * phong(n, l, v, shininess);
}

// Blinn's highlight, normalised by (s + 2)(s + 4) / (8 pi (2^(-s/2) + s)), times Fresnel.
vec3 blinnPhongBrdf(vec3 n, vec3 l, vec3 v, vec3 r0, float shininess) {
    float s = shininess;
    float scale = (s + 2.0) * (s + 4.0) / (8.0 * glowline_Pi * (exp2(-0.5 * s) + s));
    return fresnelSchlick(r0, dot(l, halfVector(l, v))) * scale * blinnPhong(n, l, v, s);
}

// GGX's alpha^2, where alpha = roughness^2. A perfect mirror would show a point light in no pixel
// at all, so the roughness is kept within [0.05, 1].
float glowline_AlphaSquared(float roughness) {
    float r = clamp(roughness, 0.05, 1.0);
    return r * r * r * r;
}

// D: how densely the surface's tiny facets face along h, by the GGX distribution.
float ggxDistribution(vec3 n, vec3 h, float roughness) {
    float a2 = glowline_AlphaSquared(roughness);
    float cosine = dot(n, h);
    // The cross product keeps the digits that 1 - cosine^2 would lose near the highlight.
    vec3 sine = cross(n, h);
    float spread = dot(sine, sine) + a2 * cosine * cosine;
    return cosine > 0.0 ? a2 / (glowline_Pi * spread * spread) : 0.0;
}

// G: the share of those facets that both the light and the eye can see, by Smith's model.
float ggxGeometry(vec3 n, vec3 l, vec3 v, float roughness) {
    float a2 = glowline_AlphaSquared(roughness);
    vec2 cosines = max(vec2(dot(n, l), dot(n, v)), 0.0);
    vec2 seen = 2.0 * cosines / (cosines + sqrt(a2 + (1.0 - a2) * cosines * cosines));
    return seen.x * seen.y;
}

// Cook and Torrance's highlight with GGX: F G D / (4 (n.l)(n.v)).
vec3 cookTorranceBrdf(vec3 n, vec3 l, vec3 v, vec3 r0, float roughness) {
    vec3 h = halfVector(l, v);
    float facets = ggxGeometry(n, l, v, roughness) * ggxDistribution(n, h, roughness);
    return fresnelSchlick(r0, dot(l, h)) * facets / max(4.0 * dot(n, l) * dot(n, v), 1e-12);
}

#endif

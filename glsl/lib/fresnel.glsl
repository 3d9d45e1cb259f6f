// How much light a smooth surface reflects: least head on, and all of it at a grazing angle.
#ifndef GLOWLINE_FRESNEL
#define GLOWLINE_FRESNEL

// Schlick's approximation: r0 + (1 - r0)(1 - cosine)^5. `r0` is the share reflected head on, in
// linear light: 0.02 for water, 0.04 for plastic, (1.00, 0.71, 0.29) for gold.
// `cosine` is n.v on a mirror and l.h on a rough surface.
vec3 fresnelSchlick(vec3 r0, float cosine) {
    float m = clamp(1.0 - cosine, 0.0, 1.0);
    return r0 + (1.0 - r0) * (m * m * m * m * m);
}

float fresnelSchlick(float r0, float cosine) {
    return fresnelSchlick(vec3(r0), cosine).x;
}

// r0 of a material in air, from its index of refraction: 1.33 for water, 2.42 for diamond.
float fresnelR0(float index) {
    float ratio = (index - 1.0) / (index + 1.0);
    return ratio * ratio;
}

#endif

// Between linear light, in which lighting adds up, and sRGB, in which pictures are stored and shown.
// Alpha is linear in both.
#ifndef GLOWLINE_SRGB
#define GLOWLINE_SRGB

// 12.92 c up to c = 0.0031308, else 1.055 c^(1/2.4) - 0.055.
vec3 linearToSrgb(vec3 color) {
    vec3 curve = 1.055 * pow(max(color, 0.0031308), vec3(1.0 / 2.4)) - 0.055;
    return mix(curve, 12.92 * color, step(color, vec3(0.0031308)));
}

// The inverse.
vec3 srgbToLinear(vec3 color) {
    vec3 curve = pow((max(color, 0.04045) + 0.055) / 1.055, vec3(2.4));
    return mix(curve, color / 12.92, step(color, vec3(0.04045)));
}

#endif

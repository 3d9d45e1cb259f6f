// Colour lookup tables, such as a .cube file gives.
#ifndef GLOWLINE_LUT
#define GLOWLINE_LUT

// What the table makes of a colour from 0 to 1. Those two lie at the centres of its first and last texels.
vec3 Graded(sampler3D table, vec3 color) {
    vec3 size = vec3(textureSize(table, 0));
    return textureLod(table, (clamp(color, 0.0, 1.0) * (size - 1.0) + 0.5) / size, 0.0).rgb;
}

#endif

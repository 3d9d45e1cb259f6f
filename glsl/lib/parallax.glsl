// Parallax mapping slides a texture coordinate along the line of sight, so that a flat surface seems
// to have depth. Add the result to the coordinate. `view` is the unit vector to the eye in tangent
// space, and h = height * scale + bias is how far above the surface the texel seems to be.
#ifndef GLOWLINE_PARALLAX
#define GLOWLINE_PARALLAX

// h * view.xy / view.z: true to the geometry, but it grows wildly at grazing angles.
vec2 parallaxOffset(vec3 view, float height, float scale, float bias) {
    return (height * scale + bias) * view.xy / max(view.z, 1e-4);
}

// h * view.xy: offset limiting, which never moves further than h.
vec2 parallaxOffsetLimited(vec3 view, float height, float scale, float bias) {
    return (height * scale + bias) * view.xy;
}

#endif

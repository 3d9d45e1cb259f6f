// The classic lighting terms. All directions have unit length and point away from the surface:
// n is the normal, l the way to the light, v the way to the eye.
#ifndef GLOWLINE_LIGHTING
#define GLOWLINE_LIGHTING

// How squarely the light meets the surface: max(n.l, 0).
float lambert(vec3 n, vec3 l) {
    return max(dot(n, l), 0.0);
}

// Phong's highlight: max(v.r, 0)^shininess, where r is l mirrored about n.
// A larger shininess gives a smaller highlight, more like a mirror's.
float phong(vec3 n, vec3 l, vec3 v, float shininess) {
    float cosine = dot(v, reflect(-l, n));
    return cosine > 0.0 ? pow(min(cosine, 1.0), shininess) : 0.0;
}

// The unit vector half way between l and v. It is 0 when they are opposite.
vec3 halfVector(vec3 l, vec3 v) {
    vec3 sum = l + v;
    return sum / max(length(sum), 1e-12);
}

// Blinn's highlight: max(n.h, 0)^shininess, where h is the half vector.
float blinnPhong(vec3 n, vec3 l, vec3 v, float shininess) {
    float cosine = dot(n, halfVector(l, v));
    return cosine > 0.0 ? pow(min(cosine, 1.0), shininess) : 0.0;
}

// How a point light fades: 1 / d^2. `toLight` is the whole way to it, not a unit vector.
float inverseSquare(vec3 toLight) {
    return 1.0 / max(dot(toLight, toLight), 1e-12);
}

// The beam of a spot light that shines along `axis`: 1 within `inner` radians of the axis, fading
// smoothly to 0 at `outer`. With equal angles the edge is hard.
float spotCone(vec3 l, vec3 axis, float inner, float outer) {
    float fade = max(cos(inner) - cos(outer), 1e-6);
    return smoothstep(0.0, fade, dot(-l, axis) - cos(outer));
}

#endif

// Random numbers and smooth noise. They are made from integers, so every driver gives the same.
#ifndef GLOWLINE_NOISE
#define GLOWLINE_NOISE

// Three unrelated numbers in [0, 1) for each seed.
vec3 random3(uint seed) {
    uvec3 bits = (seed * 3u + uvec3(1u, 2u, 3u)) * 2654435769u;
    bits = (bits ^ (bits >> 16)) * 2246822507u;
    bits = (bits ^ (bits >> 13)) * 3266489909u;
    return vec3((bits ^ (bits >> 16)) >> 8) / 16777216.0;
}

// The same for each cell of a grid.
vec3 random3(ivec2 cell) {
    return random3(uint(cell.x) + uint(cell.y) * 747796405u);
}

// The height at p of a slope that passes through `corner` in a random direction.
float glowline_NoiseSlope(vec2 corner, vec2 p) {
    float angle = radians(360.0) * random3(ivec2(corner)).x;
    return dot(vec2(cos(angle), sin(angle)), p - corner);
}

// Gradient noise: smooth, within [-1, 1], with hills about one unit apart, and 0 at whole
// coordinates.
float noise(vec2 p) {
    vec2 cell = floor(p), s = p - cell;
    vec2 weight = s * s * s * (s * (s * 6.0 - 15.0) + 10.0);
    float below = mix(glowline_NoiseSlope(cell, p), glowline_NoiseSlope(cell + vec2(1, 0), p), weight.x);
    float above = mix(glowline_NoiseSlope(cell + vec2(0, 1), p), glowline_NoiseSlope(cell + 1.0, p), weight.x);
    return sqrt(2.0) * mix(below, above, weight.y);
}

// Layers of noise, each twice as fine and half as strong as the last. Within [-1, 1].
float fbm(vec2 p, int octaves) {
    float sum = 0.0, strength = 0.5;
    for (int i = 0; i < octaves; i++) {
        sum += strength * noise(p);
        // Turning and shifting keeps the layers' grids from lining up.
        p = mat2(1.6, 1.2, -1.2, 1.6) * p + 7.3;
        strength *= 0.5;
    }
    return sum;
}

#endif

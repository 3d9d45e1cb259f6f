#ifndef GLOWLINE_SMOOTHERSTEP
#define GLOWLINE_SMOOTHERSTEP

// Like smoothstep, but its second derivative is also 0 at both ends: 6s^5 - 15s^4 + 10s^3.
// With equal edges it is a plain step.
float smootherstep(float edge0, float edge1, float x) {
    float s = edge0 == edge1 ? step(edge0, x) : clamp((x - edge0) / (edge1 - edge0), 0.0, 1.0);
    return s * s * s * (s * (s * 6.0 - 15.0) + 10.0);
}

#endif

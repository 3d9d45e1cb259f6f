// Edge kernels, on all four channels of a texture. `texel` is the step between taps: 1 / size.
// Kernels are written with their top row first. A pair comes back as two columns, Gx and Gy.
#ifndef GLOWLINE_EDGES
#define GLOWLINE_EDGES

vec4 glowline_EdgeTap(sampler2D picture, vec2 uv, vec2 texel, int right, int down) {
    return textureLod(picture, uv + texel * vec2(right, -down), 0.0);
}

// 1 0 / 0 -1, and 0 1 / -1 0. The top left tap is at `uv`.
mat2x4 roberts(sampler2D picture, vec2 uv, vec2 texel) {
    return mat2x4(glowline_EdgeTap(picture, uv, texel, 0, 0) - glowline_EdgeTap(picture, uv, texel, 1, 1),
                  glowline_EdgeTap(picture, uv, texel, 1, 0) - glowline_EdgeTap(picture, uv, texel, 0, 1));
}

// All -1, the centre 8 for radius 1 and 24 for radius 2.
vec4 laplace(sampler2D picture, vec2 uv, vec2 texel, int radius) {
    vec4 centre = glowline_EdgeTap(picture, uv, texel, 0, 0);
    vec4 sum = vec4(0.0);
    for (int y = -radius; y <= radius; y++)
        for (int x = -radius; x <= radius; x++)
            sum += centre - glowline_EdgeTap(picture, uv, texel, x, y);
    return sum;
}

// 1 0 -1 / 2 0 -2 / 1 0 -1, and its transpose.
mat2x4 sobel(sampler2D picture, vec2 uv, vec2 texel) {
    mat2x4 sum = mat2x4(0.0);
    for (int y = -1; y <= 1; y++)
        for (int x = -1; x <= 1; x++)
            sum -= outerProduct(glowline_EdgeTap(picture, uv, texel, x, y),
                                vec2(x * (2 - abs(y)), y * (2 - abs(x))));
    return sum;
}

// Every row -1 0 1 for radius 1 and -2 -1 0 1 2 for radius 2, and the transpose.
mat2x4 prewitt(sampler2D picture, vec2 uv, vec2 texel, int radius) {
    mat2x4 sum = mat2x4(0.0);
    for (int y = -radius; y <= radius; y++)
        for (int x = -radius; x <= radius; x++)
            sum += outerProduct(glowline_EdgeTap(picture, uv, texel, x, y), vec2(x, y));
    return sum;
}

#endif

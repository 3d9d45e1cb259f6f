#version 410 core
//! Finds the edges in the picture's luminance, with one of six operators.
// Ondruska, Advanced Rendering in OpenSceneGraph Library, 5.2.

/// The kernel.
/// @choices roberts, laplace3, laplace5, sobel, prewitt3, prewitt5
uniform int Operator = 3;

/// Joins a pair of kernels as |Gx| + |Gy|, which saves the square root.
uniform bool Approximate = false;

#include <glowline/picture.glsl>
#include <glowline/luminance.glsl>
#include <glowline/edges.glsl>

out vec4 color;

// Kernels and luminance are both weighted sums, so it does not matter which comes first.
float strength(mat2x4 pair) {
    vec2 g = vec2(luminance(pair[0].rgb), luminance(pair[1].rgb));
    return Approximate ? abs(g.x) + abs(g.y) : length(g);
}

void main() {
    vec2 uv = PictureUV();
    vec2 texel = 1.0 / SourceSize;

    float edge;
    if (Operator == 0) {
        edge = strength(roberts(Texture, uv, texel));
    } else if (Operator <= 2) {
        // The Laplacian has a sign. Only the bright side of an edge shows.
        edge = max(luminance(laplace(Texture, uv, texel, Operator).rgb), 0.0);
    } else if (Operator == 3) {
        edge = strength(sobel(Texture, uv, texel));
    } else {
        edge = strength(prewitt(Texture, uv, texel, Operator - 3));
    }

    color = OrBackground(uv, Faded(vec4(vec3(edge), texture(Texture, uv).a)));
}

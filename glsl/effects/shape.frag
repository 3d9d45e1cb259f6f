#version 410 core
//! The picture on a sphere, a curved screen or a model, over a clear background.
// Thesis 7.1. `shape.vert` has the rest of its parameters.

/// The picture.
uniform sampler2D Texture;

/// How much a light from the upper left shades it.
/// @range 0 1
uniform float Shading = 0.5;
/// Shows the picture in front and its mirror image behind, so that a globe has no seam.
uniform bool Seamless = false;

uniform vec2 SourceSize;

in vec2 UV;
in vec3 Facing;

// Premultiplied, as the samples at its edge are averaged with clear ones.
out vec4 color;

// The premultiplied mean of the texels in a box. Each counts by the part of it that lies within, so
// a box of one texel gives the bilinear value. A box that is over 15 wide leaves texels out, other
// ones in each row and column, so that stripes cannot hide between those that are read.
vec4 mean(vec2 centre, vec2 box) {
    vec2 stride = ceil(box / 15.0), reach = 0.5 * (box + stride);
    vec2 first = floor(centre - reach + 0.5) + 0.5, corner = first;
    ivec4 right = ivec4(mod(vec4(0.5, 1.5, 2.5, 3.5), stride.x));
    ivec4 above = ivec4(mod(vec4(0.5, 1.5, 2.5, 3.5), stride.y));
    vec2 back = 0.5 * min(stride - 1.0, 3.0), last = SourceSize - 0.5 - 2.0 * back;
    vec4 sum = vec4(0.0);
    float total = 0.0;
    // Four by four in each round: such a loop is unrolled, and its fetches share their set-up.
    for (int block = 0; block < 25; block++) {
        vec4 xs = corner.x + stride.x * vec4(0, 1, 2, 3), ys = corner.y + stride.y * vec4(0, 1, 2, 3);
        vec4 across = clamp(reach.x - abs(xs - centre.x), 0.0, stride.x);
        vec4 up = clamp(reach.y - abs(ys - centre.y), 0.0, stride.y);
        ivec4 columns = ivec4(clamp(xs - back.x, 0.5, last.x));
        ivec4 rows = ivec4(clamp(ys - back.y, 0.5, last.y));
        for (int i = 0; i < 16; i++) {
            int x = i & 3, y = i >> 2;
            vec4 texel = texelFetch(Texture, ivec2(columns[x] + right[y], rows[y] + above[x]), 0);
            sum += across[x] * up[y] * texel.a * vec4(texel.rgb, 1.0);
        }
        total += dot(across, vec4(1.0)) * dot(up, vec4(1.0));

        corner.x += 4.0 * stride.x;
        if (corner.x >= centre.x + reach.x) corner = vec2(first.x, corner.y + 4.0 * stride.y);
        if (corner.y >= centre.y + reach.y) break;
    }
    return sum / total;
}

void main() {
    // A model's coordinates may repeat the picture. Just past an edge, it is the edge.
    vec2 at = UV - floor(UV) * step(0.52, abs(UV - 0.5));
    if (Seamless) at.x = 1.0 - abs(1.0 - mod(2.0 * UV.x - 0.5, 2.0));
    // The pixel's footprint on the picture, along the picture's own axes.
    vec2 across = dFdx(UV), up = dFdy(UV);
    vec2 footprint = sqrt(across * across + up * up) * SourceSize * vec2(Seamless ? 2.0 : 1.0, 1.0);
    color = mean(at * SourceSize, clamp(footprint, vec2(1.0), SourceSize));
    // What is behind shows through where the picture is clear.
    if (color.a < 0.5 / 255.0) discard;

    vec3 n = Facing / max(length(Facing), 1e-20) * (gl_FrontFacing ? 1.0 : -1.0);
    color.rgb *= mix(1.0, max(dot(n, vec3(-0.36, 0.48, 0.8)), 0.0), Shading);
}

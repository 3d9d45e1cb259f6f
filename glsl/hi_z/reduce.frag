#version 410 core

// One texel of a level: the least and the greatest depth in the part of the level below that it covers.

uniform sampler2D Below; // Only the level below can be seen, so it counts as level 0.

out vec2 range;

void main() {
    ivec2 below = textureSize(Below, 0), size = max(below / 2, 1);
    ivec2 texel = ivec2(gl_FragCoord.xy);

    // Along an even side that is two texels. Along an odd side it is a little more, so it touches
    // three. Taking only two would lose depths, and hide things that can be seen.
    ivec2 first = texel * below / size;
    ivec2 last = ((texel + 1) * below - 1) / size;

    range = vec2(1.0, 0.0);
    for (int y = first.y; y <= last.y; y++) {
        for (int x = first.x; x <= last.x; x++) {
            vec2 part = texelFetch(Below, ivec2(x, y), 0).rg;
            range = vec2(min(range.x, part.x), max(range.y, part.y));
        }
    }
}

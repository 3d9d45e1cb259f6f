#version 410 core

// An atlas keeps many pictures in one texture. Each face of the cube reads its own of 3 by 2 tiles.

in vec2 surfaceUV;
in vec3 surfaceNormal;
in vec3 base;

uniform sampler2D Texture;

out vec4 color;

const vec2 TILES = vec2(3.0, 2.0);

void main() {
    // The column is the axis that the face looks along, and the row is which way.
    vec2 tile = round(vec2(dot(abs(surfaceNormal), vec3(0, 1, 2)), dot(surfaceNormal, vec3(-0.5)) + 0.5));

    // Staying half a texel inside keeps the filter from reaching into the next tile.
    vec2 margin = 0.5 * TILES / textureSize(Texture, 0);
    vec2 uv = (tile + clamp(surfaceUV, margin, 1.0 - margin)) / TILES;
    color = vec4(base * texture(Texture, uv).rgb, 1.0);
}

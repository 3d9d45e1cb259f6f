#version 410 core
// Displacement mapping: the vertex stage reads a texture, and moves each vertex along its normal.

uniform mat4 ViewProjection;
uniform sampler2D HeightMap;
uniform float scaleFactor;
uniform bool Luminance;
uniform bool Bilinear;

in vec3 position;
in vec3 normal;
in vec2 uv;
in vec4 tangent;

out vec2 UV;
out vec3 Normal;
out vec4 Tangent;

// The height in one texel. texelFetch does not filter.
float heightIn(ivec2 texel) {
    ivec2 last = textureSize(HeightMap, 0) - 1;
    vec3 stored = texelFetch(HeightMap, clamp(texel, ivec2(0), last), 0).rgb;
    return Luminance ? dot(stored, vec3(0.30, 0.59, 0.11)) : stored.r;
}

float heightAt(vec2 uv) {
    vec2 place = uv * textureSize(HeightMap, 0);
    if (!Bilinear) {
        return heightIn(ivec2(floor(place)));
    }
    // Texels have their centres at the halves. Mix the four whose centres are round this place.
    ivec2 corner = ivec2(floor(place - 0.5));
    vec2 f = fract(place - 0.5);
    float below = mix(heightIn(corner), heightIn(corner + ivec2(1, 0)), f.x);
    float above = mix(heightIn(corner + ivec2(0, 1)), heightIn(corner + ivec2(1, 1)), f.x);
    return mix(below, above, f.y);
}

void main() {
    vec3 moved = position + normal * scaleFactor * heightAt(uv);
    gl_Position = ViewProjection * vec4(moved, 1.0);
    UV = uv;
    Normal = normal;
    Tangent = tangent;
}

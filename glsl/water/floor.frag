#version 410 core
// The floor under the water.

uniform sampler2D Tiles;
uniform sampler2D DuDvMap;
uniform float Scroll;

in vec3 WorldPosition;

out vec4 color;

// How the ripples overhead curve.
float curvature(vec2 uv) {
    vec2 dudv = texture(DuDvMap, uv).rg * 2.0 - 1.0;
    return dudv.x + dudv.y;
}

void main() {
    // Ripples are lenses, which gather the sunlight into bright threads.
    vec2 uv = WorldPosition.xz / 11.0;
    float focus = abs(curvature(uv + vec2(Scroll, 0.0)) + curvature(uv.yx - vec2(Scroll, 0.4)) - 0.5);
    float caustics = 0.76 + 0.5 * exp(-5.0 * focus);
    color = vec4(texture(Tiles, WorldPosition.xz / 3.0).rgb * caustics, 1.0);
}

#version 410 core

// A point is drawn as a square. gl_PointCoord runs across it, from (0, 0) at the top left to (1, 1).

in vec3 tint;

out vec4 color;

void main() {
    float radius = 2.0 * distance(gl_PointCoord, vec2(0.5));
    float shine = 1.2 - distance(gl_PointCoord, vec2(0.35, 0.3));
    color = vec4(tint * shine, clamp((1.0 - radius) / fwidth(radius), 0.0, 1.0));
}

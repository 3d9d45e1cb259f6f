#version 410 core

// Inks the pixels within Radius of a segment, fading out over one pixel.

flat in vec2 start, end;
in vec2 pixel;

uniform float Radius;
uniform vec3 Ink;

out vec4 color;

void main() {
    vec2 along = end - start;
    float part = clamp(dot(pixel - start, along) / max(dot(along, along), 1e-6), 0.0, 1.0);
    color = vec4(Ink, clamp(Radius + 0.5 - distance(pixel, start + part * along), 0.0, 1.0));
}

#version 410 core

// The examples' captions. Each instance is one straight piece of a letter, drawn as a box round it.

in vec4 segment; // Its two ends, in the font's units.

uniform vec2 PaneSize, Origin; // In pixels.
uniform float Scale, Radius;

flat out vec2 start, end;
out vec2 pixel;

void main() {
    start = Origin + Scale * segment.xy;
    end = Origin + Scale * segment.zw;
    vec2 corner = vec2(gl_VertexID & 1, gl_VertexID >> 1);
    pixel = mix(min(start, end) - Radius - 1.0, max(start, end) + Radius + 1.0, corner);
    gl_Position = vec4(2.0 * pixel / PaneSize - 1.0, 0.0, 1.0);
}

#version 410 core

// A faint round spot. Blending adds the spots up, so crowds of them shine.

in vec3 glow;

uniform float Brightness;

out vec4 color;

void main() {
    float spot = 1.0 - smoothstep(0.1, 0.6, length(gl_PointCoord - 0.5));
    color = vec4(Brightness * spot * glow, 0.0);
}

#version 410 core

// Level 0 of the pyramid. For one pixel, the nearest and the farthest depth are the same.

out vec2 range;

void main() {
    range = vec2(gl_FragCoord.z);
}

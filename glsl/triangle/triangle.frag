#version 410 core

// The fragment stage runs once for each pixel that the triangle covers, and gives it a colour.

const vec4 red = vec4(1.0, 0.0, 0.0, 1.0);

layout(location = 0) out vec4 color;

void main() {
    color = red;
}

#version 410 core

// Between the corners, each pixel gets a weighted mean of what they put out.

in vec3 tint;

out vec4 color;

void main() {
    color = vec4(tint, 1.0);
}

#version 410 core

// These come from whichever stage is before this one, under whatever names.

layout(location = 0) in mat3 colorFilter;
layout(location = 3) in vec3 tint;

out vec4 color;

void main() {
    color = vec4(colorFilter * tint, 1.0);
}

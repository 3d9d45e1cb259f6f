#version 410 core

// For flat and Gouraud shading, an earlier stage has done the work.

in vec3 lit;

out vec4 color;

void main() {
    color = vec4(lit, 1.0);
}

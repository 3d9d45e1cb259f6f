#version 410 core

// The vertex stage runs once for each corner. Its one duty is to say where that corner is.

layout(location = 0) in vec3 position;

void main() {
    // The corners are already in clip space, where the view runs from -1 to 1 on each axis.
    gl_Position = vec4(position, 1.0);
}

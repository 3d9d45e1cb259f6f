#version 410 core

// A program must have a vertex stage, even when the geometry stage makes up all the positions.

void main() {
    gl_Position = vec4(0.0);
}

#version 410 core

// An output reaches the next stage's input of the same name and type.

in vec2 position;
in vec3 paint;

uniform mat4 ViewProjection;

out vec3 tint;

void main() {
    tint = paint;
    gl_Position = ViewProjection * vec4(position, 0.0, 1.0);
}

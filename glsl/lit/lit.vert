#version 410 core
in vec2 position;
layout(location = 0) out vec2 uv;

void main() {
    uv = 0.5 + 0.5 * position;
    gl_Position = vec4(position, 0, 1);
}

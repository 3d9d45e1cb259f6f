#version 410 core

// Puts a quad over the whole target. `Varyings` declares `out vec2 UV` here.

in vec2 position;
in vec2 uv;

void main() {
    UV = uv;
    gl_Position = vec4(position, 0.0, 1.0);
}

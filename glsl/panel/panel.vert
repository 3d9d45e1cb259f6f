#version 410 core
// Places egui's triangles, whose positions are in points from the top left.

uniform vec2 Size;

in vec2 position;
in vec2 uv;
in vec4 tint;

out vec2 UV;
out vec4 Tint;

void main() {
    UV = uv;
    Tint = tint;
    gl_Position = vec4((2.0 * position / Size - 1.0) * vec2(1.0, -1.0), 0.0, 1.0);
}

#version 410 core

// Hands on a texture coordinate, and a lit colour for the texture to be combined with.

in vec3 position;
in vec3 normal;
in vec2 uv;

uniform mat4 Transform;
uniform float Tiles = 1.0; // How many times the texture fits across, counted from the middle.

out vec2 surfaceUV;
out vec3 surfacePosition;
out vec3 surfaceNormal;
out vec3 base;

void main() {
    surfaceUV = (uv - 0.5) * Tiles + 0.5;
    surfacePosition = position;
    surfaceNormal = normal;
    base = vec3(1.0, 0.97, 0.9) * (0.65 + 0.35 * dot(normal, vec3(-0.36, 0.8, 0.48)));
    gl_Position = Transform * vec4(position, 1.0);
}

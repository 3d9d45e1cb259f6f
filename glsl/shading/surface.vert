#version 410 core

// For flat and Phong shading, the vertex stage only hands the surface on.

in vec3 position;
in vec3 normal;

uniform mat4 ViewProjection;

out vec3 surfacePosition;
out vec3 surfaceNormal;

void main() {
    surfacePosition = position;
    surfaceNormal = normal;
    gl_Position = ViewProjection * vec4(position, 1.0);
}

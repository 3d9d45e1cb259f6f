#version 410 core

// Takes the ways to the light and to the eye into tangent space, where the normal map's normals are.

#include <glowline/tangent_space.glsl>

in vec3 position;
in vec3 normal;
in vec4 tangent; // The way in which u grows.
in vec2 uv;

uniform mat4 ViewProjection;
uniform vec3 Eye, LightPosition;

out vec2 surfaceUV;
out vec3 toLight;
out vec3 toEye;

void main() {
    // Its columns are tangent, normal x tangent and normal. A vector on the left is measured along each.
    mat3 basis = tangentBasis(normal, tangent);
    toLight = (LightPosition - position) * basis;
    toEye = (Eye - position) * basis;
    surfaceUV = uv;
    gl_Position = ViewProjection * vec4(position, 1.0);
}

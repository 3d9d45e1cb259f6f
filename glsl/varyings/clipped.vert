#version 410 core

// Whatever has a negative gl_ClipDistance is cut away, exactly, before it becomes pixels.

in vec3 position;

uniform mat4 ViewProjection;
uniform float Clip;

out vec3 normal;

void main() {
    gl_ClipDistance[0] = Clip - dot(position, vec3(0.48, 0.6, 0.64));
    gl_Position = ViewProjection * vec4(position, 1.0);
    normal = position; // True of a sphere of radius 1.
}

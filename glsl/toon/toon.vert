#version 410 core
// The model in the eye's space, where the light stays put.

uniform mat4 View;
uniform mat4 Projection;
// How far to push each vertex out along its normal. Only the shell outline does.
uniform float Push;

in vec3 position;
in vec3 normal;

out vec3 Normal;

void main() {
    Normal = mat3(View) * normal;
    gl_Position = Projection * View * vec4(position + Push * normal, 1.0);
}

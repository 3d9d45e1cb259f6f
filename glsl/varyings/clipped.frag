#version 410 core

// gl_FrontFacing tells the outside of a surface from its inside.

in vec3 normal;

out vec4 color;

void main() {
    vec3 n = normalize(gl_FrontFacing ? normal : -normal);
    vec3 paint = gl_FrontFacing ? vec3(0.25, 0.8, 0.85) : vec3(1.0, 0.6, 0.25);
    color = vec4(paint * (0.6 + 0.4 * dot(n, vec3(-0.6, 0.48, 0.64))), 1.0);
}

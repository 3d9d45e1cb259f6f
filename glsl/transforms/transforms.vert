#version 410 core

// Three matrices take a vertex to the screen. They are applied from right to left.

in vec3 position;
in vec3 normal;

uniform mat4 Model;      // From the object's own space to the world.
uniform mat4 View;       // From the world to the eye's space.
uniform mat4 Projection; // From the eye's space to clip space. OpenGL then divides by w.

out vec3 worldNormal;

void main() {
    gl_Position = Projection * View * Model * vec4(position, 1.0);

    // A normal stays perpendicular to a stretched surface only under the inverse transpose.
    worldNormal = transpose(inverse(mat3(Model))) * normal;
}

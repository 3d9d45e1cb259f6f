#version 410 core
// Places a prop in the world, and the world on the screen.

uniform mat4 Model;
uniform mat4 ViewProjection;

in vec3 position;
in vec3 normal;

out vec3 WorldPosition;
out vec3 Normal;

void main() {
    WorldPosition = (Model * vec4(position, 1.0)).xyz;
    // The inverse transpose keeps a normal square to its surface when the prop is stretched.
    Normal = transpose(inverse(mat3(Model))) * normal;
    gl_Position = ViewProjection * vec4(WorldPosition, 1.0);
}

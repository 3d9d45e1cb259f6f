#version 410 core
// A prop, cut off at the water's surface, the plane y = 0.

uniform mat4 Model;
uniform mat4 ViewProjection;
// 1 keeps what is above the water, and -1 what is below.
uniform float Side;

in vec3 position;
in vec3 normal;

out vec3 WorldPosition;
out vec3 Normal;

void main() {
    WorldPosition = (Model * vec4(position, 1.0)).xyz;
    Normal = transpose(inverse(mat3(Model))) * normal;
    gl_Position = ViewProjection * vec4(WorldPosition, 1.0);
    // OpenGL drops whatever has a negative distance.
    gl_ClipDistance[0] = Side * WorldPosition.y;
}

#version 410 core
// Takes a vertex and its tangent space into the world.

uniform mat4 Model;
uniform mat4 ViewProjection;

in vec3 position;
in vec3 normal;
in vec2 uv;
in vec4 tangent;

out vec3 WorldPosition;
out vec3 Normal;
out vec4 Tangent;
out vec2 UV;

void main() {
    WorldPosition = (Model * vec4(position, 1.0)).xyz;
    // A tangent lies in the surface, and stretches with it. A normal needs the inverse transpose.
    Tangent = vec4(mat3(Model) * tangent.xyz, tangent.w);
    Normal = transpose(inverse(mat3(Model))) * normal;
    UV = uv;
    gl_Position = ViewProjection * vec4(WorldPosition, 1.0);
}

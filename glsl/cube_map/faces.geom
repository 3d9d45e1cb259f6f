#version 410 core
// Sends each triangle to its instance's face, as a camera at the cube's centre sees it there.

layout(triangles) in;
layout(triangle_strip, max_vertices = 3) out;

uniform vec3 Eye;
// Square, and 90 degrees wide, so that the six views just meet.
uniform mat4 Projection;

in Corner {
    vec3 position;
    vec3 normal;
    int face;
} corners[];

out vec3 WorldPosition;
out vec3 Normal;

const vec3 X = vec3(1, 0, 0), Y = vec3(0, 1, 0), Z = vec3(0, 0, 1);

// Each camera's right, up and back. OpenGL fixes them, and has the four sides upside down.
const mat3 Cameras[6] = mat3[](
    mat3(-Z, -Y, -X), // looks along +x
    mat3( Z, -Y,  X), // -x
    mat3( X,  Z, -Y), // +y
    mat3( X, -Z,  Y), // -y
    mat3( X, -Y, -Z), // +z
    mat3(-X, -Y,  Z)  // -z
);

void main() {
    for (int i = 0; i < 3; i++) {
        gl_Layer = corners[0].face;
        WorldPosition = corners[i].position;
        Normal = corners[i].normal;
        gl_Position = Projection * vec4((WorldPosition - Eye) * Cameras[corners[0].face], 1.0);
        EmitVertex();
    }
}

#version 410 core

// Three kinds of variable meet here: an attribute differs for each vertex, a uniform is the same for
// the whole draw, and an output is blended across the triangle.

in vec3 position;
in vec3 normal;
in float VertexTemp;

uniform mat4 ViewProjection;
uniform float CoolestTemp, TempRange;

out float Temperature; // 0 at the coolest, and 1 at the hottest.
out vec3 surfaceNormal;

void main() {
    Temperature = (VertexTemp - CoolestTemp) / TempRange;
    surfaceNormal = normal;
    gl_Position = ViewProjection * vec4(position, 1.0);
}

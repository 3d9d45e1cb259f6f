#version 410 core
// Each prop is drawn as six instances, one for each face of the cube.

uniform mat4 Model;

in vec3 position;
in vec3 normal;

out Corner {
    vec3 position;
    vec3 normal;
    int face;
} corner;

void main() {
    corner.position = (Model * vec4(position, 1.0)).xyz;
    corner.normal = transpose(inverse(mat3(Model))) * normal;
    corner.face = gl_InstanceID;
}

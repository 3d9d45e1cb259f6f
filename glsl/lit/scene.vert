#version 410 core
layout(std140) uniform Camera {
    mat4 view;
    mat4 projection;
};
in vec3 position;
in vec2 uv;
/// Where this instance stands.
in vec3 offset;
layout(location = 0) out vec2 place;

void main() {
    place = uv;
    gl_Position = projection * view * vec4(position + offset, 1);
}

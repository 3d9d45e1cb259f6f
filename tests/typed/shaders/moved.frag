#version 410 core
layout(std140) uniform Camera {
    mat4 view;
    layout(row_major) mat4 byRows;
    vec3 eye;
    vec4 corners[2];
};
out vec4 pixel;

void main() {
    pixel = vec4(view[3][0], byRows[3][0], eye.y, corners[1].w);
}

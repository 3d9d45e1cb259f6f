#version 410 core
layout(location = 0) in vec2 corner;
uniform mat4 Place;
void main() { gl_Position = Place * vec4(corner, 0, 1); }

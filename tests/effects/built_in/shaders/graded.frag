#version 410 core
#include <glowline/lut.glsl>
in vec2 UV;
uniform sampler2D Texture;
uniform sampler3D Table;
out vec4 color;
void main() { color = vec4(Graded(Table, texture(Texture, UV).rgb), 1.0); }

#version 410 core
uniform vec4 Tint;
uniform sampler2D Picture;
out vec4 color;
void main() { color = Tint * texture(Picture, vec2(0.5)); }

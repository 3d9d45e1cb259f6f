#version 410 core
//! Looks each colour up in a table.

#include <glowline/lut.glsl>

in vec2 UV;

uniform sampler2D Texture;
/// A .cube file.
uniform sampler3D Table;

out vec4 color;

void main() {
    color = texture(Texture, UV);
    color.rgb = Graded(Table, color.rgb);
}

#version 410 core
// Colours egui's triangles. Its colours and its atlas are both premultiplied stored values.

uniform sampler2D Atlas;

in vec2 UV;
in vec4 Tint;

out vec4 color;

void main() {
    color = Tint * texture(Atlas, UV);
}

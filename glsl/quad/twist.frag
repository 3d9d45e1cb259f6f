#version 410 core

// The spiral of section 8.2.2, with nothing supplied. `Varyings` declares `in vec2 UV` here.

uniform sampler2D Picture;
uniform float Twist;

out vec4 color;

void main() {
    vec2 p = UV - 0.5;
    float angle = Twist * log(max(length(p), 1e-9));
    float c = cos(angle), s = sin(angle);
    // The corners read beyond the picture's edge, where the sampling decides what is seen.
    color = texture(Picture, mat2(c, s, -s, c) * p + 0.5);
}

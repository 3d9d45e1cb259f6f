#version 410 core
//! One level down a pyramid. Four bilinear reads take the mean of the 4 x 4 texels round a pixel.

in vec2 UV;

uniform sampler2D Texture;
uniform vec2 SourceSize;

out vec4 color;

void main() {
    vec2 a = 1.0 / SourceSize, b = vec2(a.x, -a.y);
    color = (texture(Texture, UV + a) + texture(Texture, UV - a) + texture(Texture, UV + b) + texture(Texture, UV - b)) / 4.0;
}

#version 410 core
//! One level up a pyramid: the smaller picture under a tent, mixed with this level's own.

in vec2 UV;

uniform sampler2D Texture;
/// What the way down made at this size.
uniform sampler2D Level;
uniform vec2 SourceSize;

/// The share of the smaller picture. More makes the glow wider.
/// @range 0 1
uniform float Spread = 0.6;

out vec4 color;

void main() {
    vec2 a = 0.5 / SourceSize, b = vec2(a.x, -a.y);
    vec4 wide = texture(Texture, UV + a) + texture(Texture, UV - a) + texture(Texture, UV + b) + texture(Texture, UV - b);
    color = mix(texture(Level, UV), wide / 4.0, Spread);
}

#version 410 core
layout(location = 0) in vec2 uv;
/// What the picture is multiplied by.
uniform vec3 Tint = vec3(1, 0.5, 0.25);
uniform sampler2D Albedo;
out vec4 pixel;

void main() {
    pixel = vec4(Tint * texture(Albedo, uv).rgb, 1);
}

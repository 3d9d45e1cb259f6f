#version 410 core
// Shows what an earlier pass left in a texture.

uniform sampler2D Texture;
// For a depth texture, the near and far planes of its projection. Zeros for a colour texture.
uniform vec2 Planes;

in vec2 UV;

out vec4 color;

void main() {
    vec3 stored = texture(Texture, UV).rgb;
    if (Planes.y > 0.0) {
        // Stored depths crowd towards 1. This undoes that: white is near, and black is far.
        float even = stored.r * Planes.x / mix(Planes.y, Planes.x, stored.r);
        stored = vec3(exp(-4.0 * even));
    }
    bool border = any(lessThan(min(UV, 1.0 - UV), fwidth(UV)));
    color = vec4(border ? vec3(0.6) : stored, 1.0);
}

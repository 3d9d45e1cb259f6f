#version 410 core

// Writing gl_FragDepth gives each flat square the depth of a ball, so they cut into each other.

in vec2 offset;
flat in vec3 paint;

uniform bool Bulge;

out vec4 color;

void main() {
    if (length(offset) > 1.0) discard;
    vec3 normal = vec3(offset, sqrt(max(1.0 - dot(offset, offset), 0.0)));
    gl_FragDepth = Bulge ? 0.5 - 0.25 * normal.z : 0.5;

    // gl_FragCoord counts the window's pixels, so the stripes stay put when the balls move.
    float stripe = mod(gl_FragCoord.y, 12.0) < 6.0 ? 1.0 : 0.85;
    color = vec4(paint * stripe * (0.6 + 0.4 * dot(normal, vec3(-0.6, 0.48, 0.64))), 1.0);
}

#version 410 core

// Graph paper: a line at each whole number, and brighter ones for the axes.

in vec2 place;

out vec4 color;

// 1 on a line, fading to 0 a pixel away. fwidth is how much a value changes from pixel to pixel.
float line(vec2 offset) {
    vec2 pixels = abs(offset) / fwidth(place);
    return max(1.0 - min(pixels.x, pixels.y), 0.0);
}

void main() {
    float lines = 0.12 * line(place - round(place)) + 0.35 * line(place);
    color = vec4(vec3(0.12, 0.135, 0.19) + lines, 1.0);
}

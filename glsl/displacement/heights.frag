#version 410 core
// The height map. Its channels differ, so that the two ways of reading it do.

#include "land.glsl"

in vec2 UV;

out vec4 color;

void main() {
    color = vec4(mesas(UV), vec2(hills(UV)), 1.0);
}

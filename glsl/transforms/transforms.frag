#version 410 core

// Just enough light to tell the faces apart. Their insides, which culling hides, are dark.

in vec3 worldNormal;

uniform vec3 Color;

out vec4 color;

const vec3 TO_LIGHT = vec3(-0.36, 0.8, 0.48);

void main() {
    float light = 0.65 + 0.4 * dot(normalize(worldNormal), TO_LIGHT);
    color = vec4(Color * light * (gl_FrontFacing ? 1.0 : 0.5), 1.0);
}

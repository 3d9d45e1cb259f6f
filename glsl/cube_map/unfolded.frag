#version 410 core
// The cube cut open and laid flat, seen from inside: four sides in a row, a top and a bottom.

uniform samplerCube Surroundings;

in vec2 UV;

out vec4 color;

void main() {
    ivec2 cell = ivec2(UV * vec2(4, 3));
    vec2 p = fract(UV * vec2(4, 3)) * 2.0 - 1.0;
    if (cell.y != 1 && cell.x != 1) {
        discard;
    }
    vec3 sides[4] = vec3[](vec3(-1, p.y, -p.x), vec3(p, -1), vec3(1, p.y, p.x), vec3(-p.x, p.y, 1));
    vec3 direction = cell.y == 2 ? vec3(p.x, 1, p.y) : cell.y == 0 ? vec3(p.x, -1, -p.y) : sides[cell.x];
    // A thin frame round each face.
    float frame = step(0.97, max(abs(p.x), abs(p.y)));
    color = vec4(mix(textureLod(Surroundings, direction, 1.0).rgb, vec3(0.1), frame), 1.0);
}

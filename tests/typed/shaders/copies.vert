#version 410 core
in float unused;
in dvec2 corner;
in mat2 Stretch;
in int shade[2];
flat out int own;

void main() {
    own = shade[1];
    gl_Position = vec4(Stretch * vec2(corner), 0, 1);
}

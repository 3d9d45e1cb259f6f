#version 410 core
uniform float Growth;
out float started;

void main() {
    started = Growth;
    gl_Position = vec4(gl_VertexID % 2 * 4 - 1, gl_VertexID / 2 * 4 - 1, 0, 1);
}

#version 410 core

// One triangle that covers the pane. `place` is centred, with y from -1 to 1 and square pixels.

uniform float Aspect;

out vec2 place;

void main() {
    vec2 corner = 4.0 * vec2(gl_VertexID & 1, gl_VertexID >> 1) - 1.0;
    place = corner * vec2(Aspect, 1.0);
    gl_Position = vec4(corner, 0.0, 1.0);
}

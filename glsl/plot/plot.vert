#version 410 core

// One triangle that covers the pane, and tells each pixel its place on the graph paper.

uniform vec4 Window; // The left, bottom, right and top of the graph.

out vec2 place;

void main() {
    vec2 uv = 2.0 * vec2(gl_VertexID & 1, gl_VertexID >> 1);
    place = mix(Window.xy, Window.zw, uv);
    gl_Position = vec4(2.0 * uv - 1.0, 0.0, 1.0);
}

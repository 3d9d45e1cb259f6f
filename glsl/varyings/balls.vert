#version 410 core

// Three flat squares that overlap, all in one plane.

uniform mat4 ViewProjection;

out vec2 offset;     // From the square's middle, -1 to 1.
flat out vec3 paint; // `flat` is not interpolated: a triangle takes it from its last corner.

const vec3 PAINTS[3] = vec3[](vec3(1.0, 0.42, 0.42), vec3(1.0, 0.8, 0.3), vec3(0.4, 0.68, 1.0));

void main() {
    offset = 2.0 * vec2(gl_VertexID & 1, gl_VertexID >> 1) - 1.0;
    paint = PAINTS[gl_InstanceID];
    float angle = radians(120.0) * gl_InstanceID;
    gl_Position = ViewProjection * vec4(0.42 * vec2(sin(angle), cos(angle)) + 0.65 * offset, 0.0, 1.0);
}

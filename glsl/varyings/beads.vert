#version 410 core

// There is no buffer at all: gl_VertexID counts along an arm, and gl_InstanceID counts the arms.

uniform mat4 ViewProjection;
uniform float PaneHeight, Time;

out vec3 tint;

void main() {
    float along = (gl_VertexID + 2.0) / 9.0;
    float turn = gl_InstanceID / 8.0;
    float angle = radians(360.0) * turn + 1.6 * along - 0.3 * Time;
    gl_Position = ViewProjection * vec4(along * cos(angle), along * sin(angle), 0.0, 1.0);
    gl_PointSize = 0.09 * along * PaneHeight;
    tint = 0.65 + 0.35 * cos(radians(360.0) * turn - vec3(0.0, 2.1, 4.2));
}

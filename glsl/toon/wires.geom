#version 410 core
// The edges of the back faces as thick lines. The front faces hide all but what sticks out past them.
// Core OpenGL draws no line wider than a pixel, so each edge becomes a rectangle.

layout(triangles) in;
layout(triangle_strip, max_vertices = 12) out;

// Both in pixels. Reach is half a line's width.
uniform vec2 TargetSize;
uniform float Reach;

vec2 inPixels(int corner) {
    return gl_in[corner].gl_Position.xy / gl_in[corner].gl_Position.w * TargetSize / 2.0;
}

void emit(int corner, vec2 pixels) {
    gl_Position = gl_in[corner].gl_Position;
    gl_Position.xy += pixels * 2.0 / TargetSize * gl_Position.w;
    EmitVertex();
}

void main() {
    // A front face runs anticlockwise on the screen.
    if (determinant(mat2(inPixels(1) - inPixels(0), inPixels(2) - inPixels(0))) >= 0.0) {
        return;
    }
    for (int from = 0; from < 3; from++) {
        int to = (from + 1) % 3;
        vec2 along = Reach * normalize(inPixels(to) - inPixels(from));
        vec2 across = vec2(-along.y, along.x);
        // The ends overshoot a little, which closes the gaps where lines meet.
        emit(from, across - 0.25 * along);
        emit(from, -across - 0.25 * along);
        emit(to, across + 0.25 * along);
        emit(to, -across + 0.25 * along);
        EndPrimitive();
    }
}

#version 410 core

// With locations, the numbers must match and the names are free.

in vec2 position;
in vec3 paint;

uniform mat4 ViewProjection;

// A location holds four numbers, so a mat3 takes 0, 1 and 2. The next free one is 3.
layout(location = 0) out mat3 vertexFilter;
layout(location = 3) out vec3 vertexPaint;

void main() {
    // This matrix swaps red and blue, so the picture shows that it has arrived.
    vertexFilter = mat3(0, 0, 1, 0, 1, 0, 1, 0, 0);
    vertexPaint = paint;
    gl_Position = ViewProjection * vec4(position, 0.0, 1.0);
}

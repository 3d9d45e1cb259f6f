#version 410 core

// Goes between by_location.vert and by_location.frag, with no change to either. By name that could
// not be done: this stage's input and output would need the same one.

layout(triangles) in;
layout(triangle_strip, max_vertices = 9) out;

layout(location = 0) in mat3 filters[];
layout(location = 3) in vec3 paints[];
layout(location = 0) out mat3 newFilter;
layout(location = 3) out vec3 newPaint;

uniform float Shrink;

// Makes three smaller triangles of one, each shrunk towards a corner.
void main() {
    for (int corner = 0; corner < 3; corner++) {
        for (int i = 0; i < 3; i++) {
            newFilter = filters[i];
            newPaint = mix(paints[i], paints[corner], Shrink);
            gl_Position = mix(gl_in[i].gl_Position, gl_in[corner].gl_Position, Shrink);
            EmitVertex();
        }
        EndPrimitive();
    }
}

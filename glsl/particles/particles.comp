#version 430 core

// A compute shader stands outside the pipeline: it has no vertices or pixels, only buffers. Each
// invocation here carries one point along Lorenz's flow.

layout(local_size_x = 256) in;

// A place in xyz, and the speed there in w.
layout(std430) buffer Particles {
    vec4 particles[];
};

uniform int Steps;
uniform float Rho; // Below about 24 the points come to rest. Above, they never do.

const float STEP = 0.004;

vec3 velocity(vec3 p) {
    return vec3(10.0 * (p.y - p.x), p.x * (Rho - p.z) - p.y, p.x * p.y - 8.0 / 3.0 * p.z);
}

void main() {
    // Work groups come whole, so the last may reach past the end.
    uint index = gl_GlobalInvocationID.x;
    if (index >= particles.length()) return;

    vec3 p = particles[index].xyz;
    for (int i = 0; i < Steps; i++) p += STEP * velocity(p);
    particles[index] = vec4(p, length(velocity(p)));
}

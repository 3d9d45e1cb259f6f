#version 410 core

// Reads the buffer that the compute shader wrote, now as plain vertices.

in vec4 particle;

uniform mat4 ViewProjection;

out vec3 glow;

void main() {
    // The flow is about 50 units tall, with z upwards.
    vec3 position = (particle.xzy - vec3(0.0, 26.0, 0.0)) / 22.0;
    gl_Position = ViewProjection * vec4(position, 1.0);

    // Slow points are blue, and fast ones orange.
    glow = mix(vec3(0.1, 0.45, 1.0), vec3(1.0, 0.2, 0.5), smoothstep(30.0, 110.0, particle.w));
    glow = mix(glow, vec3(1.0, 0.7, 0.15), smoothstep(100.0, 200.0, particle.w));
}

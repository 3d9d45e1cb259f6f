#version 430
layout(local_size_x = 4) in;
struct Body { vec3 place; float mass; vec2 speed; };
layout(std430) buffer Bodies { uint count; Body bodies[]; };
layout(std430) buffer Sums { vec3 sums[]; };
layout(binding = 0) uniform atomic_uint Calls;
layout(r32f) uniform image2D Masses;
uniform float Step = 0.5;

void main() {
    uint index = gl_GlobalInvocationID.x;
    atomicCounterIncrement(Calls);
    if (index >= bodies.length()) return;
    atomicAdd(count, 1u);
    bodies[index].place.xy += Step * bodies[index].speed;
    sums[index] = bodies[index].place * bodies[index].mass;
    imageStore(Masses, ivec2(index, 0), vec4(bodies[index].mass));
}

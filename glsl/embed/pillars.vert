#version 410 core
// The scene of the app in embed_glow: a square field of pillars that a ring of waves runs through.
// Each instance is a pillar, and its 30 vertices are four walls and a top.

uniform int Side;
uniform float Time;
uniform float Aspect;

layout(location = 0) out vec3 Position;
layout(location = 1) flat out vec3 Normal;
layout(location = 2) flat out float Height;

const vec3 NORMALS[5] = vec3[](vec3(1, 0, 0), vec3(-1, 0, 0), vec3(0, 0, 1), vec3(0, 0, -1), vec3(0, 1, 0));
const vec2 CORNERS[6] = vec2[](vec2(-1, -1), vec2(1, -1), vec2(1, 1), vec2(-1, -1), vec2(1, 1), vec2(-1, 1));

void main() {
    Normal = NORMALS[gl_VertexID / 6];
    vec2 corner = CORNERS[gl_VertexID % 6];
    vec3 cube = Normal + corner.x * Normal.yzx + corner.y * cross(Normal, Normal.yzx);

    vec2 place = vec2(gl_InstanceID % Side, gl_InstanceID / Side) - float(Side - 1) / 2.0;
    float r = length(place);
    Height = 0.4 + (2.6 + 1.8 * cos(0.9 * r - 2.0 * Time)) * (0.3 + 1.3 * exp(-r * r / 24.0));
    Position = vec3(place.x, 0.0, place.y) + vec3(0.42 * cube.x, Height * step(0.0, cube.y), 0.42 * cube.z);

    // The eye circles the field. Depths from 1 to 100 are seen.
    float turn = 0.6 + 0.15 * Time;
    vec3 back = normalize(vec3(sin(turn), 0.7, cos(turn)));
    vec3 right = normalize(cross(vec3(0, 1, 0), back));
    vec3 seen = (Position - vec3(0, 2.5, 0) - 24.0 * back) * mat3(right, cross(back, right), back);
    vec2 zoom = 2.4 * vec2(1.0, Aspect) / max(Aspect, 1.0);
    gl_Position = vec4(zoom * seen.xy, -(101.0 * seen.z + 200.0) / 99.0, -seen.z);
}

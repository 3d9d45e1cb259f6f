#version 410 core
// Pillars go from blue to gold as they rise, are dark at the foot, and fade into the haze far out.

uniform int Side;
uniform vec3 Haze;

layout(location = 0) in vec3 Position;
layout(location = 1) flat in vec3 Normal;
layout(location = 2) flat in float Height;

out vec4 color;

void main() {
    vec3 paint = mix(vec3(0.1, 0.6, 0.9), vec3(1.0, 0.3, 0.55), smoothstep(0.6, 2.8, Height));
    paint = mix(paint, vec3(1.0, 0.85, 0.4), smoothstep(2.4, 5.5, Height));
    float light = 0.55 + 0.5 * dot(Normal, normalize(vec3(0.5, 0.85, -0.15)));
    float open = mix(0.3, 1.0, Position.y / Height);
    float far = smoothstep(0.3, 0.52, length(Position.xz) / float(Side));
    color = vec4(mix(paint * light * open, Haze, far), 1.0);
}

#version 410 core
struct Lamp { vec2 place; bool isOn; sampler2D map; };
struct Fog { float density; ivec2 steps; };
uniform Lamp Lamps[2];
uniform Fog fog = Fog(0.25, ivec2(3, -4));
uniform mat2x3 MVPMatrix = mat2x3(1, 2, 3, 4, 5, 6);
uniform float weights[3] = float[](0.5, 1.0 / 4.0, -2);
uniform bvec2 type;
uniform uint self;
uniform double Exact;
uniform float time, Time, unused;
uniform usampler2D Ids;
uniform sampler2DShadow Depths;
layout(std140) uniform Camera { vec3 eye; mat3 turn; float gains[2]; } cameras[2];
layout(location = 0) out vec4 first;
layout(location = 1) out vec4 second;
layout(location = 2) out ivec4 third;

void main() {
    first = vec4(Lamps[1].place.y, texture(Lamps[1].map, vec2(0)).r, MVPMatrix[1][0], weights[2] + weights[1]);
    second = vec4(Exact, time - Time + fog.density, texture(Depths, vec3(0.5)), cameras[1].turn[2].y + cameras[0].gains[1]);
    third = ivec4(int(Lamps[0].isOn) + 2 * int(type.y), self, texture(Ids, vec2(0)).r, fog.steps.y);
}

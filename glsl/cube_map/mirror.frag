#version 410 core
// A mirror. A cube map is read by direction: here, that of the line of sight once it has bounced.

uniform samplerCube Surroundings;
uniform vec3 Eye;
uniform vec3 Color;

in vec3 WorldPosition;
in vec3 Normal;

out vec4 color;

void main() {
    vec3 bounced = reflect(WorldPosition - Eye, normalize(Normal));
    color = vec4(Color * texture(Surroundings, bounced).rgb, 1.0);
}

#version 410 core
//! Takes what is far to the colour of the horizon, and makes one colour of each pixel's samples.

uniform sampler2DMS Light, Depth;
uniform mat4 InverseProjection;

/// The metres ahead at which the haze begins, and those over which it leaves a third of the light.
uniform float Start = 15.0, Reach = 250.0;
/// @color
/// @slider 0 2
uniform vec3 Horizon = vec3(1.3, 1.15, 1.0);

out vec4 color;

void main() {
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    vec3 sum = vec3(0.0);
    for (int i = 0; i < 4; i++) {
        float depth = texelFetch(Depth, pixel, i).r;
        vec4 place = InverseProjection * vec4(0.0, 0.0, 2.0 * depth - 1.0, 1.0);
        // The sky lies at the far end, and has its haze painted in.
        float clear = depth < 1.0 ? exp(-max(-place.z / place.w - Start, 0.0) / Reach) : 1.0;
        sum += mix(Horizon, texelFetch(Light, pixel, i).rgb, clear);
    }
    color = vec4(sum / 4.0, 1.0);
}

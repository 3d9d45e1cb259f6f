#version 410 core
// A Gaussian along one axis. Rows and then columns give the same as the whole square kernel, in
// 2n fetches rather than n^2.

uniform sampler2D Source;
// Whether Source is the picture itself, with straight alpha.
uniform bool First;
// (1, 0) for rows, (0, 1) for columns.
uniform ivec2 Axis;
uniform int Radius;
// The weight one texel from the centre: exp(-1 / (2 sigma^2)).
uniform float Falloff;

out vec4 color;

vec4 fetch(ivec2 place, ivec2 last) {
    vec4 texel = texelFetch(Source, clamp(place, ivec2(0), last), 0);
    return vec4(texel.rgb * (First ? texel.a : 1.0), texel.a);
}

void main() {
    ivec2 centre = ivec2(gl_FragCoord.xy);
    ivec2 last = textureSize(Source, 0) - 1;

    // The weight at i is Falloff^(i^2), and squares grow by 1, 3, 5 and so on: no exp is needed.
    float weight = 1.0, ratio = Falloff, total = 1.0;
    vec4 sum = fetch(centre, last);
    for (int i = 1; i <= Radius; i++) {
        weight *= ratio;
        ratio *= Falloff * Falloff;
        sum += weight * (fetch(centre - i * Axis, last) + fetch(centre + i * Axis, last));
        total += 2.0 * weight;
    }
    color = sum / total;
}

#version 410 core
// A Gaussian along one axis. Rows and then columns give the same as the whole square kernel, in
// 2n fetches rather than n^2.

in vec2 UV;

uniform sampler2D Source;
// Whether Source is the picture itself, with straight alpha.
uniform bool First;
// One texel along a row, or along a column.
uniform vec2 Step;
uniform int Radius;
// The weight one texel from the centre: exp(-1 / (2 sigma^2)).
uniform float Falloff;

out vec4 color;

vec4 fetch(vec2 place) {
    vec4 texel = textureLod(Source, place, 0.0);
    return vec4(texel.rgb * (First ? texel.a : 1.0), texel.a);
}

void main() {
    // The weight at i is Falloff^(i^2), and squares grow by 1, 3, 5 and so on: no exp is needed.
    float weight = 1.0, ratio = Falloff, total = 1.0;
    vec4 sum = fetch(UV);
    for (int i = 1; i <= Radius; i++) {
        weight *= ratio;
        ratio *= Falloff * Falloff;
        sum += weight * (fetch(UV - i * Step) + fetch(UV + i * Step));
        total += 2.0 * weight;
    }
    color = sum / total;
}

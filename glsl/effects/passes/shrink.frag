#version 410 core
// The blur's first step: each texel is the mean of a block of FACTOR x FACTOR, which the host defines.
// The result has a border of one texel that holds the picture's very edge. Clamping to it later is
// then the same as clamping the picture.

uniform sampler2D Source;
// Whether Source is the picture itself, with straight alpha and no border.
uniform bool First;

out vec4 color;

void main() {
    ivec2 corner = (ivec2(gl_FragCoord.xy) - 1) * FACTOR + (First ? 0 : 1);
    ivec2 last = textureSize(Source, 0) - 1;

    vec4 sum = vec4(0.0);
    for (int y = 0; y < FACTOR; y++) {
        for (int x = 0; x < FACTOR; x++) {
            // Texel by texel: a bilinear fetch would mix in colours before alpha has weighed them.
            vec4 texel = texelFetch(Source, clamp(corner + ivec2(x, y), ivec2(0), last), 0);
            sum += vec4(texel.rgb * (First ? texel.a : 1.0), texel.a);
        }
    }
    color = sum / float(FACTOR * FACTOR);
}

#version 410 core
// The blur's first step: each texel is the mean of a block of FACTOR x FACTOR, which the host defines.
// The result has a border of one texel that holds the picture's very edge. Clamping to it later is
// then the same as clamping the picture.

in vec2 UV;

// Read texel by texel: a bilinear fetch would mix colours before alpha has weighed them.
uniform sampler2D Source;
// Whether Source is the picture itself, with straight alpha.
uniform bool First;
// Scale and offset from UV to the centre of the block's first texel, and the step to the next.
uniform vec4 Window;
uniform vec2 Texel;

out vec4 color;

void main() {
    vec2 corner = UV * Window.xy + Window.zw;
    vec4 sum = vec4(0.0);
    for (int y = 0; y < FACTOR; y++) {
        for (int x = 0; x < FACTOR; x++) {
            vec4 texel = textureLod(Source, corner + vec2(x, y) * Texel, 0.0);
            sum += vec4(texel.rgb * (First ? texel.a : 1.0), texel.a);
        }
    }
    color = sum / float(FACTOR * FACTOR);
}

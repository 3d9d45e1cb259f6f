#version 410 core
// The blur's first step: each texel is the mean of a block of FACTOR x FACTOR, which the host defines.
// It also defines WEIGHS, which says whether colours have yet to be multiplied by their alpha.
// The result has a border of one texel that holds the picture's very edge. Clamping to it later is
// then the same as clamping the picture.

// The centre of the block's first texel.
in vec2 UV;

// Read texel by texel: a bilinear fetch would mix colours before alpha has weighed them.
uniform sampler2D Source;
// Whether Source is the picture itself.
uniform bool First;
// From a texel to the next.
uniform vec2 Step;

out vec4 color;

// A picture that is only halved is blurred too little afterwards to hide what a block lets through.
// So each texel beside the block counts a third, which makes the weights 1, 3, 3, 1.
const int RIM = FACTOR == 2 ? 1 : 0;

float weight(int i) {
    return i >= 0 && i < FACTOR ? 1.0 : First ? 1.0 / 3.0 : 0.0;
}

void main() {
    vec4 sum = vec4(0.0);
    float total = 0.0;
    for (int y = -RIM; y < FACTOR + RIM; y++) {
        for (int x = -RIM; x < FACTOR + RIM; x++) {
            vec4 texel = textureLod(Source, UV + vec2(x, y) * Step, 0.0);
            sum += weight(x) * weight(y) * vec4(texel.rgb * (WEIGHS ? texel.a : 1.0), texel.a);
            total += weight(x) * weight(y);
        }
    }
    color = sum / total;
}

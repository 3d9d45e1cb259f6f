#version 410 core
// As gaussian.frag, for a picture that needs no weighing by alpha and a RADIUS that the host defines. With
// its loop unrolled and its weights worked out beforehand, it takes three quarters of the time.

in vec2 UV;

uniform sampler2D Source;
// One texel along a row, or along a column.
uniform vec2 Step;
// The weight of each texel from the centre on, column by column.
uniform mat4 Weights;

out vec4 color;

void main() {
    color = Weights[0][0] * textureLod(Source, UV, 0.0);
    for (int i = 1; i <= RADIUS; i++) {
        color += Weights[i / 4][i % 4] * (textureLod(Source, UV - i * Step, 0.0) + textureLod(Source, UV + i * Step, 0.0));
    }
}

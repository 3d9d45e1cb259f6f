#version 410 core

// One pass of a Gaussian blur: the weighted mean of the texels along one line.

uniform sampler2D Picture;
uniform vec2 Step; // One pixel along the line, in texture coordinates.
uniform float Sigma;

out vec4 color;

void main() {
    vec4 sum = vec4(0.0);
    float total = 0.0;
    int reach = int(ceil(3.0 * Sigma));
    for (int i = -reach; i <= reach; i++) {
        float weight = exp(-0.5 * i * i / (Sigma * Sigma));
        sum += weight * texture(Picture, UV + i * Step);
        total += weight;
    }
    color = sum / total;
}

#version 410 core
// Shows Shadertoy's canvas, which has no alpha.

uniform sampler2D canvas;
out vec4 color;

void main() {
    color = vec4(texelFetch(canvas, ivec2(gl_FragCoord.xy), 0).rgb, 1.0);
}

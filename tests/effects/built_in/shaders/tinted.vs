#include "half.glsl"
varying vec4 tint;
void main() { isf_vertShaderInit(); tint = vec4(HALF, 1.0, 1.0, 1.0); }

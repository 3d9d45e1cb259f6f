#version 410 core

// In place of four of OpenGL 1's units, in their order. The comments name what used to set each value.

in vec3 primary;
in vec3 secondary;
in vec2 surfaceUV;
in float eyeDistance;

uniform int Units;

uniform sampler2D Texture;
uniform int FogMode; // glFog: GL_LINEAR, GL_EXP or GL_EXP2
uniform float FogDensity;
const float FogStart = 3.0, FogEnd = 18.0;
const vec3 FogColor = vec3(0.62, 0.7, 0.8);
uniform float AlphaReference; // glAlphaFunc, with GL_GREATER

out vec4 color;

// How much of the surface shows through the fog.
float clearness(float z) {
    if (FogMode == 0) return clamp((FogEnd - z) / (FogEnd - FogStart), 0.0, 1.0);
    float depth = FogDensity * z;
    return exp(FogMode == 1 ? -depth : -depth * depth);
}

void main() {
    vec4 fragment = vec4(primary, 1.0);
    if (Units >= 2) fragment *= texture(Texture, surfaceUV);                 // glTexEnv: GL_MODULATE
    if (Units >= 3) fragment.rgb = min(fragment.rgb + secondary, 1.0);       // GL_COLOR_SUM
    if (Units >= 4) fragment.rgb = mix(FogColor, fragment.rgb, clearness(eyeDistance)); // GL_FOG
    if (Units >= 5 && fragment.a <= AlphaReference) discard;                 // GL_ALPHA_TEST
    color = vec4(fragment.rgb, 1.0);
}

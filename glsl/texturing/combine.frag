#version 410 core

// The three classic ways to combine a texel with the surface's own colour.

in vec2 surfaceUV;
in vec3 base;

uniform sampler2D Texture;
uniform int Mode;
uniform vec3 BlendColor = vec3(0.0, 0.15, 0.5);

out vec4 color;

void main() {
    // Filtering and wrapping are not in the shader: they are settings of the sampler.
    vec3 texel = texture(Texture, surfaceUV).rgb;

    vec3 result = texel;                                  // replace
    if (Mode == 1) result = base * texel;                 // modulate
    if (Mode == 2) result = mix(base, BlendColor, texel); // blend
    color = vec4(result, 1.0);
}
